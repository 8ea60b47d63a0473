//! The macros that take a language: matchers, proofs and printers.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::{self, search};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};
use regular_dfa_syntax::read::regex::class_names;
use regular_dfa_syntax::write::expression::to_regex;
use regular_dfa_syntax::write::{Style, Syntax, dot};

use crate::evaluate::Evaluator;
use crate::expand::emit;
use crate::failure::{self, Failure, Place, Result};
use crate::parse::call::{Call, Macro};
use crate::parse::imports::Imports;
use crate::parse::options::Options;
use crate::parse::{self, Binding, Source};

impl Macro {
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::Dfa | Self::Nfa => &["alphabet", "max_states", "max_bytes", "possessive"],
            Self::Search => {
                &["alphabet", "max_states", "max_bytes", "longest", "in_context", "possessive"]
            }
            Self::ToRegex => &["alphabet", "max_states", "syntax", "possessive"],
            _ => &["alphabet", "max_states", "possessive"],
        }
    }

    fn caller(self) -> Caller {
        match self {
            Self::Dfa => Caller::Macro,
            Self::Nfa => Caller::NfaMacro,
            Self::Search => Caller::Search,
            _ => Caller::OtherMacro,
        }
    }

    /// For a matcher: the expression of an image.
    fn emitter(self) -> Option<fn(&TokenStream, &Image) -> TokenStream> {
        match self {
            Self::Dfa => Some(emit::dfa),
            Self::Nfa => Some(emit::nfa),
            Self::Search => Some(emit::searcher),
            _ => None,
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
    /// An assertion has two.
    sources: Vec<Source>,
    options: Options,
}

pub fn expand(call: &Call) -> TokenStream {
    let (root, tokens) = call.split();
    let expansion =
        parse(call.kind, tokens).map_err(Failure::from).and_then(|input| run(call, &root, &input));
    expansion.unwrap_or_else(|failure| {
        let errors = failure.into_tokens();
        match call.kind.emitter().map(|emit| emit(&root, &Image::default())) {
            Some(placeholder) => quote!({ #errors #placeholder }),
            None if call.kind.claim().is_some() => errors,
            None => quote!({ #errors "" }),
        }
    })
}

fn parse(kind: Macro, tokens: TokenStream) -> syn::Result<Input> {
    parse::parse(tokens, |stream| {
        let (bindings, mut sources) = (parse::bindings(stream)?, vec![parse::language(stream)?]);
        if kind.claim().is_some() {
            if !parse::eat(stream, ',') {
                return Err(stream.error("expected a comma and a second language"));
            }
            sources.push(parse::language(stream)?);
        }
        let mut options = Options::default();
        options.parse_rest(stream, kind.options())?;
        Ok(Input { bindings, sources, options })
    })
}

fn run(
    call: &Call,
    root: &TokenStream,
    Input { bindings, sources, options }: &Input,
) -> Result<TokenStream> {
    let imports = Imports::of(bindings, &sources.iter().gather());
    if let Some(first_round) = call.fetch(&imports, root) {
        return Ok(first_round);
    }
    let (kind, place) = (call.kind, sources[0].place.to(sources[sources.len() - 1].place));
    let mut evaluator =
        Evaluator::new(root, options.context(kind.caller()), &imports, &call.definitions);
    // A warning would make a block of a literal, which can go into `concat!`.
    evaluator.is_quiet = matches!(kind, Macro::ToRegex | Macro::ToDot);
    let value = evaluator.within(bindings, options.alphabet.as_ref(), |evaluator| {
        let languages = failure::all(sources.iter().map(|source| evaluator.language(source)))?;
        if kind == Macro::Search && languages[0].pattern().is_none() {
            evaluator.seen.lazy &= !options.longest;
            evaluator.doubt_rule(&languages[0], place);
        } else if kind == Macro::Search {
            evaluator.doubt_calls(place);
        }
        value(kind, root, &languages, options, place, &mut evaluator.cx)
    })?;
    let items = evaluator.into_items();
    Ok(match value {
        None => items,
        Some(value) if items.is_empty() => value,
        Some(value) => quote!({ #items #value }),
    })
}

/// The expression that the macro stands for. An assertion has none.
fn value(
    kind: Macro,
    root: &TokenStream,
    languages: &[Language],
    options: &Options,
    place: Place,
    cx: &mut Context,
) -> Result<Option<TokenStream>> {
    let language = &languages[0];
    if let Some((claim, operator)) = kind.claim() {
        return match place.blame(language.witness(operator, &languages[1], cx))? {
            Some(witness) => {
                Err(place
                    .fail(format_args!("{claim}: {witness}\nnote: no counterexample is shorter")))
            }
            None => Ok(None),
        };
    }
    if let Some(emit) = kind.emitter() {
        let image = place.blame(match kind {
            Macro::Dfa => {
                language.minimal(cx).and_then(|dfa| matchers::dfa::image(dfa, Plan::Best, cx))
            }
            Macro::Nfa => matchers::nfa::image(language, cx),
            _ => search::build(language, options.longest, cx)
                .and_then(|search| search::image(&search, Plan::Best))
                .map(|mut image| {
                    search::shrink(&mut image, options.most_bytes(), language, options.longest, cx);
                    image
                }),
        })?;
        return options.check_size(image.table_bytes()).map(|()| Some(emit(root, &image)));
    }
    let (syntax, names) = (options.syntax.unwrap_or(Syntax::Regex), &class_names());
    let text = place.blame(match kind {
        Macro::ToRegex => to_regex(language, Style { syntax, names }, cx),
        _ => language.minimal(cx).and_then(|dfa| dfa.to_nfa(cx)).map(|nfa| dot::dot(&nfa, names)),
    })?;
    Ok(Some(quote!(#text)))
}
