//! What reads the text of a search.

/// The lanes, for matches that follow each other closely.
pub mod lanes {
    fields! {
        /// For each class, the `u16` row in which to start after a symbol of it. Then the decoder's
        /// `UniformLeads`, as a section of their own would take room in every program.
        ENTRY_ROWS: fast,
        /// 1 when any event is [`BACKED_UP`].
        BACKS_UP: number,
        /// 1 when every match is empty. The lanes then have an event for each place that is one, and no tokens.
        MARKS_PLACES: number,
    }

    /// In place of an event, this plus that event says that a match has ended before the last symbol.
    pub const BACKED_UP: u8 = 4;
}

/// The DFA of up to 16 states, for short haystacks.
pub mod shuffle {
    fields! {
        /// For each byte, 16 times its class. At [`STARTS`], for each class, the state that starts after it.
        /// At [`FLAGS`], those of each state. At [`ROWS`], for each class, the next state of each state.
        TABLE: fast,
        /// On more bytes than this, the strategy is faster.
        MOST_BYTES: number,
    }

    /// The class of either end of a haystack. Those of bytes come before it.
    pub const EDGE: usize = 14;
    /// The class on which a state does not move.
    pub const PADDING: usize = 15;
    /// See [`TABLE`].
    pub const STARTS: usize = 256;
    /// See [`TABLE`].
    pub const FLAGS: usize = STARTS + 16;
    /// See [`TABLE`].
    pub const ROWS: usize = FLAGS + 16;
    /// The bytes of [`TABLE`], which has room for a row at any offset that a byte can give.
    pub const LENGTH: usize = ROWS + 256 + 16;
    /// The flag of a state that accepts.
    pub const ACCEPTS: u8 = 0x80;
    /// The flag of a state that restarts.
    pub const RESTARTS: u8 = 1;
    /// The state after a byte that needs decoding, or a match whose start is lost. State 0 is dead.
    pub const UNDECIDED: u8 = 1;
    /// The state after a match that cannot go on.
    pub const MATCHED: u8 = 2;
    /// The most bytes in which a span is found.
    pub const MOST_SPAN_BYTES: usize = 124;
}

/// The DFA as a table.
pub mod table {
    fields! {
        /// For each state up to the last that accepts, 1 if the start of its match is lost.
        LOST_STARTS: portable,
        /// The image of the backward automaton, if any start can be lost.
        BACKWARD: portable,
    }
}
