//! Framed languages, as `resolve_looks` has them, where there is look-around.
//!
//! The symbols beside a word no longer tell whether it is in the language. So the DFA has states that ask
//! questions, as a searcher's does.

use std::rc::Rc;

use crate::conversions::alphabet::Alphabet;
use crate::conversions::determinize_threads::{Effort, Mode, Order, determinize};
use crate::conversions::minimize::minimize;
use crate::conversions::resolve_looks::check_decidable;
use crate::models::dfa::{DEAD, Dfa, question_of};
use crate::models::look::{Kind, Look, Sense};
use crate::models::nfa::{Label, Nfa, Question, State, Tag};
use crate::models::symbols::{EDGE, INVALID, SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::support::limits::QUESTIONS_AT_A_PLACE;
use crate::{Context, Result};

/// A minimal DFA that reads a word and the symbols on both sides of it.
pub struct Framed {
    /// The automaton.
    pub dfa: Dfa,
    /// Those that it asks, by their numbers.
    pub questions: Vec<Rc<Question>>,
}

/// `verdict` gives the tag of a word from those with which `nfa` accepts it, in ascending order.
pub fn frame(nfa: &Nfa, verdict: &dyn Fn(&[Tag]) -> Tag, cx: &mut Context) -> Result<Framed> {
    check_decidable(nfa)?;
    let alphabet = Alphabet::new(nfa, cx)?;
    let mode = Mode { order: Order::All, anchored: true, backwards: false };
    let effort = Effort { states: cx.max_states(), work: cx.work_left() };
    let mut explored = determinize(nfa, &alphabet, mode, effort, cx)?;
    if !explored.complete {
        cx.check_states(explored.dfa.states())?;
        return Err(QUESTIONS_AT_A_PLACE.error());
    }
    for state in 0..explored.dfa.states() {
        let tag = &mut explored.dfa.tags.items[state];
        if question_of(*tag).is_none() {
            *tag = verdict(explored.sets.get(*tag));
        }
    }
    Ok(Framed { dfa: minimize(&explored.dfa, cx)?, questions: alphabet.questions })
}

impl Framed {
    /// The inverse of [`frame`]. A text has one path, and ending is its last choice.
    pub fn unframe(&self, cx: &mut Context) -> Result<Nfa> {
        let (dfa, mut nfa) = (&self.dfa, Nfa::new(self.dfa.unit));
        for _ in 0..dfa.states() {
            nfa.add_state();
        }
        let (start, entry, end) = (nfa.add_state(), nfa.add_state(), nfa.add_state());
        (nfa.starts, nfa.tags[end as usize]) = (vec![start], 1);
        nfa.add_move(start, Label::Look(Look::always()), entry);
        for (to, classes) in dfa.classes_by_target(dfa.start()) {
            add_side(&mut nfa, (entry, to), Sense::AHEAD.mirrored(), &dfa.symbols(&classes));
        }
        let opposites = self
            .questions
            .iter()
            .map(|own| Question::label(own.sense.negated(), own.body.clone(), own.length));
        let opposites = opposites.gather();
        for from in (0..dfa.states() as State)
            .filter(|&own| own != dfa.start() && dfa.question(own).is_none())
        {
            for (to, classes) in dfa.classes_by_target(from) {
                let (symbols, seen) = (dfa.symbols(&classes), nfa.add_state());
                add_side(&mut nfa, (from, seen), Sense::AHEAD, &symbols);
                let (read, mut open) = (symbols.intersect(&dfa.unit.universe()), vec![(seen, to)]);
                while let Some((here, to)) = open.pop() {
                    cx.charge(400)?;
                    if let Some((number, targets)) = dfa.question(to) {
                        let own = Label::Question(self.questions[number as usize].clone());
                        for (label, to) in
                            [opposites[number as usize].clone(), own].into_iter().zip(targets)
                        {
                            let next = nfa.add_state();
                            nfa.add_move(here, label, next);
                            open.push((next, to));
                        }
                    } else if to != DEAD {
                        nfa.add_move(here, Label::Symbols(read.clone()), to);
                        (dfa.tag(to) != 0).then(|| nfa.add_move(here, Label::Epsilon, end));
                    }
                }
                nfa.check_size()?;
            }
        }
        Ok(nfa.trimmed())
    }
}

/// Adds moves for a symbol beside the place that is one of these, which can be the edge or a stray byte.
pub(crate) fn add_side(
    nfa: &mut Nfa,
    (from, to): (State, State),
    sense: Sense,
    symbols: &SymbolSet,
) {
    let (universe, is_edge) = (nfa.unit.universe(), symbols.contains(EDGE));
    let is_stray = symbols.contains(INVALID);
    if is_edge && (is_stray || nfa.unit == Unit::Bytes) {
        let others = universe.subtract(symbols);
        let label = if others.is_empty() {
            Label::Epsilon
        } else {
            Label::Look(Look::beside(sense.negated(), others))
        };
        return nfa.add_move(from, label, to);
    }
    nfa.add_move(from, Label::Look(Look::beside(sense, symbols.intersect(&universe))), to);
    if is_edge || is_stray {
        let kind = if is_edge { Kind::Edge } else { Kind::Invalid };
        let holds =
            |before: Kind, after: Kind| kind == if sense.is_behind { before } else { after };
        nfa.add_move(from, Label::Look(Look::new(&holds, None)), to);
    }
}
