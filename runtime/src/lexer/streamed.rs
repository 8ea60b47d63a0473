//! What only input in pieces needs to know of a lexer.

use super::program::LexerProgram;

/// A lexer's table, and what a stream needs beside it.
#[derive(Clone, Copy)]
pub struct Streamed<'a> {
    /// The table.
    pub program: &'a LexerProgram,
    /// A bit for each state from which a rule can be reached that is not skipped.
    pub before_items: &'a [u8],
    /// Whether the groups of a token can depend on the next symbol, where its end does not.
    pub groups_look_ahead: bool,
    /// Whether the groups of any rule ask questions.
    pub groups_ask: bool,
    /// What its callbacks may see.
    pub callbacks: Callbacks,
}

/// The text after a token may not have come yet, so a lexer either reads input in pieces or lets its callbacks see that
/// text. Generic code has no bounds for that, so the build fails where such a call is made.
#[derive(Clone, Copy)]
pub enum Callbacks {
    /// It has none.
    None,
    /// They may read on.
    ReadOn,
    /// It has the option `streamed`.
    Streamed,
}

impl Callbacks {
    pub(crate) const fn check_stream(self) {
        assert!(
            !matches!(self, Self::ReadOn),
            "a callback of this lexer could read past its token, where input in pieces may end anywhere; add `#[regular(streamed)]` \
             to the enum, which takes `remainder` and `bump` from its callbacks"
        );
    }

    pub(super) const fn check_reading_on(self) {
        assert!(
            !matches!(self, Self::Streamed),
            "a lexer with the option `streamed` has no `remainder` or `bump`, since the text after a token may not have come yet; \
             lex that text with a second lexer as a mode, or remove `streamed`"
        );
    }
}
