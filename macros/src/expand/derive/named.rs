//! The option `named`: a macro with the name of the type, which hands on its language.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::models::symbols::Unit;

use regular_dfa_automata::support::limits::PATTERN_LENGTH;

use super::attributes::{Written, WrittenRule};
use super::item::Item;
use super::tokens::replaced;
use crate::failure::{Place, Result};
use crate::parse::definition::pack;
use crate::parse::include::manifest_folder;
use crate::parse::text::frozen;
use crate::parse::{self, Import};

/// The packed definition of a type. `definitions` are those of `imports`.
pub fn packed(
    item: &Item,
    written: &Written,
    imports: &[Import],
    definitions: &[TokenTree],
) -> Result<TokenStream> {
    let mut rules = Vec::new();
    for rule @ WrittenRule { tokens, .. } in written.rules() {
        if !written.is_never(rule) {
            rules.push(quote!(__type { #tokens }));
        }
    }
    if rules.is_empty() {
        rules.push(quote!(textbook("∅")));
    }
    let alphabet = written.options.alphabet.iter().map(|text| match text.unit {
        Unit::Text => Literal::string(&text.pattern()),
        Unit::Bytes => Literal::byte_string(&text.bytes),
    });
    let lets = &written.lets;
    let possessive = written.options.possessive.then(|| quote!(, possessive));
    let body = frozen(quote!(#lets #(#rules)|* #(, alphabet = #alphabet)* #possessive))?;
    let (place, mut used) = (Place::from(item.name.span()), Vec::new());
    for import in parse::parse(body.clone(), parse::definition)?.imports() {
        let index = imports.iter().position(|known| known.name == import.name);
        let unknown = || place.fail(format_args!("`{}` is not a named language", import.name));
        used.push(index.and_then(|index| definitions.get(index)).ok_or_else(unknown)?.clone());
    }
    let packed = pack(&manifest_folder().to_string_lossy(), &used, &body);
    place.blame(PATTERN_LENGTH.check(packed.to_string().len() / 4))?;
    Ok(packed)
}

/// For each variant that takes the language of its field, an item which tells what to do if that has
/// none. The compiler's own error says only that it cannot find a macro.
pub fn assertions(item: &Item, written: &Written, root: &TokenStream) -> TokenStream {
    let implied = item.variants.iter().zip(&written.variants).filter(|own| own.1.is_implied);
    let kinds = implied.map(|own| &own.0.fields[0].kind).filter(|kind| !item.generics.are_in(kind));
    // The lifetimes of the item are not in scope there.
    let kinds = kinds.map(|kind| {
        replaced(kind, &|_, [before, _]| {
            before.filter(|own| own.to_string() == "'").map(|_| quote!(static))
        })
    });
    quote!(#(const _: () = #root::__private::parse::assert_named::<#kinds>();)*)
}
