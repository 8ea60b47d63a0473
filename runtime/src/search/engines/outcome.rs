//! What an engine is asked, and what it answers.

use crate::scan::{
    Automaton, BatchOrMemo, Input, Limits, Scan, SharedMemo, Status, longest_beside,
};

/// The bytes that scans may read past their matches before a memo is kept.
const ALLOWANCE: usize = 1 << 15;

/// Where a match lies.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

/// The offsets, both included, at which a match is looked for.
#[derive(Clone, Copy)]
pub(crate) struct Stretch {
    pub(crate) from: usize,
    pub(crate) until: usize,
}

/// What the caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::search) enum Goal {
    /// The end of any match. The start of the span means nothing.
    Earliest,
    /// The leftmost match.
    Leftmost,
    /// The leftmost match, as one of a series.
    Next,
}

/// What an engine keeps from one search to the next in the same haystack.
#[derive(Clone, Copy)]
pub(in crate::search) struct Memory {
    allowance: usize,
    pub(in crate::search) ahead: BatchOrMemo,
}

impl Memory {
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) const fn new() -> Self {
        Self { allowance: ALLOWANCE, ahead: BatchOrMemo::Neither }
    }

    /// Notes how far a scan has read past its match.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn learn(&mut self, goal: Goal, dfa: &impl Automaton, haystack: &[u8], scan: &Scan) {
        if goal == Goal::Next && scan.has_match() {
            self.ahead.remember_failure(dfa, haystack, scan, &mut self.allowance);
        }
    }
}

/// Reads a stretch for as long as a match can go on.
#[cfg_attr(optimised, inline(always))]
pub(super) fn forward(
    dfa: &impl Automaton,
    haystack: &[u8],
    stretch: Stretch,
    goal: Goal,
    memo: Option<SharedMemo<'_>>,
) -> Scan {
    let (Stretch { mut from, until }, is_earliest) = (stretch, goal == Goal::Earliest);
    // From inside a character, the next one would be read in a wrong context.
    while dfa.classes().cuts(haystack, from) {
        from += 1;
    }
    let memo = if goal == Goal::Next { memo } else { None };
    longest_beside(
        dfa,
        Input::whole(haystack),
        Scan::at(from),
        Limits { until, is_earliest },
        memo,
        true,
    )
}

/// A match, or an offset before which none starts. An enum would not be returned in registers.
#[derive(Clone, Copy)]
pub(in crate::search) struct Outcome {
    start: usize,
    end: usize,
}

impl Outcome {
    pub(in crate::search) const NO_MATCH: Self = Self::restart(usize::MAX);

    #[inline(always)]
    pub(in crate::search) const fn restart(at: usize) -> Self {
        Self { start: at, end: usize::MAX }
    }

    #[inline(always)]
    pub(in crate::search) fn of(span: Option<Span>) -> Self {
        match span {
            Some(Span { start, end }) => Self { start, end },
            None => Self::NO_MATCH,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn of_scan(scan: &Scan) -> Self {
        match scan.status {
            _ if scan.has_match() => Self { start: scan.start, end: scan.end },
            Status::Fresh => Self::restart(scan.start),
            _ => Self::NO_MATCH,
        }
    }

    #[inline(always)]
    pub(in crate::search) fn span(self) -> Option<Span> {
        if self.end == usize::MAX { None } else { Some(Span { start: self.start, end: self.end }) }
    }

    /// Without a match, where to search on.
    #[inline(always)]
    pub(in crate::search) fn next(self) -> Option<usize> {
        if self.start == usize::MAX || self.end != usize::MAX { None } else { Some(self.start) }
    }
}
