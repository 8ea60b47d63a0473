//! The procedural macros of `regular-dfa`. Depend on that crate, which wraps and documents them.
//!
//! Each function-like macro gets the path of the user's `regular-dfa` as its first token. Input is
//! parsed (`input`), turned into languages (`evaluate`), and expanded by the macro's own file
//! (`expand`, `regex`, `named`, `derive`). Only this file needs the compiler, so the rest can be
//! fuzzed.

#![forbid(unsafe_code)]

mod call;
mod derive;
mod emit;
mod evaluate;
mod expand;
mod failure;
mod input;
mod named;
mod regex;

use call::Macro;
use proc_macro::TokenStream;

macro_rules! entry_points {
    ($($name:ident => $kind:ident,)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            call::start(Macro::$kind, input.into()).into()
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
    regex => Regex,
    regex_set => RegexSet,
    language => Language,
}

#[doc(hidden)]
#[proc_macro]
pub fn resume(input: TokenStream) -> TokenStream {
    call::resume(input.into()).into()
}

/// The expansion is an `impl` block with `lex` and `classify`.
#[proc_macro_derive(Lexer, attributes(regular))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    call::start(Macro::Lexer, input.into()).into()
}

/// The expansion is an `impl` block with `parse`, and the traits that go with it.
#[proc_macro_derive(Parse, attributes(regular))]
pub fn derive_parse(input: TokenStream) -> TokenStream {
    call::start(Macro::Parse, input.into()).into()
}
