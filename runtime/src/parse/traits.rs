//! What `#[derive(Parse)]` implements.

use super::depth::DEPTH;
use super::error::ParseError;
use super::fault::Fault;
use super::prefix::{Refusals, Terminator};
use crate::lexer::program::LexerProgram;
use crate::portable::haystack::{Haystack, Slice};
use crate::portable::target::VECTOR;

/// A type that is read from text or bytes which live for `'a`. `#[derive(Parse)]` implements it,
/// and gives the type a function `parse` of its own. Generic code and `parse_prefix` need the trait,
/// which `use regular_dfa::Parse` imports with the derive.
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

    /// Reads the longest prefix that is in the language, and gives its value with the rest of the input.
    /// Anchors, word boundaries and look-around see that rest.
    ///
    /// # Errors
    ///
    /// [`ParseError`] if no prefix is in the language, or a field of the longest does not convert.
    ///
    /// ```
    /// use regular_dfa::Parse;
    ///
    /// #[derive(Parse, Debug, PartialEq)]
    /// #[regular(regex("([0-9]+)px"))]
    /// struct Width(u32);
    ///
    /// assert_eq!(Width::parse_prefix("12px solid"), Ok((Width(12), " solid")));
    /// assert!(Width::parse_prefix("12p").unwrap_err().ended_early());
    /// ```
    #[cfg_attr(optimised, inline(always))]
    fn parse_prefix<H: Haystack<V> + ?Sized, V>(
        input: &'a H,
    ) -> Result<(Self, &'a H::Slice), ParseError> {
        const { Self::__REFUSALS.check_prefix(H::Slice::IS_TEXT) };
        let input = input.as_haystack();
        match if VECTOR { Self::read_prefix(input) } else { Self::read_prefix(input.as_ref()) } {
            Ok((value, end)) => Ok((value, input.part(end, input.as_ref().len()))),
            Err(fault) => Err(Self::explain(fault, fault.text(input.as_ref()))),
        }
    }

    /// The automaton of the language.
    #[doc(hidden)]
    const __PREFIXES: &'static LexerProgram;

    /// Where taking the longest prefix would give wrong values.
    #[doc(hidden)]
    const __REFUSALS: Refusals;

    /// The option `terminator`.
    #[doc(hidden)]
    const __TERMINATOR: Option<Terminator>;

    /// Inlined, so that a caller keeps only the parts of the error that it uses.
    #[doc(hidden)]
    #[cfg_attr(optimised, inline(always))]
    fn parse_slice<S: Slice + ?Sized>(input: &'a S) -> Result<Self, ParseError> {
        // A small target has one copy of the parser for text and bytes.
        match if VECTOR { Self::read(input, DEPTH) } else { Self::read(input.as_ref(), DEPTH) } {
            Ok(value) => Ok(value),
            Err(fault) => Err(Self::explain(fault, fault.text(input.as_ref()))),
        }
    }

    /// The parser. So many levels of other values may lie inside this one.
    #[doc(hidden)]
    fn read<S: Slice + ?Sized>(input: &'a S, levels: u8) -> Result<Self, Fault>;

    /// The value of the longest prefix, and its length. A type whose looks see past that has one of its own.
    #[doc(hidden)]
    #[cfg_attr(optimised, inline(always))]
    fn read_prefix<S: Slice + ?Sized>(input: &'a S) -> Result<(Self, usize), Fault> {
        // Without a prefix, the whole input has the error.
        let end =
            Self::__PREFIXES.prefix(input.as_ref()).map_or(input.as_ref().len(), |(_, end)| end);
        Ok((Self::read(input.part(0, end), DEPTH)?, end))
    }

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
