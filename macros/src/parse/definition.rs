//! The input of `language!`, and the form in which a definition travels to its uses.
//!
//! A packed definition is `{ "FOLDER" [DEFINITIONS] TOKENS }`. It holds those that it uses, so they
//! need not be in scope where it is used, and the text of each file that it includes. That of a
//! definition with a mistake is `{}`.

use std::path::PathBuf;

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};
use regular_dfa_automata::support::gather::Gather;
use syn::parse::ParseStream;
use syn::{Error, LitStr, Token};

use super::{Definition, definition, eat, joined, parse};
use crate::failure::{Failure, Result};

/// A definition where it is used.
pub struct Unpacked {
    pub definition: Definition,
    /// The packed definitions that it uses.
    pub definitions: Vec<TokenTree>,
    /// That of its crate.
    pub folder: PathBuf,
}

pub fn pack(folder: &str, definitions: &[TokenTree], body: &TokenStream) -> TokenStream {
    quote!({ #folder [#(#definitions)*] #body })
}

pub fn pack_mistake() -> TokenStream {
    quote!({})
}

/// `None` if that is no packed definition. A mistake that its `language!` has reported gives a failure
/// without an error, so that its uses say nothing more.
pub fn unpack(packed: &TokenTree) -> Option<Result<Unpacked>> {
    let TokenTree::Group(packed) = packed else { return None };
    let mut tokens = packed.stream().into_iter();
    let Some(folder) = tokens.next() else { return Some(Err(Failure::default())) };
    let folder = syn::parse2::<LitStr>(folder.into()).ok()?.value().into();
    let TokenTree::Group(definitions) = tokens.next()? else { return None };
    let definitions = definitions.stream().into_iter().gather();
    let definition = parse(joined(&tokens.gather()), definition).map_err(Failure::from);
    Some(definition.map(|definition| Unpacked { definition, definitions, folder }))
}

/// `ATTRIBUTES VISIBILITY NAME = BODY;`, with the `let` lines before it.
pub struct Line {
    pub lets: TokenStream,
    pub attributes: TokenStream,
    pub visibility: TokenStream,
    pub name: Ident,
    pub body: TokenStream,
}

pub fn lines(stream: ParseStream<'_>) -> syn::Result<Vec<Line>> {
    let (mut lets, mut lines) = (TokenStream::new(), Vec::new());
    let until_semicolon = || {
        let mut tokens = TokenStream::new();
        while !stream.is_empty() && !eat(stream, ';') {
            tokens.append(stream.parse::<TokenTree>()?);
        }
        Ok::<_, Error>(tokens)
    };
    while !stream.is_empty() {
        if stream.peek(Token![let]) {
            let binding = until_semicolon()?;
            lets.extend(quote!(#binding;));
            continue;
        }
        let (mut attributes, mut visibility) = (TokenStream::new(), TokenStream::new());
        while stream.peek(Token![#]) {
            attributes.append(stream.parse::<TokenTree>()?);
            attributes.append(stream.parse::<TokenTree>()?);
        }
        while !stream.is_empty()
            && !stream.peek2(Token![=])
            && visibility.clone().into_iter().count() < 2
        {
            visibility.append(stream.parse::<TokenTree>()?);
        }
        let name = stream.parse().ok().filter(|_| eat(stream, '='));
        let name = name.ok_or_else(|| {
            stream.error("expected a definition, such as `pub(crate) digit = regex(\"[0-9]\");`")
        })?;
        lines.push(Line {
            lets: lets.clone(),
            attributes,
            visibility,
            name,
            body: until_semicolon()?,
        });
    }
    Ok(lines)
}

/// The attributes that have one of these names, and the others.
pub fn split_attributes(attributes: &TokenStream, names: &[&str]) -> (TokenStream, TokenStream) {
    let (mut chosen, mut others) = (TokenStream::new(), TokenStream::new());
    for token in attributes.clone() {
        if let TokenTree::Group(group) = &token {
            let name =
                group.stream().into_iter().next().map(|name| name.to_string()).unwrap_or_default();
            if names.contains(&name.as_str()) { &mut chosen } else { &mut others }
                .extend(quote!(# #token));
        }
    }
    (chosen, others)
}
