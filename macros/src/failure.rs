//! A compile error, and the tokens that it stands on.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;

pub type Result<T> = std::result::Result<T, Failure>;

/// A run of tokens. Stable Rust cannot join spans, but does for the ends of a macro call.
#[derive(Clone, Copy)]
pub struct Place {
    pub first: Span,
    pub last: Span,
}

pub struct Failure {
    place: Place,
    message: String,
}

impl Place {
    pub fn to(self, end: Self) -> Self {
        Self { first: self.first, last: end.last }
    }

    pub fn fail(self, message: impl Display) -> Failure {
        Failure { place: self, message: message.to_string() }
    }

    /// Puts an error of the pipeline here.
    pub fn blame<T>(self, result: regular_dfa_automata::Result<T>) -> Result<T> {
        result.map_err(|error| self.fail(error))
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
    /// The error as a macro call. As an expression it has every type, so no second error follows.
    pub fn into_tokens(self) -> TokenStream {
        let message = self.message;
        let mut tokens = quote_spanned!(self.place.first=> ::core::compile_error!);
        tokens.extend(quote_spanned!(self.place.last=> { #message }));
        tokens
    }
}
