//! Following all paths at once: Pike's simulation.
//!
//! A *thread* is a state and one offset that its path remembers. Threads are kept in the order of
//! preference, and a state belongs to the first thread that reaches it at a place, so a symbol
//! costs at most one visit to each state.

use super::{
    GREEDY, LAZY, LOOK, MATCH, MAX_STATES, Outcome, SAVE, SPLIT, SYMBOL, Simulation, UNBOUNDED,
};
use crate::portable::doomed::{CAPACITY, Doomed};
use crate::portable::{steps, utf8};

#[derive(Clone, Copy)]
pub(super) enum Job {
    /// Threads start at every place, and remember where.
    Search { earliest: bool },
    /// One thread starts, and remembers the slot. Only a match that ends at `end` counts.
    Slot { slot: usize, end: usize },
}

pub(super) type Run = fn(&Simulation, &[u8], usize, Job, &mut Doomed) -> Outcome;

/// What a thread remembers if an earlier search has shown that it leads nowhere. It goes on only
/// to keep other threads from its states.
const DOOMED: usize = usize::MAX;

/// A state is an instruction, with a count above it. On the stack it may have these flags: the
/// path to it passed the job's slot; it is a lazy repetition whose way out has been followed.
const SAVED: u32 = 1 << 15;
const READS: u32 = 1 << 31;

#[inline]
pub(super) const fn with_room_for(states: u32) -> Run {
    // A list can hold the doomed threads beside one for each state.
    match states.saturating_add(CAPACITY as u32) {
        ..=64 => run::<64>,
        65..=128 => run::<128>,
        129..=256 => run::<256>,
        257..=512 => run::<512>,
        513..=1024 => run::<1024>,
        1025..=2048 => run::<2048>,
        2049..=4096 => run::<4096>,
        4097..=8192 => run::<8192>,
        8193..=16384 => run::<16384>,
        _ => run::<{ MAX_STATES + CAPACITY }>,
    }
}

#[inline(never)]
fn run<const N: usize>(
    program: &Simulation,
    haystack: &[u8],
    from: usize,
    job: Job,
    doomed: &mut Doomed,
) -> Outcome {
    let current = &mut List { states: &mut [0; N], values: &mut [0; N], count: 0 };
    let next = List { states: &mut [0; N], values: &mut [0; N], count: 0 };
    let mut threads =
        Threads { program, haystack, job, next, stack: &mut [0; N], stamps: &mut [0; N], stamp: 0 };
    threads.run(current, from, doomed)
}

struct List<'a> {
    states: &'a mut [u32],
    values: &'a mut [usize],
    count: usize,
}

impl List<'_> {
    #[inline(always)]
    fn push(&mut self, state: u32, value: usize) {
        if let (Some(a), Some(b)) =
            (self.states.get_mut(self.count), self.values.get_mut(self.count))
        {
            (*a, *b, self.count) = (state, value, self.count + 1);
        }
    }

    #[inline(always)]
    fn iter(&self) -> impl Iterator<Item = (u32, usize)> {
        self.states.iter().copied().zip(self.values.iter().copied()).take(self.count)
    }
}

struct Threads<'a, 'b> {
    program: &'a Simulation,
    haystack: &'a [u8],
    job: Job,
    next: List<'b>,
    stack: &'a mut [u32],
    /// The states that have `stamp` are taken at this place.
    stamps: &'a mut [u8],
    stamp: u8,
}

impl<'b> Threads<'_, 'b> {
    #[inline]
    fn run(&mut self, current: &mut List<'b>, from: usize, doomed: &mut Doomed) -> Outcome {
        let (program, haystack) = (self.program, self.haystack);
        if program.classes.cuts(haystack, from) && matches!(self.job, Job::Search { .. }) {
            return Outcome::NotBefore(from + 1);
        }
        let earlier = *doomed;
        let mut at = if earlier.states().is_empty() { from } else { from.min(earlier.at) };
        if at == earlier.at {
            earlier.states().iter().for_each(|&state| current.push(state, DOOMED));
        }
        let mut best: Option<(usize, usize)> = None;
        loop {
            let (class, length) = program.classes.after(haystack, at);
            self.start_place();
            if length > 0 && at + length == earlier.at {
                earlier.states().iter().for_each(|&state| self.next.push(state, DOOMED));
            }
            let fresh = match self.job {
                Job::Slot { .. } => (at == from).then_some(0),
                Job::Search { .. } if at < from || best.is_some() => None,
                Job::Search { .. } => {
                    (!(program.text && utf8::splits_character(haystack, at))).then_some(at)
                }
            };
            steps::count(1 + current.count);
            for (state, value) in current.iter().chain(fresh.map(|value| (0, value))) {
                if program.longest && value != DOOMED && best.is_some_and(|best| value > best.0) {
                    break;
                }
                if let Some(value) =
                    self.follow(state, value, at, class).filter(|&value| value != DOOMED)
                {
                    best = Some((value, at));
                    if !program.longest {
                        break;
                    }
                }
            }
            core::mem::swap(current, &mut self.next);
            let matched = best.is_some_and(|best| best.1 == at);
            at += length;
            // Doomed threads come first, so the last tells whether any other is left.
            let last = current.count.checked_sub(1).and_then(|last| current.values.get(last));
            // Each call clears the lists, so one that finds nothing goes on until that has paid.
            let due = if best.is_some() { from } else { from + self.stamps.len() / 64 };
            let idle = at > due && last.is_none_or(|&value| value == DOOMED);
            if matched || idle && best.is_none() {
                // If no further match comes, all of these lead nowhere. Only endless ones can cost.
                doomed.restart(at);
                let endless =
                    |state: u32| program.instruction(state as u16).is_some_and(|this| this.endless);
                current
                    .iter()
                    .filter(|thread| endless(thread.0))
                    .for_each(|thread| doomed.add(thread.0));
            }
            let settled = match self.job {
                Job::Search { earliest } => earliest && matched,
                Job::Slot { end, .. } => at > end,
            };
            if settled || idle || length == 0 {
                let next = at + usize::from(length == 0);
                return best
                    .map_or(Outcome::NotBefore(next), |(value, end)| Outcome::Found(value, end));
            }
        }
    }

    #[inline(always)]
    fn start_place(&mut self) {
        self.next.count = 0;
        if self.stamp == u8::MAX {
            self.stamps.fill(0);
        }
        self.stamp = self.stamp % u8::MAX + 1;
    }

    /// Follows a thread's ε-moves depth first, and then a symbol of `class`. If it matches here,
    /// gives what it remembers; under leftmost-first, its other paths are then dropped.
    #[inline(always)]
    fn follow(&mut self, first: u32, value: usize, at: usize, class: u8) -> Option<usize> {
        let (program, mut depth, mut matched) = (self.program, 0, None);
        let mut pending = Some(first);
        while let Some(state) = pending.take().or_else(|| {
            depth = usize::checked_sub(depth, 1)?;
            self.stack.get(depth).copied()
        }) {
            let (index, count) = ((state % SAVED) as u16, ((state & !READS) >> 16) as u16);
            let this = program.instruction(index)?;
            let own = if count == 0 {
                index.into()
            } else {
                usize::from(this.other) + usize::from(count)
            };
            if core::mem::replace(self.stamps.get_mut(own)?, self.stamp) == self.stamp
                && state < READS
            {
                continue;
            }
            let (saved, value) = (state & SAVED, if state & SAVED == 0 { value } else { at + 1 });
            let next = Some(u32::from(this.next) | saved);
            let mut later = None;
            match this.operation {
                SYMBOL if program.has(this.argument, class) => {
                    self.next.push(this.next.into(), value)
                }
                LAZY if count >= this.min && state < READS => {
                    (pending, later) = (next, Some(state | READS))
                }
                GREEDY | LAZY => {
                    if count < this.max && program.has(this.argument, class) {
                        let count =
                            if this.max == UNBOUNDED { this.min.min(count + 1) } else { count + 1 };
                        self.next.push(u32::from(index) | u32::from(count) << 16, value);
                    }
                    pending = next.filter(|_| this.operation == GREEDY && count >= this.min);
                }
                SPLIT => {
                    pending = next.filter(|_| program.has(this.guard, class));
                    later =
                        program.has(this.argument, class).then_some(u32::from(this.other) | saved);
                }
                LOOK => {
                    pending =
                        next.filter(|_| program.holds(this.argument, self.haystack, at, class))
                }
                SAVE => {
                    let wanted =
                        matches!(self.job, Job::Slot { slot, .. } if slot == this.argument.into());
                    pending = next.map(|next| if wanted { next | SAVED } else { next });
                }
                MATCH if matches!(self.job, Job::Slot { end, .. } if end != at) => {}
                MATCH if program.longest => matched = Some(value),
                MATCH => return Some(value),
                _ => {}
            }
            if let Some(later) = later {
                *self.stack.get_mut(depth)? = later;
                depth += 1;
            }
        }
        matched
    }
}
