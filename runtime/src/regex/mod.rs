//! The regex crate's interface, over a searcher and a program for its groups.

mod captures;
mod replace;
mod split;
pub mod template;

use core::fmt;

use crate::captures::CaptureProgram;
use crate::portable::haystack::{Fits, Haystack, Slice};
use crate::search::partial::StreamProgram;
use crate::search::{Match, Matches, SearchProgram, Searcher};
pub use captures::{CaptureMatches, CaptureNames, Captures, SubCaptureMatches};
pub use replace::{NoExpand, Replacer};
pub use split::{Split, SplitN};

/// What a [`Regex`] needs beside its searcher.
pub struct Groups {
    pub(crate) program: CaptureProgram,
    pattern: &'static str,
    /// From group 1 on.
    names: &'static [Option<&'static str>],
    /// How many groups take part, if that is the same in every match.
    taking_part: Option<usize>,
    /// Whether a match is the whole haystack, so that `program` alone can find it.
    is_whole: bool,
    /// Whether it is over bytes, and has an empty match between any two.
    is_empty_anywhere: bool,
}

impl Groups {
    /// Puts the parts together.
    pub const fn new(
        program: CaptureProgram,
        pattern: &'static str,
        names: &'static [Option<&'static str>],
        taking_part: Option<usize>,
        is_whole: bool,
        is_empty_anywhere: bool,
    ) -> Self {
        Self { program, pattern, names, taking_part, is_whole, is_empty_anywhere }
    }

    /// The user's handle on these groups and their searcher.
    pub const fn handle<const GROUPS: usize, const TEXT: bool>(
        &'static self,
        search: &'static SearchProgram,
        stream: &'static StreamProgram,
    ) -> Regex<GROUPS, TEXT> {
        Regex { searcher: Searcher(search), groups: self, stream }
    }
}

/// A regular expression with the methods of the regex crate's, made by `regex!`.
///
/// `GROUPS` is the room in its [`Captures`], not counting the whole match. It is 32 unless the
/// pattern has more groups, or the macro's option `capacity` says otherwise.
///
/// A haystack is a reference to text or to bytes, and a match is of the same kind. `TEXT` is false for a pattern over
/// bytes that can match a part of a character, which takes no text. That type's name is `bytes::Regex`.
///
/// ```
/// use regular_dfa::{Regex, regex};
///
/// static DATE: Regex = regex!(r"(?<year>\d{4})-(\d\d)-(\d\d)");
///
/// let found = DATE.captures("due 2027-01-31").unwrap();
/// assert_eq!((&found["year"], &found[3]), ("2027", "31"));
/// ```
#[derive(Clone, Copy)]
pub struct Regex<const GROUPS: usize = 32, const TEXT: bool = true> {
    pub(crate) searcher: Searcher,
    pub(crate) groups: &'static Groups,
    /// Nothing else points to this, so that it is linked only where a stream may search.
    pub(crate) stream: &'static StreamProgram,
}

impl<const GROUPS: usize, const TEXT: bool> Regex<GROUPS, TEXT> {
    /// Whether there is a match. It stops as soon as one is certain.
    ///
    /// ```
    /// assert!(regular_dfa::regex!("o+").is_match("book"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether a match starts at byte `start` or later, as for [`find_at`](Self::find_at).
    ///
    /// ```
    /// assert!(!regular_dfa::regex!(r"\bcat").is_match_at("tomcat", 3));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match_at<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &H,
        start: usize,
    ) -> bool {
        self.searcher.is_match_at(haystack.as_haystack().as_ref(), start)
    }

    /// The end of a match, found with the work of [`is_match`](Self::is_match). It is never after
    /// the end that [`find`](Self::find) gives. As in the regex crate, it need not be the earliest,
    /// and which one it is may change.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("o+").shortest_match("book"), Some(2));
    /// ```
    #[inline]
    #[must_use]
    pub fn shortest_match<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &H,
    ) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// [`shortest_match`](Self::shortest_match) among those that start at byte `start` or later.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("o+").shortest_match_at("book", 2), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn shortest_match_at<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &H,
        start: usize,
    ) -> Option<usize> {
        self.searcher.any_end(haystack.as_haystack().as_ref(), start)
    }

    /// The leftmost-first match.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("o+").find("book").unwrap().range(), 1..3);
    /// ```
    #[inline]
    #[must_use]
    pub fn find<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
    ) -> Option<Match<'h, H::Slice>> {
        self.find_at(haystack, 0)
    }

    /// The first match that starts at byte `start` or later. Anchors and word boundaries still see
    /// the text before `start`. A `start` past the end finds nothing.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!(r"\bcat").find_at("tomcat cat", 3).unwrap().start(), 7);
    /// ```
    #[inline]
    #[must_use]
    pub fn find_at<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H::Slice>> {
        self.searcher.find_at(haystack.as_haystack(), start)
    }

    /// The successive matches that do not overlap.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("[0-9]+").find_iter("1, 22").count(), 2);
    /// ```
    #[inline]
    pub fn find_iter<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
    ) -> Matches<'h, H::Slice> {
        let mut matches = self.searcher.find_iter(haystack.as_haystack());
        matches.pass_characters(H::Slice::IS_TEXT && self.groups.is_empty_anywhere);
        matches
    }

    /// The first match with its groups.
    ///
    /// ```
    /// assert_eq!(&regular_dfa::regex!("(.)=(.)").captures("a=b").unwrap()[2], "b");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
    ) -> Option<Captures<'h, H::Slice, GROUPS>> {
        self.captures_at(haystack, 0)
    }

    /// [`find_at`](Self::find_at) with groups.
    ///
    /// ```
    /// assert_eq!(&regular_dfa::regex!("(.)=").captures_at("a= b=", 1).unwrap()[1], "b");
    /// ```
    #[inline]
    #[must_use]
    pub fn captures_at<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
        start: usize,
    ) -> Option<Captures<'h, H::Slice, GROUPS>> {
        let haystack = haystack.as_haystack();
        let span = match self.groups.is_whole && start == 0 {
            true => 0..haystack.as_ref().len(),
            false => self.searcher.find_at(haystack, start)?.range(),
        };
        Captures::of(self.groups, haystack, span, None)
    }

    /// [`find_iter`](Self::find_iter) with groups.
    ///
    /// ```
    /// let keys: Vec<_> = regular_dfa::regex!("(.)=").captures_iter("a= b=").map(|c| c[1].to_owned()).collect();
    /// assert_eq!(keys, ["a", "b"]);
    /// ```
    #[inline]
    pub fn captures_iter<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
    ) -> CaptureMatches<'h, H::Slice, GROUPS> {
        CaptureMatches { matches: self.find_iter(haystack), groups: self.groups }
    }

    /// The pieces between the matches.
    ///
    /// ```
    /// assert!(regular_dfa::regex!(", *").split("a, b,").eq(["a", "b", ""]));
    /// ```
    #[inline]
    pub fn split<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
    ) -> Split<'h, H::Slice> {
        Split::new(self.find_iter(haystack))
    }

    /// At most `limit` pieces, of which the last is all that is left.
    ///
    /// ```
    /// assert!(regular_dfa::regex!(",").splitn("a,b,c", 2).eq(["a", "b,c"]));
    /// ```
    #[inline]
    pub fn splitn<'h, H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &'h H,
        limit: usize,
    ) -> SplitN<'h, H::Slice> {
        SplitN { pieces: self.split(haystack), limit }
    }

    /// The same pattern with the type of one that takes only bytes, so that both kinds can stand in one list.
    ///
    /// ```
    /// use regular_dfa::{bytes, regex};
    ///
    /// static BOTH: [bytes::Regex; 2] = [regex!(b"OK").into_bytes(), regex!(b"O.")];
    /// assert!(BOTH.iter().all(|pattern| pattern.is_match(b"OK")));
    /// ```
    #[inline]
    #[must_use]
    pub const fn into_bytes(self) -> Regex<GROUPS, false> {
        Regex { searcher: self.searcher, groups: self.groups, stream: self.stream }
    }

    /// The pattern.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("a+").as_str(), "a+");
    /// ```
    #[inline]
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.groups.pattern
    }

    /// The number of groups, the whole match included.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("(a)(?:b)(c)").captures_len(), 3);
    /// ```
    #[inline]
    #[must_use]
    pub const fn captures_len(&self) -> usize {
        self.groups.names.len() + 1
    }

    /// The number of groups that take part, the whole match included, if every match has as many.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("(a)|(b)").static_captures_len(), Some(2));
    /// assert_eq!(regular_dfa::regex!("(a)|b").static_captures_len(), None);
    /// ```
    #[inline]
    #[must_use]
    pub const fn static_captures_len(&self) -> Option<usize> {
        match self.groups.taking_part {
            Some(groups) => Some(groups + 1),
            None => None,
        }
    }

    /// The name of each group, the whole match included.
    ///
    /// ```
    /// assert!(regular_dfa::regex!("(a)(?<x>b)").capture_names().eq([None, None, Some("x")]));
    /// ```
    #[inline]
    pub fn capture_names(&self) -> CaptureNames {
        CaptureNames { names: self.groups.names, next: 0 }
    }
}

impl<const GROUPS: usize, const TEXT: bool> fmt::Display for Regex<GROUPS, TEXT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl<const GROUPS: usize, const TEXT: bool> fmt::Debug for Regex<GROUPS, TEXT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
