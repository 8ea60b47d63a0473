//! What a rule's callback can return.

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

/// What a callback returns for a variant whose fields are `T`, in a lexer whose error is `E`.
#[diagnostic::on_unimplemented(
    message = "a callback cannot return `{Self}` here",
    note = "return the variant's value `{T}`, or that in an `Option`, a `Result`, a `Filter` or a `FilterResult`",
    note = "without fields, `bool` and `Skip` will do too; an error must convert into `{E}`"
)]
pub trait Verdict<T, E> {
    /// `None` passes over the token.
    fn item(self) -> Option<Result<T, E>>;
}

macro_rules! verdicts {
    ($([$($parameter:tt)*] $type:ty => $value:ty, |$this:ident| $item:expr;)*) => {$(
        impl<E: Default, $($parameter)*> Verdict<$value, E> for $type {
            #[inline(always)]
            fn item(self) -> Option<Result<$value, E>> {
                let $this = self;
                $item
            }
        }
    )*};
}

verdicts! {
    [T] T => T, |value| Some(Ok(value));
    [T] Option<T> => T, |value| Some(value.ok_or_else(E::default));
    [T, X: Into<E>] Result<T, X> => T, |result| Some(result.map_err(X::into));
    [] bool => (), |is_token| Some(is_token.then_some(()).ok_or_else(E::default));
    [] Skip => (), |_skip| None;
    [X: Into<E>] Result<Skip, X> => (), |result| result.err().map(|error| Err(error.into()));
    [T] Filter<T> => T, |filter| match filter {
        Filter::Emit(value) => Some(Ok(value)),
        Filter::Skip => None,
    };
    [T, X: Into<E>] FilterResult<T, X> => T, |filter| match filter {
        FilterResult::Emit(value) => Some(Ok(value)),
        FilterResult::Skip => None,
        FilterResult::Error(error) => Some(Err(error.into())),
    };
}

/// Runs a callback. Its bound tells a closure the type of its argument.
#[inline(always)]
pub fn call<L, T, E, V: Verdict<T, E>>(
    tokens: &mut L,
    callback: impl FnOnce(&mut L) -> V,
) -> Option<Result<T, E>> {
    callback(tokens).item()
}

/// Turns the error of a field into a lexer's own error `E`: with `From` where there is one, and
/// else, through [`AnyCause`], into its default.
pub struct Cause<X, E>(pub Option<X>, pub core::marker::PhantomData<E>);

impl<X, E: Default + From<X>> Cause<X, E> {
    /// The lexer's error.
    #[inline(always)]
    pub fn into_error(self) -> E {
        self.0.map(E::from).unwrap_or_default()
    }
}

/// What any [`Cause`] can do.
pub trait AnyCause<E: Default>: Sized {
    /// The lexer's error.
    #[inline(always)]
    fn into_error(self) -> E {
        E::default()
    }
}

impl<X, E: Default> AnyCause<E> for Cause<X, E> {}
