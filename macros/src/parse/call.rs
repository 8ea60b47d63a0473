//! One call of a macro.
//!
//! A procedural macro sees only its own input, so a name from `language!` is a `macro_rules!` macro
//! that hands its definition on. A call that uses names takes two rounds. The first expands to a chain
//! of those macros, which ends in `resume! { @fetch [] [DEFINITIONS] KIND TOKENS }`.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::support::gather::Gather;

use super::{Import, joined};

macro_rules! kinds {
    ($($kind:ident)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Macro { $($kind),* }

        impl Macro {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// What it is called on the way to the second round.
            fn name(self) -> &'static str {
                match self { $(Self::$kind => stringify!($kind)),* }
            }
        }
    };
}

kinds!(Dfa Nfa Search ToRegex ToDot Equivalent Subset Disjoint Regex RegexSet Language Lexer Parse);

pub struct Call {
    pub kind: Macro,
    /// All that the macro was given.
    tokens: TokenStream,
    /// In the second round, the definition of each named language that it uses.
    pub definitions: Vec<TokenTree>,
}

impl Call {
    pub fn first_round(kind: Macro, tokens: TokenStream) -> Self {
        Self { kind, tokens, definitions: Vec::new() }
    }

    /// `None` if the tokens are not from a first round.
    pub fn second_round(tokens: TokenStream) -> Option<Self> {
        let [_, _, _, TokenTree::Group(definitions), name, tokens @ ..] =
            &tokens.into_iter().gather()[..]
        else {
            return None;
        };
        let name = name.to_string();
        let kind = *Macro::ALL.iter().find(|kind| kind.name() == name)?;
        Some(Self {
            kind,
            definitions: definitions.stream().into_iter().gather(),
            tokens: joined(tokens),
        })
    }

    /// Of a function-like macro: the path of the user's `regular-dfa`, and the user's tokens.
    pub fn split(&self) -> (TokenStream, TokenStream) {
        let tokens = self.tokens.clone().into_iter().gather();
        let (root, rest) = tokens.split_at(tokens.len().min(1));
        (joined(root), joined(rest))
    }

    /// Of a derive.
    pub fn item(&self) -> TokenStream {
        self.tokens.clone()
    }

    /// The expansion of the first round, if there have to be two.
    pub fn fetch(&self, imports: &[Import], root: &TokenStream) -> Option<TokenStream> {
        let (first, others) = imports.split_first().filter(|_| self.definitions.is_empty())?;
        let (first, others) = (&first.path, others.iter().map(|import| &import.path));
        let (kind, tokens) = (Ident::new(self.kind.name(), Span::call_site()), &self.tokens);
        Some(quote!(#first! { @fetch [#([#others])* [#root::__private::resume]] [] #kind #tokens }))
    }
}
