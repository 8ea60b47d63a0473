//! The backward pass of `groups`, with a lazy DFA and without.

use super::lazy::{GAVE_UP, LazyDfa};
use super::live::{contains, step_back};
use super::program::Program;
use crate::portable::table::DEAD;
use crate::scan::{Asks, Automaton};

/// It is at some place of a match, and writes what is live there as a *record*, at the start of
/// a slice.
pub(super) trait Backward {
    /// The words of a record.
    fn width(&self) -> usize;
    fn save(&self, record: &mut [u32]);
    fn restore(&mut self, record: &[u32]);
    /// Moves from `at` over a symbol of `class`, and tells whether any state may still be live.
    /// `None` gives up.
    fn step(&mut self, haystack: &[u8], at: usize, class: u8) -> Option<bool>;
    fn is_live(&self, record: &[u32], state: usize) -> bool;

    /// Moves over the last bytes for as long as that takes one load each, saves their records if there
    /// is room, and counts them.
    #[inline(always)]
    fn inner_loop(&mut self, _classes: &[u8; 256], _bytes: &[u8], _records: &mut [u32]) -> usize {
        0
    }
}

/// A record is a state of the lazy DFA.
pub(super) struct Cached<'a> {
    pub(super) dfa: LazyDfa<'a>,
    pub(super) state: u32,
}

impl Backward for Cached<'_> {
    #[inline(always)]
    fn width(&self) -> usize {
        1
    }

    #[inline(always)]
    fn save(&self, record: &mut [u32]) {
        if let [first, ..] = record {
            *first = self.state;
        }
    }

    #[inline(always)]
    fn restore(&mut self, record: &[u32]) {
        self.state = record.first().copied().unwrap_or(DEAD);
    }

    #[inline(always)]
    fn step(&mut self, _: &[u8], at: usize, class: u8) -> Option<bool> {
        self.state = self.dfa.next(self.state, class, at);
        (self.state != GAVE_UP).then_some(self.state != DEAD)
    }

    #[cfg_attr(optimised, inline(always))]
    fn is_live(&self, record: &[u32], state: usize) -> bool {
        let word = |&saved| self.dfa.cache.key_word(saved, 1 + state / 32);
        record.first().map_or(0, word) >> (state % 32) & 1 != 0
    }

    #[cfg_attr(optimised, inline(always))]
    fn inner_loop(&mut self, classes: &[u8; 256], bytes: &[u8], records: &mut [u32]) -> usize {
        let (dfa, mut state, mut count) = (self.dfa, self.state, 0);
        for (at, &byte) in bytes.iter().enumerate().rev() {
            let Some(next) = dfa.known(state, classes[usize::from(byte)]) else { break };
            (state, count) = (next, count + 1);
            records.get_mut(at).into_iter().for_each(|record| *record = state);
        }
        self.state = state;
        count
    }
}

/// A record is the set itself.
pub(super) struct Sets<'a, A> {
    pub(super) oracle: &'a A,
    pub(super) program: &'a Program,
    pub(super) end: usize,
    pub(super) live: &'a mut [u32],
    pub(super) earlier: &'a mut [u32],
    pub(super) leads_on: &'a mut [u8],
}

impl<A: Asks> Backward for Sets<'_, A> {
    #[inline(always)]
    fn width(&self) -> usize {
        self.live.len()
    }

    #[inline]
    fn save(&self, record: &mut [u32]) {
        record.iter_mut().zip(&*self.live).for_each(|(to, from)| *to = *from);
    }

    #[inline]
    fn restore(&mut self, record: &[u32]) {
        self.live.iter_mut().zip(record).for_each(|(to, from)| *to = *from);
    }

    #[inline]
    fn step(&mut self, haystack: &[u8], at: usize, class: u8) -> Option<bool> {
        let (live, sides) =
            ((at != self.end).then_some(&*self.live), self.program.sides(haystack, at));
        let holds = |question: u32| self.oracle.holds(question, at);
        step_back(self.program, live, class, sides, holds, self.leads_on, self.earlier)?;
        core::mem::swap(&mut self.live, &mut self.earlier);
        Some(self.live.iter().any(|&word| word != 0))
    }

    #[cfg_attr(optimised, inline(always))]
    fn is_live(&self, record: &[u32], state: usize) -> bool {
        contains(record, state)
    }
}
