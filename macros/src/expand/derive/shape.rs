//! What the spelling of a field's type tells: an `Option`, a list, and what is inside.
//!
//! A macro sees only how a type is spelt, so an alias is none of these.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use regular_dfa_automata::support::gather::Gather;

use super::tokens::{flattened, list};
use crate::parse::{joined, until_comma};

pub struct Shape {
    pub is_optional: bool,
    /// The type without that `Option`.
    pub kind: TokenStream,
    /// If that is spelt like a list.
    pub list: Option<List>,
}

pub struct List {
    /// The `N` of `[T; N]` or `Vec<T, N>`.
    pub length: Option<TokenStream>,
    pub is_array: bool,
    pub has_optional_items: bool,
    /// The type of an item, without that `Option`.
    pub item: TokenStream,
}

impl Shape {
    pub fn of(kind: &TokenStream) -> Self {
        let (is_optional, kind) = without_option(kind);
        Self { is_optional, list: List::of(&kind), kind }
    }
}

impl List {
    fn of(kind: &TokenStream) -> Option<Self> {
        let (item, length, is_array) = match &flattened(kind.clone())[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
                let tokens = group.stream().into_iter().gather();
                let (item, length) =
                    tokens.split_at(tokens.iter().position(|own| own.to_string() == ";")?);
                (joined(item), Some(joined(&length[1..])), true)
            }
            _ => {
                let mut arguments = arguments(kind, "Vec")?.into_iter();
                (arguments.next()?, arguments.next(), false)
            }
        };
        let (has_optional_items, item) = without_option(&item);
        Some(Self { length, is_array, has_optional_items, item })
    }
}

/// The path of a type, and the tokens after it.
pub fn split_path(kind: &TokenStream) -> (Vec<TokenTree>, Vec<TokenTree>) {
    let mut path = flattened(kind.clone());
    let in_path =
        |token: &TokenTree| matches!(token, TokenTree::Ident(_)) || token.to_string() == ":";
    let rest = path.split_off(path.iter().count_while(|token| in_path(token)));
    // As in `Vec::<u8>`.
    while path.pop_if(|token| matches!(token, TokenTree::Punct(_))).is_some() {}
    (path, rest)
}

/// The name of a type without its modules and its arguments. A reference has none.
pub fn name(kind: &TokenStream) -> String {
    split_path(kind).0.last().map(TokenTree::to_string).unwrap_or_default()
}

/// The arguments of a type, if it has this name.
fn arguments(kind: &TokenStream, wanted: &str) -> Option<Vec<TokenStream>> {
    let [open, inside @ .., _] = &split_path(kind).1[..] else { return None };
    let is_wanted = open.to_string() == "<" && name(kind) == wanted;
    is_wanted.then(|| list(joined(inside), |stream| until_comma(stream, true)).ok())?
}

fn without_option(kind: &TokenStream) -> (bool, TokenStream) {
    match arguments(kind, "Option").as_deref() {
        Some([inner]) => (true, inner.clone()),
        _ => (false, kind.clone()),
    }
}
