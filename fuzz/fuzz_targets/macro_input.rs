//! The first byte picks the macro, and the rest is its input.

#![no_main]

#[path = "../../macros/src/automaton.rs"]
mod automaton;
#[path = "../../macros/src/derive.rs"]
mod derive;
#[path = "../../macros/src/emit.rs"]
mod emit;
#[path = "../../macros/src/evaluate.rs"]
mod evaluate;
#[path = "../../macros/src/expand.rs"]
mod expand;
#[path = "../../macros/src/failure.rs"]
mod failure;
#[path = "../../macros/src/input.rs"]
mod input;
#[path = "../../macros/src/options.rs"]
mod options;

use expand::Macro::{Dfa, Disjoint, Equivalent, Nfa, Search, Subset, ToDot, ToRegex};
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|input: &str| {
    // `file` would read whatever path the fuzzer made up, and `max_states` lifts the bound on time.
    let Some((kind, text)) = input.split_at_checked(1).filter(|_| !input.contains("file")) else {
        return;
    };
    let Some(tokens) = text.parse::<TokenStream>().ok().filter(|_| !text.contains("max_states"))
    else {
        return;
    };
    let macros = [Dfa, Nfa, Search, ToRegex, ToDot, Equivalent, Subset, Disjoint];
    let expansion = match macros.get(usize::from(kind.as_bytes()[0] % 16)) {
        Some(&kind) => expand::expand(kind, quote::quote!(root #tokens)),
        None => derive::lexer(tokens),
    };
    let is_error = |token: &proc_macro2::TokenTree| matches!(token, proc_macro2::TokenTree::Ident(name) if name == "compile_error");
    assert!(text.contains("compile_error") || expansion.into_iter().filter(is_error).count() <= 1);
});
