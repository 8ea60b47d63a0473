//! The automata of a type that is parsed.

mod absence;

use regular_dfa_runtime::parse::RULES;

use super::captures::determinize::{END, Span, determinize};
pub use super::captures::fixed::Base;
use super::captures::fixed::Distances;
use super::code::Graph;
use super::search::Budget;
use crate::conversions::thompson::{Annotated, Detail, Note, annotated};
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::{Image, Plan};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::Unit;
use crate::support::gather::Gather;
use crate::{Context, Language, Result};
pub use absence::word_without_group;

/// Exploring further than this would not give a graph that is small enough for code.
const CODE: Budget = Budget(24 << 10);

/// A language, and which of its groups have a field. With any, it is a lone regex.
pub type Rule<'a> = (&'a Language, &'a [bool]);

/// One tagged automaton for all the rules.
pub struct OnePass {
    /// A tag is one more than the index of a rule.
    pub graph: Graph,
    /// The number of registers.
    pub registers: usize,
    /// For each slot of each rule: what it is measured from, the register if that is a slot, and
    /// the distance.
    pub slots: Vec<Vec<(Base, u8, i32)>>,
}

/// `None` if it is too large for code.
pub fn one_pass(rules: &[Rule<'_>], unit: Unit, cx: &mut Context) -> Result<Option<OnePass>> {
    let mut all = Annotated { nfa: Nfa::new(unit), notes: Vec::new() };
    let mut distances = Vec::new();
    for (tag, &(language, wanted)) in (1..).zip(rules) {
        let (mut part, own) = match language.pattern().filter(|_| wanted.contains(&true)) {
            Some(pattern) => {
                let own = Distances::new(pattern, wanted);
                (
                    annotated(
                        &pattern.expr,
                        pattern.unit,
                        Detail { slots: &own.marked(), counts: false },
                        cx,
                    )?,
                    own.slots,
                )
            }
            None => (Annotated { nfa: language.nfa(cx)?.clone(), notes: Vec::new() }, Vec::new()),
        };
        if part.nfa.unit != unit {
            if part.nfa.has_unicode_look() {
                return Ok(None);
            }
            part.nfa = nfa_to_bytes(&part.nfa, cx)?;
        }
        // Only one rule wins, but all run side by side, so each has slots of its own.
        let first_slot = distances.iter().map(Vec::len).sum::<usize>() as u32;
        append(&mut all, &part, tag, first_slot);
        distances.push(own);
    }
    let Some(tagged) = determinize(&all, Span::Whole, CODE, cx)? else { return Ok(None) };
    let exit = |state: State| {
        let action = Some(tagged.dfa.step(state, END))
            .filter(|&to| to != DEAD)
            .map(|to| tagged.action(to))?;
        Some((action.accepts, action.copies.clone()))
    };
    let Some(graph) = Graph::new(&tagged.dfa, &|state| tagged.action(state).copies.clone(), &exit)
    else {
        return Ok(None);
    };
    let (mut slots, mut first_slot) = (Vec::new(), 0);
    for own in distances {
        let register = |base: Base| {
            if let Base::Slot(slot) = base { tagged.register_of(first_slot + slot) } else { 0 }
        };
        slots.push(own.iter().map(|&(base, distance)| (base, register(base), distance)).gather());
        first_slot += own.len() as u32;
    }
    Ok(Some(OnePass { graph, registers: tagged.registers, slots }))
}

/// Adds a rule, less preferred than those before it.
fn append(all: &mut Annotated, part: &Annotated, tag: u32, first_slot: u32) {
    let (offset, families) = (all.nfa.states() as State, all.nfa.families());
    for state in 0..part.nfa.states() as State {
        let (own, mut rank) = (all.nfa.add_state(), part.nfa.rank(state));
        all.nfa.tags[own as usize] = tag * part.nfa.tags[state as usize].min(1);
        rank.family = rank.family.saturating_add(families);
        all.nfa.set_rank(own, rank);
        all.notes.push(match part.note(state) {
            Note::Slot(slot) => Note::Slot(first_slot + slot),
            note => note,
        });
    }
    for (from, m) in part.nfa.all_moves() {
        all.nfa.add_move(offset + from, Label::clone(&m.label), offset + m.to);
    }
    part.nfa.starts.iter().map(|start| offset + start).push_to(&mut all.nfa.starts);
}

/// The image of a `ParseProgram`, from the DFA that `rules::combine` made.
pub fn image(minimal: &Dfa, plan: Plan, cx: &mut Context) -> Result<Image> {
    let (mut image, tags) = super::dfa::image_and_tags(minimal, plan, cx)?;
    image.put(RULES, &tags.iter().flat_map(|&tag| (tag as u16 - 1).to_le_bytes()).gather());
    Ok(image)
}
