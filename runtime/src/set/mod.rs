//! Which of many patterns match.
//!
//! A set is one automaton for all of them, in which each accepting state names those that have
//! just matched; or else a searcher for each.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use regular_dfa_format::set::{FIRST_MEMBER, MEMBERS, WHOLE_CHARACTERS};

use crate::portable::haystack::{Fits, Haystack};
use crate::portable::image::{Image, read};
use crate::portable::{steps, utf8};
use crate::scan::ScanTable;
use crate::search::{SearchProgram, Searcher};

/// What a [`RegexSet`] points to.
pub struct SetProgram {
    joint: ScanTable,
    first_member: &'static [u8],
    members: &'static [[u8; 2]],
    whole_characters: bool,
    /// Without a joint automaton, a searcher for each pattern.
    apart: &'static [&'static SearchProgram],
    patterns: &'static [&'static str],
}

impl SetProgram {
    /// Reads the image of the joint automaton, which may be empty.
    #[inline]
    pub const fn new(
        image: &Image<'_>,
        apart: &'static [&'static SearchProgram],
        patterns: &'static [&'static str],
    ) -> Self {
        Self {
            joint: ScanTable::new(image),
            first_member: image.section(FIRST_MEMBER),
            members: image.records(MEMBERS),
            whole_characters: image.flag(WHOLE_CHARACTERS),
            apart,
            patterns,
        }
    }

    /// The user's handle on this program.
    pub const fn handle<const PATTERNS: usize, const TEXT: bool>(
        &'static self,
    ) -> RegexSet<PATTERNS, TEXT> {
        RegexSet(self)
    }

    /// Marks the patterns that match, and tells whether any does. Without room for marks, it stops
    /// at the first.
    #[inline]
    fn run(&self, haystack: &[u8], from: usize, matched: &mut [bool]) -> bool {
        if from > haystack.len() {
            return false;
        }
        let mut any = match self.joint.table.width {
            0 => false,
            1 => self.run_joint::<1>(haystack, from, matched),
            2 => self.run_joint::<2>(haystack, from, matched),
            _ => self.run_joint::<4>(haystack, from, matched),
        };
        for (index, program) in self.apart.iter().enumerate() {
            if any && matched.is_empty() {
                break;
            }
            if Searcher::<true>(program).is_match_at(haystack, from) {
                any = true;
                matched.get_mut(index).into_iter().for_each(|mark| *mark = true);
            }
        }
        any
    }

    fn run_joint<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        mut at: usize,
        matched: &mut [bool],
    ) -> bool {
        let table = &self.joint.table;
        // From inside a character, the next one would be read in a wrong context.
        while table.classes.cuts(haystack, at) {
            at += 1;
        }
        let from = at;
        let (mut state, mut marked) =
            (self.joint.enter(WIDTH, || table.classes.before(haystack, from).0), 0);
        loop {
            let (class, length) = table.classes.after(haystack, at);
            state = table.next(WIDTH, state, class);
            if state <= table.accepting
                && state != marked
                && state != 0
                && !(self.whole_characters && utf8::splits_character(haystack, at))
            {
                marked = state;
                let [first, end] = [state - 1, state]
                    .map(|index| read(self.first_member, 4, index as usize) as usize);
                for &member in self.members.get(first..end).unwrap_or_default() {
                    let Some(mark) = matched.get_mut(usize::from(u16::from_le_bytes(member)))
                    else {
                        return true;
                    };
                    *mark = true;
                }
            }
            if state <= self.joint.terminal || length == 0 {
                steps::count(1 + at - from);
                return marked != 0;
            }
            at += length;
        }
    }
}

/// Tells which of many patterns match, made by `regex_set!`.
///
/// `PATTERNS` is the room in its [`SetMatches`]. It is 128 unless the set has more patterns, or the
/// macro's option `capacity` says otherwise.
///
/// `TEXT` is false if a pattern over bytes can match a part of a character. Such a set takes no text, and its type's name
/// is `bytes::RegexSet`.
///
/// ```
/// use regular_dfa::{RegexSet, regex_set};
///
/// static KINDS: RegexSet = regex_set![r"^\d+$", "^[0-9a-f]+$", "^[a-z]+$"];
/// assert!(KINDS.matches("beef").iter().eq([1, 2]));
/// ```
#[derive(Clone, Copy)]
pub struct RegexSet<const PATTERNS: usize = 128, const TEXT: bool = true>(&'static SetProgram);

impl<const PATTERNS: usize, const TEXT: bool> RegexSet<PATTERNS, TEXT> {
    /// Whether any pattern matches.
    ///
    /// ```
    /// assert!(regular_dfa::regex_set!["a", "b"].is_match("cab"));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether any pattern has a match that starts at byte `start` or later. Anchors and word
    /// boundaries still see the text before `start`. A `start` past the end finds nothing.
    ///
    /// ```
    /// assert!(!regular_dfa::regex_set!["^b", "a"].is_match_at("ab", 1));
    /// ```
    #[inline]
    #[must_use]
    pub fn is_match_at<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &H,
        start: usize,
    ) -> bool {
        self.0.run(haystack.as_haystack().as_ref(), start, &mut [])
    }

    /// The patterns that match.
    ///
    /// ```
    /// assert!(regular_dfa::regex_set!["a", "b"].matches("b").matched(1));
    /// ```
    #[inline]
    #[must_use]
    pub fn matches<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &H,
    ) -> SetMatches<PATTERNS> {
        self.matches_at(haystack, 0)
    }

    /// The patterns that match, as for [`is_match_at`](Self::is_match_at).
    ///
    /// ```
    /// assert!(regular_dfa::regex_set!["a", "b"].matches_at("ab", 1).iter().eq([1]));
    /// ```
    #[inline]
    #[must_use]
    pub fn matches_at<H: Haystack<V, Slice: Fits<TEXT>> + ?Sized, V>(
        &self,
        haystack: &H,
        start: usize,
    ) -> SetMatches<PATTERNS> {
        let mut found =
            SetMatches { matched: [false; PATTERNS], length: self.len().min(PATTERNS), any: false };
        found.any = self.0.run(haystack.as_haystack().as_ref(), start, &mut found.matched);
        found
    }

    /// The same set with the type of one that takes only bytes, so that both kinds can stand in one list.
    ///
    /// ```
    /// use regular_dfa::{bytes, regex_set};
    ///
    /// static BOTH: [bytes::RegexSet; 2] = [regex_set![b"OK"].into_bytes(), regex_set![b"O."]];
    /// assert!(BOTH.iter().all(|set| set.is_match(b"OK")));
    /// ```
    #[inline]
    #[must_use]
    pub const fn into_bytes(self) -> RegexSet<PATTERNS, false> {
        RegexSet(self.0)
    }

    /// The number of patterns.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex_set!["a", "b"].len(), 2);
    /// ```
    #[inline]
    #[must_use]
    pub const fn len(&self) -> usize {
        self.0.patterns.len()
    }

    /// Whether there is no pattern.
    ///
    /// ```
    /// assert!(regular_dfa::regex_set![].is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The patterns.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex_set!["a", "b"].patterns(), ["a", "b"]);
    /// ```
    #[inline]
    #[must_use]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.0.patterns
    }
}

impl<const PATTERNS: usize, const TEXT: bool> fmt::Debug for RegexSet<PATTERNS, TEXT> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}

/// The result of [`RegexSet::matches`]. It iterates over the numbers of the patterns that match.
#[derive(Clone, Copy)]
pub struct SetMatches<const PATTERNS: usize = 128> {
    matched: [bool; PATTERNS],
    length: usize,
    any: bool,
}

impl<const PATTERNS: usize> SetMatches<PATTERNS> {
    /// Whether the pattern with this number matches.
    ///
    /// # Panics
    ///
    /// If the set has no such pattern.
    ///
    /// ```
    /// assert!(!regular_dfa::regex_set!["a", "b"].matches("b").matched(0));
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn matched(&self, index: usize) -> bool {
        self.matched[..self.length][index]
    }

    /// Whether any pattern matches.
    ///
    /// ```
    /// assert!(!regular_dfa::regex_set!["a", "b"].matches("c").matched_any());
    /// ```
    #[inline]
    #[must_use]
    pub const fn matched_any(&self) -> bool {
        self.any
    }

    /// Whether every pattern matches.
    ///
    /// ```
    /// assert!(regular_dfa::regex_set!["a", "b"].matches("ba").matched_all());
    /// ```
    #[inline]
    #[must_use]
    pub fn matched_all(&self) -> bool {
        self.matched.iter().take(self.length).all(|&matched| matched)
    }

    /// The number of patterns in the set, whether they match or not.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex_set!["a", "b"].matches("b").len(), 2);
    /// ```
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "that would be taken for `!matched_any()`")]
    pub const fn len(&self) -> usize {
        self.length
    }

    /// The numbers of the patterns that match, ascending.
    ///
    /// ```
    /// assert!(regular_dfa::regex_set!["a", "b", "c"].matches("ca").iter().eq([0, 2]));
    /// ```
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<PATTERNS> {
        SetMatchesIter { matched: self.matched, indices: 0..if self.any { self.length } else { 0 } }
    }
}

impl<const PATTERNS: usize> fmt::Debug for SetMatches<PATTERNS> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self).finish()
    }
}

impl<const PATTERNS: usize> IntoIterator for SetMatches<PATTERNS> {
    type Item = usize;
    type IntoIter = SetMatchesIter<PATTERNS>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<const PATTERNS: usize> IntoIterator for &SetMatches<PATTERNS> {
    type Item = usize;
    type IntoIter = SetMatchesIter<PATTERNS>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The iterator of [`SetMatches`].
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct SetMatchesIter<const PATTERNS: usize = 128> {
    matched: [bool; PATTERNS],
    indices: Range<usize>,
}

impl<const PATTERNS: usize> Iterator for SetMatchesIter<PATTERNS> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        self.indices.find(|&index| self.matched.get(index) == Some(&true))
    }
}

impl<const PATTERNS: usize> DoubleEndedIterator for SetMatchesIter<PATTERNS> {
    #[inline]
    fn next_back(&mut self) -> Option<usize> {
        self.indices.rfind(|&index| self.matched.get(index) == Some(&true))
    }
}

impl<const PATTERNS: usize> FusedIterator for SetMatchesIter<PATTERNS> {}
