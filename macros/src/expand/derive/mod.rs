//! `#[derive(Lexer)]` and `#[derive(Parse)]`.
//!
//! Both read an `item`, turn its `attributes` into `rules`, pair fields with groups in a `binding`, and
//! check their `fit`: that each attribute can `suit` its group, and each value is what was `meant`. They
//! then emit the automaton as tables or `code`, what finds the `groups`, and what makes `values` of those.
//! Every name that an expansion binds starts with `__`, since a constant of the user's with the same name
//! would turn the binding into a pattern.

mod aliases;
mod attributes;
mod binding;
mod checker;
mod code;
mod explain;
mod fit;
mod generics;
mod groups;
mod item;
mod lexer;
mod meant;
mod named;
mod parse;
mod prefix;
mod reading;
mod recursion;
mod rules;
mod run;
mod scalar;
mod scan;
mod shape;
mod suit;
mod terminator;
mod tokens;
mod values;

use proc_macro2::TokenStream;
use quote::quote;

use crate::evaluate::{Bare, Evaluator};
use crate::expand::named::export;
use crate::failure::Failure;
use crate::parse::call::{Call, Macro};
use crate::parse::definition::pack_mistake;
use crate::parse::options::Options;
use attributes::Written;
use item::Item;
use tokens::substitute;

/// What both derives work from.
struct Derive {
    item: Item,
    written: Written,
    /// The path of the user's `regular-dfa`.
    root: TokenStream,
    evaluator: Evaluator,
    /// The mistakes so far. Beside them stand methods that do nothing, so that callers report no more.
    failure: Failure,
    /// Items that check what only the compiler knows.
    assertions: TokenStream,
}

pub fn expand(call: &Call) -> TokenStream {
    let mut item = match Item::parse(call.item()) {
        Ok(item) => item,
        Err(error) => return Failure::from(error).into_tokens(),
    };
    let is_lexer = call.kind == Macro::Lexer;
    let mut failure = Failure::default();
    if is_lexer && !item.is_enum {
        failure.add(item.name.span().into(), "`Lexer` is derived on an enum\nhelp: to read a struct from a whole input, derive `Parse`");
        return failure.into_tokens();
    }
    let mut written = Written::parse(&item, is_lexer, &mut failure);
    failure.keep(specialize(&mut item, &mut written.options).map_err(Failure::from));
    let root = written.options.root.clone().unwrap_or_else(|| quote!(::regular_dfa));
    let (mut imports, mut definitions) = (written.imports(), call.definitions.clone());
    // The compiler would wait for ever for a name that this very expansion makes.
    let own = imports.iter().position(|import| written.options.named && item.name == import.name);
    let own = own.map(|index| imports.remove(index));
    if let Some(first_round) = call.fetch(&imports, &root) {
        let assertions = named::assertions(&item, &written, &root);
        return quote!(#first_round #assertions);
    }
    if let Some(own) = own {
        failure.add(item.name.span().into(), format_args!("`{}` uses its own language, and no finite automaton can nest without a bound\nhelp: take the inner text as a `&str`, and parse it in your own code", item.name));
        imports.push(own);
        definitions.extend(pack_mistake());
    }
    let evaluator =
        Evaluator::new(&root, written.context(is_lexer), Bare::PlainText, &imports, &definitions);
    let assertions = TokenStream::new();
    let mut derive = Derive { item, written, root, evaluator, failure, assertions };
    let mut impls = if is_lexer { lexer::expand(&mut derive) } else { parse::expand(&mut derive) };
    let Derive { item, written, evaluator, mut failure, assertions, .. } = derive;
    if written.options.named {
        let packed =
            failure.check().and_then(|()| named::packed(&item, &written, &imports, &definitions));
        let packed = failure.keep(packed).unwrap_or_else(pack_mistake);
        let export = export(&item.name, &item.visibility, &quote!(#[doc(hidden)]), &packed);
        // A public type may stand in a function, where its macro should not.
        impls.extend(quote!(#[allow(non_local_definitions)] #export));
    }
    let (errors, items) = (failure.into_tokens(), evaluator.dependencies);
    quote!(#errors #items #assertions #impls)
}

/// Applies the options `lifetime` and `type`.
fn specialize(item: &mut Item, options: &mut Options) -> syn::Result<()> {
    options.lifetime.iter().try_for_each(|lifetime| item.generics.choose_input(lifetime))?;
    for (name, kind) in &options.types {
        let kind = item.generics.fix(name, kind)?;
        for variant in &mut item.variants {
            for field in &mut variant.fields {
                substitute(&mut field.kind, name, &kind);
            }
        }
        for other in options.extras.iter_mut().chain(&mut options.error) {
            substitute(other, name, &kind);
        }
    }
    Ok(())
}
