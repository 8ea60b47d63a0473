//! Finding matches inside a haystack.

pub mod engine;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::kernels::filter::Window;
use crate::portable::target::Fast;
pub use engine::SearchProgram;

/// Finds matches inside text or bytes, made by `regular_search!`.
///
/// A lone `regex(…)` gives the spans of the regex crate: leftmost-first. Any other language, or a
/// regex with the option `longest`, is leftmost-longest. A language over text never splits a
/// character, and steps over bytes that are not UTF-8.
///
/// ```
/// use regular_dfa::{Searcher, regular_search};
///
/// const YEAR: Searcher = regular_search!(regex(r"\b[12][0-9]{3}\b"));
/// let years: Vec<&str> = YEAR.find_iter("1887, 12345, 1927").map(|m| m.as_str()).collect();
/// assert_eq!(years, ["1887", "1927"]);
/// ```
#[derive(Clone, Copy)]
pub struct Searcher(&'static SearchProgram);

impl Searcher {
    /// Whether there is a match. It stops as soon as one is certain.
    ///
    /// ```
    /// assert!(regular_dfa::regular_search!(regex("o+")).is_match("book"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: impl AsRef<[u8]>) -> bool {
        self.0.find(haystack.as_ref(), 0, &mut Fast::new(Window::new()), true).is_some()
    }

    /// The leftmost match, in time linear in the haystack.
    ///
    /// ```
    /// let found = regular_dfa::regular_search!(regex("o+")).find("book");
    /// assert_eq!(found.map(|m| m.range()), Some(1..3));
    /// ```
    #[inline]
    #[must_use]
    pub fn find<'h, H: AsRef<[u8]> + ?Sized>(&self, haystack: &'h H) -> Option<Match<'h, H>> {
        self.find_at(haystack, 0)
    }

    /// The leftmost match that starts at byte `start` or later. Anchors and word boundaries still
    /// see the text before `start`. A `start` past the end finds nothing.
    ///
    /// ```
    /// let cat = regular_dfa::regular_search!(regex(r"\bcat"));
    /// assert_eq!(cat.find_at("tomcat cat", 3).map(|m| m.start()), Some(7));
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        let (start, end) =
            self.0.find(haystack.as_ref(), start, &mut Fast::new(Window::new()), false)?;
        Some(Match { haystack, start, end })
    }

    /// The successive matches that do not overlap. An empty match right after another match is
    /// left out.
    ///
    /// Each step is linear, but the whole can be quadratic when settling every match takes a
    /// look far past its end, as for `a*b|a` in a long run of `a`.
    ///
    /// ```
    /// let digits = regular_dfa::regular_search!(regex("[0-9]+"));
    /// assert_eq!(digits.find_iter(b"1, 22, 333").count(), 3);
    /// ```
    #[inline]
    pub fn find_iter<'h, H: AsRef<[u8]> + ?Sized>(&self, haystack: &'h H) -> Matches<'h, H> {
        Matches {
            searcher: *self,
            haystack,
            at: 0,
            after_match: false,
            window: Fast::new(Window::new()),
        }
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

/// A match in a haystack of type `H`.
///
/// ```
/// let found = regular_dfa::regular_search!("ab*").find("cabbage").unwrap();
/// assert_eq!((found.start(), found.end(), found.as_str()), (1, 4, "abb"));
/// ```
pub struct Match<'h, H: ?Sized = str> {
    haystack: &'h H,
    start: usize,
    end: usize,
}

impl<'h, H: ?Sized> Match<'h, H> {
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
        self.haystack.as_ref().get(self.range()).unwrap_or_default()
    }

    /// The matched text. A language over bytes can match part of a character; the text then
    /// includes the rest of that character.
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
        let text = self.haystack.as_ref();
        let start = (0..=self.start).rev().find(|&at| text.is_char_boundary(at));
        let end = (self.end..text.len()).find(|&at| text.is_char_boundary(at));
        text.get(start.unwrap_or(0)..end.unwrap_or(text.len())).unwrap_or_default()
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
        f.debug_tuple("Match").field(&self.range()).finish()
    }
}

/// The iterator of [`Searcher::find_iter`].
///
/// ```
/// let starts: Vec<usize> =
///     regular_dfa::regular_search!("a*").find_iter("baab").map(|m| m.start()).collect();
/// assert_eq!(starts, [0, 1, 4]);
/// ```
#[must_use = "iterators are lazy"]
pub struct Matches<'h, H: ?Sized = str> {
    searcher: Searcher,
    haystack: &'h H,
    at: usize,
    after_match: bool,
    window: Fast<Window>,
}

impl<'h, H: AsRef<[u8]> + ?Sized> Iterator for Matches<'h, H> {
    type Item = Match<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let bytes = self.haystack.as_ref();
        loop {
            let Some((start, end)) = self.searcher.0.find(bytes, self.at, &mut self.window, false)
            else {
                self.at = usize::MAX;
                return None;
            };
            if end > self.at || !self.after_match {
                (self.at, self.after_match) = (end, true);
                return Some(Match { haystack: self.haystack, start, end });
            }
            (self.at, self.after_match) = (self.at + 1, false);
        }
    }
}

impl<H: AsRef<[u8]> + ?Sized> FusedIterator for Matches<'_, H> {}

impl<H: ?Sized> Clone for Matches<'_, H> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<H: ?Sized> fmt::Debug for Matches<'_, H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("at", &self.at).finish_non_exhaustive()
    }
}
