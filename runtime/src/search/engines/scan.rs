//! The loops that run a searcher's DFAs, whether those are tables or lazy.

use core::hint::select_unpredictable;

use super::{Goal, Job};
use crate::portable::linear::FailedStates;
use crate::portable::steps;
use crate::portable::table::{Automaton, DEAD};
use crate::portable::target::VECTOR;

/// Kinds of state. Each holds those before it.
#[derive(Clone, Copy)]
pub(super) enum Level {
    /// Nothing can follow.
    Final,
    Accepting,
    Restarting,
}

/// A DFA that starts by looking at the symbol next to it.
pub(super) trait Scanned: Automaton {
    /// After so many bytes of easy steps, a scan tries to [`skip`](Self::skip).
    const STRETCH: usize = usize::MAX;

    /// The first state, beside a symbol of the class that `context` gives.
    fn enter(&self, context: impl FnOnce() -> u8) -> u32;

    /// The next state, unless that takes more than a load. It does on the class of a byte to decode.
    fn known(&self, state: u32, class: u8) -> Option<u32>;

    /// A test for the states up to a level. It need not pass the dead state unless that is `known`.
    fn test(&self, level: Level) -> u32;

    /// A loop works out its tests once, and then only calls this.
    fn passes(&self, state: u32, test: u32) -> bool;

    fn restarts(&self, state: u32) -> bool;

    #[cfg_attr(optimised, inline(always))]
    fn is(&self, state: u32, level: Level) -> bool {
        state == DEAD || self.passes(state, self.test(level))
    }

    /// A later offset from which `state` comes to the same, or `at`.
    #[inline(always)]
    fn skip(&self, _state: u32, _haystack: &[u8], at: usize) -> usize {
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
#[cfg_attr(optimised, inline(always))]
pub(super) fn forward(
    dfa: &impl Scanned,
    haystack: &[u8],
    from: usize,
    until: usize,
    job: &mut Job,
) -> Scan {
    let is_series = job.goal == Goal::Next;
    let has_failed_states = is_series && job.failed.is_some();
    let mut scan =
        read(dfa, haystack, from, until, job.goal == Goal::Earliest || has_failed_states);
    if is_series
        && scan.accepted != DEAD
        && (has_failed_states || job.allowance.is_spent_by(scan.reached - scan.end))
    {
        // Lending a copy lets the optimiser see the goal, and leave all this out of firmware.
        let mut failed = *job.failed.as_ref().unwrap_or(&FailedStates::NONE);
        if let (_, length @ 1..) = dfa.classes().after(haystack, scan.end)
            && let Some(later) = failed.scan(dfa, true, scan.accepted, haystack, scan.end + length)
        {
            (scan.accepted, scan.end) = later;
        }
        // Written in place, it needs no third copy on the stack.
        job.failed = Some(failed);
        if !job.allowance.keeps(&failed, haystack.len() - scan.end) {
            job.failed = None;
        }
    }
    scan
}

#[cfg_attr(optimised, inline(always))]
fn read(
    dfa: &impl Scanned,
    haystack: &[u8],
    mut from: usize,
    until: usize,
    earliest: bool,
) -> Scan {
    let classes = dfa.classes();
    // From inside a character, the next one would be read in a wrong context.
    while classes.cuts(haystack, from) {
        from += 1;
    }
    let (mut start, mut accepted, mut end) = (from, DEAD, from);
    let (mut state, mut at) = (dfa.enter(|| classes.before(haystack, from).0), from);
    let last = if earliest { Level::Accepting } else { Level::Final };
    // Of the last symbol that the inner loop has left to this one.
    let mut length = 1;
    loop {
        if VECTOR {
            let place = (&mut state, &mut at);
            if accepted != DEAD {
                (accepted, end) =
                    inner_loop::<_, true, false>(dfa, haystack, place, usize::MAX, (accepted, end));
            } else if length == 2 {
                start = inner_loop::<_, false, true>(dfa, haystack, place, until, (DEAD, start)).1;
            } else {
                start = inner_loop::<_, false, false>(dfa, haystack, place, until, (DEAD, start)).1;
            }
            if start > until {
                break;
            }
        }
        let class;
        (class, length) = classes.after(haystack, at);
        state = dfa.next_at(state, class, at);
        if dfa.restarts(state) {
            start = at;
        }
        // An empty match here may yet grow, so it is left to the next scan.
        if start > until {
            break;
        }
        if dfa.accepts(state) {
            (accepted, end) = (state, at);
        }
        if length == 0 || dfa.is(state, last) {
            break;
        }
        at += length;
    }
    steps::count(1 + at - from);
    Scan { start, accepted, end, reached: at }
}

/// Takes the steps that are one load each. Before a match it notes the last restart, and after one the
/// last accepting state, each with its offset. `TWO_BYTES` takes such characters too, which slows ASCII.
#[cfg_attr(optimised, inline(always))]
fn inner_loop<D: Scanned, const HAS_MATCH: bool, const TWO_BYTES: bool>(
    dfa: &D,
    haystack: &[u8],
    (state, at): (&mut u32, &mut usize),
    until: usize,
    mut noted: (u32, usize),
) -> (u32, usize) {
    let (stop, note) = match HAS_MATCH {
        false => (dfa.test(Level::Accepting), dfa.test(Level::Restarting)),
        true => (dfa.test(Level::Final), dfa.test(Level::Accepting)),
    };
    let classes = dfa.classes().quick();
    while *at < haystack.len() {
        let near = haystack.get(..at.saturating_add(D::STRETCH)).unwrap_or(haystack);
        while *at < near.len() {
            let byte = near[*at];
            let wide =
                if TWO_BYTES { dfa.classes().of_two_bytes(haystack, *at, byte) } else { None };
            let (class, length) = match wide {
                Some(class) => (class, 2),
                None => (classes[byte as usize], 1),
            };
            let next = match dfa.known(*state, class) {
                Some(next) if !dfa.passes(next, stop) => next,
                _ => return noted,
            };
            let is_noted = dfa.passes(next, note);
            noted = (
                select_unpredictable(is_noted, next, noted.0),
                select_unpredictable(is_noted, *at, noted.1),
            );
            (*state, *at) = (next, *at + length);
            if noted.1 > until {
                return noted;
            }
        }
        *at = dfa.skip(*state, haystack, *at);
    }
    noted
}

/// Reads back from `end`, and not past `floor`. Gives the last accepting state, or with `earliest` the
/// first, or [`DEAD`]; where its match starts; and whether no earlier one could follow.
#[cfg_attr(optimised, inline(always))]
pub(super) fn backward(
    dfa: &impl Scanned,
    haystack: &[u8],
    floor: usize,
    end: usize,
    earliest: bool,
) -> (u32, usize, bool) {
    let classes = dfa.classes();
    let (mut state, mut at) = (dfa.enter(|| classes.after(haystack, end).0), end);
    let (mut found, last) = ((DEAD, end), if earliest { Level::Accepting } else { Level::Final });
    let (quick, stop) = (classes.quick(), dfa.test(last));
    loop {
        // The inner loop, for the steps that are one load each.
        while VECTOR
            && at > floor
            && at - 1 < haystack.len()
            && let Some(next) = dfa.known(state, quick[haystack[at - 1] as usize])
            && !dfa.passes(next, stop)
        {
            found = select_unpredictable(dfa.accepts(next), (next, at), found);
            (state, at) = (next, at - 1);
        }
        let (class, length) = classes.before(haystack, at);
        state = dfa.next_at(state, class, at);
        if dfa.accepts(state) {
            found = (state, at);
        }
        if dfa.is(state, last) || length == 0 || at < floor + length {
            steps::count(1 + end - at);
            return (found.0, found.1, dfa.is(state, Level::Final));
        }
        at -= length;
    }
}
