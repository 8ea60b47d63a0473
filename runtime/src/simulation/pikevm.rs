//! The PikeVM, which follows all paths at once.
//!
//! Threads start at every place and remember where. They are kept in the order of preference.
//!
//! Its lists are too large for a stream to keep. But to know that nothing is settled yet, it is enough to know one live
//! thread that no other can overrule. So a stream keeps the first few. If those die without a match, the bytes that wait
//! are read again.

use regular_dfa_format::simulation::program::Thread;

use super::closure::{Closure, Reached};
use super::program::Program;
use super::scratch::with_room_for;
use crate::portable::steps;
use crate::portable::target::VECTOR;
use crate::scan::{Asks, CAPACITY, Entry, Input, Scan, SharedMemo, Status};

/// What its threads are known by in a memo, and what stands for an accepting state.
pub(crate) const PIKEVM: u32 = 1;
/// In place of its start, a thread that an earlier search has shown to lead nowhere. It goes on only to keep other
/// threads from its states.
const FAILED: usize = usize::MAX;
/// Reading a byte is taken to cost as much as clearing so many entries of the lists.
const ENTRIES_A_BYTE: usize = 64;
/// The most threads that wait for input. Every stream has room for them, which a small target has little of.
const KEPT: usize = if VECTOR { 64 } else { 8 };

/// Reads on as `scan::longest` does. It stops as a fresh scan at some place where no thread is left; or at its start, if
/// it has lost track of the threads from there.
pub(crate) type PikeVm = fn(&Program, Request<'_>, Scan) -> Scan;

pub(crate) struct Request<'a> {
    pub(crate) input: Input<'a>,
    pub(crate) is_earliest: bool,
    pub(crate) oracle: &'a dyn Asks,
    pub(crate) memo: Option<SharedMemo<'a>>,
    /// For an input that goes on.
    pub(crate) waiting: Option<&'a mut WaitingThreads>,
}

/// The most preferred threads of an open scan.
#[derive(Clone, Copy)]
pub(crate) struct WaitingThreads {
    count: usize,
    /// Whether others were left out.
    is_partial: bool,
    /// That of the best match so far, if the scan has one.
    match_start: usize,
    threads: [Thread; KEPT],
    starts: [usize; KEPT],
}

impl WaitingThreads {
    pub(crate) const NONE: Self =
        Self { count: 0, is_partial: false, match_start: 0, threads: [0; KEPT], starts: [0; KEPT] };

    /// Makes it one thread, whose rivals are unknown.
    #[inline]
    pub(crate) fn set_alone(&mut self, thread: Thread, start: usize) {
        (self.count, self.is_partial, self.threads[0], self.starts[0]) = (1, true, thread, start);
    }

    #[inline(always)]
    fn list(&mut self, count: usize) -> List<'_> {
        List { threads: &mut self.threads, starts: &mut self.starts, count }
    }
}

#[inline]
pub(crate) const fn pikevm(program: &Program) -> PikeVm {
    // A list can hold the failed threads beside one for each state.
    with_room_for!(program.states.saturating_add(CAPACITY), with_lists)
}

#[inline(never)]
fn with_lists<const N: usize>(program: &Program, request: Request<'_>, scan: Scan) -> Scan {
    let lists = [
        List { threads: &mut [0; N], starts: &mut [0; N], count: 0 },
        List { threads: &mut [0; N], starts: &mut [0; N], count: 0 },
    ];
    run(program, Closure::new(program, &mut [0; N], &mut [0; N]), lists, request, scan)
}

struct List<'a> {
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
}

#[inline]
fn run(
    program: &Program,
    mut closure: Closure<'_>,
    [mut current, mut next]: [List<'_>; 2],
    Request { input, is_earliest, oracle, memo, mut waiting }: Request<'_>,
    scan: Scan,
) -> Scan {
    let (bytes, from) = (input.bytes, scan.at);
    let (mut at, mut best, mut is_partial, mut memo) = (from, None::<(usize, usize)>, false, memo);
    if let Some(waiting) = waiting.as_deref_mut().filter(|_| scan.status == Status::Open) {
        waiting.list(waiting.count).iter().for_each(|(thread, start)| current.push(thread, start));
        (best, is_partial, memo) =
            (scan.has_match().then_some((waiting.match_start, scan.end)), waiting.is_partial, None);
    } else if program.classes.cuts(bytes, from) {
        return Scan::at(from + 1);
    }
    // The failed threads all stand at one offset. It starts there, if that is earlier.
    let failed = || memo.iter().flat_map(|memo| memo.entries_of(PIKEVM)).map(|slot| slot.get());
    let failed_at = failed().next().map_or(usize::MAX, |entry| entry.at);
    if failed_at <= from {
        at = failed_at;
        failed().for_each(|entry| current.push(entry.state, FAILED));
    }
    // Those that lead nowhere unless another match comes.
    let (mut doomed, mut doomed_count, mut doomed_at) = ([0; CAPACITY], 0, at);
    loop {
        let (class, length) = program.classes.after(bytes, at);
        let fresh = (at >= from && best.is_none() && !is_partial).then_some((program.entry, at));
        let (best_before, mut has_matched) = (best, false);
        closure.move_to(class, program.sides(bytes, at));
        next.count = 0;
        if length > 0 && at + length == failed_at {
            failed().for_each(|entry| next.push(entry.state, FAILED));
        }
        steps::count(1 + current.count);
        for (thread, start) in
            current.iter().chain(fresh).take_while(|_| length > 0 || !input.goes_on)
        {
            if start != FAILED
                && best.is_some_and(
                    |(first, _)| if program.longest { start > first } else { has_matched },
                )
            {
                break;
            }
            closure.follow(thread, oracle, at, |reached| {
                match reached {
                    Reached::Symbol { next: thread, .. } => next.push(thread, start),
                    Reached::Match if start == FAILED => {}
                    Reached::Match => (best, has_matched) = (Some((start, at)), true),
                }
                matches!(reached, Reached::Match) && !program.longest
            });
        }
        if let Some(waiting) =
            waiting.as_deref_mut().filter(|_| length == 0 && input.goes_on || oracle.is_unsure())
        {
            let live = current.iter().filter(|&(_, start)| start != FAILED);
            let (first, start) = live.clone().chain(fresh).next().unwrap_or((program.entry, at));
            if program.matches_at_once(first) {
                return matched(start, at, at);
            }
            let mut kept = waiting.list(0);
            live.clone().for_each(|(thread, start)| kept.push(thread, start));
            (waiting.count, waiting.is_partial) = (kept.count, is_partial || live.count() > KEPT);
            let (match_start, end) = best_before.unwrap_or((start, start));
            waiting.match_start = match_start;
            return Scan {
                status: Status::Open,
                start,
                accepted: best_before.map_or(0, |_| PIKEVM),
                ..matched(start, end, at)
            };
        }
        core::mem::swap(&mut current, &mut next);
        is_partial &= !has_matched;
        // Failed threads come first, so the last tells whether any other is left.
        let last = current.count.checked_sub(1).and_then(|last| current.starts.get(last));
        let is_dead = last.is_none_or(|&start| start == FAILED);
        if is_dead && is_partial {
            return Scan { at, ..Scan::at(scan.start) };
        }
        at += length;
        // Each call clears the lists, so one that finds nothing goes on until that has paid.
        let is_idle = is_dead
            && at > from + if best.is_some() { 0 } else { current.starts.len() / ENTRIES_A_BYTE };
        if memo.is_some() && (has_matched || is_idle && best.is_none()) {
            // Only threads that can read without a bound could make later searches slow.
            let endless = current.iter().filter(|&(thread, _)| {
                program.instruction(thread).is_some_and(|this| this.endless)
            });
            doomed_count =
                doomed.iter_mut().zip(endless).map(|(slot, (thread, _))| *slot = thread).count();
            doomed_at = at;
        }
        if is_earliest && has_matched || is_idle || length == 0 {
            if let Some(memo) = memo {
                memo.forget(|entry| entry.owner == PIKEVM);
                doomed
                    .iter()
                    .take(doomed_count)
                    .for_each(|&state| memo.add(Entry { at: doomed_at, owner: PIKEVM, state }));
            }
            return match best {
                Some((start, end)) => matched(start, end, at),
                None if length == 0 => Scan { status: Status::Settled, ..Scan::at(at) },
                None => Scan::at(at),
            };
        }
    }
}

#[inline(always)]
const fn matched(start: usize, end: usize, at: usize) -> Scan {
    Scan { status: Status::Settled, start, state: PIKEVM, at, accepted: PIKEVM, end }
}
