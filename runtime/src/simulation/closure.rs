//! One step forwards: the ε-closure of a thread, in the order of preference.
//!
//! A state belongs to the first thread that reaches it at a place, so a symbol costs at most one
//! visit to each state.

use regular_dfa_format::simulation::program::{
    ASK, GREEDY, LAZY, LOOK, MATCH, SAVE, SPLIT, SYMBOL, Thread,
};

use super::program::{Program, Sides};
use crate::scan::Asks;

/// On the stack: the present path has passed this [`SAVE`].
const SAVED: Thread = 1 << 15;
/// On the stack: the way out of this lazy repetition has been followed, so now it reads.
const READS: Thread = 1 << 31;

/// Where a path comes to rest.
#[derive(Clone, Copy)]
pub(crate) enum Reached {
    /// In `state`, it reads the next symbol and becomes `next`.
    Symbol {
        state: usize,
        next: Thread,
    },
    Match,
}

pub(crate) struct Closure<'a> {
    program: &'a Program,
    /// The choices that are still open.
    stack: &'a mut [Thread],
    depth: usize,
    /// The states that have `stamp` are taken at this place.
    stamps: &'a mut [u8],
    stamp: u8,
    /// Of the next symbol.
    class: u8,
    sides: Sides,
}

impl<'a> Closure<'a> {
    /// The stamps come as 0.
    #[inline(always)]
    pub(crate) fn new(program: &'a Program, stack: &'a mut [Thread], stamps: &'a mut [u8]) -> Self {
        Self { program, stack, depth: 0, stamps, stamp: 0, class: 0, sides: (0, 0) }
    }

    /// Starts on another place, before a symbol of `class`.
    #[inline(always)]
    pub(crate) fn move_to(&mut self, class: u8, sides: Sides) {
        if self.stamp == u8::MAX {
            self.stamps.fill(0);
        }
        (self.stamp, self.class, self.sides) = (self.stamp % u8::MAX + 1, class, sides);
    }

    /// Shows each path of a thread to `is_last`, and tells whether that stopped at one. `None` if
    /// the stack is too small.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn follow(
        &mut self,
        thread: Thread,
        oracle: &(impl Asks + ?Sized),
        at: usize,
        mut is_last: impl FnMut(Reached) -> bool,
    ) -> Option<bool> {
        let (program, class, mut pending) = (self.program, self.class, Some(thread));
        self.depth = 0;
        while let Some(entry) = pending.take().or_else(|| self.pop()) {
            let thread = entry & !READS;
            let this = program.instruction(thread)?;
            let state = this.state(thread);
            let was_taken =
                core::mem::replace(self.stamps.get_mut(state)?, self.stamp) == self.stamp;
            if was_taken && entry < READS {
                continue;
            }
            let (next, mut later) = (Some(this.next.into()), None);
            match this.operation {
                LAZY if entry < READS && this.may_leave(thread) => {
                    (pending, later) = (next, Some(thread | READS));
                }
                SYMBOL | GREEDY | LAZY => {
                    if this.may_read(thread)
                        && program.has(this.argument, class)
                        && is_last(Reached::Symbol { state, next: this.after_reading(thread) })
                    {
                        return Some(true);
                    }
                    pending = next.filter(|_| this.operation == GREEDY && this.may_leave(thread));
                }
                SPLIT => {
                    pending = next.filter(|_| program.has(this.guard, class));
                    later = program.has(this.argument, class).then_some(this.other.into());
                }
                LOOK => pending = next.filter(|_| program.holds(this.argument, self.sides)),
                ASK => pending = next.filter(|_| oracle.holds(this.argument.into(), at)),
                SAVE => (pending, later) = (next, Some(Thread::from(this.argument) | SAVED)),
                MATCH if is_last(Reached::Match) => return Some(true),
                _ => {}
            }
            if let Some(later) = later {
                *self.stack.get_mut(self.depth)? = later;
                self.depth += 1;
            }
        }
        Some(false)
    }

    /// The last open choice.
    #[cfg_attr(optimised, inline(always))]
    fn pop(&mut self) -> Option<Thread> {
        loop {
            self.depth = self.depth.checked_sub(1)?;
            match *self.stack.get(self.depth)? {
                entry if entry & SAVED == 0 => return Some(entry),
                _ => {}
            }
        }
    }

    /// The slots that the path at which [`Self::follow`] stopped has passed.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn slots(&self) -> impl Iterator<Item = usize> {
        let passed = self.stack.iter().take(self.depth).filter(|&entry| entry & SAVED != 0);
        passed.map(|entry| (entry % SAVED) as usize)
    }
}
