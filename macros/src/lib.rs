//! The procedural macros of `regular-dfa`. Depend on that crate, which wraps and documents them.
//!
//! Each function-like macro gets the path of the user's `regular-dfa` as its first token. Input is
//! parsed (`input`, `automaton`), turned into languages (`evaluate`), and expanded (`expand`,
//! `derive`, `emit`). Only this file needs the compiler, so the rest can be fuzzed.

#![forbid(unsafe_code)]

mod automaton;
mod derive;
mod emit;
mod evaluate;
mod expand;
mod failure;
mod input;
mod options;

use expand::Macro;
use proc_macro::TokenStream;

macro_rules! entry_points {
    ($($name:ident => $kind:ident,)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            expand::expand(Macro::$kind, input.into()).into()
        }
    )*};
}

entry_points! {
    regular => Dfa,
    regular_nfa => Nfa,
    regular_search => Search,
    to_regex => ToRegex,
    to_dot => ToDot,
    assert_equivalent => Equivalent,
    assert_subset => Subset,
    assert_disjoint => Disjoint,
}

/// The expansion is an `impl` block with `lex` and `classify`.
#[proc_macro_derive(Lexer, attributes(regular))]
pub fn lexer(input: TokenStream) -> TokenStream {
    derive::lexer(input.into()).into()
}
