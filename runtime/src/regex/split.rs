//! The pieces between matches.

use core::iter::FusedIterator;

use crate::portable::haystack::Slice;
use crate::search::Matches;

/// The iterator of [`Regex::split`](super::Regex::split).
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct Split<'h, H: ?Sized = str> {
    matches: Matches<'h, H>,
    /// Where the next piece starts, if there is one.
    from: Option<usize>,
}

impl<'h, H: Slice + ?Sized> Split<'h, H> {
    #[inline]
    pub(super) fn new(matches: Matches<'h, H>) -> Self {
        Self { matches, from: Some(0) }
    }

    #[inline]
    fn rest(&mut self) -> Option<&'h H> {
        let haystack = self.matches.haystack;
        Some(haystack.part(self.from.take()?, haystack.as_ref().len()))
    }
}

impl<'h, H: Slice + ?Sized> Iterator for Split<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<&'h H> {
        let Some(found) = self.matches.next() else { return self.rest() };
        Some(self.matches.haystack.part(self.from.replace(found.end())?, found.start()))
    }
}

impl<H: Slice + ?Sized> FusedIterator for Split<'_, H> {}

/// The iterator of [`Regex::splitn`](super::Regex::splitn).
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct SplitN<'h, H: ?Sized = str> {
    pub(super) pieces: Split<'h, H>,
    pub(super) limit: usize,
}

impl<'h, H: Slice + ?Sized> Iterator for SplitN<'h, H> {
    type Item = &'h H;

    #[inline]
    fn next(&mut self) -> Option<&'h H> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.pieces.rest() } else { self.pieces.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl<H: Slice + ?Sized> FusedIterator for SplitN<'_, H> {}
