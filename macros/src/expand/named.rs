//! `language!`, which makes a macro that hands a definition on. `parse::call` tells why.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::PATTERN_LENGTH;

use crate::evaluate::{Bare, Evaluator};
use crate::failure::{Failure, Place, Result};
use crate::parse::call::Call;
use crate::parse::definition::{Line, lines, pack, pack_mistake, split_attributes};
use crate::parse::include::manifest_folder;
use crate::parse::options::Options;
use crate::parse::text::frozen;
use crate::parse::{self, Definition};

pub fn expand(call: &Call) -> TokenStream {
    let (root, tokens) = call.split();
    match parse::parse(tokens, lines).as_deref() {
        Ok([line]) if split_attributes(&line.attributes, &["cfg"]).0.is_empty() => {
            define(call, &root, line)
        }
        // Each gets a call of its own, in which those before it are names like any other.
        Ok(lines) => {
            let one = |Line { lets, attributes, visibility, name, body }: &Line| {
                let (conditions, others) = split_attributes(attributes, &["cfg"]);
                quote!(#conditions #root::__private::language! { #root #lets #others #visibility #name = #body; })
            };
            let calls = lines.iter().map_vec(one);
            quote!(#(#calls)*)
        }
        Err(error) => Failure::from(error.clone()).into_tokens(),
    }
}

fn define(call: &Call, root: &TokenStream, line: &Line) -> TokenStream {
    let Line { lets, attributes, visibility, name, body } = line;
    let (folder, definitions) =
        (manifest_folder().to_string_lossy().into_owned(), &call.definitions);
    let definition = parse::parse(quote!(#lets #body), parse::definition);
    if let Some(first_round) =
        definition.as_ref().ok().and_then(|definition| call.fetch(&definition.imports(), root))
    {
        return first_round;
    }
    let packed = definition.map_err(Failure::from).and_then(|definition| {
        let body = frozen(quote!(#lets #body))?;
        let packed = pack(&folder, definitions, &body);
        check(call, root, name, &definition, &packed).map(|items| (packed, items))
    });
    let (packed, items) = packed.unwrap_or_else(|failure| (pack_mistake(), failure.into_tokens()));
    let export = export(name, visibility, &quote!(#attributes #[doc(inline)]), &packed);
    quote!(#items #export)
}

/// The macro `name`, which hands on a packed definition.
pub fn export(
    name: &Ident,
    visibility: &TokenStream,
    attributes: &TokenStream,
    packed: &TokenStream,
) -> TokenStream {
    // Exported macros share one name space, at the root of their crate.
    let mut hasher = DefaultHasher::new();
    (packed.to_string(), format!("{:?}", name.span())).hash(&mut hasher);
    let inner = format_ident!("__regular_language_{:016x}", hasher.finish());
    let export = (visibility.to_string() == "pub").then(|| quote!(#[macro_export]));
    let (d, misuse) = (
        Punct::new('$', Spacing::Alone),
        format!("`{name}!()` names a language, and stands only inside the macros of regular-dfa"),
    );
    quote! {
        #[doc(hidden)]
        #export
        macro_rules! #inner {
            (@fetch [[#d(#d next:tt)*] #d(#d later:tt)*] [#d(#d found:tt)*] #d(#d call:tt)*) => {
                #d(#d next)*! { @fetch [#d(#d later)*] [#d(#d found)* #packed] #d(#d call)* }
            };
            (#d(#d other:tt)*) => { ::core::compile_error! { #misuse } };
        }
        #attributes
        #visibility use #inner as #name;
    }
}

fn check(
    call: &Call,
    root: &TokenStream,
    name: &Ident,
    definition: &Definition,
    packed: &TokenStream,
) -> Result<TokenStream> {
    Place::from(name.span()).blame(PATTERN_LENGTH.check(packed.to_string().len() / 4))?;
    let mut evaluator = Evaluator::new(
        root,
        Options::default().context(Caller::OtherMacro),
        Bare::PlainText,
        &definition.imports(),
        &call.definitions,
    );
    evaluator.definition(definition)?;
    Ok(evaluator.dependencies)
}
