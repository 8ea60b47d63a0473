//! Text or bytes, behind any number of pointers.

use core::borrow::Borrow;
use core::ops::Deref;

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

/// `str` or `[u8]`.
pub trait Slice: AsRef<[u8]> + sealed::Sealed + 'static {
    /// Whether it is `str`.
    #[doc(hidden)]
    const IS_TEXT: bool;

    /// The part between two offsets.
    #[doc(hidden)]
    fn part(&self, start: usize, end: usize) -> &Self;

    /// All of it, if it is known to be text.
    #[doc(hidden)]
    fn as_text(&self) -> Option<&str>;
}

impl Slice for str {
    const IS_TEXT: bool = true;

    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        Some(self)
    }
}

impl Slice for [u8] {
    const IS_TEXT: bool = false;

    #[inline]
    fn part(&self, start: usize, end: usize) -> &Self {
        self.get(start..end).unwrap_or_default()
    }

    #[inline(always)]
    fn as_text(&self) -> Option<&str> {
        None
    }
}

/// An input that a pattern takes: any if the pattern takes `TEXT`, and else only bytes.
#[diagnostic::on_unimplemented(
    message = "this pattern can match a part of a character, so it takes bytes and not `{Self}`",
    note = "pass a `&[u8]`, as `text.as_bytes()` gives; or write the pattern over text, without the `b` before its quotes"
)]
pub trait Fits<const TEXT: bool> {}

impl<T: ?Sized> Fits<true> for T {}

#[diagnostic::do_not_recommend]
impl<T: Borrow<[u8]> + ?Sized> Fits<false> for T {}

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

/// A part of a haystack that is known to match.
#[derive(Clone, Copy)]
pub(crate) struct Matched<'h> {
    pub(crate) haystack: &'h [u8],
    pub(crate) start: usize,
    pub(crate) end: usize,
}
