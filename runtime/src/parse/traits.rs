//! What `#[derive(Parse)]` implements.

use super::error::ParseError;
use super::fault::Fault;
use crate::portable::haystack::{Haystack, Slice};
use crate::portable::target::VECTOR;

/// A type that is read from text or bytes which live for `'a`. `#[derive(Parse)]` implements it,
/// and gives the type a function `parse` of its own, so only generic code needs the trait.
///
/// ```
/// use regular_dfa::Parse;
///
/// #[derive(Parse)]
/// #[regular(regex("([0-9]+)px"))]
/// struct Width(u32);
///
/// fn all<'a, T: Parse<'a>>(text: &'a str) -> Vec<T> {
///     text.split(' ').filter_map(|word| T::parse(word).ok()).collect()
/// }
/// assert_eq!(all::<Width>("3px 4em 5px").len(), 2);
/// ```
pub trait Parse<'a>: Sized {
    /// Judges the whole input, and converts its groups.
    ///
    /// # Errors
    ///
    /// [`ParseError`] if the input is not in the language, or a field does not convert.
    #[inline(always)]
    fn parse<H: Haystack<V> + ?Sized, V>(input: &'a H) -> Result<Self, ParseError> {
        Self::parse_slice(input.as_haystack())
    }

    /// Inlined, so that a caller keeps only the parts of the error that it uses.
    #[doc(hidden)]
    #[inline(always)]
    fn parse_slice<S: Slice + ?Sized>(input: &'a S) -> Result<Self, ParseError> {
        // A small target has one copy of the parser for text and bytes.
        match if VECTOR { Self::read(input) } else { Self::read(input.as_ref()) } {
            Ok(value) => Ok(value),
            Err(fault) => Err(Self::explain(fault, fault.text(input.as_ref()))),
        }
    }

    /// The parser.
    #[doc(hidden)]
    fn read<S: Slice + ?Sized>(input: &'a S) -> Result<Self, Fault>;

    /// The error for a fault of `read`, given the part of the input that it speaks of.
    #[doc(hidden)]
    fn explain(fault: Fault, text: &[u8]) -> ParseError;
}

/// A type with the option `named`.
#[diagnostic::on_unimplemented(
    message = "this variant has no language, and `{Self}` has none to give it",
    note = "derive `Parse` on `{Self}` with `#[regular(named)]`, or give the variant a language, as in `#[regular(regex(\"[0-9]+\"))]`"
)]
pub trait Named {}

/// Fails the build unless a type is [`Named`].
pub const fn assert_named<T: Named>() {}
