//! A match with its groups.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::Groups;
use crate::portable::haystack::{Matched, Slice};
use crate::portable::target::VECTOR;
use crate::scan::{BatchOrMemo, SharedMemo};
use crate::search::found::Quoted;
use crate::search::{Match, Matches};

/// A match with its groups, in a haystack that is `str` or `[u8]`. It uses no heap.
///
/// Indexing by a number or a name gives a group's text, and panics if there is no such group or it
/// took no part.
///
/// ```
/// let found = regular_dfa::regex!("(?<key>[a-z]+)(=[0-9]+)?").captures("size").unwrap();
/// assert_eq!(&found["key"], "size");
/// assert!(found.get(2).is_none());
/// ```
pub struct Captures<'h, H: ?Sized = str, const GROUPS: usize = 32> {
    haystack: &'h H,
    names: &'static [Option<&'static str>],
    whole: (usize, usize),
    slots: Slots<GROUPS>,
}

/// One more than the offsets of each group from 1 on, or 0.
#[derive(Clone, Copy)]
enum Slots<const GROUPS: usize> {
    /// Most patterns need no more, and clearing all the room would take as long as their search.
    Few([[usize; 2]; FEW]),
    All([[usize; 2]; GROUPS]),
}

const FEW: usize = if VECTOR { 6 } else { 0 };

impl<'h, const GROUPS: usize> Captures<'h, [u8], GROUPS> {
    /// The groups of a match, with that match alone for their haystack. They are made where `wrap` puts them, since
    /// moving all the room for groups would take longer than finding a match.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn alone<T>(
        groups: &'static Groups,
        span: Matched<'h>,
        memo: Option<SharedMemo<'_>>,
        wrap: impl FnOnce(Self) -> T,
    ) -> T {
        let (names, haystack) =
            (groups.names, span.haystack.get(span.start..span.end).unwrap_or_default());
        let whole = (0, haystack.len());
        let fill = |slots: &mut [[usize; 2]]| {
            let slots = slots.get_mut(..names.len()).unwrap_or_default().as_flattened_mut();
            if !slots.is_empty() && groups.program.fill_with_memo(span, slots, memo) {
                slots.iter_mut().for_each(|slot| *slot = slot.saturating_sub(span.start));
            }
        };
        if VECTOR && names.len() <= FEW {
            let mut slots = [[0; 2]; FEW];
            fill(&mut slots);
            return wrap(Self { haystack, names, whole, slots: Slots::Few(slots) });
        }
        let mut slots = [[0; 2]; GROUPS];
        fill(&mut slots);
        wrap(Self { haystack, names, whole, slots: Slots::All(slots) })
    }
}

impl<'h, H: Slice + ?Sized, const GROUPS: usize> Captures<'h, H, GROUPS> {
    /// `None` if the span is no match. One of a series has the `memory` of that.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn of(
        groups: &'static Groups,
        haystack: &'h H,
        span: Range<usize>,
        memory: Option<&mut BatchOrMemo>,
    ) -> Option<Self> {
        let (names, whole, bytes) = (groups.names, (span.start, span.end), haystack.as_ref());
        let fill = |slots: &mut [[usize; 2]]| {
            let slots = slots.get_mut(..names.len())?.as_flattened_mut();
            match memory {
                _ if names.is_empty() && !groups.is_whole => true,
                Some(memory) => groups.program.fill_in_series(
                    Matched { haystack: bytes, start: span.start, end: span.end },
                    slots,
                    memory,
                ),
                None => groups.program.fill(bytes, span.start, span.end, slots),
            }
            .then_some(())
        };
        if VECTOR && names.len() <= FEW {
            let mut slots = [[0; 2]; FEW];
            fill(&mut slots)?;
            return Some(Self { haystack, names, whole, slots: Slots::Few(slots) });
        }
        let mut slots = [[0; 2]; GROUPS];
        fill(&mut slots)?;
        Some(Self { haystack, names, whole, slots: Slots::All(slots) })
    }

    /// The group with this number, if it took part. Group 0 is the whole match.
    ///
    /// ```
    /// let found = regular_dfa::regex!("(a)|(b)").captures("b").unwrap();
    /// assert_eq!((found.get(1), found.get(2).unwrap().as_str()), (None, "b"));
    /// ```
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> Option<Match<'h, H>> {
        let Some(group) = index.checked_sub(1) else { return Some(self.get_match()) };
        let slots: &[[usize; 2]] = match &self.slots {
            Slots::Few(slots) => slots,
            Slots::All(slots) => slots,
        };
        let [start, end] = *slots.get(group)?;
        Some(Match::new(self.haystack, start.checked_sub(1)?, end.checked_sub(1)?))
    }

    /// The whole match.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("(a)b").captures("cab").unwrap().get_match().start(), 1);
    /// ```
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h, H> {
        Match::new(self.haystack, self.whole.0, self.whole.1)
    }

    /// The group with this name, if it took part.
    ///
    /// ```
    /// let found = regular_dfa::regex!("(?<x>a)b").captures("ab").unwrap();
    /// assert_eq!(found.name("x").unwrap().end(), 1);
    /// ```
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h, H>> {
        self.get(1 + self.names.iter().position(|&known| known == Some(name))?)
    }

    /// Every group in turn, from the whole match on.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("(a)|(b)").captures("b").unwrap().iter().flatten().count(), 2);
    /// ```
    #[inline]
    pub fn iter(&self) -> SubCaptureMatches<'_, 'h, H, GROUPS> {
        SubCaptureMatches { captures: self, indices: 0..self.len() }
    }

    /// The number of groups of the pattern, the whole match included.
    ///
    /// ```
    /// assert_eq!(regular_dfa::regex!("(a)|(b)").captures("b").unwrap().len(), 3);
    /// ```
    #[inline]
    #[must_use]
    #[allow(clippy::len_without_is_empty, reason = "it never is")]
    pub const fn len(&self) -> usize {
        self.names.len() + 1
    }

    /// The whole match, and the `N` groups that took part.
    ///
    /// # Panics
    ///
    /// If another number of groups took part.
    ///
    /// ```
    /// let (_, [key, value]) = regular_dfa::regex!("(.)=(.)").captures("a=b").unwrap().extract();
    /// assert_eq!((key, value), ("a", "b"));
    /// ```
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn extract<const N: usize>(&self) -> (&'h H, [&'h H; N]) {
        let (mut groups, mut count) = ([self.text(self.get_match()); N], 0);
        for group in self.iter().skip(1).flatten() {
            if let Some(slot) = groups.get_mut(count) {
                *slot = self.text(group);
            }
            count += 1;
        }
        assert!(count == N, "asked for {N} groups, but {count} took part");
        (self.text(self.get_match()), groups)
    }

    #[inline(always)]
    pub(super) fn text(&self, group: Match<'h, H>) -> &'h H {
        self.haystack.part(group.start(), group.end())
    }
}

impl<H: Slice + ?Sized, const GROUPS: usize> Index<usize> for Captures<'_, H, GROUPS> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, index: usize) -> &H {
        let Some(group) = self.get(index) else { panic!("no group at index '{index}'") };
        self.text(group)
    }
}

impl<H: Slice + ?Sized, const GROUPS: usize> Index<&str> for Captures<'_, H, GROUPS> {
    type Output = H;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &H {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        self.text(group)
    }
}

impl<H: ?Sized, const GROUPS: usize> Clone for Captures<'_, H, GROUPS> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<H: Slice + fmt::Debug + ?Sized, const GROUPS: usize> fmt::Debug for Captures<'_, H, GROUPS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Captures(")?;
        let mut map = f.debug_map();
        for (index, name) in (CaptureNames { names: self.names, next: 0 }).enumerate() {
            match name {
                Some(name) => map.key(&format_args!("{index}/{name:?}")),
                None => map.key(&index),
            };
            match self.get(index).map(|group| (group.range(), Quoted(group.as_bytes()))) {
                Some((range, text)) => map.value(&format_args!("{range:?}/{text:?}")),
                None => map.value(&None::<()>),
            };
        }
        map.finish()?;
        f.write_str(")")
    }
}

/// The iterator of [`Captures::iter`].
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct SubCaptureMatches<'c, 'h, H: Slice + ?Sized = str, const GROUPS: usize = 32> {
    captures: &'c Captures<'h, H, GROUPS>,
    indices: Range<usize>,
}

impl<'h, H: Slice + ?Sized, const GROUPS: usize> Iterator for SubCaptureMatches<'_, 'h, H, GROUPS> {
    type Item = Option<Match<'h, H>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indices.next().map(|index| self.captures.get(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<H: Slice + ?Sized, const GROUPS: usize> ExactSizeIterator
    for SubCaptureMatches<'_, '_, H, GROUPS>
{
}

impl<H: Slice + ?Sized, const GROUPS: usize> FusedIterator
    for SubCaptureMatches<'_, '_, H, GROUPS>
{
}

impl<H: Slice + ?Sized, const GROUPS: usize> Clone for SubCaptureMatches<'_, '_, H, GROUPS> {
    fn clone(&self) -> Self {
        Self { captures: self.captures, indices: self.indices.clone() }
    }
}

/// The iterator of [`Regex::captures_iter`](super::Regex::captures_iter).
#[must_use = "iterators are lazy"]
pub struct CaptureMatches<'h, H: ?Sized = str, const GROUPS: usize = 32> {
    pub(super) matches: Matches<'h, H>,
    pub(super) groups: &'static Groups,
}

impl<'h, H: Slice + ?Sized, const GROUPS: usize> Iterator for CaptureMatches<'h, H, GROUPS> {
    type Item = Captures<'h, H, GROUPS>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        // Finding the groups of a whole haystack also tells whether it is a match.
        let span = match self.groups.is_whole {
            true => self.matches.take_all()?,
            false => self.matches.next()?.range(),
        };
        Captures::of(self.groups, self.matches.haystack, span, Some(self.matches.memory()))
    }

    #[inline]
    fn count(mut self) -> usize {
        self.matches.by_ref().count()
    }
}

impl<H: Slice + ?Sized, const GROUPS: usize> FusedIterator for CaptureMatches<'_, H, GROUPS> {}

impl<H: ?Sized, const GROUPS: usize> fmt::Debug for CaptureMatches<'_, H, GROUPS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CaptureMatches").field(&self.matches).finish()
    }
}

/// The iterator of [`Regex::capture_names`](super::Regex::capture_names).
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct CaptureNames {
    pub(super) names: &'static [Option<&'static str>],
    pub(super) next: usize,
}

impl Iterator for CaptureNames {
    type Item = Option<&'static str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let name = self.next.checked_sub(1).map_or(Some(&None), |group| self.names.get(group))?;
        self.next += 1;
        Some(*name)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.names.len() + 1 - self.next;
        (left, Some(left))
    }
}

impl ExactSizeIterator for CaptureNames {}

impl FusedIterator for CaptureNames {}
