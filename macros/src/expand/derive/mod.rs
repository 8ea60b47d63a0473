//! `#[derive(Lexer)]` and `#[derive(Parse)]`.
//!
//! Both read an `item`, turn its attributes into `rules`, pair fields with groups in a `binding`,
//! check their `fit`, and emit tables or `code`. Every name that an expansion binds starts with `__`,
//! since a constant of the user's with the same name would turn the binding into a pattern.

mod attributes;
mod binding;
mod code;
mod doubts;
mod fields;
mod fit;
mod item;
mod lexer;
mod parse;
mod rules;
mod scalar;

use proc_macro2::TokenStream;
use quote::quote;

use crate::evaluate::Evaluator;
use crate::failure::Failure;
use crate::parse::call::{Call, Macro};
use attributes::Written;
use item::Item;

/// What both derives work from.
struct Derive {
    item: Item,
    written: Written,
    /// The path of the user's `regular-dfa`.
    root: TokenStream,
    evaluator: Evaluator,
    /// The mistakes so far. Beside them stand methods that do nothing, so that callers report no more.
    failure: Failure,
}

pub fn expand(call: &Call) -> TokenStream {
    let item = match Item::parse(call.item()) {
        Ok(item) => item,
        Err(error) => return Failure::from(error).into_tokens(),
    };
    let is_lexer = call.kind == Macro::Lexer;
    let mut failure = Failure::default();
    if is_lexer && !item.is_enum {
        failure.add(item.name.span().into(), "`Lexer` is derived on an enum\nhelp: to read a struct from a whole input, derive `Parse`");
        return failure.into_tokens();
    }
    let written = Written::parse(&item, is_lexer, &mut failure);
    let (root, imports) =
        (written.options.root.clone().unwrap_or_else(|| quote!(::regular_dfa)), written.imports());
    if let Some(first_round) = call.fetch(&imports, &root) {
        return first_round;
    }
    let evaluator = Evaluator::new(&root, written.context(is_lexer), &imports, &call.definitions);
    let mut derive = Derive { item, written, root, evaluator, failure };
    let impls = if is_lexer { lexer::expand(&mut derive) } else { parse::expand(&mut derive) };
    // A mistake may be what a warning is about, and is to be reported once.
    let errors = derive.failure.into_tokens();
    if !errors.is_empty() {
        derive.evaluator.warnings = TokenStream::new();
    }
    let items = derive.evaluator.into_items();
    quote!(#errors #items #impls)
}
