//! The grammar that all macros share: `let` lines and languages.

mod automaton;
pub mod call;
pub mod definition;
pub mod imports;
pub mod include;
pub mod options;
pub mod text;

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote};
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::{NESTING, REPETITION};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, LitBool, LitInt, Result, Token, parenthesized};

use crate::failure::Place;
use automaton::Automaton;
use text::Text;

/// A language as written.
pub struct Source {
    pub form: Form,
    pub place: Place,
}

pub enum Form {
    /// A string alone.
    Bare(Text),
    Textbook(Text),
    Regex(Text),
    Literal(Text),
    File(Text),
    Import(Import),
    Automaton(Box<Automaton>),
    Name(String),
    /// What a `named` type is made of. Users do not write this.
    Type(Box<Definition>),
    /// Two operands or more. A long chain is one node, so it does not nest.
    Chain(Operator, Vec<Source>),
    Complement(Box<Source>),
    Concat(Vec<Source>),
    Star(Box<Source>),
    Reverse(Box<Source>),
    Repeat(Box<Source>, (u32, Option<u32>)),
}

/// A use of a language that `language!` has named.
#[derive(Clone)]
pub struct Import {
    pub name: String,
    pub path: TokenStream,
}

/// `let` lines, a language and its options.
pub struct Definition {
    pub bindings: Vec<Binding>,
    pub source: Source,
    pub alphabet: Option<Text>,
    pub possessive: bool,
    pub as_written: bool,
}

/// `let name = LANGUAGE;`
pub type Binding = (String, Source);

/// Rust's precedence, loosest first.
const OPERATORS: [(char, Operator); 4] = [
    ('|', Operator::Union),
    ('^', Operator::SymmetricDifference),
    ('&', Operator::Intersection),
    ('-', Operator::Difference),
];

const EXPECTED: &str = "expected a language: `\"…\"`, `regex(\"…\")`, `literal(\"…\")`, `textbook(\"…\")`, \
                        `nfa { … }`, `dfa { … }`, `file(\"…\")`, or a name from `let`";

/// Runs a parser on all the tokens.
pub fn parse<T>(
    tokens: TokenStream,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<T> {
    check_nesting(&tokens)?;
    parser.parse2(tokens)
}

/// Makes sure that syn, which recurses into groups, has room to.
fn check_nesting(tokens: &TokenStream) -> Result<()> {
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) => {
                check_depth(open.len(), group.span_open())?;
                open.push(group.stream().into_iter());
            }
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    Ok(())
}

fn check_depth(depth: usize, span: Span) -> Result<()> {
    NESTING.check(depth).map_err(|error| Error::new(span, error))
}

/// Takes the next token if it is this punctuation.
pub fn eat(input: ParseStream<'_>, sign: char) -> bool {
    let taken = input.step(|cursor| match cursor.punct() {
        Some((punct, rest)) if punct.as_char() == sign => Ok((true, rest)),
        _ => Ok((false, *cursor)),
    });
    taken.unwrap_or(false)
}

/// Whether this word comes next, and then a comma or nothing.
pub fn is_word(input: ParseStream<'_>, word: &str) -> bool {
    input.cursor().ident().is_some_and(|(own, rest)| {
        own == word && (rest.eof() || rest.punct().is_some_and(|own| own.0.as_char() == ','))
    })
}

/// Any identifier, keywords too, without its `r#`.
pub fn name(input: ParseStream<'_>, expected: &str) -> Result<(String, Span)> {
    let ident: Ident = input.step(|cursor| cursor.ident().ok_or_else(|| cursor.error(expected)))?;
    Ok((ident.to_string().trim_start_matches("r#").to_owned(), ident.span()))
}

/// A literal without a suffix.
pub fn literal(input: ParseStream<'_>, expected: &str) -> Result<Lit> {
    if !input.peek(Lit) {
        return Err(input.error(expected));
    }
    match input.parse()? {
        literal @ Lit::Int(_) => Ok(literal),
        literal if literal.suffix().is_empty() => Ok(literal),
        literal => Err(Error::new(literal.span(), "remove this literal's suffix")),
    }
}

pub fn bindings(input: ParseStream<'_>) -> Result<Vec<Binding>> {
    let mut bindings = Vec::new();
    while input.parse::<Option<Token![let]>>()?.is_some() {
        let (name, _) = name(input, "expected a name after `let`")?;
        input.parse::<Token![=]>()?;
        bindings.push((name, language(input)?));
        input.parse::<Token![;]>()?;
    }
    Ok(bindings)
}

pub fn definition(input: ParseStream<'_>) -> Result<Definition> {
    let (bindings, source, mut alphabet) = (bindings(input)?, language(input)?, None);
    let (mut given, mut possessive, mut as_written) = (Vec::new(), false, false);
    while eat(input, ',') && !input.is_empty() {
        let (name, _) = option(input, &["alphabet", "possessive", "as_written"], &given)?;
        if name == "possessive" {
            possessive = flag(input)?;
        } else if name == "as_written" {
            as_written = flag(input)?;
        } else {
            input.parse::<Token![=]>()?;
            alphabet = Some(text::parse(input, ALPHABET)?);
        }
        given.push(name);
    }
    Ok(Definition { bindings, source, alphabet, possessive, as_written })
}

/// What follows the name of an option that is on or off: nothing, `= true` or `= false`.
pub fn flag(input: ParseStream<'_>) -> Result<bool> {
    Ok(!eat(input, '=') || input.parse::<LitBool>()?.value)
}

pub const ALPHABET: &str = "expected the symbols in a string, as in `alphabet = \"ab\"`";

/// The name of an option, which is one of `allowed` and none of `given`.
pub fn option(
    input: ParseStream<'_>,
    allowed: &[&str],
    given: &[String],
) -> Result<(String, Span)> {
    let help = format!("help: the options here are `{}`", allowed.join("`, `"));
    let (option, span) = name(input, &format!("expected an option\n{help}"))?;
    if !allowed.contains(&option.as_str()) {
        return Err(Error::new(span, format!("`{option}` is not an option here\n{help}")));
    }
    if given.contains(&option) {
        return Err(Error::new(span, format!("`{option}` is given twice\nhelp: remove one")));
    }
    Ok((option, span))
}

/// What a parser gives, and the tokens that it took.
pub fn spelt<T>(
    input: ParseStream<'_>,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<(T, TokenStream)> {
    let all = input.cursor().token_stream().into_iter().gather();
    let value = parser(input)?;
    let taken = all.len().saturating_sub(input.cursor().token_stream().into_iter().count());
    Ok((value, joined(&all[..taken])))
}

pub fn joined(tokens: &[TokenTree]) -> TokenStream {
    quote!(#(#tokens)*)
}

pub fn language(input: ParseStream<'_>) -> Result<Source> {
    nested(input, 0)
}

fn nested(input: ParseStream<'_>, depth: usize) -> Result<Source> {
    let source = chain(input, 0, depth)?;
    if input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]) {
        return Ok(source);
    }
    Err(input.error(
        "expected `|`, `&`, `-`, `^` or a comma\n\
         help: union is `a | b`, one after another is `concat(a, b)`, and repetition is `star(a)`",
    ))
}

fn chain(input: ParseStream<'_>, level: usize, depth: usize) -> Result<Source> {
    let Some(&(sign, operator)) = OPERATORS.get(level) else { return operand(input, depth) };
    let first = chain(input, level + 1, depth)?;
    let (mut place, mut operands) = (first.place, vec![first]);
    while eat(input, sign) {
        let next = chain(input, level + 1, depth)?;
        place = place.to(next.place);
        operands.push(next);
    }
    Ok(if operands.len() == 1 {
        operands.remove(0)
    } else {
        Source { form: Form::Chain(operator, operands), place }
    })
}

fn operand(input: ParseStream<'_>, depth: usize) -> Result<Source> {
    let span = input.span();
    check_depth(depth, span)?;
    // A `$language:expr` of the user's macro arrives in invisible brackets, which group like others.
    let group = input.step(|cursor| match cursor.any_group() {
        Some((inside, Delimiter::None | Delimiter::Parenthesis, _, rest)) => {
            Ok((Some(inside.token_stream()), rest))
        }
        _ => Ok((None, *cursor)),
    })?;
    if let Some(tokens) = group {
        return syn::parse::Parser::parse2(
            |inside: ParseStream<'_>| match inside.is_empty() {
                true => Err(Error::new(span, EXPECTED)),
                false => nested(inside, depth + 1),
            },
            tokens,
        );
    }
    if eat(input, '!') {
        let inner = operand(input, depth + 1)?;
        let place = Place::from(span).to(inner.place);
        return Ok(Source { form: Form::Complement(Box::new(inner)), place });
    }
    if text::follows(input) {
        let text = over_text(text::parse(input, EXPECTED)?)?;
        return Ok(Source { place: text.place, form: Form::Bare(text) });
    }
    if let Some(source) = import(input)? {
        return Ok(source);
    }
    named(input, depth)
}

fn over_text(text: Text) -> Result<Text> {
    let message = "textbook notation is over text\nhelp: for bytes, write `literal(b\"…\")` or `regex(b\"…\")`";
    if text.unit == Unit::Bytes { Err(Error::new(text.place.first, message)) } else { Ok(text) }
}

/// An operand that starts with an identifier.
fn named(input: ParseStream<'_>, depth: usize) -> Result<Source> {
    let (name, span) = name(input, EXPECTED)?;
    let place = Place { first: span, last: input.span() };
    if input.peek(syn::token::Brace) && (name == "nfa" || name == "dfa") {
        let automaton = Automaton::parse(input, name == "dfa", span)?;
        return Ok(Source { form: Form::Automaton(Box::new(automaton)), place });
    }
    if input.peek(syn::token::Brace) && name == "__type" {
        let inside;
        syn::braced!(inside in input);
        return Ok(Source { form: Form::Type(Box::new(definition(&inside)?)), place });
    }
    if !input.peek(syn::token::Paren) {
        return Ok(Source { form: Form::Name(name), place: span.into() });
    }
    let inside;
    parenthesized!(inside in input);
    let inner = || nested(&inside, depth + 1);
    let source = match name.as_str() {
        "regex" | "literal" | "textbook" | "file" => {
            let expected = &format!("expected a string literal, as in `{name}(\"…\")`");
            let text = text::parse_exact(&inside, expected)?;
            let place = text.place;
            let form = match name.as_str() {
                "literal" => Form::Literal(text),
                "regex" => Form::Regex(text.trimmed()),
                "textbook" => Form::Textbook(over_text(text.trimmed())?),
                _ => Form::File(text.trimmed()),
            };
            Source { place, form }
        }
        "repeat" => Source { form: Form::Repeat(Box::new(inner()?), counts(&inside)?), place },
        "star" => Source { form: Form::Star(Box::new(inner()?)), place },
        "reverse" => Source { form: Form::Reverse(Box::new(inner()?)), place },
        "concat" => {
            let mut parts = vec![inner()?];
            while eat(&inside, ',') && !inside.is_empty() {
                parts.push(inner()?);
            }
            Source { form: Form::Concat(parts), place }
        }
        _ => {
            let help = "the functions are `regex`, `literal`, `textbook`, `file`, `concat`, `star`, `repeat` and `reverse`";
            return Err(Error::new(span, format!("there is no function `{name}`\nhelp: {help}")));
        }
    };
    eat(&inside, ',');
    if inside.is_empty() {
        Ok(source)
    } else {
        Err(inside.error(format!("`{name}` takes nothing more here")))
    }
}

/// `1..`, `0..=1`, `..=3` or `2..5`.
fn counts(input: ParseStream<'_>) -> Result<(u32, Option<u32>)> {
    const EXPECTED: &str =
        "expected a comma and a range of counts, such as `1..`, `0..=1` or `3..=3`";
    if !eat(input, ',') {
        return Err(input.error(EXPECTED));
    }
    let span = input.span();
    let count = || {
        let Some(number) = input.parse::<Option<LitInt>>()? else { return Ok(None) };
        let count = number.base10_parse().unwrap_or(u32::MAX);
        REPETITION
            .check(count as usize)
            .map(|()| Some(count))
            .map_err(|error| Error::new(number.span(), error))
    };
    let min = count()?.unwrap_or(0);
    if !(eat(input, '.') && eat(input, '.')) {
        return Err(Error::new(span, EXPECTED));
    }
    match (eat(input, '='), count()?) {
        (false, None) => Ok((min, None)),
        (true, Some(max)) if min <= max => Ok((min, Some(max))),
        (false, Some(end)) if min < end => Ok((min, Some(end - 1))),
        _ => Err(Error::new(
            span,
            "this range has no count in it\nhelp: write `MIN..=MAX`, the lower first",
        )),
    }
}

/// `path::to::name!()`, if that comes next.
fn import(input: ParseStream<'_>) -> Result<Option<Source>> {
    let (fork, first, mut path) = (input.fork(), input.span(), TokenStream::new());
    while let Some(token) = fork.step(|cursor| {
        let next = cursor.token_tree().filter(|(token, _)| match token {
            TokenTree::Punct(punct) => punct.as_char() == ':',
            TokenTree::Group(group) => group.delimiter() == Delimiter::None,
            token => matches!(token, TokenTree::Ident(_)),
        });
        Ok(next.map_or((None, *cursor), |(token, rest)| (Some(token), rest)))
    })? {
        path.append(token);
    }
    if path.is_empty() || !eat(&fork, '!') {
        return Ok(None);
    }
    input.advance_to(&fork);
    match input.parse()? {
        TokenTree::Group(group) if group.stream().is_empty() => {
            let form = Form::Import(Import { name: path.to_string(), path });
            Ok(Some(Source { form, place: Place { first, last: group.span() } }))
        }
        _ => Err(Error::new(
            first,
            "this macro cannot be expanded here\nhelp: only `concat!`, `include_str!`, `env!`, `stringify!` and names from `language!` can; write the pattern as a literal",
        )),
    }
}

/// The tokens before the next comma that is not inside `<…>`. In an expression, only `::<` opens that.
pub fn until_comma(input: ParseStream<'_>, is_type: bool) -> Result<TokenStream> {
    let (mut tokens, mut depth, mut before) = (TokenStream::new(), 0_usize, ' ');
    while !input.is_empty() && (depth > 0 || !input.peek(Token![,])) {
        let token: TokenTree = input.parse()?;
        let sign = if let TokenTree::Punct(punct) = &token { punct.as_char() } else { ' ' };
        match sign {
            '<' if is_type || depth > 0 || before == ':' => depth += 1,
            '>' if before != '-' => depth = depth.saturating_sub(1),
            _ => {}
        }
        tokens.append(token);
        before = sign;
    }
    Ok(tokens)
}
