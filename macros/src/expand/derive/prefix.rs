//! Reading the value of a parsed type from the start of a longer input, as `parse_prefix` and a stream do.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::algebra::cuts::{Cuts, Part, cuts};
use regular_dfa_automata::algebra::laziness::is_cut_short;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::parse::prefix::looking;
use regular_dfa_automata::{Context, Language};

use crate::expand::longest::WITHOUT_LAZY;

const CUTS: &str = "this type can end inside a character, so `parse_prefix` takes bytes and no text; pass `text.as_bytes()`";
const BLIND: &str = "without `terminator`, a stream cannot show anchors, word boundaries and look-around the text around a value; \
                     give the type a `terminator`, take those out of its pattern, or derive `Lexer` and read tokens";

#[derive(Default)]
pub struct Prefixes {
    /// If a look can see past the end of a value: the image of a lexer whose first token is the longest prefix.
    pub image: Option<Image>,
    /// For each rule, whether it is that of any token of this lexer.
    wins: Vec<bool>,
    /// Why no longest prefix can be taken.
    mistake: Option<String>,
    cuts: bool,
    has_outer_looks: bool,
}

impl Prefixes {
    /// Few types read a prefix, so this takes nothing from the budget of work, and what fails here fails only their calls.
    pub fn new(languages: &[Language], cx: &Context) -> Self {
        Self::of(languages, &mut cx.beside()).unwrap_or_else(|error| Self {
            mistake: Some(format!("cannot take the longest prefix of this type: {error}")),
            ..Self::default()
        })
    }

    fn of(languages: &[Language], cx: &mut Context) -> regular_dfa_automata::Result<Self> {
        let (mut this, mut looks_ahead) = (Self::default(), false);
        for language in languages {
            this.cuts |= cuts(language, Part::Prefix, cx)? == Cuts::Characters;
            if language.has_looks() {
                let nfa = language.written(cx)?;
                looks_ahead |= nfa.looks_past(false);
                this.has_outer_looks |= looks_ahead || nfa.looks_past(true);
            }
            if is_cut_short(language, cx) {
                this.mistake = Some(format!(
                    "this takes the longest prefix, so a lazy repetition of the type would run to the last place where it can end; {WITHOUT_LAZY}"
                ));
            }
        }
        if looks_ahead {
            let (image, wins) = looking(languages, Plan::Best, cx)?;
            (this.image, this.wins) = (Some(image), wins);
        }
        Ok(this)
    }

    /// Whether a rule has a prefix that depends on the text after it.
    pub fn wins(&self, rule: usize) -> bool {
        self.wins.get(rule) == Some(&true)
    }

    /// An expression for the runtime's `Refusals`.
    pub fn refusals(&self, root: &TokenStream) -> TokenStream {
        let mistake = self.mistake.as_deref();
        let [prefix, of_text, stream] =
            [mistake, self.cuts.then_some(CUTS), mistake.or(self.has_outer_looks.then_some(BLIND))]
                .map(|refusal| refusal.map_or(quote!(None), |text| quote!(Some(#text))));
        quote!(#root::__private::parse::prefix::Refusals {
            prefix: ::core::option::Option::#prefix,
            prefix_of_text: ::core::option::Option::#of_text,
            stream: ::core::option::Option::#stream,
        })
    }
}
