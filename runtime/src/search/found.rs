//! A match.

use core::fmt;
use core::ops::Range;

use crate::portable::haystack::Slice;

/// A match in a haystack of type `H`.
///
/// ```
/// let found = regular_dfa::regular_search!(regex("ab*")).find("cabbage").unwrap();
/// assert_eq!((found.start(), found.end(), found.as_str()), (1, 4, "abb"));
/// ```
pub struct Match<'h, H: ?Sized = str> {
    haystack: &'h H,
    /// The haystack once more, so that `Debug` can show the match without a bound on `H`.
    bytes: &'h [u8],
    start: usize,
    end: usize,
}

impl<'h, H: ?Sized> Match<'h, H> {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(haystack: &'h H, start: usize, end: usize) -> Self
    where
        H: AsRef<[u8]>,
    {
        Self { haystack, bytes: haystack.as_ref(), start, end }
    }

    /// The offset of the first byte.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regular_search!("b").find("éb").unwrap().start(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub const fn start(&self) -> usize {
        self.start
    }

    /// The offset after the last byte.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regular_search!("b").find("éb").unwrap().end(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn end(&self) -> usize {
        self.end
    }

    /// The length in bytes.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regular_search!("é").find("aé").unwrap().len(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.end.saturating_sub(self.start)
    }

    /// Whether it is the empty word.
    ///
    /// ```
    /// assert!(regular_dfa::regular_search!(regex("a*")).find("b").unwrap().is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `start()..end()`.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regular_search!("b").find("éb").unwrap().range(), 2..3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    /// The matched bytes.
    ///
    /// ```
    /// let found = regular_dfa::regular_search!(regex(br"\xFF+")).find(b"a\xFF\xFFb").unwrap();
    /// assert_eq!(found.as_bytes(), [0xFF, 0xFF]);
    /// ```
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8]
    where
        H: AsRef<[u8]>,
    {
        self.bytes.get(self.range()).unwrap_or_default()
    }

    /// The matched text.
    ///
    /// ```
    /// let found = regular_dfa::regular_search!(regex(r"\p{Greek}+")).find("a βγ d").unwrap();
    /// assert_eq!(found.as_str(), "βγ");
    /// ```
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str
    where
        H: AsRef<str>,
    {
        self.haystack.as_ref().part(self.start, self.end)
    }
}

impl<'h> From<Match<'h>> for &'h str {
    fn from(found: Match<'h>) -> Self {
        found.as_str()
    }
}

impl<'h> From<Match<'h, [u8]>> for &'h [u8] {
    fn from(found: Match<'h, [u8]>) -> Self {
        found.as_bytes()
    }
}

impl<H: ?Sized> From<Match<'_, H>> for Range<usize> {
    fn from(found: Match<'_, H>) -> Self {
        found.range()
    }
}

impl<H: ?Sized> Clone for Match<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Match<'_, H> {}

/// Matches are equal when they have the same range and the same bytes.
impl<H: AsRef<[u8]> + ?Sized> PartialEq for Match<'_, H> {
    fn eq(&self, other: &Self) -> bool {
        self.range() == other.range() && self.as_bytes() == other.as_bytes()
    }
}

impl<H: AsRef<[u8]> + ?Sized> Eq for Match<'_, H> {}

impl<H: ?Sized> fmt::Debug for Match<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.bytes.get(self.range()).unwrap_or_default();
        let name = if core::str::from_utf8(bytes).is_ok() { "string" } else { "bytes" };
        f.debug_struct("Match")
            .field("start", &self.start)
            .field("end", &self.end)
            .field(name, &Quoted(bytes))
            .finish()
    }
}

/// Shows bytes as a string, with an escape for each that is not UTF-8.
pub(crate) struct Quoted<'a>(pub(crate) &'a [u8]);

impl fmt::Debug for Quoted<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match core::str::from_utf8(self.0) {
            Ok(text) => text.fmt(f),
            Err(_) => write!(f, "\"{}\"", self.0.escape_ascii()),
        }
    }
}
