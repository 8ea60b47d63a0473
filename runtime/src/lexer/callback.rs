//! What a rule's callback can return.

use core::marker::PhantomData;

use crate::parse::field::{Inner, Whole};
use crate::parse::{Parse, ParseError};

/// Returned by a callback to pass over its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// Returned by a callback that gives a value or passes over its token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Filter<T> {
    /// The variant, with this value.
    Emit(T),
    /// No item.
    Skip,
}

/// Like [`Filter`], for a callback that can also fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FilterResult<T, E> {
    /// The variant, with this value.
    Emit(T),
    /// No item.
    Skip,
    /// An error item over the token.
    Error(E),
}

/// What becomes of a token. `None` passes over it, and an error of `None` is the lexer's usual one.
pub type Outcome<T, E> = Option<Result<T, Option<E>>>;

/// What a callback returns for a value `T`, in a lexer whose error is `E`.
#[diagnostic::on_unimplemented(
    message = "a callback cannot return `{Self}` here",
    note = "return the variant's value or any `{T}`, bare or in an `Option`, a `Result`, a `Filter` or a `FilterResult`",
    note = "without fields, `bool` and `Skip` will do too; an error must convert into `{E}`"
)]
pub trait Verdict<T, E> {
    /// What it says.
    fn outcome(self) -> Outcome<T, E>;
}

macro_rules! verdicts {
    ($([$($parameter:tt)*] $type:ty => $value:ty, |$this:ident| $item:expr;)*) => {$(
        impl<E, $($parameter)*> Verdict<$value, E> for $type {
            #[inline(always)]
            fn outcome(self) -> Outcome<$value, E> {
                let $this = self;
                $item
            }
        }
    )*};
}

verdicts! {
    [T] T => T, |value| Some(Ok(value));
    [T] Option<T> => T, |value| Some(value.ok_or(None));
    [T, X: Into<E>] Result<T, X> => T, |result| Some(result.map_err(|error| Some(error.into())));
    [] bool => (), |is_token| Some(is_token.then_some(()).ok_or(None));
    [] Skip => (), |_skip| None;
    [X: Into<E>] Result<Skip, X> => (), |result| result.err().map(|error| Err(Some(error.into())));
    [T] Filter<T> => T, |filter| match filter {
        Filter::Emit(value) => Some(Ok(value)),
        Filter::Skip => None,
    };
    [T, X: Into<E>] FilterResult<T, X> => T, |filter| match filter {
        FilterResult::Emit(value) => Some(Ok(value)),
        FilterResult::Skip => None,
        FilterResult::Error(error) => Some(Err(Some(error.into()))),
    };
}

/// Runs a callback. Its bound tells a closure the type of its argument.
#[inline(always)]
pub fn call<L, V>(tokens: &mut L, callback: impl FnOnce(&mut L) -> V) -> V {
    callback(tokens)
}

/// What a variant's callback returned. The variant's fields are `T`, and the lexer's error is `E`.
///
/// The compiler tries this type's `item` before that of [`AnyToken`], so a type that is still open, as
/// that of `Filter::Skip`, is taken for the fields.
pub struct Returned<V, T, Token, E>(pub V, pub PhantomData<(T, Token, E)>);

impl<V: Verdict<T, E>, T, Token, E> Returned<V, T, Token, E> {
    /// For the fields of the variant.
    #[inline(always)]
    pub fn item(self, variant: impl FnOnce(T) -> Token) -> Outcome<Token, E> {
        self.0.outcome().map(|result| result.map(variant))
    }
}

/// For a callback that returns a whole token.
pub trait AnyToken<V, T, Token, E> {
    /// It has no use for the variant.
    fn item(self, variant: impl FnOnce(T) -> Token) -> Outcome<Token, E>
    where
        V: Verdict<Token, E>;
}

impl<V, T, Token, E> AnyToken<V, T, Token, E> for Returned<V, T, Token, E> {
    #[inline(always)]
    fn item(self, _: impl FnOnce(T) -> Token) -> Outcome<Token, E>
    where
        V: Verdict<Token, E>,
    {
        self.0.outcome()
    }
}

/// What the callback of a `skip` returns, in a lexer whose error is `E`.
#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of one whose error converts into `{E}`"
)]
pub trait Skipped<E>: Sized {
    /// It gives an item only if it fails.
    #[inline(always)]
    fn outcome<Token>(self) -> Outcome<Token, E> {
        None
    }
}

impl<E> Skipped<E> for () {}
impl<E> Skipped<E> for Skip {}

impl<T: Skipped<E>, X: Into<E>, E> Skipped<E> for Result<T, X> {
    #[inline(always)]
    fn outcome<Token>(self) -> Outcome<Token, E> {
        self.map_or_else(|error| Some(Err(Some(error.into()))), T::outcome)
    }
}

/// Turns the error of a field into a lexer's own error `E`, if that has a `From` for it. The compiler
/// tries this type's `into_error`, then that of [`NestedCause`], and last that of [`AnyCause`].
pub struct Cause<X, E>(pub Option<X>, pub PhantomData<E>);

impl<X, E: From<X>> Cause<X, E> {
    /// The lexer's error.
    #[inline(always)]
    pub fn into_error(self) -> Option<E> {
        self.0.map(E::from)
    }
}

/// For a field whose type is parsed itself.
pub trait NestedCause<E> {
    /// The lexer's error.
    fn into_error(self) -> Option<E>;
}

impl<'a, T: Parse<'a>, E: From<ParseError>> NestedCause<E> for Cause<Inner<'a, T>, E> {
    #[inline(always)]
    fn into_error(self) -> Option<E> {
        self.0.map(|inner| inner.error().into())
    }
}

impl<'a, T: Parse<'a>, E: From<ParseError>> NestedCause<E> for Cause<Whole<'a, T>, E> {
    #[inline(always)]
    fn into_error(self) -> Option<E> {
        self.0.map(|whole| whole.0.error().into())
    }
}

/// What any [`Cause`] can do.
pub trait AnyCause<E>: Sized {
    /// There is none but the usual one.
    #[inline(always)]
    fn into_error(self) -> Option<E> {
        None
    }
}

impl<X, E> AnyCause<E> for &Cause<X, E> {}
