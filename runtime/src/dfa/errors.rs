//! Why an input is not in a language.

use core::fmt;

use super::Run;
use super::expected::{describe, symbol};

/// The error of [`Dfa::check`](super::Dfa::check).
///
/// ```
/// # use regular_dfa::regular;
/// let error = regular!("ab*").check("abc").unwrap_err();
/// assert_eq!(error.to_string(), "unexpected input at byte 2");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejected {
    pub(super) offset: usize,
    pub(super) ended_early: bool,
}

impl Rejected {
    /// The byte offset where the first symbol that rules out acceptance starts, or the length of
    /// the input if it ended early.
    ///
    /// ```
    /// # use regular_dfa::regular;
    /// let greeting = regular!("héllo");
    /// assert_eq!(greeting.check("hèllo").unwrap_err().offset(), 1);
    /// assert_eq!(greeting.check("hé").unwrap_err().offset(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the input is the beginning of a word, so that more of it could make it right.
    ///
    /// ```
    /// let greeting = regular_dfa::regular!("hello");
    /// assert!(greeting.check("hel").unwrap_err().ended_early());
    /// assert!(!greeting.check("help").unwrap_err().ended_early());
    /// ```
    #[inline]
    #[must_use]
    pub const fn ended_early(&self) -> bool {
        self.ended_early
    }
}

impl fmt::Display for Rejected {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let what = if self.ended_early { "end of input" } else { "input" };
        write!(f, "unexpected {what} at byte {}", self.offset)
    }
}

impl core::error::Error for Rejected {}

/// The error of [`Dfa::explain`](super::Dfa::explain). It displays what was found, and what would
/// have been accepted there.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Explanation {
    pub(super) rejected: Rejected,
    /// The match up to the symbol at fault.
    pub(crate) before: Run,
    /// That symbol, or a byte that is not part of a character.
    pub(crate) found: Option<Result<char, u8>>,
}

impl Explanation {
    /// As [`Rejected::offset`].
    ///
    /// ```
    /// assert_eq!(regular_dfa::regular!("ab").explain("ax").unwrap_err().offset(), 1);
    /// ```
    #[inline]
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.rejected.offset
    }

    /// As [`Rejected::ended_early`].
    ///
    /// ```
    /// assert!(regular_dfa::regular!("ab").explain("a").unwrap_err().ended_early());
    /// ```
    #[inline]
    #[must_use]
    pub const fn ended_early(&self) -> bool {
        self.rejected.ended_early
    }
}

impl PartialEq for Explanation {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.rejected, self.found) == (other.rejected, other.found)
            && self.before.expected().eq(other.before.expected())
    }
}

impl Eq for Explanation {}

impl fmt::Display for Explanation {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("expected ")?;
        self.before.describe(f)?;
        write!(f, " at byte {}, but found ", self.offset())?;
        match self.found {
            Some(Ok(c)) => symbol(f, c, self.before.program.text),
            Some(Err(byte)) => write!(f, "0x{byte:02X}, which is not UTF-8"),
            None => f.write_str("the end of the input"),
        }
    }
}

impl core::error::Error for Explanation {}

impl Run {
    /// Says in words what can come next.
    #[inline]
    pub(crate) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe(f, self.expected(), self.is_accepting(), self.program.text)
    }
}
