//! Why searching and lexing take linear time.
//!
//! **One search** reads each byte a bounded number of times:
//!
//! - When the forward scan hands over to a prefilter, both go on from there. Only a scan that was cut
//!   short in a run goes back, by a fixed length.
//! - A backward scan, to the start of a match or from a prefilter's hit, stops where the forward
//!   scan last started.
//! - A prefilter's verifier, and the comparison of a literal, read a fixed length from each hit.
//! - The search for a required byte goes on from where it last stopped.
//! - A lazy DFA that gives up, or whose cache is cleared meanwhile, is repeated once, by the PikeVM.
//! - Tries at each place are used only where none can fail after more than a fixed length.
//!
//! **A series of searches** needs more. To settle a match, a scan may read far past its end, and the
//! next scan would read that text again. But the first has shown that its state there leads to no
//! match. Such *failed* states are carried along, and a later scan stops as soon as it joins one.
//! This is Reps' memo for maximal munch, kept for one place only, so that it needs no heap. An
//! [`Allowance`] decides when that starts, and is the only count on which linear time depends.
//!
//! **Look-around** is asked about at a place a bounded number of times for each time that a scan passes
//! it. A look-behind, or a look-ahead with a bound, reads a fixed length. Any other look-ahead has a memo like
//! the one for failed states, which `questions::memo` describes. The lanes read a batch of a fixed length, and move on
//! or let the engine do so. A memo that has a run is never given up for them.
//!
//! **Input in pieces** adds nothing to that for each piece. An `attempt` keeps its state from one piece
//! to the next, and a series of attempts carries failed states in the same way. Beside that:
//!
//! - The ordinary search runs only up to a horizon, and each stretch is looked through for one once.
//! - The PikeVM keeps only its first few threads. It reads the waiting bytes again when those have died,
//!   so what it pays for that is bounded by the buffer and not by the input.

#![allow(clippy::manual_contains, reason = "that is unrolled for long slices, which costs flash")]

use super::steps;
use super::table::{Automaton, DEAD};

/// The most states that are carried. Later ones are left out until some die or merge.
pub(crate) const CAPACITY: usize = 32;
/// A scan that reads no further than this past its match is not worth remembering.
pub(crate) const OVERSHOOT: usize = 32;

/// How far a scan carries states along once there is no room for more.
const PATIENCE: usize = 256;

/// The bytes that scans may still read past their matches before failed states are carried along.
/// That takes longer than a few scans do.
#[derive(Clone, Copy)]
pub(crate) struct Allowance(usize);

impl Allowance {
    pub(crate) const FIRST: Self = Self(1 << 15);

    #[inline(always)]
    pub(crate) fn is_spent_by(&mut self, overshoot: usize) -> bool {
        if overshoot > OVERSHOOT {
            self.0 = self.0.saturating_sub(overshoot);
        }
        overshoot > OVERSHOOT && self.0 == 0
    }

    /// Whether to carry these states on, over so many bytes. If they fill their room, scans do not
    /// join them, and may go on plainly for several times what gathering them has cost.
    #[inline(always)]
    pub(crate) fn keeps(&mut self, failed: &FailedStates, bytes: usize) -> bool {
        if failed.count == CAPACITY {
            self.0 = bytes.saturating_mul(2 * CAPACITY * CAPACITY);
        }
        (1..CAPACITY).contains(&failed.count)
    }
}

/// Distinct states, from none of which the haystack after `at` leads to a match.
#[derive(Clone, Copy)]
pub(crate) struct FailedStates {
    pub(crate) at: usize,
    count: usize,
    states: [u32; CAPACITY],
}

impl FailedStates {
    pub(crate) const NONE: Self = Self { at: 0, count: 0, states: [0; CAPACITY] };

    #[inline]
    pub(crate) fn states(&self) -> &[u32] {
        self.states.get(..self.count).unwrap_or_default()
    }

    #[inline]
    pub(crate) fn restart(&mut self, at: usize) {
        (self.at, self.count) = (at, 0);
    }

    #[inline]
    pub(crate) fn add(&mut self, state: u32) {
        if !self.states().iter().any(|&known| known == state)
            && let Some(slot) = self.states.get_mut(self.count)
        {
            *slot = state;
            self.count += 1;
        }
    }

    #[inline]
    fn step(&mut self, dfa: &impl Automaton, class: u8) {
        steps::count(self.count);
        for index in 0..core::mem::take(&mut self.count) {
            match dfa.next_at(self.states[index % CAPACITY], class, self.at) {
                DEAD => {}
                next => self.add(next),
            }
        }
    }

    #[inline]
    pub(crate) fn advance(&mut self, dfa: &impl Automaton, haystack: &[u8], to: usize) {
        while self.count > 0 && self.at < to.min(haystack.len()) {
            let (class, length) = dfa.classes().after(haystack, self.at);
            self.step(dfa, class);
            self.at += length;
        }
        if self.at != to {
            self.restart(to);
        }
    }

    /// Steps a copy of them over the symbol at `at`, beside a scan that has read so many bytes, and tells
    /// whether the scan's next state is among them.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn joins(
        &mut self,
        dfa: &impl Automaton,
        (class, at): (u8, usize),
        next: u32,
        read: usize,
    ) -> bool {
        // With no room left, joining is unlikely, and each step would cost that many more.
        if self.count == CAPACITY && read > PATIENCE {
            self.count = 0;
        }
        steps::count(self.count);
        for failed in self.states.iter_mut().take(self.count) {
            *failed = dfa.next_at(*failed, class, at);
        }
        self.states().iter().any(|&failed| failed == next)
    }

    /// Follows the haystack, of which so many bytes have been dropped from the front.
    #[inline(always)]
    pub(crate) fn move_back(&mut self, by: usize) {
        match self.at.checked_sub(by) {
            Some(at) => self.at = at,
            None => self.restart(0),
        }
    }

    /// Runs from `state` at `at`, and gives the last accepting state with the end of its match.
    /// In a `late` table, a state accepts when a match ended before the symbol that led to it.
    #[inline(never)]
    pub(crate) fn scan(
        &mut self,
        dfa: &impl Automaton,
        late: bool,
        mut state: u32,
        haystack: &[u8],
        mut at: usize,
    ) -> Option<(u32, usize)> {
        self.advance(dfa, haystack, at);
        let from = at;
        let (mut ahead, mut accepted, mut settled) = (*self, DEAD, (state, at));
        while late || at < haystack.len() {
            steps::count(1);
            let (class, length) = dfa.classes().after(haystack, at);
            let next = dfa.next_at(state, class, at);
            if dfa.accepts(next) {
                (accepted, settled) = (next, if late { (state, at) } else { (next, at + length) });
            }
            (state, at) = (next, at + length);
            if ahead.joins(dfa, (class, at - length), state, at - from)
                || state == DEAD
                || length == 0
            {
                break;
            }
        }
        if at - settled.1 > OVERSHOOT {
            self.advance(dfa, haystack, settled.1);
            self.add(settled.0);
        }
        (accepted != DEAD).then_some((accepted, settled.1))
    }
}
