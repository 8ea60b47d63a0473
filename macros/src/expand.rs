//! The function-like macros.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::{Context, matchers::search};
use regular_dfa_syntax::read::regex::class_names;
use regular_dfa_syntax::write::expression::to_regex;
use regular_dfa_syntax::write::{Style, Syntax, dot};

use crate::emit;
use crate::evaluate::Evaluator;
use crate::failure::{Failure, Result};
use crate::input::{self, Binding, Source};
use crate::options::Options;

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
}

impl Macro {
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::Dfa | Self::Nfa => &["alphabet", "max_states", "max_bytes"],
            Self::Search => &["alphabet", "max_states", "max_bytes", "longest"],
            Self::ToRegex => &["alphabet", "max_states", "syntax"],
            _ => &["alphabet", "max_states"],
        }
    }

    /// For an assertion: its claim, and the operator whose result must be empty.
    fn claim(self) -> Option<(&'static str, Operator)> {
        match self {
            Self::Equivalent => {
                Some(("the languages are not equivalent", Operator::SymmetricDifference))
            }
            Self::Subset => {
                Some(("the left language is not a subset of the right", Operator::Difference))
            }
            Self::Disjoint => Some(("the languages are not disjoint", Operator::Intersection)),
            _ => None,
        }
    }
}

struct Input {
    bindings: Vec<Binding>,
    left: Source,
    /// Only an assertion has one.
    right: Option<Source>,
    options: Options,
}

pub fn expand(kind: Macro, tokens: TokenStream) -> TokenStream {
    let mut tokens = tokens.into_iter();
    let root: TokenStream = tokens.next().into_iter().collect();
    let input = parse(kind, tokens.collect()).map_err(Failure::from);
    input.and_then(|input| run(kind, &root, &input)).unwrap_or_else(Failure::into_tokens)
}

fn parse(kind: Macro, tokens: TokenStream) -> syn::Result<Input> {
    input::parse(tokens, |stream| {
        let (bindings, left) = (input::bindings(stream)?, input::language(stream)?);
        let mut right = None;
        if kind.claim().is_some() {
            if !input::eat(stream, ',') {
                return Err(stream.error("expected a comma and a second language"));
            }
            right = Some(input::language(stream)?);
        }
        let mut options = Options::default();
        options.parse_rest(stream, kind.options())?;
        Ok(Input { bindings, left, right, options })
    })
}

fn run(kind: Macro, root: &TokenStream, input: &Input) -> Result<TokenStream> {
    let Input { bindings, left, right, options } = input;
    let mut evaluator = Evaluator::new(options.context(if kind == Macro::Nfa {
        Caller::NfaMacro
    } else {
        Caller::Macro
    }));
    evaluator.bind(bindings)?;
    let (language, place) = (evaluator.language(left)?, left.place);
    if let (Some((claim, operator)), Some(right)) = (kind.claim(), right) {
        let (other, place) = (evaluator.language(right)?, place.to(right.place));
        return match place.blame(language.witness(operator, &other, &mut evaluator.cx))? {
            Some(witness) => {
                Err(place
                    .fail(format_args!("{claim}: {witness}\nnote: no counterexample is shorter")))
            }
            None => Ok(evaluator.items),
        };
    }
    let Evaluator { ref mut cx, items, .. } = evaluator;
    let table = |emit: fn(&TokenStream, &Image) -> TokenStream,
                 image: regular_dfa_automata::Result<Image>| {
        let image = place.blame(image)?;
        options.check_size(image.table_bytes()).map(|()| emit(root, &image))
    };
    let text = |text: String| quote!(#text);
    let minimal = |cx: &mut Context| place.blame(language.minimal(cx));
    let value = match kind {
        Macro::Dfa => table(emit::dfa, matchers::dfa::image(minimal(cx)?, Plan::Best, cx))?,
        Macro::Nfa => table(emit::nfa, matchers::nfa::image(&language, cx))?,
        Macro::Search => {
            let search = place.blame(search::build(&language, options.longest, cx))?;
            table(emit::searcher, matchers::search::image(&search, Plan::Best))?
        }
        Macro::ToRegex => {
            let style =
                Style { syntax: options.syntax.unwrap_or(Syntax::Regex), names: &class_names() };
            text(place.blame(to_regex(&language, style, cx))?)
        }
        _ => text(dot::dot(&place.blame(minimal(cx)?.to_nfa(cx))?, &class_names())),
    };
    // A bare literal can go where a block cannot, such as into `concat!`.
    Ok(if items.is_empty() { value } else { quote!({ #items #value }) })
}
