//! The groups of a match, in two passes (Frisch and Cardelli, "Greedy regular expression matching").
//!
//! One pass reads the match backwards, and keeps the live states at each place. The other walks
//! forwards, and always takes the most preferred path to a live state, so it never has to go back.
//!
//! A match that is too long for the room is cut into parts, and a pass before those two keeps only
//! the states at each cut. Parts that are still too long are cut again.

use regular_dfa_format::portable::classes::MULTIBYTE;
use regular_dfa_format::simulation::program::{GREEDY, Instruction, LAZY, SAVE, Thread};

use super::backward::{Backward, Cached, Sets};
use super::cache::Cache;
use super::closure::{Closure, Reached};
use super::lazy::{LazyDfa, LazyParts};
use super::program::Program;
use super::scratch::{Scratch, scratch, with_room_for};
use crate::portable::haystack::Matched;
use crate::portable::image::Image;
use crate::portable::steps;
use crate::scan::{Asks, Automaton};

/// With a lazy DFA: the places that there is room for, and the choices that can be open at one.
const PLACES: usize = 320;
const CHOICES: usize = 32;

/// What is told of each slot that the preferred path passes, in order.
trait Record {
    fn record(&mut self, slot: usize, at: usize);
}

/// The last pass of each, as one more than its offset.
impl Record for [usize] {
    #[inline(always)]
    fn record(&mut self, slot: usize, at: usize) {
        if let Some(slot) = self.get_mut(slot) {
            *slot = at + 1;
        }
    }
}

impl Record for dyn FnMut(usize) + '_ {
    #[inline(always)]
    fn record(&mut self, _: usize, at: usize) {
        self(at);
    }
}

#[derive(Clone, Copy)]
pub(crate) struct TwoPass {
    program: Program,
    lazy: Option<LazyParts>,
    with_lazy_dfa: fn(&Self, Matched<'_>, &mut [usize]) -> Option<bool>,
    scratch: Scratch,
}

impl TwoPass {
    /// `None` if the image has no program.
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Option<Self> {
        let Some(program) = Program::new(image) else { return None };
        let lazy = LazyParts::new(image, &program);
        let with_lazy_dfa = match lazy {
            Some(_) => with_room_for!(program.states, with_stamps),
            None => |_: &Self, _: Matched<'_>, _: &mut [usize]| None,
        };
        Some(Self { program, lazy, with_lazy_dfa, scratch: scratch(program.states) })
    }

    /// Whether the span is a match. If so, each slot that its preferred path passes gets one more
    /// than its offset.
    #[inline]
    pub(crate) fn fill(&self, span: Matched<'_>, slots: &mut [usize]) -> bool {
        (self.with_lazy_dfa)(self, span, slots)
            .unwrap_or_else(|| self.fill_asking(span, &(), slots))
    }

    /// Fills the slots without the lazy DFA, which cannot ask questions.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill_asking(
        &self,
        span: Matched<'_>,
        oracle: &impl Asks,
        slots: &mut [usize],
    ) -> bool {
        let mut is_match = None;
        (self.scratch)(&mut |words, bytes| {
            is_match = self.with_sets(span, oracle, slots, words, bytes)
        });
        is_match == Some(true)
    }

    /// Shows `passed` the offset of each slot on the preferred path of a match. It does without the
    /// lazy DFA, which may have to give up halfway.
    #[inline]
    pub(crate) fn trace(
        &self,
        span: Matched<'_>,
        oracle: &impl Asks,
        passed: &mut dyn FnMut(usize),
    ) {
        (self.scratch)(&mut |words, bytes| _ = self.with_sets(span, oracle, passed, words, bytes));
    }

    #[inline]
    fn with_sets(
        &self,
        span: Matched<'_>,
        oracle: &impl Asks,
        slots: &mut (impl Record + ?Sized),
        words: &mut [u32],
        bytes: &mut [u8],
    ) -> Option<bool> {
        let (program, width) = (&self.program, self.program.states.div_ceil(32));
        let (stack, words) = words.split_at_mut_checked(bytes.len() / 2)?;
        let (live, words) = words.split_at_mut_checked(width)?;
        let (earlier, room) = words.split_at_mut_checked(width)?;
        let (leads_on, stamps) = bytes.split_at_mut(bytes.len() / 2);
        let pass = Sets { oracle, program, end: span.end, live, earlier, leads_on };
        let (closure, haystack) = (Closure::new(program, stack, stamps), span.haystack);
        Walk { program, backward: pass, oracle, haystack, slots, closure, thread: program.entry }
            .run(span, room)
    }
}

#[inline(never)]
fn with_stamps<const N: usize>(
    groups: &TwoPass,
    span: Matched<'_>,
    slots: &mut [usize],
) -> Option<bool> {
    with_lazy_dfa(groups, span, slots, &mut [0; N])
}

#[inline]
fn with_lazy_dfa(
    groups: &TwoPass,
    span: Matched<'_>,
    slots: &mut [usize],
    stamps: &mut [u8],
) -> Option<bool> {
    let (program, haystack) = (&groups.program, span.haystack);
    LazyDfa::with_a_cache(program, &groups.lazy, None, |dfa| {
        let state = dfa.backwards().enter(|| program.classes.after(haystack, span.end).0);
        let (backward, stack) = (Cached { dfa, state }, &mut [0; CHOICES]);
        let closure = Closure::new(program, stack, stamps);
        let is_match = Walk {
            program,
            backward,
            oracle: &(),
            haystack,
            slots: &mut *slots,
            closure,
            thread: program.entry,
        }
        .run(span, &mut [0; PLACES]);
        if is_match.is_none() {
            slots.fill(0);
            stamps.fill(0);
        }
        is_match
    })
}

/// Each method tells whether the span can still be a match, or gives up with `None`.
struct Walk<'a, B, A, R: ?Sized> {
    program: &'a Program,
    backward: B,
    oracle: &'a A,
    haystack: &'a [u8],
    slots: &'a mut R,
    closure: Closure<'a>,
    /// Of the preferred path, as far as it has been walked.
    thread: Thread,
}

impl<B: Backward, A: Asks, R: Record + ?Sized> Walk<'_, B, A, R> {
    #[cfg_attr(optimised, inline(always))]
    fn run(&mut self, Matched { start, end, .. }: Matched<'_>, room: &mut [u32]) -> Option<bool> {
        Some(
            self.part(start, end, room)?
                && self.choose(end, |_, reached| matches!(reached, Reached::Match))?,
        )
    }

    /// Walks from `start` to `end`, where the backward pass is.
    fn part(&mut self, start: usize, end: usize, room: &mut [u32]) -> Option<bool> {
        let (width, length) = (self.backward.width(), end.checked_sub(start)?);
        let records = room.len().checked_div(width)?;
        if length <= records {
            return Some(self.read_back(start, end, room)? && self.walk(start, end, room)?);
        }
        // Enough is held back to go on by halves, and to hold the longest character at last.
        let held_back = length.ilog2() as usize + 8;
        let parts = (records.saturating_sub(held_back) / 2).max(2).min(length / 4);
        let (cuts, room) =
            room.split_at_mut_checked(parts.checked_sub(1)? * width).filter(|_| parts > 1)?;
        let (classes, haystack) = (&self.program.classes, self.haystack);
        let stride = length.checked_div(parts)?;
        let cut = |index: usize| {
            let at = if index == parts { end } else { start + index * stride };
            (at..end).find(|&at| !classes.cuts(haystack, at)).unwrap_or(end)
        };
        // Each record is that of the end of a part. The first part needs none.
        for (index, record) in cuts.chunks_exact_mut(width).enumerate().rev() {
            self.backward.save(record);
            if !self.read_back(cut(index + 1), cut(index + 2), &mut [])? {
                return Some(false);
            }
        }
        for index in 0..parts {
            if let Some(record) = index.checked_sub(1).and_then(|index| cuts.get(index * width..)) {
                self.backward.restore(record);
            }
            if !self.part(cut(index), cut(index + 1), room)? {
                return Some(false);
            }
        }
        Some(true)
    }

    /// Takes the backward pass from `end` to `start`, and saves a record for each offset if there is
    /// room.
    #[cfg_attr(optimised, inline(always))]
    fn read_back(&mut self, start: usize, end: usize, records: &mut [u32]) -> Option<bool> {
        let (width, classes, mut at) = (self.backward.width(), &self.program.classes, end);
        steps::count(end.saturating_sub(start));
        loop {
            at -= self.backward.inner_loop(classes.quick(), self.haystack.get(start..at)?, records);
            if at == start {
                return Some(true);
            }
            let (class, length) = classes.before(self.haystack, at);
            if !self.backward.step(self.haystack, at, class)? {
                return Some(false);
            }
            for _ in 0..length.max(1) {
                at = at.checked_sub(1)?;
                self.backward
                    .save(records.get_mut(at.checked_sub(start)? * width..).unwrap_or_default());
            }
        }
    }

    /// Most steps leave no choice, or one that a look at a record settles. The others need a closure.
    #[cfg_attr(optimised, inline(always))]
    fn walk(&mut self, start: usize, end: usize, records: &[u32]) -> Option<bool> {
        let (program, width, mut at) = (self.program, self.backward.width(), start);
        let records = records.get(..(end - start) * width)?;
        Cache::see_keys();
        while let Some(record) = records.get((at - start) * width..).filter(|_| at < end) {
            let (this, thread) = (program.instruction(self.thread)?, self.thread);
            let reads = this.operation <= LAZY && self.backward.is_live(record, this.state(thread));
            // Only the way round a loop leads to a later instruction.
            let goes_on = this.next < thread as u16;
            match this.operation {
                SAVE if goes_on => {
                    self.slots.record(this.argument.into(), at);
                    self.thread = this.next.into();
                }
                GREEDY | LAZY if !reads && goes_on && this.may_leave(thread) => {
                    self.thread = this.next.into()
                }
                _ if reads
                    && (this.operation != LAZY
                        || !this.may_leave(thread)
                        || !self.may_stop(&this, record, at)) =>
                {
                    self.thread = this.after_reading(thread);
                    at += program.classes.after(self.haystack, at).1.max(1);
                    if self.thread == thread {
                        at += self.stay(&this, records.get((at - start) * width..)?, at);
                    }
                }
                _ => {
                    let is_live = |backward: &B, reached| matches!(reached, Reached::Symbol { state, .. } if backward.is_live(record, state));
                    if !self.choose(at, is_live)? {
                        return Some(false);
                    }
                    at += program.classes.after(self.haystack, at).1.max(1);
                }
            }
        }
        Some(true)
    }

    /// Whether the way out of a lazy repetition may be live.
    #[cfg_attr(optimised, inline(always))]
    fn may_stop(&self, this: &Instruction, record: &[u32], at: usize) -> bool {
        match self.program.only_exit(this) {
            Some(exit) => self.backward.is_live(record, exit),
            None => self.program.has(this.guard, self.program.classes.after(self.haystack, at).0),
        }
    }

    /// The bytes from `at` on that a repetition without a bound surely takes.
    #[cfg_attr(optimised, inline(always))]
    fn stay(&self, this: &Instruction, records: &[u32], at: usize) -> usize {
        let (records, is_live) =
            (records.chunks_exact(self.backward.width().max(1)), |record, state| {
                self.backward.is_live(record, state)
            });
        let (repeating, classes) = (this.state(self.thread), self.program.classes.quick());
        match self.program.only_exit(this) {
            _ if this.operation != LAZY => {
                records.take_while(|record| is_live(record, repeating)).count()
            }
            Some(exit) => records.take_while(|record| !is_live(record, exit)).count(),
            None => {
                let classes = self.haystack.iter().skip(at).map(|&byte| classes[usize::from(byte)]);
                classes
                    .take(records.len())
                    .take_while(|&class| class != MULTIBYTE && !self.program.has(this.guard, class))
                    .count()
            }
        }
    }

    /// Takes the first path that `is_right`, and fills the slots that it passes.
    #[cfg_attr(optimised, inline(always))]
    fn choose(&mut self, at: usize, is_right: impl Fn(&B, Reached) -> bool) -> Option<bool> {
        let class = self.program.classes.after(self.haystack, at).0;
        self.closure.move_to(class, self.program.sides(self.haystack, at));
        let is_found = self.closure.follow(self.thread, self.oracle, at, |reached| {
            if let Reached::Symbol { next, .. } = reached {
                self.thread = next;
            }
            is_right(&self.backward, reached)
        })?;
        for slot in self.closure.slots() {
            self.slots.record(slot, at);
        }
        Some(is_found)
    }
}
