//! The DFA that judges a whole input.

fields! {
    /// What `Dfa::state_count` returns.
    STATE_COUNT: number,
}

/// What its errors say.
pub mod expected {
    /// More ranges outside ASCII than this are not listed.
    pub const LISTED: usize = 3;
}

/// The choice of its kernel.
pub mod fast {
    fields! {
        /// No word has fewer bytes.
        MIN_LENGTH: number,
        /// A bound on the bytes of a word.
        MAX_LENGTH: number,
    }

    /// Below this many bytes, setting up a block kernel costs more than it saves.
    pub const LONG: usize = 96;
}
