//! The automata of a type that is parsed.

mod absence;
mod neighbours;
pub mod prefix;
mod samples;
pub mod sparse;

use regular_dfa_format::parse::RULES;

use super::budget::Budget;
use super::captures::determinize::{Span, determinize};
pub use super::captures::fixed::Base;
use super::captures::fixed::Distances;
use super::code::Graph;
use crate::conversions::grouped::Grouped;
use crate::conversions::thompson::Detail;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::image::integers;
use crate::layout::{Image, Plan};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Label, Nfa, Note, State};
use crate::models::symbols::{END, Unit};
use crate::support::gather::Gather;
use crate::{Context, Language, Result};
pub use absence::word_without_group;
pub use samples::{Looks, Samples};

/// Exploring further than this would not give a graph that is small enough for code.
const CODE: Budget = Budget(24 << 10);

/// A language, and if any of its groups has a field: its groups, and which those are.
pub type Rule<'a> = (&'a Language, Option<Grouped<'a>>, &'a [bool]);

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
    let (mut all, mut distances) = (Nfa::new(unit), Vec::new());
    for (tag, &(language, grouped, wanted)) in (1..).zip(rules) {
        let (mut part, own) = match grouped {
            Some(grouped) => {
                let own = Distances::new(grouped, wanted);
                (grouped.nfa(Detail::of_slots(&own.marked()), cx)?, own.slots)
            }
            None => (language.nfa(cx)?.clone(), Vec::new()),
        };
        if part.unit != unit {
            if part.has_unicode_look() {
                return Ok(None);
            }
            part = nfa_to_bytes(&part, cx)?;
        }
        // Only one rule wins, but all run side by side, so each has slots of its own.
        let first_slot = distances.iter().map_sum(Vec::len) as u32;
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
        slots.push(own.iter().map_vec(|&(base, distance)| (base, register(base), distance)));
        first_slot += own.len() as u32;
    }
    Ok(Some(OnePass { graph, registers: tagged.registers, slots }))
}

/// Adds a rule, less preferred than those before it.
fn append(all: &mut Nfa, part: &Nfa, tag: u32, first_slot: u32) {
    let (offset, families) = (all.states() as State, all.families());
    for state in 0..part.states() as State {
        let (own, mut rank) = (all.add_state(), part.rank(state));
        all.tags[own as usize] = tag * part.tags[state as usize].min(1);
        rank.family = rank.family.saturating_add(families);
        all.set_rank(own, rank);
        all.notes.push(match part.note(state) {
            Note::Slot(slot) => Note::Slot(first_slot + slot),
            note => note,
        });
    }
    for (from, m) in part.all_moves() {
        all.add_move(offset + from, Label::clone(&m.label), offset + m.to);
    }
    part.starts.iter().map(|start| offset + start).push_to(&mut all.starts);
}

/// The image of a `ParseProgram`, from the DFA that `rules::combine` made.
pub fn image(minimal: &Dfa, plan: Plan, cx: &mut Context) -> Result<Image> {
    let (mut image, tags) = super::dfa::image_and_tags(minimal, plan, cx)?;
    image.put(RULES, &integers(&tags.iter().map_vec(|&tag| tag - 1), 2));
    Ok(image)
}
