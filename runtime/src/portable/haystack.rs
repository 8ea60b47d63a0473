//! Text or bytes, behind any number of pointers.

use core::ops::{Deref, Range};

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// What a part of a text does with a character that one of its ends cuts. Only a pattern over bytes
/// gives such offsets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    /// It has the whole character.
    Keep,
    /// It has none of it.
    Drop,
    /// It has the character if it has its first byte, so adjoining parts have each one once.
    ByFirstByte,
}

impl Cut {
    /// The offsets, each moved to where a character starts.
    #[cold]
    pub(crate) fn round(self, text: &str, start: usize, end: usize) -> Range<usize> {
        let down = |at: usize| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let up = |at| (at..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len());
        let start = if self == Self::Keep { down(start.min(text.len())) } else { up(start) };
        start..start.max(if self == Self::Drop { down(end.min(text.len())) } else { up(end) })
    }
}

/// `str` or `[u8]`.
pub trait Slice: AsRef<[u8]> + sealed::Sealed + 'static {
    /// The part between two offsets.
    #[doc(hidden)]
    fn part(&self, start: usize, end: usize, cut: Cut) -> &Self;

    /// All of it, if it is known to be text.
    #[doc(hidden)]
    fn as_text(&self) -> Option<&str>;
}

impl Slice for str {
    #[inline]
    fn part(&self, start: usize, end: usize, cut: Cut) -> &Self {
        self.get(start..end).or_else(|| self.get(cut.round(self, start, end))).unwrap_or_default()
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Slice for [u8] {
    #[inline]
    fn part(&self, start: usize, end: usize, _: Cut) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        None
    }
}

/// What can be searched or parsed: `str`, `[u8]`, an array of bytes, or whatever dereferences to
/// one, such as `String`, `Cow<str>` and `Vec<u8>`.
///
/// `Via` only tells those cases apart, and is always inferred.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither text nor bytes",
    note = "pass a `&str` or a `&[u8]`"
)]
pub trait Haystack<Via> {
    /// `str` or `[u8]`.
    type Slice: Slice + ?Sized;

    #[doc(hidden)]
    fn as_haystack(&self) -> &Self::Slice;
}

impl Haystack<()> for str {
    type Slice = str;

    #[inline(always)]
    fn as_haystack(&self) -> &str {
        self
    }
}

impl Haystack<()> for [u8] {
    type Slice = [u8];

    #[inline(always)]
    fn as_haystack(&self) -> &[u8] {
        self
    }
}

impl<const N: usize> Haystack<()> for [u8; N] {
    type Slice = [u8];

    #[inline(always)]
    fn as_haystack(&self) -> &[u8] {
        self
    }
}

impl<P: Deref<Target: Haystack<Via>>, Via> Haystack<(Via,)> for P {
    type Slice = <P::Target as Haystack<Via>>::Slice;

    #[inline(always)]
    fn as_haystack(&self) -> &Self::Slice {
        (**self).as_haystack()
    }
}
