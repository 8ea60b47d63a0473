//! Thompson's automaton as instructions, with a repetition of one symbol kept as a count.

use regular_dfa_format::simulation::program::{
    CHARACTER_KINDS, COUNT, ENTRY, GREEDY, INSTRUCTIONS, Instruction, KIND_COUNT, KINDS, LAZY,
    LONGEST, LOOKS, MATCH, SAVE, SET_BYTES, SETS, SPLIT, STATES, SYMBOL, Thread,
};

use super::scratch::MOST_ROOM;
use crate::portable::classes::Classes;
use crate::portable::image::{Image, has_bit, read};

/// A repetition is mostly followed by the end of its group, the start of the next, and a symbol.
const EXIT_DISTANCE: usize = 3;

/// The kinds of the symbols before and after a place, which is all that a look sees.
pub(crate) type Sides = (u8, u8);

#[derive(Clone, Copy)]
pub(crate) struct Program {
    pub(crate) classes: Classes,
    pub(crate) entry: Thread,
    pub(crate) states: usize,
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
        assert!(
            usize::BITS > 16 || image.number(STATES) as usize <= MOST_ROOM - 64,
            "this pattern has no small DFA, and is past the limit of 960 NFA states on a 16-bit target; lower its counts"
        );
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

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn instruction(&self, thread: Thread) -> Option<Instruction> {
        let index = thread as u16 as usize;
        if index >= self.instructions.len() {
            return None;
        }
        let bytes = &self.instructions[index];
        Some(Instruction {
            operation: bytes[0],
            endless: bytes[1] != 0,
            argument: bytes[2] as u16 | (bytes[3] as u16) << 8,
            next: bytes[4] as u16 | (bytes[5] as u16) << 8,
            other: bytes[6] as u16 | (bytes[7] as u16) << 8,
            guard: bytes[8] as u16 | (bytes[9] as u16) << 8,
            min: bytes[10] as u16 | (bytes[11] as u16) << 8,
            max: bytes[12] as u16 | (bytes[13] as u16) << 8,
        })
    }

    /// The state that has to read the next symbol when a repetition ends, if that is plain to see.
    #[cfg_attr(optimised, inline(always))]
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

    /// Whether the most preferred path of a thread accepts without a look at the text.
    #[inline]
    pub(super) fn matches_at_once(&self, mut thread: Thread) -> bool {
        for _ in 0..self.instructions.len() {
            let Some(this) = self.instruction(thread) else { break };
            match this.operation {
                SAVE | SPLIT => {}
                LAZY if this.may_leave(thread) => {}
                GREEDY if !this.may_read(thread) => {}
                operation => return operation == MATCH,
            }
            thread = this.next.into();
        }
        false
    }

    /// Shows every thread that there can be.
    #[inline]
    pub(crate) fn each_thread(&self, mut show: impl FnMut(Thread)) {
        for mut thread in 0..self.instructions.len() as Thread {
            show(thread);
            while self.instruction(thread).is_some_and(|this| {
                this.may_read(thread)
                    && this.after_reading(thread) == thread + COUNT
                    && thread / COUNT < self.states as u32
            }) {
                thread += COUNT;
                show(thread);
            }
        }
    }

    #[inline(always)]
    pub(super) fn has(&self, set: u16, class: u8) -> bool {
        let at = set as usize * self.set_bytes as usize + class as usize / 8;
        read(self.sets, 1, at) >> (class % 8) & 1 != 0
    }

    #[inline(always)]
    pub(super) fn kind(&self, class: u8) -> u8 {
        self.kinds.get(usize::from(class)).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(crate) fn sides(&self, haystack: &[u8], at: usize) -> Sides {
        if self.looks.is_empty() { (0, 0) } else { self.sides_for_looks(haystack, at) }
    }

    #[inline]
    fn sides_for_looks(&self, haystack: &[u8], at: usize) -> Sides {
        let map = self.character_kinds.as_ref().unwrap_or(&self.classes);
        let kind =
            |class: u8| if self.character_kinds.is_some() { class } else { self.kind(class) };
        (kind(map.before(haystack, at).0), kind(map.after(haystack, at).0))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn holds(&self, look: u16, (before, after): Sides) -> bool {
        let kinds = u32::from(self.kind_count);
        has_bit(
            self.looks,
            (u32::from(look) * kinds + u32::from(before)) * kinds + u32::from(after),
        )
    }
}
