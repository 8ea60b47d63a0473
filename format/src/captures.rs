//! The tagged DFA that finds groups.

fields! {
    /// For each state, the register that entering it sets to the offset of the symbol just read.
    /// After [`HERE`] its copies are made.
    SETS: portable,
    /// For each state, the `u16` index of its first copy.
    FIRST_COPY: portable,
    /// Pairs of a register and the one to copy into it. A list ends before a copy into [`MATCH_START`].
    COPIES: portable,
    /// 4 bytes a slot: a register, and a signed distance of 24 bits from it.
    SLOTS: portable,
    /// The number of registers.
    REGISTERS: number,
    /// The class of the end.
    END_CLASS: number,
    /// 1 when the symbols around the match are read too: one first, and one after the end.
    CONTEXT: number,
    /// If every match has this many characters, distances count characters and need no table.
    CHARACTERS: number,
}

/// The register that holds the start of the match.
pub const MATCH_START: u8 = 0;
/// The one that holds its end.
pub const MATCH_END: u8 = 1;
/// One that states set when they have nothing to record.
pub const UNUSED: u8 = 2;
/// The one that copies take the current offset from.
pub const HERE: u8 = 3;
/// One that is always 0.
pub const NEVER: u8 = 4;
/// The first of those that belong to groups.
pub const FIRST_FREE: u8 = 5;

/// The transducer that finds the passes of a repeated group.
pub mod passes {
    fields! {
        /// What entering each state does, four bits at a time from the lowest. The first are the register
        /// that takes the offset of the symbol just read. The others, each with [`GIVES`], are the
        /// registers to give out, which start and end a pass by turns.
        ACTIONS: portable,
        /// The bytes of an action.
        ACTION_WIDTH: number,
        /// The class of a symbol that follows the last.
        END_CLASS: number,
        /// 1 when looks see the text around the match. Only the simulation does that.
        CONTEXT: number,
    }

    /// The number of registers. Register 0 holds nothing from one step to the next.
    pub const REGISTERS: u32 = 8;
    /// In [`ACTIONS`], the bit that tells register 0 from the end of the list.
    pub const GIVES: u32 = REGISTERS;
}
