//! A searcher's forward DFA, for the matches that start at one place.
//!
//! An unanchored DFA follows the threads from every start. But it keeps apart those from its last restart, to tell whether
//! the start of a match is lost. Stopped when those *tracked* threads have died, it tells what becomes of that one start.
//! So a stream needs no table of its own.

use crate::portable::classes::Classes;
use crate::portable::table::DEAD;
use crate::scan::{Automaton, Level};

/// An automaton that knows what has become of one start.
pub(super) trait Tracks: Automaton {
    /// Whether a state has threads from there that can come to a later match. One that it dies in instead has none.
    fn is_under_way(&self, state: u32) -> bool;
}

/// A property of states.
pub(super) trait Test: Fn(u32) -> bool + Copy {}

impl<F: Fn(u32) -> bool + Copy> Test for F {}

#[derive(Clone, Copy)]
pub(super) struct Tracked<D, G, L> {
    pub(super) dfa: D,
    /// Whether the tracked threads of a state can come to a later match.
    pub(super) goes_on: G,
    /// Whether the match of an accepting state is that of other threads.
    pub(super) is_lost: L,
    /// Whether it goes on with a later start when it restarts. Otherwise it dies.
    pub(super) may_restart: bool,
}

impl<D: Automaton, G: Test, L: Test> Tracked<D, G, L> {
    #[cfg_attr(optimised, inline(always))]
    fn lives(&self, state: u32) -> bool {
        if self.dfa.restarts(state) {
            self.may_restart
        } else {
            (self.goes_on)(state) || self.accepts(state)
        }
    }
}

impl<D: Automaton, G: Test, L: Test> Tracks for Tracked<D, G, L> {
    #[cfg_attr(optimised, inline(always))]
    fn is_under_way(&self, state: u32) -> bool {
        (self.goes_on)(state) && self.lives(state)
    }
}

impl<D: Automaton, G: Test, L: Test> Automaton for Tracked<D, G, L> {
    const STRETCH: usize = D::STRETCH;

    #[inline(always)]
    fn classes(&self) -> &Classes {
        self.dfa.classes()
    }

    #[inline(always)]
    fn identity(&self) -> u32 {
        self.dfa.identity()
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        self.dfa.is_late()
    }

    #[inline(always)]
    fn is_unanchored(&self) -> bool {
        self.may_restart && self.dfa.is_unanchored()
    }

    #[inline(always)]
    fn enter(&self, context: impl FnOnce() -> u8) -> u32 {
        self.dfa.enter(context)
    }

    #[cfg_attr(optimised, inline(always))]
    fn next(&self, state: u32, class: u8, at: usize) -> u32 {
        let next = self.dfa.next(state, class, at);
        if self.lives(next) { next } else { DEAD }
    }

    #[cfg_attr(optimised, inline(always))]
    fn known(&self, state: u32, class: u8) -> Option<u32> {
        let next = self.dfa.known(state, class)?;
        let is_plain = if self.dfa.accepts(next) {
            (self.goes_on)(next) && self.accepts(next)
        } else {
            self.lives(next)
        };
        if is_plain && (self.may_restart || !self.dfa.restarts(next)) { Some(next) } else { None }
    }

    #[inline(always)]
    fn test(&self, level: Level) -> u32 {
        self.dfa.test(level)
    }

    #[inline(always)]
    fn passes(&self, state: u32, test: u32) -> bool {
        self.dfa.passes(state, test)
    }

    #[cfg_attr(optimised, inline(always))]
    fn is_final(&self, state: u32) -> bool {
        state == DEAD || self.accepts(state) && !(self.goes_on)(state)
    }

    #[cfg_attr(optimised, inline(always))]
    fn accepts(&self, state: u32) -> bool {
        self.dfa.accepts(state) && !(self.is_lost)(state)
    }

    #[inline(always)]
    fn restarts(&self, state: u32) -> bool {
        self.dfa.restarts(state)
    }

    #[inline(always)]
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize {
        self.dfa.skip(state, bytes, at)
    }

    #[inline(always)]
    fn is_unsure(&self) -> bool {
        self.dfa.is_unsure()
    }
}
