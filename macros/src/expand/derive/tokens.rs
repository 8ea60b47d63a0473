//! Small tools for the tokens of an item.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use regular_dfa_automata::support::gather::Gather;
use syn::Result;
use syn::parse::{ParseStream, Parser};

use crate::parse::eat;

/// Without the invisible brackets around a `$type:ty` of the user's macro.
pub fn flattened(tokens: TokenStream) -> Vec<TokenTree> {
    let flat = |token: TokenTree| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            flattened(group.stream())
        }
        token => vec![token],
    };
    tokens.into_iter().flat_map(flat).gather()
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
    let one = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let mut copy = Group::new(group.delimiter(), replaced(&group.stream(), replace));
            copy.set_span(group.span());
            TokenTree::from(copy).into()
        }
        _ => replace(token, [index.wrapping_sub(1), index + 1].map(|at| tokens.get(at)))
            .unwrap_or_else(|| token.clone().into()),
    };
    tokens.iter().enumerate().map(one).collect()
}
