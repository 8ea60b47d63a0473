//! Thompson's automaton as instructions, with a repetition of one symbol kept as a count.

use crate::portable::classes::Classes;
use crate::portable::image::{Image, fields, has_bit, read};

fields! {
    /// An [`Instruction`] each, as seven `u16` values. Except in a loop, one that reads nothing
    /// leads to earlier ones.
    INSTRUCTIONS: portable,
    /// The instruction where matching starts.
    ENTRY: number,
    /// Sets of classes, a bit a class.
    SETS: portable,
    /// The bytes of a set.
    SET_BYTES: number,
    /// The kind of each class, as a look sees it, or [`BY_CHARACTER`].
    KINDS: portable,
    /// The image of a map from characters to their kinds, if any class is [`BY_CHARACTER`].
    CHARACTER_KINDS: portable,
    /// A bit for each look, kind before it and kind after it, in that order: whether it holds.
    LOOKS: portable,
    /// The number of kinds.
    KIND_COUNT: number,
    /// The instructions, and the counts above 0 that each repetition can reach.
    STATES: number,
    /// 1 for leftmost-longest.
    LONGEST: number,
}

/// The most [`STATES`].
pub const MAX_STATES: usize = 32_000;
/// As a [`Instruction::max`], no bound.
pub const UNBOUNDED: u16 = u16::MAX;
/// The kind of the bytes outside ASCII, in a pattern over bytes with a Unicode word boundary.
pub const BY_CHARACTER: u8 = u8::MAX;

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
/// Goes on if the question `argument` holds.
pub const ASK: u8 = 7;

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

/// Where a path is: an instruction in the low half, and a count in the high half. The top bit of
/// each half is clear.
pub(super) type Thread = u32;

/// A repetition is mostly followed by the end of its group, the start of the next, and a symbol.
const EXIT_DISTANCE: usize = 3;

/// What a thread gains with each count.
pub(super) const COUNT: Thread = 1 << 16;

impl Instruction {
    /// The number below [`STATES`] of a thread at this instruction.
    #[inline(always)]
    pub(super) fn state(&self, thread: Thread) -> usize {
        (if thread < COUNT { thread } else { Thread::from(self.other) + thread / COUNT }) as usize
    }

    /// Whether a thread at this instruction may read a symbol of its set.
    #[inline(always)]
    pub(super) fn may_read(&self, thread: Thread) -> bool {
        self.operation == SYMBOL || self.operation <= LAZY && thread / COUNT < self.max.into()
    }

    /// Whether a thread at this repetition has read enough.
    #[inline(always)]
    pub(super) fn may_leave(&self, thread: Thread) -> bool {
        thread / COUNT >= self.min.into()
    }

    /// What a thread at this instruction becomes by reading a symbol.
    #[inline(always)]
    pub(super) fn after_reading(&self, thread: Thread) -> Thread {
        match self.operation {
            SYMBOL => self.next.into(),
            _ if self.max == UNBOUNDED && self.may_leave(thread) => thread,
            _ => thread.wrapping_add(COUNT),
        }
    }
}

/// The kinds of the symbols before and after a place, which is all that a look sees.
pub(super) type Sides = (u8, u8);

#[derive(Clone, Copy)]
pub(crate) struct Program {
    pub(super) classes: Classes,
    pub(super) entry: Thread,
    pub(super) states: usize,
    pub(super) longest: bool,
    pub(super) instructions: &'static [[u8; 14]],
    sets: &'static [u8],
    set_bytes: u8,
    kind_count: u8,
    kinds: &'static [u8],
    character_kinds: Option<Classes>,
    looks: &'static [u8],
}

impl Program {
    /// The program of an image, if it has one.
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Option<Self> {
        if !image.flag(STATES) {
            return None;
        }
        Some(Self {
            classes: Classes::new(image),
            entry: image.number(ENTRY),
            states: image.number(STATES) as usize,
            longest: image.flag(LONGEST),
            instructions: image.records(INSTRUCTIONS),
            sets: image.section(SETS),
            set_bytes: image.number(SET_BYTES) as u8,
            kind_count: image.number(KIND_COUNT) as u8,
            kinds: image.section(KINDS),
            character_kinds: match image.has_part(CHARACTER_KINDS) {
                true => Some(Classes::new(&image.part(CHARACTER_KINDS))),
                false => None,
            },
            looks: image.section(LOOKS),
        })
    }

    #[inline(always)]
    pub(super) fn instruction(&self, thread: Thread) -> Option<Instruction> {
        let bytes = self.instructions.get(usize::from(thread as u16))?;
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

    /// The state that has to read the next symbol when a repetition ends, if that is plain to see.
    #[inline(always)]
    pub(super) fn only_exit(&self, this: &Instruction) -> Option<usize> {
        let mut index = this.next;
        for _ in 0..EXIT_DISTANCE {
            match self.instruction(index.into())? {
                Instruction { operation: SAVE, next, .. } => index = next,
                Instruction { operation: SYMBOL, .. }
                | Instruction { operation: GREEDY | LAZY, min: 1.., .. } => {
                    return Some(index.into());
                }
                _ => break,
            }
        }
        None
    }

    #[inline(always)]
    pub(super) fn has(&self, set: u16, class: u8) -> bool {
        let at = usize::from(set) * usize::from(self.set_bytes) + usize::from(class / 8);
        read(self.sets, 1, at) >> (class % 8) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn kind(&self, class: u8) -> u8 {
        self.kinds.get(usize::from(class)).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn sides(&self, haystack: &[u8], at: usize) -> Sides {
        if self.looks.is_empty() { (0, 0) } else { self.sides_for_looks(haystack, at) }
    }

    #[inline]
    fn sides_for_looks(&self, haystack: &[u8], at: usize) -> Sides {
        let map = self.character_kinds.as_ref().unwrap_or(&self.classes);
        let kind =
            |class: u8| if self.character_kinds.is_some() { class } else { self.kind(class) };
        (kind(map.before(haystack, at).0), kind(map.after(haystack, at).0))
    }

    #[inline(always)]
    pub(super) fn holds(&self, look: u16, (before, after): Sides) -> bool {
        let kinds = u32::from(self.kind_count);
        has_bit(
            self.looks,
            (u32::from(look) * kinds + u32::from(before)) * kinds + u32::from(after),
        )
    }
}
