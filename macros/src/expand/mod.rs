//! What each macro expands to.

mod derive;
mod emit;
mod language;
mod longest;
mod named;
mod regex;

use proc_macro2::TokenStream;
use quote::quote;

use crate::parse::call::{Call, Macro};

pub fn start(kind: Macro, tokens: TokenStream) -> TokenStream {
    expand(&Call::first_round(kind, tokens))
}

pub fn resume(tokens: TokenStream) -> TokenStream {
    match Call::second_round(tokens) {
        Some(call) => expand(&call),
        None => {
            quote!(::core::compile_error! { "this macro is for the expansions of `language!`" })
        }
    }
}

fn expand(call: &Call) -> TokenStream {
    match call.kind {
        Macro::Regex | Macro::RegexSet => regex::expand(call),
        Macro::Language => named::expand(call),
        Macro::Lexer | Macro::Parse => derive::expand(call),
        _ => language::expand(call),
    }
}
