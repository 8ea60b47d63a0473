//! The PikeVM, which follows all paths at once.
//!
//! Threads start at every place and remember where. They are kept in the order of preference.

use regular_dfa_format::simulation::program::Thread;

use super::closure::{Closure, Reached};
use super::program::Program;
use super::scratch::with_room_for;
use crate::portable::linear::{CAPACITY, FailedStates};
use crate::portable::steps;
use crate::questions::{Asks, Oracle};

/// The start and end of the leftmost match from an offset on; with `earliest`, of the first that
/// ends. Or, once no thread is left, an offset before which no match starts.
pub(crate) type PikeVm =
    fn(&Program, &[u8], usize, bool, &mut FailedStates) -> Result<(usize, usize), usize>;

/// What a thread remembers if an earlier search has shown that it leads nowhere. It goes on only
/// to keep other threads from its states.
const FAILED: usize = usize::MAX;
/// Reading a byte is taken to cost as much as clearing so many entries of the lists.
const ENTRIES_A_BYTE: usize = 64;

#[inline]
pub(crate) const fn pikevm(program: &Program) -> PikeVm {
    // A list can hold the failed threads beside one for each state.
    with_room_for!(program.states.saturating_add(CAPACITY), whole)
}

/// The same for a program that asks questions. Where it has to wait for more of a stream, it gives the
/// offset before which no match starts.
pub(crate) type AskingVm = fn(
    &Program,
    (&[u8], &Oracle<'_>),
    usize,
    bool,
    &mut FailedStates,
) -> Result<(usize, usize), usize>;

#[inline]
pub(crate) const fn asking_vm(program: &Program) -> AskingVm {
    with_room_for!(program.states.saturating_add(CAPACITY), asking)
}

#[inline(never)]
fn asking<const N: usize>(
    program: &Program,
    text: (&[u8], &Oracle<'_>),
    from: usize,
    earliest: bool,
    failed: &mut FailedStates,
) -> Result<(usize, usize), usize> {
    with_lists::<N>(program, text, (from, earliest), failed, never)
}

/// Is shown the threads and the best match at the end of a haystack, and tells whether to stop there.
pub(super) type AtEnd<'a> =
    &'a mut dyn FnMut(&mut Closure<'_>, &List<'_>, Option<(usize, usize)>) -> bool;

/// The leftmost match, as a [`PikeVm`] gives it, unless `at_end` stops it.
#[inline]
pub(super) fn up_to_end(
    program: &Program,
    haystack: &[u8],
    from: usize,
    failed: &mut FailedStates,
    at_end: AtEnd<'_>,
) -> Result<(usize, usize), usize> {
    with_room_for!(program.states.saturating_add(CAPACITY), open_ended)(
        program, haystack, from, failed, at_end,
    )
}

#[inline(never)]
fn open_ended<const N: usize>(
    program: &Program,
    haystack: &[u8],
    from: usize,
    failed: &mut FailedStates,
    at_end: AtEnd<'_>,
) -> Result<(usize, usize), usize> {
    with_lists::<N>(program, (haystack, ()), (from, false), failed, at_end)
}

#[inline(never)]
fn whole<const N: usize>(
    program: &Program,
    haystack: &[u8],
    from: usize,
    earliest: bool,
    failed: &mut FailedStates,
) -> Result<(usize, usize), usize> {
    with_lists::<N>(program, (haystack, ()), (from, earliest), failed, never)
}

#[inline(always)]
fn never(_: &mut Closure<'_>, _: &List<'_>, _: Option<(usize, usize)>) -> bool {
    false
}

#[cfg_attr(optimised, inline(always))]
fn with_lists<const N: usize>(
    program: &Program,
    text: (&[u8], impl Asks),
    (from, earliest): (usize, bool),
    failed: &mut FailedStates,
    at_end: impl FnMut(&mut Closure<'_>, &List<'_>, Option<(usize, usize)>) -> bool,
) -> Result<(usize, usize), usize> {
    let lists = [
        List { threads: &mut [0; N], starts: &mut [0; N], count: 0 },
        List { threads: &mut [0; N], starts: &mut [0; N], count: 0 },
    ];
    let (words, stamps) = (&mut [0; N], &mut [0; N]);
    // The closure needs no room for failed threads. That room keeps them, as `run` notes new ones.
    let (earlier, stack) = words.split_at_mut(failed.states().len().min(CAPACITY));
    earlier.iter_mut().zip(failed.states()).for_each(|(copy, &thread)| *copy = thread);
    let closure = Closure::new(program, stack, stamps);
    run(program, (closure, lists, earlier), text, from, earliest, failed, at_end)
}

pub(super) struct List<'a> {
    threads: &'a mut [Thread],
    starts: &'a mut [usize],
    count: usize,
}

impl List<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn push(&mut self, thread: Thread, start: usize) {
        if let (Some(a), Some(b)) =
            (self.threads.get_mut(self.count), self.starts.get_mut(self.count))
        {
            (*a, *b, self.count) = (thread, start, self.count + 1);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn iter(&self) -> impl Iterator<Item = (Thread, usize)> + Clone {
        self.threads.iter().copied().zip(self.starts.iter().copied()).take(self.count)
    }

    /// The threads that are not failed ones, each with its start.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn live(&self) -> impl Iterator<Item = (Thread, usize)> + Clone {
        self.iter().filter(|&(_, start)| start != FAILED)
    }
}

#[inline]
fn run(
    program: &Program,
    (mut closure, [mut current, mut next], earlier): (Closure<'_>, [List<'_>; 2], &[Thread]),
    (haystack, oracle): (&[u8], impl Asks),
    from: usize,
    earliest: bool,
    failed: &mut FailedStates,
    mut at_end: impl FnMut(&mut Closure<'_>, &List<'_>, Option<(usize, usize)>) -> bool,
) -> Result<(usize, usize), usize> {
    if program.classes.cuts(haystack, from) {
        return Err(from + 1);
    }
    let earlier_at = failed.at;
    let mut at = if earlier.is_empty() { from } else { from.min(earlier_at) };
    if at == earlier_at {
        earlier.iter().for_each(|&thread| current.push(thread, FAILED));
    }
    let mut best: Option<(usize, usize)> = None;
    loop {
        let (class, length) = program.classes.after(haystack, at);
        if length == 0 && at_end(&mut closure, &current, best) {
            return Err(at);
        }
        closure.move_to(class, program.sides(haystack, at));
        next.count = 0;
        if length > 0 && at + length == earlier_at {
            earlier.iter().for_each(|&thread| next.push(thread, FAILED));
        }
        let fresh = (at >= from && best.is_none()).then_some((program.entry, at));
        steps::count(1 + current.count);
        for (thread, start) in current.iter().chain(fresh) {
            let is_outranked = |(first, end): (usize, usize)| match program.longest {
                true => start > first,
                false => end == at,
            };
            if start != FAILED && best.is_some_and(is_outranked) {
                break;
            }
            closure.follow_asking(thread, (oracle, at), |reached| {
                match reached {
                    Reached::Symbol { next: thread, .. } => next.push(thread, start),
                    Reached::Match if start == FAILED => {}
                    Reached::Match => best = Some((start, at)),
                }
                matches!(reached, Reached::Match) && !program.longest
            });
        }
        if oracle.waits_at(at) {
            return Err(current.live().chain(fresh).map(|(_, start)| start).min().unwrap_or(at));
        }
        core::mem::swap(&mut current, &mut next);
        let matched = best.is_some_and(|best| best.1 == at);
        at += length;
        // Failed threads come first, so the last tells whether any other is left.
        let last = current.count.checked_sub(1).and_then(|last| current.starts.get(last));
        // Each call clears the lists, so one that finds nothing goes on until that has paid.
        let due = if best.is_some() { from } else { from + current.starts.len() / ENTRIES_A_BYTE };
        let idle = at > due && last.is_none_or(|&start| start == FAILED);
        if matched || idle && best.is_none() {
            // If no further match comes, all of these lead nowhere. Only endless ones can cost.
            failed.restart(at);
            let endless = |thread| program.instruction(thread).is_some_and(|this| this.endless);
            current.iter().filter(|entry| endless(entry.0)).for_each(|entry| failed.add(entry.0));
        }
        if earliest && matched || idle || length == 0 {
            return best.ok_or(at + usize::from(length == 0));
        }
    }
}
