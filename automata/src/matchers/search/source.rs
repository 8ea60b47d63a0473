//! The NFA that a searcher's DFAs are made of, each only as far as it is worth its size.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use super::analysis::Analysis;
use crate::algebra::regular_operations::reverse;
use crate::conversions::alphabet::Alphabet;
use crate::conversions::determinize_threads::{Explored, LOST, MATCH, Mode, Order, determinize};
use crate::conversions::minimize::minimize;
use crate::conversions::thompson::thompson;
use crate::conversions::utf8::nfa_to_bytes;
use crate::layout::classes::{fits_table, stepped_unit};
use crate::matchers::budget::Budget;
use crate::matchers::questions::{Answers, Questions, inlined};
use crate::models::dfa::{Dfa, question_of};
use crate::models::expr::Pattern;
use crate::models::nfa::Nfa;
use crate::models::symbols::Unit;
use crate::{Context, Result};

/// The least budget where a simulation is at its slowest: for leftmost-longest, through the bytes
/// of characters, or with questions.
const SLOW_SIMULATION: Budget = Budget(256 << 10);
/// The least where the tables save asking questions.
const INLINED: Budget = Budget(16 << 10);
/// The most states of the minimal DFA that is built only to make the others smaller.
const MINIMAL_STATES: usize = 20_000;

pub(super) struct Source<'a> {
    nfa: Cow<'a, Nfa>,
    /// The regex that it was made of, if any.
    pattern: Option<&'a Pattern>,
    alphabet: Alphabet,
    order: Order,
    pub(super) budget: Budget,
    /// Those that its DFAs ask.
    pub(super) questions: Option<Rc<Questions>>,
    anchored: OnceCell<Explored>,
    unanchored: OnceCell<Explored>,
}

impl<'a> Source<'a> {
    /// For the longest matches of an NFA.
    pub(super) fn new(nfa: Cow<'a, Nfa>, budget: Budget, cx: &mut Context) -> Result<Self> {
        let (alphabet, order) = (Alphabet::new(&nfa, cx)?, Order::Longest);
        let (anchored, unanchored) = Default::default();
        Ok(Self {
            nfa,
            pattern: None,
            alphabet,
            order,
            budget,
            questions: None,
            anchored,
            unanchored,
        })
    }

    pub(super) fn of(analysis: &Analysis<'a>, budget: Budget, cx: &mut Context) -> Result<Self> {
        let (language, order) = (analysis.language, analysis.order);
        let minimal = match order == Order::Longest && !analysis.nfa.has_looks() {
            true => cx.attempt(MINIMAL_STATES, |cx| language.as_held().minimal(cx)?.to_nfa(cx)),
            false => None,
        };
        let pattern = language.pattern().filter(|_| minimal.is_none());
        let nfa = minimal.map_or(Cow::Borrowed(analysis.nfa), Cow::Owned);
        Self { pattern, ..Self::new(nfa, budget, cx)? }.prepared(analysis, cx)
    }

    /// The same with fewer questions, if it can do without some.
    pub(super) fn inlined(
        analysis: &Analysis<'a>,
        budget: Budget,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let (nfa, pattern) = (analysis.nfa, analysis.language.pattern());
        if budget == Budget::NONE || nfa.decodes_for_looks() {
            return Ok(None);
        }
        let Some(nfa) = inlined(nfa, pattern.filter(|_| analysis.order == Order::First), cx) else {
            return Ok(None);
        };
        Self::new(Cow::Owned(nfa), Budget(budget.0.max(INLINED.0)), cx)?
            .prepared(analysis, cx)
            .map(Some)
    }

    /// Over classes that fit a table, and with the budget that its simulation calls for.
    fn prepared(self, analysis: &Analysis<'_>, cx: &mut Context) -> Result<Self> {
        let (budget, order, mut this) = (self.budget, analysis.order, self);
        let is_lowered = this.nfa.unit == Unit::Text
            && !fits_table(Unit::Text, &this.alphabet.partition.classes)
            && !this.nfa.has_unicode_look();
        if is_lowered {
            this = Self::new(Cow::Owned(nfa_to_bytes(&this.nfa, cx)?), budget, cx)?;
        }
        if analysis.nfa.decodes_for_looks() {
            this.budget = Budget::NONE;
        } else if budget != Budget::NONE && (order == Order::Longest || is_lowered || this.asks()) {
            this.budget.0 = (4 * budget.0).clamp(SLOW_SIMULATION.0, Budget::LARGE.0).max(budget.0);
        }
        let questions = Questions::new(&this.alphabet.questions, this.nfa.unit, cx)?;
        Ok(Self { order, questions, ..this })
    }

    /// Whether its engine has to ask questions. A simulation that decodes characters for its word boundaries asks
    /// about every look-around.
    pub(super) fn asks(&self) -> bool {
        !self.alphabet.questions.is_empty()
            || self.nfa.has_look_around() && self.nfa.decodes_for_looks()
    }

    /// Whether any of its questions can read on without a bound.
    pub(super) fn has_endless(&self) -> bool {
        self.questions.as_ref().is_some_and(|own| own.has_endless())
    }

    /// For the lanes of one of its DFAs, if that asks.
    pub(super) fn answers(&self, dfa: &Dfa, cx: &mut Context) -> Option<Answers> {
        dfa.asks().then(|| Answers::new(dfa, &self.alphabet.questions, cx))?
    }

    /// Whether its automata start with a step over the symbol next to them.
    pub(super) fn has_context(&self) -> bool {
        self.alphabet.has_looks
    }

    pub(super) fn explore(&self, mode: Mode, budget: Budget, cx: &mut Context) -> Result<Explored> {
        let effort = budget.effort(self.alphabet.partition.classes.len(), cx);
        determinize(&self.nfa, &self.alphabet, mode, effort, cx)
    }

    /// The automaton that tries one place, or its first states.
    pub(super) fn anchored(&self, cx: &mut Context) -> Result<&Explored> {
        self.forward(true, self.budget, cx)
    }

    /// Explores either automaton only once.
    fn forward(&self, anchored: bool, budget: Budget, cx: &mut Context) -> Result<&Explored> {
        let cell = if anchored { &self.anchored } else { &self.unanchored };
        if let Some(explored) = cell.get() {
            return Ok(explored);
        }
        let mode = Mode { order: self.order, anchored, backwards: false };
        let explored = self.explore(mode, budget, cx)?;
        Ok(cell.get_or_init(|| explored))
    }

    /// As much of the automaton that tries one place as the budget holds. It accepts where it ends.
    pub(super) fn first_states(&self, cx: &mut Context) -> Result<Option<Dfa>> {
        let mode = Mode { order: Order::Earliest, anchored: true, backwards: false };
        // Exploring goes to twice its budget in cells, and a cell can have two bytes.
        let explored = self.explore(mode, Budget(self.budget.0 / 4), cx)?;
        minimal_within(&explored.dfa, self.budget, cx)
    }

    /// The automaton that tries every place. It may have half as much again as the budget.
    ///
    /// Unless it `tracks_starts` it is smaller, but never restarts, and every match is read twice.
    pub(super) fn unanchored(&self, tracks_starts: bool, cx: &mut Context) -> Result<Option<Dfa>> {
        let budget = Budget((self.budget.0 + self.budget.0 / 2).min(Budget::ALL.0));
        let explored = self.forward(false, budget, cx)?;
        if tracks_starts || !explored.complete {
            return kept(explored, budget, cx);
        }
        let mut dfa = explored.dfa.clone();
        for tag in dfa.tags.items.iter_mut().filter(|tag| question_of(**tag).is_none()) {
            *tag = if *tag & MATCH == 0 { 0 } else { MATCH | LOST };
        }
        // With looks, a character can come to the same as a stray byte and an empty match after that. Read
        // as its bytes, it would have that match inside it.
        let decodes = |dfa: &Dfa| stepped_unit(dfa.unit, &dfa.classes) == Unit::Text;
        let needs_decoding = self.has_context() && !self.nfa.reads_only_ascii() && decodes(&dfa);
        Ok(minimal_within(&dfa, budget, cx)?.filter(|small| !needs_decoding || decodes(small)))
    }

    /// The automaton that reads a match from its end to its earliest start.
    pub(super) fn backward(&self, cx: &mut Context) -> Result<Option<Dfa>> {
        let reversed = match self.pattern {
            // Building it anew keeps the ranks of its counts.
            Some(pattern) => thompson(&pattern.expr.reversed(), pattern.unit, cx)?,
            None => reverse(&self.nfa, cx)?,
        };
        let mut reversed = Source::new(Cow::Owned(reversed), self.budget, cx)?;
        reversed.alphabet.number_as(&mut self.alphabet.questions.clone());
        reversed.read_backwards(cx)
    }

    fn read_backwards(&self, cx: &mut Context) -> Result<Option<Dfa>> {
        let mode = Mode { order: Order::Longest, anchored: true, backwards: true };
        kept(&self.explore(mode, self.budget, cx)?, self.budget, cx)
    }
}

/// The automaton that reads backwards, for an NFA that is reversed already.
pub(super) fn of_reversed(nfa: Nfa, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
    Source::new(Cow::Owned(nfa), budget, cx)?.read_backwards(cx)
}

/// The minimal form of an automaton, if that is whole and within the budget.
pub(super) fn kept(explored: &Explored, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
    if explored.complete { minimal_within(&explored.dfa, budget, cx) } else { Ok(None) }
}

fn minimal_within(dfa: &Dfa, budget: Budget, cx: &mut Context) -> Result<Option<Dfa>> {
    if budget == Budget::NONE {
        return Ok(None);
    }
    Ok(Some(minimize(dfa, cx)?).filter(|dfa| budget.holds(dfa)))
}
