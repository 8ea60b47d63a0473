//! Seeing through a type alias, for the checks of a field that only the compiler can finish.

use core::marker::PhantomData;

use super::number::Integer;

/// Tells a constant whether `T` is a number, whatever it is called. The compiler takes the `FAMILY` of this type where
/// that has one, and else the one of [`NoNumber`].
pub struct Alias<T>(PhantomData<T>);

impl<T: Number> Alias<T> {
    /// The first letter of the primitive type's name.
    pub const FAMILY: u8 = T::FAMILY;
}

/// An integer or a float.
pub trait Number {
    /// The first letter of the primitive type's name.
    const FAMILY: u8;
}

impl<T: Integer> Number for T {
    const FAMILY: u8 = if T::IS_SIGNED { b'i' } else { b'u' };
}

impl Number for f32 {
    const FAMILY: u8 = b'f';
}

impl Number for f64 {
    const FAMILY: u8 = b'f';
}

/// For the [`Alias`] of any other type.
pub trait NoNumber {
    /// No letter.
    const FAMILY: u8 = 0;
}

impl<T> NoNumber for Alias<T> {}
