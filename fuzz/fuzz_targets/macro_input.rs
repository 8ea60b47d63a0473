//! The first byte picks the macro, and the rest is its input.

#![no_main]

#[path = "../../macros/src/evaluate.rs"]
mod evaluate;
#[path = "../../macros/src/expand/mod.rs"]
mod expand;
#[path = "../../macros/src/failure.rs"]
mod failure;
#[path = "../../macros/src/items.rs"]
mod items;
#[path = "../../macros/src/parse/mod.rs"]
mod parse;

use parse::call::Macro;
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|input: &str| {
    // `file` and `include_str!` would read whatever path the fuzzer made up, and `max_states` lifts the bound on time.
    let Some((kind, text)) =
        input.split_at_checked(1).filter(|_| !input.contains("file") && !input.contains("include"))
    else {
        return;
    };
    let Some(tokens) = text.parse::<TokenStream>().ok().filter(|_| !text.contains("max_states"))
    else {
        return;
    };
    let expand = |tokens: TokenStream| match Macro::ALL.get(usize::from(kind.as_bytes()[0] % 16)) {
        Some(&kind @ (Macro::Lexer | Macro::Parse)) => expand::start(kind, tokens),
        Some(&kind) => expand::start(kind, quote::quote!(root #tokens)),
        None => expand::resume(tokens),
    };
    // Builds must be reproducible.
    assert_eq!(expand(tokens.clone()).to_string(), expand(tokens).to_string());
});
