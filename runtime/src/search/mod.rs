//! Finding matches inside a haystack.
//!
//! A `program` dispatches to one of the `strategies`, which runs a `prefilter` and one of the
//! `engines`. `portable::linear` says why that takes linear time. Input in pieces has to `resume`.

pub mod engines;
pub(crate) mod found;
pub mod prefilter;
pub mod program;
pub mod resume;
mod series;
pub mod strategies;

use core::fmt;
use core::iter::FusedIterator;

use crate::portable::haystack::Cut;
use crate::questions::room::Room;
use engines::Goal;
pub use found::Match;
pub use program::SearchProgram;
use series::Series;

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
pub struct Searcher(pub(crate) &'static SearchProgram);

impl SearchProgram {
    /// The user's handle on this program.
    #[inline]
    pub const fn handle(&'static self) -> Searcher {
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

    #[inline(always)]
    pub(crate) fn is_match_at(&self, haystack: &[u8], start: usize) -> bool {
        self.0.is_match(haystack, start)
    }

    /// Where the first match that becomes certain ends.
    #[inline(always)]
    pub(crate) fn any_end(&self, haystack: &[u8], start: usize) -> Option<usize> {
        self.0.first(haystack, start, Goal::Earliest).map(|span| span.1)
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
    #[cfg_attr(optimised, inline(always))]
    #[must_use]
    pub fn find_at<'h, H: AsRef<[u8]> + ?Sized>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        let (start, end) = self.0.first(haystack.as_ref(), start, Goal::Leftmost)?;
        Some(Match::new(haystack, start, end, Cut::Keep))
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
    pub fn find_iter<'h, H: AsRef<[u8]> + ?Sized>(&self, haystack: &'h H) -> Matches<'h, H> {
        Matches { searcher: *self, haystack, series: Series::new() }
    }
}

impl fmt::Debug for Searcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").finish_non_exhaustive()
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
    pub(crate) haystack: &'h H,
    series: Series,
}

impl<H: AsRef<[u8]> + ?Sized> Matches<'_, H> {
    #[inline(always)]
    pub(crate) const fn room(&mut self) -> &mut Room {
        &mut self.series.room
    }

    /// Ends the search, and gives the whole haystack unless it had ended.
    #[inline]
    pub(crate) fn take_all(&mut self) -> Option<core::ops::Range<usize>> {
        let mut ended = Series::new();
        ended.at = usize::MAX;
        (core::mem::replace(&mut self.series, ended).at == 0)
            .then(|| 0..self.haystack.as_ref().len())
    }
}

impl<'h, H: AsRef<[u8]> + ?Sized> Iterator for Matches<'h, H> {
    type Item = Match<'h, H>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (start, end) = self.searcher.0.next(self.haystack.as_ref(), &mut self.series)?;
        Some(Match::new(self.haystack, start, end, Cut::Keep))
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
