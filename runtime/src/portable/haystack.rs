//! Text or bytes, behind any number of pointers.

use core::ops::Deref;

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// `str` or `[u8]`.
pub trait Slice: AsRef<[u8]> + sealed::Sealed + 'static {
    /// The part between two offsets. Text gets the rest of any character that they cut.
    #[doc(hidden)]
    fn part(&self, start: usize, end: usize) -> &Self;

    /// All of it, if it is known to be text.
    #[doc(hidden)]
    fn as_text(&self) -> Option<&str>;
}

impl Slice for str {
    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        #[cold]
        fn widened(text: &str, start: usize, end: usize) -> &str {
            let start = (0..=start.min(text.len())).rev().find(|&at| text.is_char_boundary(at));
            let end = (end..text.len()).find(|&at| text.is_char_boundary(at));
            text.get(start.unwrap_or(0)..end.unwrap_or(text.len())).unwrap_or_default()
        }
        self.get(start..end).unwrap_or_else(|| widened(self, start, end))
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Slice for [u8] {
    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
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
