//! From a group to the value of a field.

use core::convert::Infallible;
use core::fmt;
use core::num::{IntErrorKind, ParseIntError};
use core::str::FromStr;

use super::Reason;
use crate::kernels::vector;
use crate::portable::haystack::Slice;

/// The part of the input that a group matched, if it took part.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    bytes: &'a [u8],
    text: Option<&'a str>,
    /// [`ABSENT`] if it took no part.
    pub start: usize,
    end: usize,
}

/// The start of a group that took no part.
pub const ABSENT: usize = usize::MAX;

/// The offset at a distance from another, unless that is [`ABSENT`].
#[inline(always)]
pub const fn beside(offset: usize, distance: isize) -> usize {
    if offset == ABSENT { ABSENT } else { offset.wrapping_add_signed(distance) }
}

impl<'a> Group<'a> {
    /// A group between two offsets.
    #[inline(always)]
    pub fn new<S: Slice + ?Sized>(input: &'a S, start: usize, end: usize) -> Self {
        Self { bytes: input.as_ref(), text: input.as_text(), start, end }
    }

    /// Group number `index + 1`, from the slots that a `CaptureProgram` filled.
    #[inline(always)]
    pub fn of_slots<S: Slice + ?Sized>(
        input: &'a S,
        slots: &[usize],
        index: usize,
        base: usize,
    ) -> Self {
        match slots.get(2 * index..) {
            Some(&[start, end, ..]) if start.min(end) > 0 => {
                Self::new(input, base + start - 1, base + end - 1)
            }
            _ => Self::new(input, ABSENT, ABSENT),
        }
    }

    /// Itself if it took part, and else the part of its input between two offsets.
    #[inline(always)]
    #[must_use]
    pub fn or(self, start: usize, end: usize) -> Self {
        if self.start == ABSENT { Self { start, end, ..self } } else { self }
    }

    /// Its bytes.
    #[inline(always)]
    pub fn bytes(self) -> Option<&'a [u8]> {
        self.bytes.get(self.start..self.end)
    }

    #[inline(always)]
    fn text(self) -> Option<&'a str> {
        match self.text {
            Some(text) => text.get(self.start..self.end),
            None => vector::text(self.bytes, self.start, self.end),
        }
    }

    /// Converts it to the type of a field.
    #[inline(always)]
    pub fn to<T: Field<'a, V, E>, V, E>(self) -> Result<T, Option<E>> {
        T::convert(self)
    }

    /// Converts it with a function. The error is `None` if it is not what the function takes.
    #[inline(always)]
    pub fn with<A: Field<'a, V, X>, V, X, T, E>(
        self,
        convert: impl FnOnce(A) -> Result<T, E>,
    ) -> Result<T, Option<E>> {
        convert(A::convert(self).map_err(|_| None)?).map_err(Some)
    }

    /// [`Self::with`], for a function that takes text.
    #[inline(always)]
    pub fn with_text<T, E>(
        self,
        convert: impl FnOnce(&'a str) -> Result<T, E>,
    ) -> Result<T, Option<E>> {
        self.with(convert)
    }

    /// Converts it if it took part.
    #[inline(always)]
    pub fn optional<T, E>(
        self,
        convert: impl FnOnce(Self) -> Result<T, E>,
    ) -> Result<Option<T>, E> {
        if self.start == ABSENT { Ok(None) } else { convert(self).map(Some) }
    }
}

/// The type of a field. `Via` tells the cases apart, and `E` is why it may not convert. Both are
/// always inferred.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from text",
    note = "a field is `&str`, `&[u8]`, a type that implements `FromStr`, or an `Option` of one",
    note = "for any other, put `#[regular(with = function)]` on the field"
)]
pub trait Field<'a, Via, E>: Sized {
    /// The error is `None` if the group is not UTF-8.
    fn convert(group: Group<'a>) -> Result<Self, Option<E>>;
}

impl<'a: 'b, 'b> Field<'a, &'static str, Infallible> for &'b str {
    #[inline(always)]
    fn convert(group: Group<'a>) -> Result<Self, Option<Infallible>> {
        group.text().ok_or(None)
    }
}

impl<'a: 'b, 'b> Field<'a, u8, Infallible> for &'b [u8] {
    #[inline(always)]
    fn convert(group: Group<'a>) -> Result<Self, Option<Infallible>> {
        group.bytes().ok_or(None)
    }
}

impl<T: FromStr> Field<'_, (), T::Err> for T {
    #[inline(always)]
    fn convert(group: Group<'_>) -> Result<Self, Option<T::Err>> {
        // The name finds a `bool` behind an alias or a type parameter too, and costs nothing.
        let is_flag = size_of::<T>() == 1 && core::any::type_name::<T>() == "bool";
        group.with_text(|text| match text {
            "0" if is_flag => "false".parse(),
            "1" if is_flag => "true".parse(),
            _ => text.parse(),
        })
    }
}

impl<'a, T: Field<'a, Via, E>, Via, E> Field<'a, (Via,), E> for Option<T> {
    #[inline(always)]
    fn convert(group: Group<'a>) -> Result<Self, Option<E>> {
        group.optional(T::convert)
    }
}

/// Makes the most of an error, whatever its type. Where one of its own methods does not apply, a
/// call on a reference to it falls back on that of [`Words`], and then of [`AnyError`].
pub struct Examine<E>(pub E);

impl Examine<Option<ParseIntError>> {
    /// Why it failed, if that can be kept without a heap.
    #[inline(always)]
    pub fn reason(&self) -> Reason {
        self.0.as_ref().map_or(Reason::NotText, |error| match error.kind() {
            IntErrorKind::PosOverflow => Reason::TooLarge,
            IntErrorKind::NegOverflow => Reason::TooSmall,
            IntErrorKind::Zero => Reason::Zero,
            _ => Reason::NotInteger,
        })
    }
}

/// An error that is just words.
pub trait Words {
    /// Those words.
    fn reason(&self) -> Reason;
}

impl Words for Examine<Option<&'static str>> {
    #[inline(always)]
    fn reason(&self) -> Reason {
        self.0.map_or(Reason::NotText, Reason::Said)
    }
}

impl<E: fmt::Display> Examine<Option<E>> {
    /// Writes why it failed, after a colon.
    pub fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_ref().map_or(Ok(()), |error| write!(f, ": {error}"))
    }
}

/// What is known of every error.
pub trait AnyError {
    /// As for the errors that [`Examine`] knows.
    fn reason(&self) -> Reason;

    /// Writes nothing.
    fn show(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl<E> AnyError for &Examine<Option<E>> {
    #[inline(always)]
    fn reason(&self) -> Reason {
        if self.0.is_some() { Reason::Unknown } else { Reason::NotText }
    }
}
