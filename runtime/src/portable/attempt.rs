//! Looking for a match at one place of an input that has not all come yet.
//!
//! An [`Attempt`] runs an anchored DFA over the bytes that there are, and goes on from the same state
//! when there are more. It is *settled* once no later byte could change its outcome, and *open* until
//! then. Tokens, values, terminators and the matches of a regex are all found in this way.

use regular_dfa_format::portable::classes::DECODER;

use super::linear::{FailedStates, OVERSHOOT};
use super::table::{Automaton, DEAD};
use super::{steps, utf8};

/// In an attempt of the PikeVM, this stands for any accepting state.
pub(crate) const ACCEPTED: u32 = 1;

/// What has come of an input.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub(crate) bytes: &'a [u8],
    /// Where an unfinished character at the end of text starts, or else the length.
    pub(crate) complete: usize,
    /// Whether that is all.
    pub(crate) is_closed: bool,
    pub(crate) is_text: bool,
    /// Whether other bytes came before these, and have been dropped.
    pub(crate) has_earlier: bool,
}

impl<'a> Input<'a> {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(bytes: &'a [u8], is_closed: bool, is_text: bool) -> Self {
        let may_be_cut = is_text && !is_closed && bytes.last().is_some_and(|last| !last.is_ascii());
        let complete = if may_be_cut { utf8::complete_length(bytes) } else { bytes.len() };
        Self { bytes, complete, is_closed, is_text, has_earlier: false }
    }

    /// The bytes before `complete`.
    #[inline(always)]
    pub(crate) fn complete_bytes(&self) -> &'a [u8] {
        self.bytes.get(..self.complete).unwrap_or_default()
    }
}

/// A DFA for the matches that start at one place.
pub(crate) trait Anchored: Automaton {
    /// The first state, at an offset.
    fn enter(&self, bytes: &[u8], at: usize) -> u32;

    /// Whether a state is dead, or has no moves.
    fn is_final(&self, state: u32) -> bool;

    /// Whether it can read any distance past a match, or without finding one.
    fn backs_up(&self) -> bool;

    /// Whether a state accepts when a match ended before the symbol that led to it.
    fn is_late(&self) -> bool;

    /// Whether the groups of a match can depend on the next symbol, where its end does not.
    fn groups_look_ahead(&self) -> bool;

    /// A later offset from which `state` comes to the same, or `at`.
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phase {
    /// Nothing has been read.
    Fresh,
    Open,
    Settled,
}

#[derive(Clone, Copy)]
pub(crate) struct Attempt {
    pub(crate) phase: Phase,
    /// Whether its first bytes have been [released](Self::release).
    pub(crate) is_overlong: bool,
    pub(crate) start: usize,
    /// The state, and how far it has read.
    pub(crate) state: u32,
    pub(crate) at: usize,
    /// The last accepting state and the end of its match; or else [`DEAD`] and `start`.
    pub(crate) accepted: u32,
    pub(crate) end: usize,
    /// The state at `end`.
    at_end: u32,
}

impl Attempt {
    #[inline(always)]
    pub(crate) const fn at(start: usize) -> Self {
        Self {
            phase: Phase::Fresh,
            is_overlong: false,
            start,
            state: DEAD,
            at: start,
            accepted: DEAD,
            end: start,
            at_end: DEAD,
        }
    }

    /// One that has read up to `at`, for an engine that keeps its state elsewhere.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn open(start: usize, at: usize) -> Self {
        Self { phase: Phase::Open, at, ..Self::at(start) }
    }

    /// One that is in a state at an offset.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn in_state(state: u32, at: usize) -> Self {
        Self { state, ..Self::open(at, at) }
    }

    /// Whether there is a match, which may yet grow.
    #[inline(always)]
    pub(crate) const fn has_match(&self) -> bool {
        self.accepted != DEAD
    }

    /// Reads on, and tells whether it is settled. `failed` is of the earlier attempts of the same DFA.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn run(
        &mut self,
        dfa: &impl Anchored,
        input: Input<'_>,
        failed: &mut FailedStates,
    ) -> bool {
        // Failed states die within the bytes that showed them to fail, so later calls need none.
        let mut ahead = None;
        match self.phase {
            Phase::Settled => return true,
            Phase::Open => {}
            Phase::Fresh => {
                self.state = dfa.enter(input.bytes, self.start);
                self.at_end = self.state;
                if dfa.backs_up() && !failed.states().is_empty() {
                    failed.advance(dfa, input.bytes, self.start);
                    ahead = Some(*failed);
                }
            }
        }
        let is_settled = self.read(dfa, input, &mut ahead);
        self.phase = if is_settled { Phase::Settled } else { Phase::Open };
        if is_settled && dfa.backs_up() && !self.is_overlong && self.at > self.end + OVERSHOOT {
            failed.advance(dfa, input.bytes, self.end);
            failed.add(self.at_end);
        }
        is_settled
    }

    /// The same, beside failed states that have been brought up to it, if there are any.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn read(
        &mut self,
        dfa: &impl Anchored,
        input: Input<'_>,
        ahead: &mut Option<FailedStates>,
    ) -> bool {
        let (classes, is_late) = (dfa.classes(), dfa.is_late());
        let decodes = classes.form == DECODER || dfa.groups_look_ahead();
        let limit = if decodes { input.complete } else { input.bytes.len() };
        let (bytes, rest) = input.bytes.split_at_checked(limit).unwrap_or_default();
        let (mut state, mut at) = (self.state, self.at);
        let is_over = loop {
            if dfa.is_final(state) || at >= bytes.len() && !(input.is_closed && is_late) {
                break dfa.is_final(state) || input.is_closed;
            }
            let (class, length) = classes.after(bytes, at);
            let next = dfa.next_at(state, class, at);
            if dfa.is_unsure() {
                break false;
            }
            if dfa.accepts(next) {
                self.accepted = next;
                (self.at_end, self.end) = if is_late { (state, at) } else { (next, at + length) };
            }
            if next == DEAD || length == 0 {
                break true;
            }
            let symbol = (class, at);
            at += length;
            if ahead.as_mut().is_some_and(|ahead| ahead.joins(dfa, symbol, next, at - self.start)) {
                break true;
            }
            if next == state && ahead.is_none() {
                at = dfa.skip(state, bytes, at);
            }
            state = next;
        };
        steps::count(1 + at - self.at);
        (self.state, self.at) = (state, at);
        is_over || (is_late || !rest.is_empty()) && self.ends_on_any_symbol(dfa, rest)
    }

    /// Settles it if the next symbol, which starts with `rest`, ends it in the same way whatever it is.
    #[inline]
    fn ends_on_any_symbol(&mut self, dfa: &impl Anchored, rest: &[u8]) -> bool {
        let (may_accept, mut common) = (dfa.is_late() && !dfa.groups_look_ahead(), None);
        let ends = dfa.classes().all_upcoming(rest, |class| {
            let next = dfa.next_at(self.state, class, self.at);
            !dfa.is_unsure()
                && (next == DEAD || may_accept && dfa.is_final(next))
                && *common.get_or_insert(next) == next
        });
        if let (true, Some(accepted @ 1..)) = (ends, common) {
            (self.accepted, self.at_end, self.end) = (accepted, self.state, self.at);
        }
        ends
    }

    /// Makes room when an open attempt fills a buffer up to `length`: gives the offset up to which it
    /// needs no bytes to go on. It can then still tell where it ends, but has no whole match to give.
    #[inline]
    pub(crate) fn release(&mut self, length: usize) -> usize {
        if self.at == self.start {
            // Not even one character fits.
            *self = Self::at(length);
            return length;
        }
        if self.end == self.start {
            (self.accepted, self.end) = (DEAD, self.at);
        }
        (self.start, self.is_overlong) = (self.end, true);
        self.start
    }

    /// Settles it as if it were overlong, and had failed at `end`.
    #[inline]
    pub(crate) fn give_up(&mut self, end: usize) {
        *self = Self { phase: Phase::Settled, is_overlong: true, at: end, ..Self::at(self.start) };
    }

    /// Where a settled attempt that is overlong ends: with its match, or else where it failed.
    #[inline(always)]
    pub(crate) const fn overlong_end(&self) -> usize {
        if self.has_match() { self.end } else { self.at }
    }

    /// Follows the input, of which so many bytes have been dropped from the front.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn move_back(&mut self, by: usize) {
        for offset in [&mut self.start, &mut self.at, &mut self.end] {
            *offset = offset.saturating_sub(by);
        }
    }
}
