//! The macros that take a language: matchers, proofs and printers.

use proc_macro2::TokenStream;
use quote::quote;
use regular_dfa_automata::algebra::cuts::{Cuts, Part, cuts};
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::{self, search};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};
use regular_dfa_syntax::read::regex::class_names;
use regular_dfa_syntax::write::expression::to_regex;
use regular_dfa_syntax::write::{Style, Syntax, dot};

use crate::evaluate::{Bare, Evaluator};
use crate::expand::{emit, longest};
use crate::failure::{self, Failure, Place, Result};
use crate::parse::call::{Call, Macro};
use crate::parse::imports::Imports;
use crate::parse::options::Options;
use crate::parse::{self, Binding, Source};

impl Macro {
    fn options(self) -> &'static [&'static str] {
        match self {
            Self::Dfa | Self::Nfa => {
                &["alphabet", "max_states", "max_bytes", "possessive", "as_written"]
            }
            Self::Search => {
                &["alphabet", "max_states", "max_bytes", "longest", "possessive", "as_written"]
            }
            Self::ToRegex => &["alphabet", "max_states", "syntax", "possessive", "as_written"],
            _ => &["alphabet", "max_states", "possessive", "as_written"],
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

    /// What stands beside the errors of a call, so that its uses report no more.
    fn placeholder(self, root: &TokenStream) -> Option<TokenStream> {
        let empty = &Image::default();
        match self {
            Self::Dfa => Some(emit::dfa(root, empty)),
            Self::Nfa => Some(emit::nfa(root, empty)),
            Self::Search => Some(emit::searcher(root, empty, true)),
            Self::ToRegex | Self::ToDot => Some(quote!("")),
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
        match call.kind.placeholder(&root) {
            Some(placeholder) => quote!({ #errors #placeholder }),
            None => errors,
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
    let bare = if kind == Macro::Search { Bare::PlainText } else { Bare::Textbook };
    let mut evaluator =
        Evaluator::new(root, options.context(kind.caller()), bare, &imports, &call.definitions);
    let value = evaluator.within(bindings, options.alphabet.as_ref(), |evaluator| {
        let languages = failure::all(sources.iter().map(|source| evaluator.language(source)))?;
        value(kind, root, &languages, options, place, &mut evaluator.cx)
    })?;
    let items = evaluator.dependencies;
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
    let checked = |image: regular_dfa_automata::Result<Image>| {
        place.blame(image).and_then(|own| options.check_size(own.table_bytes()).map(|()| own))
    };
    Ok(Some(match kind {
        Macro::Dfa => {
            let image =
                language.minimal(cx).and_then(|dfa| matchers::dfa::image(dfa, Plan::Best, cx));
            emit::dfa(root, &checked(image)?)
        }
        Macro::Nfa => emit::nfa(root, &checked(matchers::nfa::image(language, cx))?),
        Macro::Search => {
            if language.pattern().is_none() && !options.longest {
                let help = "write the language as one regex; if the longest match is meant, add the option `longest`";
                longest::check(
                    language,
                    place,
                    "only a lone regex is matched leftmost-first",
                    help,
                    cx,
                )?;
            }
            let image = checked(searcher(language, options, cx))?;
            emit::searcher(
                root,
                &image,
                place.blame(cuts(language, Part::Match, cx))? == Cuts::Nothing,
            )
        }
        _ => {
            let text = place.blame(printed(kind, language, options, cx))?;
            quote!(#text)
        }
    }))
}

fn searcher(
    language: &Language,
    options: &Options,
    cx: &mut Context,
) -> regular_dfa_automata::Result<Image> {
    let mut image = search::image(&search::build(language, options.longest, cx)?, Plan::Best)?;
    search::shrink(&mut image, options.most_bytes(), language, options.longest, cx);
    Ok(image)
}

fn printed(
    kind: Macro,
    language: &Language,
    options: &Options,
    cx: &mut Context,
) -> regular_dfa_automata::Result<String> {
    let (syntax, names) = (options.syntax.unwrap_or(Syntax::Regex), &class_names());
    match kind {
        Macro::ToRegex => to_regex(language, Style { syntax, names }, cx),
        _ => language.minimal(cx).and_then(|dfa| dfa.to_nfa(cx)).map(|nfa| dot::dot(&nfa, names)),
    }
}
