//! The loops that run a searcher's DFAs, whether those are tables or lazy.

use core::hint::select_unpredictable;

use super::{Goal, Job};
use crate::kernels::runs::Pace;
use crate::portable::linear::{FailedStates, OVERSHOOT};
use crate::portable::steps;
use crate::portable::table::{Automaton, DEAD};
use crate::portable::target::VECTOR;

/// A DFA that starts by looking at the symbol next to it.
pub(super) trait Scanned: Automaton {
    /// The first state, beside a symbol of the class that `context` gives.
    fn enter(&self, context: impl FnOnce() -> u8) -> u32;

    /// Whether nothing can follow a state; with `earliest`, also whether it accepts.
    fn stops(&self, state: u32, earliest: bool) -> bool;

    fn restarts(&self, _state: u32) -> bool {
        false
    }

    /// The state and the offset after some first steps that neither accept nor restart again.
    #[inline(always)]
    fn first_steps(&self, state: u32, _haystack: &[u8], at: usize) -> (u32, usize) {
        (state, at)
    }

    /// A later offset from which `state` comes to the same, or `at`.
    #[inline(always)]
    fn skip(&self, _state: u32, _haystack: &[u8], at: usize, _pace: &mut Pace) -> usize {
        at
    }
}

/// What a forward scan found.
pub(super) struct Scan {
    /// The last place where it restarted.
    pub(super) start: usize,
    /// The last accepting state, or [`DEAD`], and where its match ends.
    pub(super) accepted: u32,
    pub(super) end: usize,
    reached: usize,
}

/// Reads from `from` for as long as a match can go on, or up to the first restart after `until`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn forward(
    dfa: &impl Scanned,
    haystack: &[u8],
    from: usize,
    until: usize,
    job: &mut Job,
) -> Scan {
    let is_series = job.goal == Goal::Next;
    let is_wary = is_series && job.failed.is_some();
    let mut scan = read(dfa, haystack, from, until, job.goal == Goal::Earliest || is_wary);
    if is_series && scan.accepted != DEAD && (is_wary || scan.reached - scan.end > OVERSHOOT) {
        // Lending a copy lets the optimiser see the goal, and leave all this out of firmware.
        let mut failed = job.failed.unwrap_or(FailedStates::NONE);
        if let (_, length @ 1..) = dfa.classes().after(haystack, scan.end)
            && let Some(later) = failed.scan(dfa, true, scan.accepted, haystack, scan.end + length)
        {
            (scan.accepted, scan.end) = later;
        }
        job.failed = Some(failed).filter(|failed| !failed.states().is_empty());
    }
    scan
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn read(
    dfa: &impl Scanned,
    haystack: &[u8],
    mut from: usize,
    until: usize,
    earliest: bool,
) -> Scan {
    let (classes, mut pace) = (dfa.classes(), Pace::new(from));
    // From inside a character, the next one would be read in a wrong context.
    while classes.cuts(haystack, from) {
        from += 1;
    }
    let (mut start, mut accepted, mut end) = (from, DEAD, from);
    let state = dfa.enter(|| classes.before(haystack, from).0);
    let (mut state, mut at) = dfa.first_steps(state, haystack, from);
    loop {
        let (class, length) = classes.after_inline(haystack, at);
        state = dfa.next(state, class);
        start = select(dfa.restarts(state), at, start);
        (accepted, end) =
            (select(dfa.accepts(state), state, accepted), select(dfa.accepts(state), at, end));
        if dfa.stops(state, earliest) || length == 0 || start > until {
            steps::count(1 + at - from);
            return Scan { start, accepted, end, reached: at };
        }
        at += length;
        // In an alphabet outside ASCII, most runs would be empty.
        if length == 1 {
            at = dfa.skip(state, haystack, at, &mut pace);
        }
    }
}

/// A choice without a branch, where a mispredicted one would be dear.
#[inline(always)]
fn select<T>(condition: bool, yes: T, no: T) -> T {
    match condition {
        _ if VECTOR => select_unpredictable(condition, yes, no),
        true => yes,
        false => no,
    }
}

/// Reads back from `end`, and not past `floor`. Gives the last accepting state, or [`DEAD`], and
/// where its match starts.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn backward(
    dfa: &impl Scanned,
    haystack: &[u8],
    floor: usize,
    end: usize,
) -> (u32, usize) {
    let classes = dfa.classes();
    let (mut state, mut at) = (dfa.enter(|| classes.after(haystack, end).0), end);
    let mut found = (DEAD, end);
    loop {
        let (class, length) = classes.before(haystack, at);
        state = dfa.next(state, class);
        if dfa.accepts(state) {
            found = (state, at);
        }
        if dfa.stops(state, false) || length == 0 || at < floor + length {
            steps::count(1 + end - at);
            return found;
        }
        at -= length;
    }
}
