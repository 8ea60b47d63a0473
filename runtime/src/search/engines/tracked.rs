//! A searcher's forward DFA as one that tries a single place.
//!
//! An unanchored DFA follows the threads from every start. But it keeps apart those from its last
//! restart, to tell whether the start of a match is lost. Run from one place, and stopped when those
//! *tracked* threads have died, it is an anchored DFA. So a stream needs no table of its own.

use super::scan::Scanned;
use crate::portable::attempt::Anchored;
use crate::portable::classes::Classes;
use crate::portable::table::{Automaton, DEAD};

/// Marks a state that has read nothing. The first step restarts, and any later one that does ends the attempt.
const FIRST: u32 = 1 << 31;
/// The tracked threads have matched, and none is left.
const MATCHED: u32 = FIRST - 1;

/// What an attempt has to know of a pattern, as in [`Anchored`].
#[derive(Clone, Copy)]
pub(in crate::search) struct Shape {
    pub(in crate::search) backs_up: bool,
    pub(in crate::search) groups_look_ahead: bool,
}

pub(super) struct Tracked<D, G, L> {
    pub(super) dfa: D,
    /// Whether the tracked threads of a state can come to a later match.
    pub(super) goes_on: G,
    /// Whether the match of an accepting state is that of other threads.
    pub(super) is_lost: L,
    pub(super) shape: Shape,
}

impl<D: Scanned, G: Fn(u32) -> bool, L: Fn(u32) -> bool> Automaton for Tracked<D, G, L> {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        self.dfa.classes()
    }

    #[inline(always)]
    fn next(&self, state: u32, class: u8) -> u32 {
        self.next_at(state, class, 0)
    }

    #[inline(always)]
    fn is_unsure(&self) -> bool {
        self.dfa.is_unsure()
    }

    #[cfg_attr(optimised, inline(always))]
    fn next_at(&self, state: u32, class: u8, at: usize) -> u32 {
        let next =
            if state == MATCHED { DEAD } else { self.dfa.next_at(state & !FIRST, class, at) };
        if state < FIRST && self.dfa.restarts(next) {
            DEAD
        } else if (self.goes_on)(next) {
            next
        } else if self.accepts(next) {
            MATCHED
        } else {
            DEAD
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn accepts(&self, state: u32) -> bool {
        state == MATCHED || self.dfa.accepts(state) && !(self.is_lost)(state)
    }
}

impl<D: Scanned, G: Fn(u32) -> bool, L: Fn(u32) -> bool> Anchored for Tracked<D, G, L> {
    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, bytes: &[u8], at: usize) -> u32 {
        FIRST | self.dfa.enter(|| self.classes().before(bytes, at).0)
    }

    #[inline(always)]
    fn is_final(&self, state: u32) -> bool {
        state == DEAD || state == MATCHED
    }

    #[inline(always)]
    fn backs_up(&self) -> bool {
        self.shape.backs_up
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        true
    }

    #[inline(always)]
    fn groups_look_ahead(&self) -> bool {
        self.shape.groups_look_ahead
    }

    #[cfg_attr(optimised, inline(always))]
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize {
        self.dfa.skip(state, bytes, at)
    }
}
