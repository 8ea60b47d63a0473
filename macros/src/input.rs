//! The grammar that all macros share: `let` lines and languages.

use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::limits::NESTING;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, LitStr, Result, Token, parenthesized};

use crate::automaton::Automaton;
use crate::failure::Place;

/// A language as written.
pub struct Source {
    pub form: Form,
    pub place: Place,
}

pub enum Form {
    Textbook(String),
    Regex(String, Unit),
    File(String),
    Automaton(Box<Automaton>),
    Name(String),
    /// Two operands or more. A long chain is one node, so it does not nest.
    Chain(Operator, Vec<Source>),
    Complement(Box<Source>),
    Concat(Vec<Source>),
    Star(Box<Source>),
    Reverse(Box<Source>),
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

const EXPECTED: &str = "expected a language: `\"…\"`, `regex(\"…\")`, `nfa { … }`, `dfa { … }`, \
                        `file(\"…\")`, or a name from `let`";

/// Runs a parser, after making sure that syn, which recurses into groups, has room to.
pub fn parse<T>(
    tokens: TokenStream,
    parser: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<T> {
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
    parser.parse2(tokens)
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
    if input.peek(Lit) {
        return match literal(input, EXPECTED)? {
            Lit::Str(text) => Ok(Source { form: Form::Textbook(text.value()), place: span.into() }),
            Lit::ByteStr(_) => Err(Error::new(
                span,
                "textbook notation is over text\nhelp: for bytes, write `regex(b\"…\")`",
            )),
            _ => Err(Error::new(span, EXPECTED)),
        };
    }
    named(input, depth)
}

/// An operand that starts with an identifier.
fn named(input: ParseStream<'_>, depth: usize) -> Result<Source> {
    let (name, span) = name(input, EXPECTED)?;
    let place = Place { first: span, last: input.span() };
    if input.peek(syn::token::Brace) && (name == "nfa" || name == "dfa") {
        let automaton = Automaton::parse(input, name == "dfa", span)?;
        return Ok(Source { form: Form::Automaton(Box::new(automaton)), place });
    }
    if input.peek(Token![!]) {
        return Err(Error::new(
            span,
            "a macro cannot be expanded here\nhelp: write the pattern as a literal",
        ));
    }
    if !input.peek(syn::token::Paren) {
        return Ok(Source { form: Form::Name(name), place: span.into() });
    }
    let inside;
    parenthesized!(inside in input);
    let inner = || nested(&inside, depth + 1);
    let source = match name.as_str() {
        "regex" => regex(&inside)?,
        "file" => {
            let path: LitStr = inside.parse()?;
            Source { form: Form::File(path.value()), place: path.span().into() }
        }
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
            let help = "the functions are `regex`, `file`, `concat`, `star` and `reverse`";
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

fn regex(input: ParseStream<'_>) -> Result<Source> {
    const EXPECTED: &str = "expected a string literal, as in `regex(\"[a-z]+\")`";
    let literal = literal(input, EXPECTED)?;
    let form = match &literal {
        Lit::Str(pattern) => Form::Regex(pattern.value(), Unit::Text),
        Lit::ByteStr(pattern) => Form::Regex(byte_pattern(&pattern.value()), Unit::Bytes),
        _ => return Err(Error::new(literal.span(), EXPECTED)),
    };
    Ok(Source { form, place: literal.span().into() })
}

/// The pattern as text, in which a byte outside ASCII becomes its escape.
fn byte_pattern(bytes: &[u8]) -> String {
    let (mut pattern, mut escaped) = (String::new(), false);
    for &byte in bytes {
        match byte {
            ..0x80 => pattern.push(byte.into()),
            _ => pattern += &format!("{}x{byte:02X}", if escaped { "" } else { "\\" }),
        }
        escaped = byte == b'\\' && !escaped;
    }
    pattern
}
