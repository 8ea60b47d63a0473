//! From a group to the value of a field.
//!
//! A macro sees only how a type is spelt, so the compiler picks the conversion. A derive calls
//! [`Choose::way`] on six references to a [`Kind`], and the implementation with the most references
//! whose bounds hold is taken. The error of each way is `None` if the group is not UTF-8.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;
use core::num::ParseIntError;
use core::str::FromStr;

use super::error::ParseError;
use super::fault::{Examine, Fault, Known, Reason};
use super::group::Group;
use super::number::Integer;
use super::traits::{Named, Parse};

/// The type of a field, or of an item of a list.
pub struct Kind<'a, T>(pub PhantomData<(&'a (), T)>);

/// Picks the conversion for a [`Kind`].
pub trait Choose {
    /// [`Decimal`], [`Nested`], [`Opaque`] or [`Plain`].
    type Way: Default;

    /// That conversion.
    #[inline(always)]
    fn way(&self) -> Self::Way {
        Self::Way::default()
    }
}

impl<T: Integer> Choose for &&&&&Kind<'_, T> {
    type Way = Way<Decimal, T>;
}

impl<'a, T: Named + Parse<'a>> Choose for &&&&Kind<'a, T> {
    type Way = Way<Nested, T>;
}

impl<'a, T: Parse<'a> + FromStr<Err = ParseError>> Choose for &&&Kind<'a, T> {
    type Way = Way<Opaque, T>;
}

impl<T: FromStr> Choose for &&Kind<'_, T> {
    type Way = Way<Plain, T>;
}

impl<'a, T: Parse<'a>> Choose for &Kind<'a, T> {
    type Way = Way<Nested, T>;
}

impl<T> Choose for Kind<'_, T> {
    type Way = Way<Plain, T>;
}

/// A conversion to `T`.
pub struct Way<How, T>(PhantomData<(How, T)>);
/// For an integer.
pub enum Decimal {}
/// For a type that is parsed itself.
pub enum Nested {}
/// For one that is neither `named` nor borrows. Its errors are those of its `FromStr`, but its levels count.
pub enum Opaque {}
/// For any [`Field`].
pub enum Plain {}

impl<How, T> Default for Way<How, T> {
    #[inline(always)]
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<T: Integer> Way<Decimal, T> {
    /// As `FromStr` would.
    #[cfg_attr(optimised, inline(always))]
    pub fn convert(self, group: Group<'_>, _: u8) -> Result<T, Option<ParseIntError>> {
        group.integer::<T, 10>()
    }
}

impl<T> Way<Plain, T> {
    /// As the type says.
    #[cfg_attr(optimised, inline(always))]
    pub fn convert<'a, V, E>(self, group: Group<'a>, _: u8) -> Result<T, Option<E>>
    where
        T: Field<'a, V, E>,
    {
        T::convert(group)
    }
}

/// Parses a group, which is one of the `levels` that are left.
#[inline(always)]
fn read<'a, T: Parse<'a>>(group: Group<'a>, levels: u8) -> Result<T, Inner<'a, T>> {
    let bytes = group.bytes();
    let result = match (levels.checked_sub(1), group.known_text()) {
        (None, _) => Err(Fault::new(0, 0, Reason::TooDeep)),
        (Some(levels), Some(text)) => T::read(text, levels),
        (Some(levels), None) => T::read(bytes, levels),
    };
    result.map_err(|fault| Inner { fault, bytes, kind: PhantomData })
}

impl<'a, T: Parse<'a>> Way<Opaque, T> {
    /// Parses the group.
    #[inline(always)]
    pub fn convert(self, group: Group<'a>, levels: u8) -> Result<T, Option<Whole<'a, T>>> {
        group.text().ok_or(None)?;
        read(group, levels).map_err(|inner| Some(Whole(inner)))
    }
}

impl<'a, T: Parse<'a>> Way<Nested, T> {
    /// Parses the group.
    #[inline(always)]
    pub fn convert(self, group: Group<'a>, levels: u8) -> Result<T, Option<Inner<'a, T>>> {
        read(group, levels).map_err(Some)
    }

    /// The error for a fault inside the type.
    #[inline(always)]
    pub fn explain(self, fault: Fault, text: &[u8]) -> Option<ParseError> {
        Some(T::explain(fault, text))
    }
}

/// What the ways but [`Nested`] have in place of its `explain`.
pub trait Flat: Sized {
    /// There is no type inside.
    #[inline(always)]
    fn explain(self, _: Fault, _: &[u8]) -> Option<ParseError> {
        None
    }
}

impl<How, T> Flat for Way<How, T> {}

/// Why a nested type gave no value.
pub struct Inner<'a, T> {
    fault: Fault,
    bytes: &'a [u8],
    kind: PhantomData<T>,
}

impl<'a, T: Parse<'a>> Inner<'a, T> {
    /// The error that the type's own `parse` gives.
    #[inline(always)]
    pub(crate) fn error(&self) -> ParseError {
        T::explain(self.fault, self.fault.text(self.bytes))
    }
}

impl<T> Known for Examine<Inner<'_, T>> {
    #[inline(always)]
    fn fault(&self, group: Group<'_>) -> Fault {
        let unknown = Fault::new(0, 0, Reason::Unknown);
        self.0.as_ref().map_or(unknown, |inner| inner.fault).inside(group)
    }
}

/// The same, where the error stands on the whole group.
pub struct Whole<'a, T>(pub(crate) Inner<'a, T>);

impl<T> Known for Examine<Whole<'_, T>> {
    #[inline(always)]
    fn fault(&self, group: Group<'_>) -> Fault {
        let reason =
            self.0.as_ref().map_or(Reason::NotText, |own| own.0.fault.reason.without_field());
        Fault::of(group, reason)
    }
}

impl<'a, T: Parse<'a>> fmt::Display for Whole<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.error().fmt(f)
    }
}

impl<'a> Group<'a> {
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
}

/// The type of a field. `Via` tells the cases apart, and `E` is why it may not convert. Both are
/// always inferred.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be made from text",
    note = "a field is `&str`, `&[u8]`, a type that implements `FromStr` or `Parse`, or an `Option` or a list of one",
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
        Ok(group.bytes())
    }
}

impl<T: FromStr> Field<'_, (), T::Err> for T {
    #[cfg_attr(optimised, inline(always))]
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
        match group.is_absent() {
            true => Ok(None),
            false => T::convert(group)
                .map(Some)
                .or_else(|error| group.is_empty().then_some(None).ok_or(error)),
        }
    }
}
