//! The procedural macros of `regular-dfa`. Depend on that crate, which wraps and documents them.
//!
//! Each function-like macro gets the path of the user's `regular-dfa` as its first token. `parse` reads
//! the tokens, `evaluate` turns what they say into languages, and `expand` writes the result. Each of
//! those imports only the ones before it. Only this file needs the compiler, so the rest can be fuzzed.

#![forbid(unsafe_code)]

mod evaluate;
mod expand;
mod failure;
mod items;
mod parse;

use parse::call::Macro;
use proc_macro::TokenStream;

macro_rules! entry_points {
    ($($name:ident => $kind:ident,)*) => {$(
        #[doc(hidden)]
        #[proc_macro]
        pub fn $name(input: TokenStream) -> TokenStream {
            expand::start(Macro::$kind, input.into()).into()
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
    expand::resume(input.into()).into()
}

/// The expansion is an `impl` block with `lex` and `classify`.
#[proc_macro_derive(Lexer, attributes(regular))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    expand::start(Macro::Lexer, input.into()).into()
}

/// The expansion is an `impl` block with `parse`, and the traits that go with it.
#[proc_macro_derive(Parse, attributes(regular))]
pub fn derive_parse(input: TokenStream) -> TokenStream {
    expand::start(Macro::Parse, input.into()).into()
}
