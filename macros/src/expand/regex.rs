//! `regex!` and `regex_set!`.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use regular_dfa_automata::algebra::cuts::{Cuts, Part, cuts};
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::search::{self, Engine};
use regular_dfa_automata::matchers::{captures, set};
use regular_dfa_automata::models::expr::Pattern;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Language};
use syn::Token;
use syn::parse::ParseStream;

use crate::evaluate::{Bare, Evaluator};
use crate::expand::emit;
use crate::failure::{self, Failure, Result};
use crate::parse::call::{Call, Macro};
use crate::parse::imports::Imports;
use crate::parse::options::Options;
use crate::parse::text::{self, Text};
use crate::parse::{self, Binding, eat, is_word};

const OPTIONS: &[&str] = &["capacity", "max_states", "max_bytes", "possessive", "as_written"];
const NOT_A_LITERAL: &str = "the pattern must be a string literal, since it is compiled while your crate builds\n\
    help: a macro cannot see constants, variables or other macros; name the pattern or a part of it with \
    `language! { part = regex(\"…\"); }`, and write `regex!(\"(?&part)\")`. For a pattern that is known only at run time, use the regex crate";
/// The room of a plain `Regex`, and of a plain `RegexSet`.
const GROUPS: usize = 32;
const PATTERNS: usize = 128;
/// What the lazy DFAs of a set have between them. A binary has room for only 2 GiB of statics.
const SET_CACHE_WORDS: usize = 1 << 25;

pub fn expand(call: &Call) -> TokenStream {
    let ((root, tokens), is_set) = (call.split(), call.kind == Macro::RegexSet);
    let mut options = Options::default();
    let patterns = parse::parse(tokens, |stream| {
        let bindings = parse::bindings(stream)?;
        let patterns = if is_set { members(stream)? } else { vec![pattern(stream)?] };
        if !stream.is_empty() {
            options.parse_one(stream, OPTIONS)?;
        }
        options.parse_rest(stream, OPTIONS).map(|()| (bindings, patterns))
    });
    let expansion = patterns
        .map_err(Failure::from)
        .and_then(|(bindings, patterns)| run(call, &root, &bindings, &patterns, &options));
    expansion.unwrap_or_else(|failure| {
        let (errors, empty) = (failure.into_tokens(), &Image::default());
        let capacity = options.capacity.map(|capacity| capacity.0);
        let placeholder = match is_set {
            true => emit_set(&root, empty, &[], &[], (capacity.unwrap_or(PATTERNS), Cuts::Nothing)),
            false => emit_regex(
                &root,
                [empty; 3],
                "",
                None,
                false,
                (capacity.unwrap_or(GROUPS), Cuts::Nothing),
            ),
        };
        quote!({ #errors #placeholder })
    })
}

fn run(
    call: &Call,
    root: &TokenStream,
    bindings: &[Binding],
    texts: &[Text],
    options: &Options,
) -> Result<TokenStream> {
    let mut imports = Imports::default();
    imports.bind(bindings);
    texts.iter().for_each(|text| imports.regex(text));
    if let Some(first_round) = call.fetch(&imports.found, root) {
        return Ok(first_round);
    }
    // Each pattern has a budget of work of its own.
    let cx = || options.context(Caller::Search);
    let mut evaluator =
        Evaluator::new(root, cx(), Bare::PlainText, &imports.found, &call.definitions);
    let languages = evaluator.within(bindings, None, |evaluator| {
        failure::all(texts.iter().map(|text| {
            evaluator.cx = cx();
            evaluator.regex(text)
        }))
    })?;
    let value = match call.kind {
        Macro::RegexSet => regex_set(root, texts, &languages, options)?,
        _ => regex(root, &texts[0], &languages[0], options, &mut evaluator.cx)?,
    };
    let items = evaluator.dependencies;
    Ok(quote!({ #items #value }))
}

/// A pattern, and the comma after it.
fn pattern(stream: ParseStream<'_>) -> syn::Result<Text> {
    let text = text::parse(stream, NOT_A_LITERAL)?;
    if stream.is_empty() || eat(stream, ',') { Ok(text) } else { Err(stream.error(NOT_A_LITERAL)) }
}

/// The patterns of a set: bare, or in an array as `RegexSet::new` takes them.
fn members(stream: ParseStream<'_>) -> syn::Result<Vec<Text>> {
    let bare = |stream: ParseStream<'_>| {
        let mut patterns = Vec::new();
        let is_flag = || is_word(stream, "possessive") || is_word(stream, "as_written");
        while !stream.is_empty() && !stream.peek2(Token![=]) && !is_flag() {
            patterns.push(pattern(stream)?);
        }
        Ok(patterns)
    };
    if !eat(stream, '&') && !stream.peek(syn::token::Bracket) {
        return bare(stream);
    }
    let inside;
    syn::bracketed!(inside in stream);
    let patterns = bare(&inside)?;
    if !stream.is_empty() {
        stream.parse::<Token![,]>()?;
    }
    Ok(patterns)
}

/// The type's parameter, for so many groups or patterns.
fn capacity(options: &Options, needed: usize, plain: usize, what: &str) -> Result<usize> {
    match options.capacity {
        Some((given, place)) if given < needed => Err(place.fail(format_args!(
            "there are {needed} {what}, and room for {given}\nhelp: write `capacity = {needed}`"
        ))),
        Some((given, _)) => Ok(given),
        None => Ok(needed.max(plain)),
    }
}

fn regex(
    root: &TokenStream,
    text: &Text,
    language: &Language,
    options: &Options,
    cx: &mut Context,
) -> Result<TokenStream> {
    let (pattern, place) = (language.pattern().ok_or_else(Failure::default)?, text.place);
    let capacity = capacity(options, pattern.groups.len(), GROUPS, "groups")?;
    let search = place.blame(search::build(language, false, cx))?;
    let (groups, decides) =
        place.blame(captures::of_search(pattern, Engine::Best, Plan::Best, cx))?;
    let mut image = place.blame(search::image(&search, Plan::Best))?;
    search::shrink(
        &mut image,
        options.most_bytes().saturating_sub(groups.table_bytes()),
        language,
        false,
        cx,
    );
    options.check_size(image.table_bytes() + groups.table_bytes())?;
    let stream =
        place.blame(search::stream::image(language, &image, (Engine::Best, Plan::Best)))?;
    Ok(emit_regex(
        root,
        [&image, &groups, &stream],
        &text.pattern(),
        Some(pattern),
        decides && search.is_whole(),
        (capacity, place.blame(cuts(language, Part::Groups, cx))?),
    ))
}

fn emit_regex(
    root: &TokenStream,
    [search, groups, stream]: [&Image; 3],
    text: &str,
    pattern: Option<&Pattern>,
    is_whole: bool,
    (capacity, cuts): (usize, Cuts),
) -> TokenStream {
    let (search, groups) = (emit::search(root, search), emit::captures(root, groups));
    let stream = emit::stream(root, stream);
    let taking_part = pattern.and_then(|pattern| pattern.expr.groups_taking_part());
    let taking_part = taking_part.map_or(quote!(None), |groups| quote!(Some(#groups)));
    let names = pattern.map_or(&[][..], |pattern| &pattern.groups);
    let names =
        names.iter().map(|name| name.as_ref().map_or(quote!(None), |name| quote!(Some(#name))));
    let (private, capacity) = (quote!(#root::__private), Literal::usize_unsuffixed(capacity));
    let (takes_text, is_empty_anywhere) = (cuts != Cuts::Characters, cuts == Cuts::EmptyMatches);
    quote!({
        const __GROUPS: &#private::regex::Groups = &#private::regex::Groups::new(
            *#groups,
            #text,
            &[#(::core::option::Option::#names),*],
            ::core::option::Option::#taking_part,
            #is_whole,
            #is_empty_anywhere,
        );
        __GROUPS.handle::<#capacity, #takes_text>(#search, #stream)
    })
}

fn regex_set(
    root: &TokenStream,
    texts: &[Text],
    members: &[Language],
    options: &Options,
) -> Result<TokenStream> {
    let capacity = capacity(options, texts.len(), PATTERNS, "patterns")?;
    let cx = || options.context(Caller::Search);
    let joint = || set::joint(members, Plan::Best, &mut cx());
    let (mut together, mut apart) =
        (if members.len() >= set::MANY { joint() } else { None }, Vec::new());
    if together.is_none() {
        let search =
            |(member, text): (_, &Text)| text.place.blame(search::build(member, false, &mut cx()));
        let searches = failure::all(members.iter().zip(texts).map(search))?;
        together = if (2..set::MANY).contains(&members.len()) && set::wants_one_pass(&searches) {
            joint()
        } else {
            None
        };
        let image =
            |(search, text): (_, &Text)| text.place.blame(search::image(search, Plan::Best));
        apart = failure::all(searches.iter().zip(texts).filter(|_| together.is_none()).map(image))?;
    }
    let mut size: usize = apart.iter().map_sum(Image::table_bytes);
    for (image, member) in apart.iter_mut().zip(members) {
        size -= image.table_bytes();
        search::shrink(image, options.most_bytes().saturating_sub(size), member, false, &mut cx());
        size += image.table_bytes();
    }
    let lazy = apart.iter().filter_count(|image| image.cache_words > 0);
    for image in &mut apart {
        image.cache_words = image.cache_words.min(SET_CACHE_WORDS / lazy.max(1));
    }
    let together = together.unwrap_or_default();
    options.check_size(apart.iter().chain([&together]).map_sum(Image::table_bytes))?;
    let cut = |(member, text): (_, &Text)| text.place.blame(cuts(member, Part::Match, &mut cx()));
    let worst = failure::all(members.iter().zip(texts).map(cut))?.into_iter().max();
    let patterns = texts.iter().map_vec(Text::pattern);
    Ok(emit_set(root, &together, &apart, &patterns, (capacity, worst.unwrap_or(Cuts::Nothing))))
}

fn emit_set(
    root: &TokenStream,
    joint: &Image,
    apart: &[Image],
    patterns: &[String],
    (capacity, cuts): (usize, Cuts),
) -> TokenStream {
    let (joint, capacity) = (emit::image(root, joint), Literal::usize_unsuffixed(capacity));
    let apart = apart.iter().map(|image| emit::search(root, image));
    let takes_text = cuts != Cuts::Characters;
    quote!({
        const __SET: &#root::__private::set::SetProgram =
            &#root::__private::set::SetProgram::new(#joint, &[#(#apart),*], &[#(#patterns),*]);
        __SET.handle::<#capacity, #takes_text>()
    })
}
