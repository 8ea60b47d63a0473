//! Small tools for the tokens of an item.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::support::gather::Gather;
use syn::Result;
use syn::parse::{ParseStream, Parser};

use crate::parse::eat;

/// Without the invisible brackets around a `$type:ty` of the user's macro.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let mut flat = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                flat.append(&mut flattened(group.stream()));
            }
            token => flat.push(token),
        }
    }
    flat
}

/// Items with commas between them.
pub fn list<T>(tokens: TokenStream, item: impl Fn(ParseStream<'_>) -> Result<T>) -> Result<Vec<T>> {
    let all = |stream: ParseStream<'_>| {
        let mut items = Vec::new();
        while !stream.is_empty() {
            items.push(item(stream)?);
            eat(stream, ',');
        }
        Ok(items)
    };
    all.parse2(tokens)
}

/// Whether any token passes a test.
pub fn mentions(tokens: &TokenStream, test: &dyn Fn(&str) -> bool) -> bool {
    tokens.clone().into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(&group.stream(), test),
        token => test(&token.to_string()),
    })
}

/// Gives what is to stand for a token, if not itself. It also sees the tokens on both sides.
type Replace<'a> = &'a dyn Fn(&TokenTree, [Option<&TokenTree>; 2]) -> Option<TokenStream>;

pub fn replaced(tokens: &TokenStream, replace: Replace<'_>) -> TokenStream {
    let tokens = tokens.clone().into_iter().gather();
    let copies = (0..tokens.len()).map_vec(|index| match &tokens[index] {
        TokenTree::Group(group) => {
            let mut copy = Group::new(group.delimiter(), replaced(&group.stream(), replace));
            copy.set_span(group.span());
            TokenTree::from(copy).into()
        }
        token => replace(token, [tokens.get(index.wrapping_sub(1)), tokens.get(index + 1)])
            .unwrap_or_else(|| token.clone().into()),
    });
    quote!(#(#copies)*)
}

/// Puts a type in place of each mention of a parameter.
pub fn substitute(tokens: &mut TokenStream, parameter: &Ident, kind: &TokenStream) {
    *tokens = replaced(tokens, &|token, _| {
        matches!(token, TokenTree::Ident(own) if own == parameter).then(|| kind.clone())
    });
}
