//! Compile errors, and the tokens that they stand on.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use regular_dfa_automata::support::gather::Gather;

pub type Result<T> = std::result::Result<T, Failure>;

/// A run of tokens. Stable Rust cannot join spans, but does for the ends of a macro call.
#[derive(Clone, Copy)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

/// Independent mistakes. One that only follows from another has none.
#[derive(Default)]
pub struct Failure(Vec<(Place, String)>);

impl Place {
    pub fn to(self, end: Self) -> Self {
        Self { first: self.first, last: end.last }
    }

    pub fn fail(self, message: impl Display) -> Failure {
        Failure(vec![(self, message.to_string())])
    }

    /// Puts an error of the pipeline here.
    pub fn blame<T>(self, result: regular_dfa_automata::Result<T>) -> Result<T> {
        match result {
            Ok(value) => Ok(value),
            Err(error) => Err(self.fail(error)),
        }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { first: span, last: span }
    }
}

impl From<syn::Error> for Failure {
    fn from(error: syn::Error) -> Self {
        Place::from(error.span()).fail(error)
    }
}

impl Failure {
    /// Keeps the mistakes of a result, so that work can go on to find others.
    pub fn keep<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(mut failure) => {
                self.0.append(&mut failure.0);
                None
            }
        }
    }

    pub fn add(&mut self, place: Place, message: impl Display) {
        self.0.push((place, message.to_string()));
    }

    /// The mistakes inside a named language, at the place that uses it.
    pub fn through(self, name: &str, place: Place) -> Self {
        let name = name.replace(' ', "");
        Self(self.0.iter().map_vec(|(_, message)| (place, format!("in `{name}!()`: {message}"))))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Fails if any mistake has been kept.
    pub fn check(&mut self) -> Result<()> {
        if self.is_empty() { Ok(()) } else { Err(std::mem::take(self)) }
    }

    /// The errors as items. An expression needs a value after them, or an editor reports that too.
    pub fn into_tokens(self) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (place, message) in self.0 {
            let mut call = quote_spanned!(place.first=> __core::compile_error!);
            call.extend(quote_spanned!(place.last=> { #message }));
            // A path at the user's tokens is read in the user's edition, and 2015 has no `::core`.
            // After a `use`, the compiler would report the errors last to first.
            tokens.extend(quote!(const _: () = { extern crate core as __core; #call };));
        }
        tokens
    }
}

/// All the values, or else the mistakes of all the results.
pub fn all<T>(results: impl Iterator<Item = Result<T>>) -> Result<Vec<T>> {
    let (mut failure, mut values, mut count) = (Failure::default(), Vec::new(), 0);
    for result in results {
        if let Some(value) = failure.keep(result) {
            values.push(value);
        }
        count += 1;
    }
    if values.len() == count { Ok(values) } else { Err(failure) }
}
