//! Regular expressions, whichever notation they came in.

use crate::models::look::Look;
use crate::models::symbols::SymbolSet;

/// A regular expression. The parsers bound its depth, so walking it recursively is safe.
#[derive(Clone, Debug)]
pub enum Expr {
    /// Any one of the symbols. The empty set is ∅.
    Symbols(SymbolSet),
    /// An anchor or a word boundary.
    Look(Look),
    /// The parts in a row. No parts is ε.
    Concat(Vec<Expr>),
    /// Any of the parts; a search prefers the earlier.
    Union(Vec<Expr>),
    /// From `min` to `max` copies.
    Repeat {
        /// What is repeated.
        body: Box<Expr>,
        /// The fewest copies.
        min: u32,
        /// The most copies, or `None` for any number.
        max: Option<u32>,
        /// Whether a search prefers more copies to fewer.
        greedy: bool,
    },
}

impl Expr {
    /// The empty word.
    pub const EPSILON: Self = Self::Concat(Vec::new());

    /// A greedy repetition.
    pub fn repeat(self, min: u32, max: Option<u32>) -> Self {
        Self::Repeat { body: Box::new(self), min, max, greedy: true }
    }

    /// Whether it can match without reading a symbol, if its looks hold.
    pub fn is_nullable(&self) -> bool {
        match self {
            Self::Symbols(_) => false,
            Self::Look(_) => true,
            Self::Concat(parts) => parts.iter().all(Self::is_nullable),
            Self::Union(parts) => parts.iter().any(Self::is_nullable),
            Self::Repeat { body, min, .. } => *min == 0 || body.is_nullable(),
        }
    }

    /// The nodes that it has with its repetitions written out, saturating.
    pub fn unfolded_size(&self) -> usize {
        match self {
            Self::Symbols(_) | Self::Look(_) => 1,
            Self::Concat(parts) | Self::Union(parts) => {
                parts.iter().map(Self::unfolded_size).fold(1, usize::saturating_add)
            }
            Self::Repeat { body, min, max, .. } => {
                body.unfolded_size().saturating_mul(max.unwrap_or(*min).max(1) as usize)
            }
        }
    }
}
