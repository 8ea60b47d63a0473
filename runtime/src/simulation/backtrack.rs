//! Trying one path at a time, the preferred first.
//!
//! It remembers nothing, so it could take exponential time, and it would go round a loop that reads
//! nothing for ever. Both end in giving up, never in another answer than following all paths gives.

use super::{GREEDY, Instruction, LAZY, LOOK, MATCH, SAVE, SPLIT, SYMBOL, Simulation, UNBOUNDED};
use crate::portable::steps;

/// The choices that can be open at once.
const FRAMES: usize = 64;
/// The further steps allowed for each byte that a try has reached.
const STEPS_A_BYTE: usize = 16;

/// A start, and the end that a match must have, if any.
type Bounds = (usize, Option<usize>);

/// As `Simulation::try_at`, with slots to fill.
pub(super) type Try =
    fn(&Simulation, &[u8], Bounds, usize, &mut [usize]) -> (Option<Option<usize>>, usize);

/// What to come back to. Offsets count from the start of the try.
#[derive(Clone, Copy, Default)]
struct Frame {
    /// A split, a repetition or a save.
    instruction: u16,
    /// Of a lazy repetition, the symbols taken, up to its `max`.
    count: u16,
    at: u32,
    /// Of a greedy repetition, where its fewest symbols end. Of a save, the slot's old value.
    other: u32,
}

struct Backtracker<'a> {
    program: &'a Simulation,
    haystack: &'a [u8],
    start: usize,
    frames: [Frame; FRAMES],
    depth: usize,
    steps: usize,
    farthest: usize,
}

#[inline]
pub(super) fn try_at(
    program: &Simulation,
    haystack: &[u8],
    (start, end): Bounds,
    credit: usize,
    slots: &mut [usize],
) -> (Option<Option<usize>>, usize) {
    let frames = [Frame::default(); FRAMES];
    let mut backtracker =
        Backtracker { program, haystack, start, frames, depth: 0, steps: 0, farthest: start };
    let found = backtracker.run(end, credit, slots);
    steps::count(backtracker.steps);
    (found, backtracker.steps)
}

/// In all of these, `None` gives up.
impl Backtracker<'_> {
    #[inline(always)]
    fn push(&mut self, instruction: u16, count: u16, at: usize, other: usize) -> Option<()> {
        let (at, other) = (u32::try_from(at - self.start).ok()?, u32::try_from(other).ok()?);
        *self.frames.get_mut(self.depth)? = Frame { instruction, count, at, other };
        self.depth += 1;
        Some(())
    }

    #[inline(always)]
    fn run(
        &mut self,
        end: Option<usize>,
        credit: usize,
        slots: &mut [usize],
    ) -> Option<Option<usize>> {
        let (mut index, mut at) = (0, self.start);
        loop {
            self.steps += 1;
            self.farthest = self.farthest.max(at);
            if self.steps > credit.saturating_add(STEPS_A_BYTE * (self.farthest - self.start)) {
                return None;
            }
            let (program, this) = (self.program, self.program.instruction(index)?);
            let (class, length) = program.classes.after(self.haystack, at);
            let mut moved = match this.operation {
                SYMBOL => (length > 0 && program.has(this.argument, class))
                    .then_some((this.next, at + length)),
                SPLIT => {
                    match (program.has(this.guard, class), program.has(this.argument, class)) {
                        (true, true) => {
                            self.push(index, 0, at, 0).map(|()| Some((this.next, at)))?
                        }
                        (true, false) => Some((this.next, at)),
                        (false, second) => second.then_some((this.other, at)),
                    }
                }
                GREEDY | LAZY => self.repeat(index, &this, at)?,
                LOOK => program
                    .holds(this.argument, self.haystack, at, class)
                    .then_some((this.next, at)),
                SAVE => {
                    if let Some(slot) = slots.get_mut(usize::from(this.argument)) {
                        self.push(index, 0, at, slot.saturating_sub(self.start))?;
                        // With no choice open, nothing comes back to undo it.
                        self.depth -= usize::from(self.depth == 1);
                        *slot = at + 1;
                    }
                    Some((this.next, at))
                }
                MATCH if end.is_none_or(|end| end == at) => return Some(Some(at)),
                _ => None,
            };
            while moved.is_none() {
                let Some(depth) = self.depth.checked_sub(1) else { return Some(None) };
                self.depth = depth;
                moved = self.resume(*self.frames.get(depth)?, slots)?;
            }
            (index, at) = moved?;
        }
    }

    /// Where a frame goes on, if anywhere.
    #[inline(always)]
    fn resume(&mut self, frame: Frame, slots: &mut [usize]) -> Option<Option<(u16, usize)>> {
        let (this, at) =
            (self.program.instruction(frame.instruction)?, self.start + frame.at as usize);
        match this.operation {
            SPLIT => Some(Some((this.other, at))),
            GREEDY => {
                let at = at.checked_sub(self.program.classes.before(self.haystack, at).1)?;
                self.give_back(frame.instruction, &this, self.start + frame.other as usize, at)
            }
            LAZY => {
                let at = at + self.program.classes.after(self.haystack, at).1;
                self.take_more(frame.instruction, &this, frame.count, at)
            }
            _ => {
                *slots.get_mut(usize::from(this.argument))? =
                    if frame.other == 0 { 0 } else { self.start + frame.other as usize };
                Some(None)
            }
        }
    }

    #[inline(always)]
    fn repeat(
        &mut self,
        index: u16,
        this: &Instruction,
        at: usize,
    ) -> Option<Option<(u16, usize)>> {
        let (floor, missing) = self.take(this.argument, at, this.min.into());
        if missing > 0 {
            return Some(None);
        }
        if this.operation == LAZY {
            return self.take_more(index, this, this.min, floor);
        }
        let more =
            if this.max == UNBOUNDED { usize::MAX } else { this.max.checked_sub(this.min)?.into() };
        let (at, _) = self.take(this.argument, floor, more);
        self.give_back(index, this, floor, at)
    }

    /// Reads up to `count` symbols of a set. Gives the offset after them, and how many it missed.
    #[inline(always)]
    fn take(&mut self, set: u16, from: usize, mut count: usize) -> (usize, usize) {
        let mut at = from;
        while count > 0
            && let (class, length @ 1..) = self.program.classes.after(self.haystack, at)
            && self.program.has(set, class)
        {
            (at, count) = (at + length, count - 1);
        }
        (self.steps, self.farthest) = (self.steps + (at - from), self.farthest.max(at));
        (at, count)
    }

    /// Leaves a greedy repetition at the last place in `floor..=at` where what follows can start.
    #[inline(always)]
    fn give_back(
        &mut self,
        index: u16,
        this: &Instruction,
        floor: usize,
        mut at: usize,
    ) -> Option<Option<(u16, usize)>> {
        let classes = &self.program.classes;
        let mut class = classes.after(self.haystack, at).0;
        while !self.program.has(this.guard, class) {
            let length;
            (class, length) = classes.before(self.haystack, at);
            if at <= floor || length == 0 {
                return Some(None);
            }
            at -= length;
        }
        if at > floor {
            self.push(index, 0, at, floor - self.start)?;
        }
        Some((at >= floor).then_some((this.next, at)))
    }

    /// Leaves a lazy repetition at the first place from `at` on where what follows can start.
    #[inline(always)]
    fn take_more(
        &mut self,
        index: u16,
        this: &Instruction,
        mut count: u16,
        mut at: usize,
    ) -> Option<Option<(u16, usize)>> {
        loop {
            let (class, length) = self.program.classes.after(self.haystack, at);
            let goes_on = length > 0 && count < this.max && self.program.has(this.argument, class);
            count += u16::from(goes_on && this.max != UNBOUNDED);
            self.steps += 1;
            if self.program.has(this.guard, class) {
                if goes_on {
                    self.push(index, count, at, 0)?;
                }
                return Some(Some((this.next, at)));
            }
            if !goes_on {
                self.farthest = self.farthest.max(at);
                return Some(None);
            }
            at += length;
        }
    }
}
