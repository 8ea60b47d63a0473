//! Finding matches inside a haystack.
//!
//! A `program` dispatches to one of the `strategies`, which runs a `prefilter` and one of the
//! `engines`. `scan` says why that takes linear time. `partial` has what a stream needs beside that.

pub(crate) mod engines;
pub(crate) mod found;
pub mod partial;
pub mod prefilter;
pub mod program;
mod series;
mod strategies;

use core::fmt;
use core::iter::FusedIterator;

use crate::portable::haystack::Fits;
use crate::scan::BatchOrMemo;
use engines::{Goal, Span};
pub use found::Match;
pub use program::SearchProgram;
use series::Series;

/// Finds matches inside text or bytes, made by `regular_search!`.
///
/// A lone `regex(…)` gives the spans of the regex crate: leftmost-first. Any other language, or a
/// regex with the option `longest`, is leftmost-longest. A language over text never splits a
/// character, and steps over bytes that are not UTF-8.
///
/// A language over bytes that can match inside a character gives a `Searcher<false>`, which takes no text. Its name is
/// `bytes::Searcher`.
///
/// ```
/// use regular_dfa::{Searcher, regular_search};
///
/// const YEAR: Searcher = regular_search!(regex(r"\b[12][0-9]{3}\b"));
/// let years: Vec<&str> = YEAR.find_iter("1887, 12345, 1927").map(|m| m.as_str()).collect();
/// assert_eq!(years, ["1887", "1927"]);
/// ```
#[derive(Clone, Copy)]
pub struct Searcher<const TEXT: bool = true>(pub(crate) &'static SearchProgram);

impl SearchProgram {
    /// The user's handle on this program.
    #[inline]
    pub const fn handle<const TEXT: bool>(&'static self) -> Searcher<TEXT> {
        Searcher(self)
    }
}

impl Searcher {
    /// Whether there is a match. It stops as soon as one is certain.
    ///
    /// ```
    /// assert!(regular_dfa::regular_search!(regex("o+")).is_match("book"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: impl AsRef<[u8]>) -> bool {
        self.is_match_at(haystack.as_ref(), 0)
    }

    /// The same searcher with the type of one that takes only bytes, so that both kinds can stand in one list.
    #[inline]
    #[must_use]
    pub const fn into_bytes(self) -> Searcher<false> {
        Searcher(self.0)
    }
}

impl Searcher<false> {
    /// Whether there is a match. It stops as soon as one is certain.
    ///
    /// ```
    /// assert!(regular_dfa::regular_search!(regex(br"\xA0")).is_match("voilà".as_bytes()));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match<H: AsRef<[u8]> + Fits<false> + ?Sized>(&self, haystack: &H) -> bool {
        self.is_match_at(haystack.as_ref(), 0)
    }
}

impl<const TEXT: bool> Searcher<TEXT> {
    #[inline(always)]
    pub(crate) fn is_match_at(&self, haystack: &[u8], start: usize) -> bool {
        self.0.is_match(haystack, start)
    }

    /// Where the first match that becomes certain ends.
    #[inline(always)]
    pub(crate) fn any_end(&self, haystack: &[u8], start: usize) -> Option<usize> {
        self.0.first(haystack, start, Goal::Earliest).map(|span| span.end)
    }

    /// The leftmost match, in time linear in the haystack.
    ///
    /// ```
    /// let found = regular_dfa::regular_search!(regex("o+")).find("book");
    /// assert_eq!(found.map(|m| m.range()), Some(1..3));
    /// ```
    #[inline]
    #[must_use]
    pub fn find<'h, H: AsRef<[u8]> + Fits<TEXT> + ?Sized>(
        &self,
        haystack: &'h H,
    ) -> Option<Match<'h, H>> {
        self.find_at(haystack, 0)
    }

    /// The leftmost match that starts at byte `start` or later. Anchors and word boundaries still
    /// see the text before `start`. A `start` past the end finds nothing.
    ///
    /// ```
    /// let cat = regular_dfa::regular_search!(regex(r"\bcat"));
    /// assert_eq!(cat.find_at("tomcat cat", 3).map(|m| m.start()), Some(7));
    /// ```
    #[cfg_attr(optimised, inline(always))]
    #[must_use]
    pub fn find_at<'h, H: AsRef<[u8]> + Fits<TEXT> + ?Sized>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        let Span { start, end } = self.0.first(haystack.as_ref(), start, Goal::Leftmost)?;
        Some(Match::new(haystack, start, end))
    }

    /// The successive matches that do not overlap. An empty match right after another match is
    /// left out.
    ///
    /// Finding them all takes time linear in the haystack.
    ///
    /// ```
    /// let digits = regular_dfa::regular_search!(regex("[0-9]+"));
    /// assert_eq!(digits.find_iter(b"1, 22, 333").count(), 3);
    /// ```
    #[inline]
    pub fn find_iter<'h, H: AsRef<[u8]> + Fits<TEXT> + ?Sized>(
        &self,
        haystack: &'h H,
    ) -> Matches<'h, H> {
        Matches { program: self.0, haystack, series: Series::at(0) }
    }
}

impl<const TEXT: bool> fmt::Debug for Searcher<TEXT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
    }
}

/// The iterator of [`Searcher::find_iter`].
///
/// ```
/// let starts: Vec<usize> =
///     regular_dfa::regular_search!(regex("a*")).find_iter("baab").map(|m| m.start()).collect();
/// assert_eq!(starts, [0, 1, 4]);
/// ```
#[must_use = "iterators are lazy"]
pub struct Matches<'h, H: ?Sized = str> {
    program: &'static SearchProgram,
    pub(crate) haystack: &'h H,
    series: Series,
}

impl<H: AsRef<[u8]> + ?Sized> Matches<'_, H> {
    #[inline(always)]
    pub(crate) const fn pass_characters(&mut self, passes: bool) {
        self.series.passes_characters = passes;
    }

    #[inline(always)]
    pub(crate) const fn memory(&mut self) -> &mut BatchOrMemo {
        &mut self.series.memory.ahead
    }

    /// Ends the search, and gives the whole haystack unless it had ended.
    #[inline]
    pub(crate) fn take_all(&mut self) -> Option<core::ops::Range<usize>> {
        let ended = Series::at(usize::MAX);
        (core::mem::replace(&mut self.series, ended).at == 0)
            .then(|| 0..self.haystack.as_ref().len())
    }
}

impl<'h, H: AsRef<[u8]> + ?Sized> Iterator for Matches<'h, H> {
    type Item = Match<'h, H>;

    // A call for each match would cost a dense search a third of its speed. In firmware, one copy is smaller.
    #[cfg_attr(all(optimised, not(target_os = "none")), inline(always))]
    #[cfg_attr(target_os = "none", inline)]
    fn next(&mut self) -> Option<Self::Item> {
        let Span { start, end } = self.program.next(self.haystack.as_ref(), &mut self.series)?;
        Some(Match::new(self.haystack, start, end))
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
        f.debug_struct("Matches").field("at", &self.series.at).finish_non_exhaustive()
    }
}
