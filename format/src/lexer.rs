//! A lexer.

/// Its table.
pub mod scanner {
    fields! {
        /// The rule of each accepting state as a `u16`, or [`SKIP`].
        TAGS: portable,
        /// 1 when a scan can read any distance past the token that it finds.
        BACKS_UP: number,
        /// If its rules see the symbols around a token: the `u16` row in which a batch starts, for each class of the symbol before it.
        FIRST_ROWS: fast,
        /// 1 when an error covers all that could have begun a token.
        LONG_ERRORS: number,
    }

    /// In [`TAGS`], text between tokens.
    pub const SKIP: u16 = u16::MAX;
}
