//! Writing sets, expressions and automata as text.

pub mod class;
pub mod dot;
pub mod expression;
#[cfg(feature = "write-files")]
pub mod files;

/// How to write an expression.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// The notation.
    pub syntax: Syntax,
    /// The classes that the regex syntax can write by name.
    pub names: &'a class::Names,
}

/// A notation for expressions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// The regex crate's.
    Regex,
    /// The textbook's, where `+` is union.
    Textbook,
}
