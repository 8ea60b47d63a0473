//! A searcher's DFAs, each built only as far as it is worth its size.

use super::determinize::{Alphabet, Effort, Explored, Mode, OVERFLOW, Order, determinize};
use crate::algebra::regular_operations::reverse;
use crate::conversions::minimize::minimize;
use crate::conversions::thompson::thompson;
use crate::layout::classes::fits_table;
use crate::layout::grid::cell_bytes;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::expr::Pattern;
use crate::models::nfa::{Nfa, State};
use crate::models::symbols::EDGE;
use crate::support::flat::filled;
use crate::support::limits::{TABLE_SIZE, WORK_PER_STATE};
use crate::{Context, Result};

/// The steps of construction that a byte of table is worth.
const WORK_PER_BYTE: usize = 80;

/// The most bytes of a table.
#[derive(Clone, Copy)]
pub(crate) struct Budget(pub(crate) usize);

impl Budget {
    /// The most that is kept while there is another way.
    pub(crate) const LARGE: Self = Self(2 << 20);
    /// As much as the limits allow.
    pub(crate) const ALL: Self = Self(TABLE_SIZE.most);

    /// A table is kept if it is in step with the pattern as written, which has `size` nodes. Who
    /// gives `max_states` gets every table within that.
    pub(crate) fn for_size(size: usize, cx: &Context) -> Self {
        if cx.sets_max_states { Self::ALL } else { Self((5 * 1024 + 48 * size).min(Self::LARGE.0)) }
    }

    /// Minimisation often halves an automaton, so exploring goes past what can be kept.
    pub(crate) fn effort(self, classes: usize, cx: &Context) -> Effort {
        let most =
            WORK_PER_STATE as usize * cx.max_states().max(crate::support::limits::DFA_STATES);
        let work =
            if self.0 == Self::ALL.0 { most / 3 } else { (WORK_PER_BYTE * self.0).min(most / 8) };
        Effort { states: (2 * self.0 / classes.max(1)).min(cx.max_states()), work }
    }

    pub(crate) fn holds(self, dfa: &Dfa) -> bool {
        cell_bytes(dfa) <= self.0 && fits_table(dfa.unit, &dfa.classes)
    }
}

/// An NFA, ready to be determinised in several ways.
pub(super) struct Source<'a> {
    pub(super) nfa: &'a Nfa,
    /// The regex that it was made of, if any.
    pub(super) pattern: Option<&'a Pattern>,
    pub(super) alphabet: Alphabet,
}

impl<'a> Source<'a> {
    pub(super) fn new(
        nfa: &'a Nfa,
        pattern: Option<&'a Pattern>,
        cx: &mut Context,
    ) -> Result<Self> {
        Ok(Self { nfa, pattern, alphabet: Alphabet::new(nfa, cx)? })
    }

    pub(super) fn explore(&self, mode: Mode, budget: Budget, cx: &mut Context) -> Result<Explored> {
        let effort = budget.effort(self.alphabet.partition.classes.len(), cx);
        determinize(self.nfa, &self.alphabet, mode, effort, cx)
    }

    /// The whole automaton, over the classes of the alphabet, if it can be explored.
    fn whole(&self, mode: Mode, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
        let explored = self.explore(mode, budget, cx)?;
        Ok(explored.complete.then_some(explored.dfa))
    }

    pub(super) fn unanchored(
        &self,
        order: Order,
        budget: Budget,
        cx: &mut Context,
    ) -> Result<Option<Dfa>> {
        self.whole(Mode { order, anchored: false, backwards: false }, budget, cx)
    }

    /// The automaton that reads a match from its end to its earliest start.
    pub(super) fn backwards(&self, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
        let reversed = match self.pattern {
            // Building it anew keeps the ranks of its counts.
            Some(pattern) => thompson(&pattern.expr.reversed(), pattern.unit, cx)?,
            None => reverse(self.nfa, cx)?,
        };
        Source::new(&reversed, None, cx)?.already_reversed(budget, cx)
    }

    pub(super) fn already_reversed(&self, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
        self.whole(Mode { order: Order::Longest, anchored: true, backwards: true }, budget, cx)
    }
}

/// The minimal form of an automaton, if there is one and it is within the budget.
pub(super) fn kept(dfa: Option<Dfa>, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
    Ok(dfa.map(|dfa| minimize(&dfa, cx)).transpose()?.filter(|dfa| budget.holds(dfa)))
}

/// The first `states` states, with one that stands for all the others.
pub(super) fn head(dfa: &Dfa, states: usize, context: bool) -> Dfa {
    let mut head = Dfa::new(dfa.unit, dfa.classes.clone());
    let states = states.min(dfa.states()) as State;
    head.starts.push(0);
    for state in 0..states {
        for (class, to) in dfa.edges(state) {
            // The step over the context is not a step of the try, so it cannot overflow yet.
            let is_early = context && state == 0 && (to >= states || dfa.tag(to) == OVERFLOW);
            head.add_edge(class, if is_early { states + 1 } else { to.min(states) });
        }
        head.finish_state(dfa.tag(state));
    }
    overflow_at_once(&mut head, false);
    head
}

/// The most symbols that a try can read without reaching a match, or `None` if there is no bound.
pub(super) fn longest_failure(dfa: &Dfa, context: bool) -> Option<u32> {
    let length = dfa.longest_path(&|state| dfa.tag(state) == 0, &filled(1, dfa.classes.len()))?;
    Some(length.saturating_sub(context.into()))
}

/// Whether a minimal automaton that takes context lives only at the edge of the haystack.
pub(super) fn is_anchored(dfa: &Dfa) -> bool {
    dfa.edges(dfa.start()).all(|(class, _)| dfa.classes[class as usize].only() == Some(EDGE))
}

/// Adds the states and the start of an automaton over the same classes.
pub(super) fn append(dfa: &mut Dfa, other: &Dfa) {
    let offset = dfa.states() as State;
    for state in 0..other.states() as State {
        for (class, to) in other.edges(state) {
            dfa.add_edge(class, offset + to);
        }
        dfa.finish_state(other.tag(state));
    }
    dfa.starts.push(if other.start() == DEAD { DEAD } else { offset + other.start() });
}

/// Adds a start from which every try overflows. Without a simulation, that leads to the guard.
pub(super) fn overflow_at_once(dfa: &mut Dfa, context: bool) -> u32 {
    dfa.finish_state(OVERFLOW);
    for _ in 0..=u8::from(context) {
        dfa.add_row(&vec![dfa.states() as u32 - 1; dfa.classes.len()], 0);
    }
    dfa.states() as u32 - 1
}
