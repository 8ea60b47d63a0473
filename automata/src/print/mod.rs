//! Writing sets, expressions and automata as text.

pub mod class;
pub mod dot;
pub(crate) mod expression;

/// A notation for expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The regex crate's.
    Regex,
    /// The textbook's, where `+` is union.
    Textbook,
}
