//! The PikeVM on an input that may go on.
//!
//! Its lists are too large for a stream to keep. But to know that nothing is settled yet, it is enough
//! to know one live thread that no other can overrule. So a stream keeps the first few threads, and
//! steps only those over new bytes. When they have died, the PikeVM reads the waiting bytes again.

use regular_dfa_format::simulation::program::{BY_CHARACTER, Thread};

use super::closure::{Closure, Reached};
use super::pikevm;
use super::program::Program;
use super::scratch::scratch;
use crate::portable::attempt::{ACCEPTED, Attempt, Input, Phase};
use crate::portable::linear::FailedStates;
use crate::portable::steps;
use crate::portable::target::VECTOR;

/// The most threads that are kept. Every stream has room for them, which a small target has little of.
const KEPT: usize = if VECTOR { 64 } else { 8 };
/// The kinds of a symbol outside ASCII, in a program whose classes do not tell.
const WIDE_KINDS: core::ops::RangeInclusive<u8> = 4..=6;

/// The most preferred threads of an open attempt, each with how much later than that it started.
#[derive(Clone, Copy)]
pub(crate) struct OpenThreads {
    count: usize,
    list: [(Thread, usize); KEPT],
}

impl OpenThreads {
    pub(crate) const NONE: Self = Self { count: 0, list: [(0, 0); KEPT] };

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.count == 0
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = (Thread, usize)> + Clone {
        self.list.iter().copied().take(self.count)
    }

    #[cfg_attr(optimised, inline(always))]
    fn push(&mut self, thread: Thread, delay: usize) {
        if let Some(slot) = self.list.get_mut(self.count) {
            (*slot, self.count) = ((thread, delay), self.count + 1);
        }
    }

    /// Keeps the threads that started at `first` or later, which becomes the start of the attempt.
    #[inline]
    fn keep(&mut self, threads: impl Iterator<Item = (Thread, usize)>, first: usize) {
        self.count = 0;
        for (thread, start) in threads.filter(|&(_, start)| start >= first).take(KEPT) {
            self.push(thread, start - first);
        }
    }

    /// As `Attempt::run`, but it also tries the later places. It moves the attempt to the first of those
    /// that is open or has a match, or leaves it fresh at one before which there is neither.
    #[inline]
    pub(crate) fn run(&mut self, run: Run<'_>, attempt: &mut Attempt, failed: &mut FailedStates) {
        if !self.is_empty() {
            scratch(run.program.states)(&mut |stack, stamps| {
                self.read_on(run, &mut Closure::new(run.program, stack, stamps), attempt);
            });
        }
        if self.is_empty() && attempt.is_overlong {
            attempt.phase = Phase::Settled;
        } else if self.is_empty() {
            self.read_all(run, attempt, failed);
        }
    }

    /// Runs the whole PikeVM.
    #[inline]
    fn read_all(&mut self, run: Run<'_>, attempt: &mut Attempt, failed: &mut FailedStates) {
        let (bytes, length) = (run.complete(), run.input.complete);
        let mut at_end = None;
        let found = pikevm::up_to_end(
            run.program,
            bytes,
            attempt.start,
            failed,
            &mut |closure, list, best| {
                let threads =
                    list.live().chain(best.is_none().then_some((run.program.entry, length)));
                at_end = match run.outlook(closure, threads.clone()) {
                    _ if run.input.is_closed => return false,
                    Outlook::Open(first) => {
                        self.keep(threads, first);
                        *attempt = Attempt::open(first, length);
                        best.filter(|best| best.0 == first).map(Ok)
                    }
                    Outlook::Matches(start) => Some(Ok((start, length))),
                    Outlook::Fails => Some(best.ok_or(length + 1)),
                };
                true
            },
        );
        // It has taken the threads after its last match for failed ones, and some of them may not be.
        if !self.is_empty() || matches!(at_end, Some(Ok((_, end))) if end == length) {
            failed.restart(0);
        }
        match at_end.unwrap_or(found) {
            found if !self.is_empty() => {
                if let Ok((_, end)) = found {
                    (attempt.accepted, attempt.end) = (ACCEPTED, end);
                }
            }
            Ok((start, end)) => {
                *attempt = Attempt::at(start);
                (attempt.phase, attempt.accepted, attempt.end) = (Phase::Settled, ACCEPTED, end);
            }
            Err(next) => *attempt = Attempt::at(next),
        }
    }

    /// Steps the kept threads over the new bytes, and drops them all unless one is open then.
    #[inline]
    fn read_on(&mut self, run: Run<'_>, closure: &mut Closure<'_>, attempt: &mut Attempt) {
        let (program, bytes) = (run.program, run.complete());
        if attempt.is_overlong {
            self.count = self.iter().take_while(|&(_, delay)| delay == 0).count();
        }
        while !self.is_empty() && (attempt.at < bytes.len() || run.input.is_closed) {
            let ((class, length), old) = (program.classes.after(bytes, attempt.at), *self);
            closure.move_to(class, program.sides(bytes, attempt.at));
            self.count = 0;
            if step(closure, old.iter(), |next, delay| self.push(next, delay)) == Some(0) {
                (attempt.accepted, attempt.end) = (ACCEPTED, attempt.at);
            }
            attempt.at += if self.is_empty() { 0 } else { length };
        }
        match run.outlook(closure, self.iter()) {
            Outlook::Open(delay @ 1..) => {
                self.keep({ *self }.iter(), delay);
                *attempt = Attempt::open(attempt.start + delay, attempt.at);
            }
            Outlook::Open(_) => {}
            // An overlong attempt cannot be read again, so it waits for the symbol that ends it.
            _ if attempt.is_overlong => {}
            _ => self.count = 0,
        }
    }
}

/// What the next symbol can make of some threads. A number is the start of one.
enum Outlook {
    /// The first whose outcome it could change.
    Open(usize),
    /// This one matches before it, and those that are preferred fail.
    Matches(usize),
    Fails,
}

/// A program on an input.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    pub(crate) program: &'a Program,
    pub(crate) input: Input<'a>,
    pub(crate) groups_look_ahead: bool,
}

impl<'a> Run<'a> {
    #[inline(always)]
    fn complete(self) -> &'a [u8] {
        self.input.bytes.get(..self.input.complete).unwrap_or_default()
    }

    /// For some threads at the end of the input, each with its start.
    #[inline]
    fn outlook(
        self,
        closure: &mut Closure<'_>,
        threads: impl Iterator<Item = (Thread, usize)> + Clone,
    ) -> Outlook {
        const NONE: usize = usize::MAX;
        let (program, Input { bytes, complete, .. }) = (self.program, self.input);
        let oldest = threads.clone().next().map_or(NONE, |(_, start)| start);
        let before = program.sides(self.complete(), complete).0;
        let (mut open, mut usual) = (NONE, None);
        program.classes.all_upcoming(bytes.get(complete..).unwrap_or_default(), |class| {
            let kind = program.kind(class);
            for after in if kind == BY_CHARACTER { WIDE_KINDS } else { kind..=kind } {
                closure.move_to(class, (before, after));
                let matched = step(closure, threads.clone(), |_, start| open = open.min(start));
                let matched = matched.unwrap_or(NONE);
                let usual = *usual.get_or_insert(matched);
                if matched != usual || self.groups_look_ahead {
                    open = open.min(matched).min(usual);
                }
            }
            open > oldest
        });
        match (open, usual.unwrap_or(NONE)) {
            (NONE, NONE) => Outlook::Fails,
            (NONE, start) => Outlook::Matches(start),
            _ => Outlook::Open(open),
        }
    }
}

/// Shows `goes_on` what some threads become on the closure's symbol, and gives the start of the first
/// that matches before it. That overrules the later ones.
#[cfg_attr(optimised, inline(always))]
fn step(
    closure: &mut Closure<'_>,
    mut threads: impl Iterator<Item = (Thread, usize)>,
    mut goes_on: impl FnMut(Thread, usize),
) -> Option<usize> {
    let matching = threads.find(|&(thread, start)| {
        steps::count(1);
        let is_last = |reached| match reached {
            Reached::Symbol { next, .. } => {
                goes_on(next, start);
                false
            }
            Reached::Match => true,
        };
        closure.follow(thread, is_last) == Some(true)
    });
    matching.map(|(_, start)| start)
}
