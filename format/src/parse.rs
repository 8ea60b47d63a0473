//! A derived parser.

fields! {
    /// The rule of each accepting state, as a `u16`.
    RULES: portable,
}

/// Parsing a prefix or a frame.
pub mod prefix {
    /// So many bytes fit the register in which a stream has those that it has last read.
    pub const LONGEST_WORD: usize = 4;
}

/// The sparse DFA of a small target.
pub mod sparse {
    /// In place of a range: the move at the end of the input. Its target is a rule.
    pub const END: u8 = u8::MAX;
    /// The bit of a target that marks the last move of a node.
    pub const LAST: u16 = 1 << 15;
    /// The symbols from this one on stand for characters outside ASCII, if a program reads those.
    pub const WIDE: u8 = 0x80;
}
