//! One call of a macro, and which file expands it.
//!
//! A call that uses named languages takes two rounds: see `named`.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::support::gather::Gather;

use crate::input::Import;
use crate::{derive, expand, named, regex};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Macro {
    Dfa,
    Nfa,
    Search,
    ToRegex,
    ToDot,
    Equivalent,
    Subset,
    Disjoint,
    Regex,
    RegexSet,
    Language,
    Lexer,
    Parse,
}

impl Macro {
    /// In the order of their numbers.
    pub const ALL: [Self; 13] = [
        Self::Dfa,
        Self::Nfa,
        Self::Search,
        Self::ToRegex,
        Self::ToDot,
        Self::Equivalent,
        Self::Subset,
        Self::Disjoint,
        Self::Regex,
        Self::RegexSet,
        Self::Language,
        Self::Lexer,
        Self::Parse,
    ];
}

pub struct Call {
    pub kind: Macro,
    /// All that the macro was given.
    tokens: TokenStream,
    /// In the second round, the definition of each named language that it uses.
    pub definitions: Vec<TokenTree>,
}

impl Call {
    /// Of a function-like macro: the path of the user's `regular-dfa`, and the user's tokens.
    pub fn split(&self) -> (TokenStream, TokenStream) {
        let mut tokens = self.tokens.clone().into_iter();
        (tokens.next().into_iter().collect(), tokens.collect())
    }

    /// Of a derive.
    pub fn item(&self) -> TokenStream {
        self.tokens.clone()
    }

    /// The expansion of the first round, if there have to be two.
    pub fn fetch(&self, imports: &[Import], root: &TokenStream) -> Option<TokenStream> {
        let (first, others) = imports.split_first().filter(|_| self.definitions.is_empty())?;
        let (first, others) = (&first.path, others.iter().map(|import| &import.path));
        let (kind, tokens) = (Literal::usize_unsuffixed(self.kind as usize), &self.tokens);
        Some(quote!(#first! { @fetch [#([#others])* [#root::__private::resume]] [] #kind #tokens }))
    }

    fn expand(&self) -> TokenStream {
        match self.kind {
            Macro::Regex | Macro::RegexSet => regex::expand(self),
            Macro::Language => named::expand(self),
            Macro::Lexer | Macro::Parse => derive::expand(self),
            _ => expand::expand(self),
        }
    }
}

pub fn start(kind: Macro, tokens: TokenStream) -> TokenStream {
    Call { kind, tokens, definitions: Vec::new() }.expand()
}

/// The second round: `@fetch [] [DEFINITIONS] KIND TOKENS`.
pub fn resume(tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter().skip(3);
    let (definitions, kind) =
        (tokens.next(), tokens.next().and_then(|kind| kind.to_string().parse().ok()));
    match (definitions, kind.and_then(|kind: usize| Macro::ALL.get(kind))) {
        (Some(TokenTree::Group(definitions)), Some(&kind)) => Call {
            kind,
            definitions: definitions.stream().into_iter().gather(),
            tokens: tokens.collect(),
        }
        .expand(),
        _ => quote!(::core::compile_error! { "this macro is for the expansions of `language!`" }),
    }
}
