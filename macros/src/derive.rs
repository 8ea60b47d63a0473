//! `#[derive(Lexer)]`.
//!
//! The enum is read token by token, since a fieldless one needs none of syn's syntax tree.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers;
use regular_dfa_automata::matchers::lexer::{Fault, combine, find_fault};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::limits::VARIANTS;
use syn::parse::ParseStream;
use syn::{Error, Token, braced, bracketed, parenthesized};

use crate::emit;
use crate::evaluate::Evaluator;
use crate::failure::{Failure, Place, Result};
use crate::input::{self, Binding, Source, eat};
use crate::options::Options;

/// The shape of the enum. Each attribute is the inside of a `#[regular(…)]`.
struct Enum {
    name: Ident,
    attributes: Vec<TokenStream>,
    variants: Vec<Variant>,
}

struct Variant {
    name: Ident,
    attributes: Vec<TokenStream>,
    has_fields: bool,
}

/// What the attributes on the enum say.
#[derive(Default)]
struct Settings {
    root: Option<TokenStream>,
    bindings: Vec<Binding>,
    skips: Vec<Source>,
    options: Options,
}

pub fn lexer(tokens: TokenStream) -> TokenStream {
    let shape = match input::parse(tokens, parse_enum) {
        Ok(shape) => shape,
        Err(error) => return Failure::from(error).into_tokens(),
    };
    // Every attribute is read even after an error, since the placeholder needs `crate = …`.
    let mut settings = Settings::default();
    let parsed =
        shape.attributes.iter().map(|tokens| input::parse(tokens.clone(), |s| settings.parse(s)));
    let parsed = parsed.fold(Ok(()), syn::Result::and).map_err(Failure::from);
    // Beside an error stand methods that match nothing, so that their callers report no more.
    let (image, items) = parsed
        .and_then(|()| compile(&shape, &settings))
        .unwrap_or_else(|failure| (Image::default(), failure.into_tokens()));
    let root = settings.root.unwrap_or_else(|| quote!(::regular_dfa));
    let (name, program) = (&shape.name, emit::lexer(&root, &image));
    let arms = shape.variants.iter().enumerate().filter(|(_, variant)| !variant.has_fields).map(
        |(index, variant)| {
            let (index, variant) = (Literal::usize_unsuffixed(index), &variant.name);
            quote!(#index => ::core::option::Option::Some(Self::#variant),)
        },
    );
    let bytes = quote!(::core::convert::AsRef<[::core::primitive::u8]>);
    quote! {
        #items

        #[automatically_derived]
        impl #root::__private::lexer::Lexicon for #name {
            const PROGRAM: &'static #root::__private::lexer::LexerProgram = #program;

            #[inline]
            fn variant(index: ::core::primitive::u16) -> ::core::option::Option<Self> {
                match index { #(#arms)* _ => ::core::option::Option::None }
            }
        }

        impl #name {
            /// The variant that the whole of `input` is, if any.
            #[inline]
            #[must_use]
            pub fn classify(input: impl #bytes) -> ::core::option::Option<Self> {
                #root::__private::lexer::classify(::core::convert::AsRef::as_ref(&input))
            }

            /// The tokens of `input`, each with its range of bytes.
            #[inline]
            #[must_use]
            pub fn lex<__Input: #bytes>(input: __Input) -> #root::Tokens<Self, __Input> {
                #root::__private::lexer::lex(input)
            }
        }
    }
}

fn compile(shape: &Enum, settings: &Settings) -> Result<(Image, TokenStream)> {
    let whole = Place::from(shape.name.span());
    whole.blame(VARIANTS.check(shape.variants.len()))?;
    let mut evaluator = Evaluator::new(settings.options.context(Caller::Macro));
    evaluator.bind(&settings.bindings)?;
    let (mut rules, mut labels) = (Vec::new(), Vec::new());
    for variant in &shape.variants {
        rules.push(variant_language(variant, &mut evaluator)?);
        labels.push((format!("`{}`", variant.name), Place::from(variant.name.span())));
    }
    for skip in &settings.skips {
        rules.push(evaluator.language(skip)?);
        labels.push(("`skip`".to_owned(), skip.place));
    }
    let cx = &mut evaluator.cx;
    let dfa = whole.blame(combine(&rules, cx))?;
    if let Some((rule, fault)) = whole.blame(find_fault(&rules, &dfa, cx))? {
        let (label, place) = &labels[rule];
        return Err(place.fail(match fault {
            Fault::Empty => format!(
                "{label} accepts the empty word, so lexing would never advance\n\
                 help: use `+` in place of `*`, or subtract it: `… - \"ε\"`"
            ),
            Fault::Shadowed(by) if by.is_empty() => {
                format!("{label} can never win: it accepts nothing\nhelp: correct its language")
            }
            Fault::Shadowed(by) => format!(
                "{label} can never win: it is shadowed by {}\n\
                 help: of matches of one length the earliest variant wins, and `skip` comes last; \
                 move it up, or subtract its words from the others with `-`",
                by.iter().map(|&rule| labels[rule].0.as_str()).collect::<Vec<_>>().join(", ")
            ),
        }));
    }
    let image = whole.blame(matchers::lexer::image(&dfa, shape.variants.len(), Plan::Best, cx))?;
    settings.options.check_size(image.table_bytes())?;
    Ok((image, evaluator.items))
}

/// The union of a variant's attributes. Their names and alphabets are their own.
fn variant_language(variant: &Variant, evaluator: &mut Evaluator) -> Result<Language> {
    let (name, place) = (&variant.name, Place::from(variant.name.span()));
    if variant.has_fields {
        return Err(place.fail(format_args!(
            "`{name}` has fields\nhelp: remove them, and slice the input with the token's range"
        )));
    }
    let mut languages = Vec::new();
    for tokens in &variant.attributes {
        let mut options = Options::default();
        let (bindings, source) = input::parse(tokens.clone(), |stream| {
            let parts = (input::bindings(stream)?, input::language(stream)?);
            options.parse_rest(stream, &["alphabet"]).map(|()| parts)
        })?;
        let outer = (evaluator.names.clone(), evaluator.cx.alphabet.clone());
        evaluator.cx.alphabet = options.alphabet.or(outer.1.clone());
        evaluator.bind(&bindings)?;
        languages.push(evaluator.language(&source)?);
        (evaluator.names, evaluator.cx.alphabet) = outer;
    }
    match &languages[..] {
        [] => Err(place.fail(format_args!(
            "`{name}` has no language\nhelp: give it one, as in `#[regular(regex(\"[0-9]+\"))]`"
        ))),
        [only] => Ok(only.clone()),
        several => place.blame(Language::combine(Operator::Union, several, &mut evaluator.cx)),
    }
}

impl Settings {
    fn parse(&mut self, stream: ParseStream<'_>) -> syn::Result<()> {
        self.bindings.extend(input::bindings(stream)?);
        while !stream.is_empty() {
            if stream.parse::<Option<Token![crate]>>()?.is_some() {
                stream.parse::<Token![=]>()?;
                let span = stream.span();
                let path = until_comma(stream)?;
                if path.is_empty()
                    || matches!(path.clone().into_iter().next(), Some(TokenTree::Literal(_)))
                {
                    return Err(Error::new(
                        span,
                        "expected a path without quotes, as in `crate = my_dfa`",
                    ));
                }
                self.root = Some(path);
            } else if eat_word(stream, "skip")? {
                stream.parse::<Token![=]>()?;
                self.skips.push(input::language(stream)?);
            } else {
                self.options
                    .parse_one(stream, &["skip", "crate", "alphabet", "max_states", "max_bytes"])?;
            }
            if !stream.is_empty() {
                stream.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }
}

fn eat_word(stream: ParseStream<'_>, word: &str) -> syn::Result<bool> {
    stream.step(|cursor| match cursor.ident() {
        Some((ident, rest)) if ident == word => Ok((true, rest)),
        _ => Ok((false, *cursor)),
    })
}

fn until_comma(stream: ParseStream<'_>) -> syn::Result<TokenStream> {
    let mut tokens = TokenStream::new();
    while !stream.is_empty() && !stream.peek(Token![,]) {
        tokens.extend([stream.parse::<TokenTree>()?]);
    }
    Ok(tokens)
}

/// Reads outer attributes, and keeps the insides of ours.
fn attributes(stream: ParseStream<'_>) -> syn::Result<Vec<TokenStream>> {
    let mut ours = Vec::new();
    while eat(stream, '#') {
        let attribute;
        bracketed!(attribute in stream);
        if eat_word(&attribute, "regular")? {
            let inside;
            parenthesized!(inside in attribute);
            ours.push(inside.parse()?);
        }
        attribute.parse::<TokenStream>()?;
    }
    Ok(ours)
}

fn parse_enum(stream: ParseStream<'_>) -> syn::Result<Enum> {
    let misplaced =
        |span: Span| Error::new(span, "`Lexer` is derived on an enum without fields or generics");
    let on_enum = attributes(stream)?;
    while !eat_word(stream, "enum")? {
        stream.parse::<TokenTree>().map_err(|_| misplaced(Span::call_site()))?;
    }
    let name: Ident = stream.parse()?;
    if !stream.peek(syn::token::Brace) {
        return Err(misplaced(stream.span()));
    }
    let body;
    braced!(body in stream);
    let mut variants = Vec::new();
    while !body.is_empty() {
        let (attributes, name) = (attributes(&body)?, body.parse()?);
        let has_fields = body.peek(syn::token::Paren) || body.peek(syn::token::Brace);
        until_comma(&body)?;
        eat(&body, ',');
        variants.push(Variant { name, attributes, has_fields });
    }
    Ok(Enum { name, attributes: on_enum, variants })
}
