//! What stands in for a DFA that is too large.

/// The lazy DFA.
pub mod lazy {
    fields! {
        /// The classes of the program.
        CLASS_COUNT: number,
    }
}

/// Thompson's automaton as instructions.
pub mod program {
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
    pub type Thread = u32;

    /// What a thread gains with each count.
    pub const COUNT: Thread = 1 << 16;

    impl Instruction {
        /// The number below [`STATES`] of a thread at this instruction.
        #[inline(always)]
        pub fn state(&self, thread: Thread) -> usize {
            (if thread < COUNT { thread } else { Thread::from(self.other) + thread / COUNT })
                as usize
        }

        /// Whether a thread at this instruction may read a symbol of its set.
        #[inline(always)]
        pub fn may_read(&self, thread: Thread) -> bool {
            self.operation == SYMBOL || self.operation <= LAZY && thread / COUNT < self.max.into()
        }

        /// Whether a thread at this repetition has read enough.
        #[inline(always)]
        pub fn may_leave(&self, thread: Thread) -> bool {
            thread / COUNT >= self.min.into()
        }

        /// What a thread at this instruction becomes by reading a symbol.
        #[inline(always)]
        pub fn after_reading(&self, thread: Thread) -> Thread {
            match self.operation {
                SYMBOL => self.next.into(),
                _ if self.max == UNBOUNDED && self.may_leave(thread) => thread,
                _ => thread.wrapping_add(COUNT),
            }
        }
    }
}
