//! Matching without a DFA, for patterns that have none of a fair size.
//!
//! The program is Thompson's automaton, with a repetition of one symbol kept as a count. It is run
//! in two ways. `backtrack` is quick on ordinary input, and gives up past a bound on its steps and
//! its stack. `threads` then takes over, which follows all paths at once in linear time.

mod backtrack;
mod threads;

use crate::portable::classes::Classes;
use crate::portable::doomed::Doomed;
use crate::portable::image::{Image, Section, fields, read};
use crate::portable::table::TEXT;
use threads::{Job, Run};

fields! {
    /// An [`Instruction`] each, as seven `u16` values. The first is where matching starts.
    INSTRUCTIONS: portable,
    /// Sets of classes, a bit a class.
    SETS: portable,
    /// The bytes of a set.
    SET_BYTES: number,
    /// The kind of each class, as a look sees it.
    KINDS: portable,
    /// 8 bytes a look: for each kind before it, a bit for each kind after it with which it holds.
    LOOKS: portable,
    /// The instructions, and the counts above 0 that each repetition can reach.
    STATES: number,
    /// 1 for leftmost-longest.
    LONGEST: number,
    /// 1 when backtracking is tried first.
    BACKTRACKS: number,
}

/// The most [`STATES`]. Following all paths takes up to 32 bytes of stack for each.
pub const MAX_STATES: usize = 32_000;
/// As a [`Instruction::max`], no bound.
pub const UNBOUNDED: u16 = u16::MAX;

/// Reads a symbol of the set `argument`.
pub const SYMBOL: u8 = 0;
/// Reads `min` to `max` symbols of that set, and prefers more. `guard` holds the classes that can
/// come next, and count `n` above 0 is state `other + n`.
pub const GREEDY: u8 = 1;
/// The same, and prefers fewer.
pub const LAZY: u8 = 2;
/// Goes to `next`, which can start with the classes of `guard`, or else to `other`, which can
/// start with those of `argument`.
pub const SPLIT: u8 = 3;
/// Goes on if the look `argument` holds.
pub const LOOK: u8 = 4;
/// Records the position in the slot `argument`.
pub const SAVE: u8 = 5;
/// Accepts.
pub const MATCH: u8 = 6;

/// A step of the program. [`SYMBOL`] and the constants after it say what the fields mean.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs)]
pub struct Instruction {
    pub operation: u8,
    /// Whether a path from here can be of any length.
    pub endless: bool,
    pub argument: u16,
    pub next: u16,
    pub other: u16,
    pub guard: u16,
    pub min: u16,
    pub max: u16,
}

/// What a search from some offset came to.
pub(crate) enum Outcome {
    Found(usize, usize),
    /// No match starts before this offset.
    NotBefore(usize),
}

#[derive(Clone, Copy)]
pub(crate) struct Simulation {
    classes: Classes,
    instructions: &'static [[u8; 14]],
    sets: &'static [u8],
    kinds: &'static [u8],
    looks: &'static [u8],
    set_bytes: u8,
    longest: bool,
    text: bool,
    /// Both are chosen during const evaluation, so that only a program which simulates links them.
    backtrack: Option<backtrack::Try>,
    threads: Run,
}

impl Simulation {
    /// The simulation in a part of an image, if it has one.
    #[inline]
    pub(crate) const fn at(image: &Image<'_>, part: Section) -> Option<Self> {
        if !image.has_part(part) {
            return None;
        }
        let image = &image.part(part);
        Some(Self {
            classes: Classes::new(image),
            instructions: image.records(INSTRUCTIONS),
            sets: image.section(SETS),
            kinds: image.section(KINDS),
            looks: image.section(LOOKS),
            set_bytes: image.number(SET_BYTES) as u8,
            longest: image.flag(LONGEST),
            text: image.flag(TEXT),
            backtrack: if image.flag(BACKTRACKS) { Some(backtrack::try_at) } else { None },
            threads: threads::with_room_for(image.number(STATES)),
        })
    }

    #[inline(always)]
    fn instruction(&self, index: u16) -> Option<Instruction> {
        let bytes = self.instructions.get(usize::from(index))?;
        let value = |index: usize| u16::from_le_bytes([bytes[2 * index], bytes[2 * index + 1]]);
        Some(Instruction {
            operation: bytes[0],
            endless: bytes[1] != 0,
            argument: value(1),
            next: value(2),
            other: value(3),
            guard: value(4),
            min: value(5),
            max: value(6),
        })
    }

    #[inline(always)]
    fn has(&self, set: u16, class: u8) -> bool {
        let at = usize::from(set) * usize::from(self.set_bytes) + usize::from(class / 8);
        read(self.sets, 1, at) >> (class % 8) & 1 != 0
    }

    /// Whether a look holds at `at`, where a symbol of `class` starts.
    #[inline(always)]
    fn holds(&self, look: u16, haystack: &[u8], at: usize, class: u8) -> bool {
        let kind = |class: u8| read(self.kinds, 1, class.into()) % 8;
        let before = kind(self.classes.before(haystack, at).0) as usize;
        read(self.looks, 1, 8 * usize::from(look) + before) >> kind(class) & 1 != 0
    }

    /// The end of the match that starts at `at`, if any; or `None` if backtracking gave up, which
    /// it does some time after `credit` steps. Beside that, the steps taken.
    #[inline(always)]
    pub(crate) fn try_at(
        &self,
        haystack: &[u8],
        at: usize,
        credit: usize,
    ) -> (Option<Option<usize>>, usize) {
        self.backtrack
            .map_or((None, 0), |try_at| try_at(self, haystack, (at, None), credit, &mut []))
    }

    /// Searches from `from`, until it finds the leftmost match or has no path left to follow.
    #[inline(always)]
    pub(crate) fn search(
        &self,
        haystack: &[u8],
        from: usize,
        earliest: bool,
        doomed: &mut Doomed,
    ) -> Outcome {
        (self.threads)(self, haystack, from, Job::Search { earliest }, doomed)
    }

    /// Whether `start..end` is a match. If so, each slot that its preferred path passes gets one
    /// more than its offset. The slots come as 0.
    #[inline]
    pub(crate) fn fill(
        &self,
        haystack: &[u8],
        start: usize,
        end: usize,
        slots: &mut [usize],
    ) -> bool {
        const CREDIT: usize = 16 * 1024;
        let tried = self
            .backtrack
            .and_then(|try_at| try_at(self, haystack, (start, Some(end)), CREDIT, slots).0);
        if let Some(found) = tried {
            return found.is_some();
        }
        // One slot a pass keeps a path's memory to one offset, whatever the number of groups.
        for slot in 0..slots.len().max(1) {
            let (job, mut doomed) = (Job::Slot { slot, end }, Doomed::NONE);
            let Outcome::Found(value, _) = (self.threads)(self, haystack, start, job, &mut doomed)
            else {
                return false;
            };
            if let Some(slot) = slots.get_mut(slot) {
                *slot = value;
            }
        }
        true
    }
}
