//! The options after a language, and those in an attribute.

use proc_macro2::{Ident, TokenStream, TokenTree};
use regular_dfa_automata::Context;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_syntax::write::Syntax;
use syn::parse::ParseStream;
use syn::{Error, LitInt, Result, Token};

use super::text::{self, Text};
use super::{ALPHABET, Source, eat, flag, language, name, option, until_comma};
use crate::failure::{self, Place};

/// The options whose name need not be followed by `=`.
const NO_EQUALS_SIGN: &[&str] = &[
    "longest",
    "as_written",
    "possessive",
    "long_errors",
    "streamed",
    "named",
    "skip",
    "error",
    "type",
];

#[derive(Default)]
pub struct Options {
    pub alphabet: Option<Text>,
    pub longest: bool,
    pub as_written: bool,
    pub possessive: bool,
    pub long_errors: bool,
    pub streamed: bool,
    pub named: bool,
    pub syntax: Option<Syntax>,
    pub capacity: Option<(usize, Place)>,
    max_states: Option<usize>,
    max_bytes: Option<(usize, Place)>,
    /// Each with its callback.
    pub skips: Vec<(Source, Option<TokenStream>)>,
    /// `followed_by` if true, and else `not_followed_by`.
    pub follower: Option<(Source, bool)>,
    pub terminator: Option<Source>,
    /// The option `crate`.
    pub root: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<TokenStream>,
    pub extras: Option<TokenStream>,
    /// The input's lifetime, or `none`.
    pub lifetime: Option<TokenStream>,
    /// The type that each `type NAME = …` gives a parameter.
    pub types: Vec<(Ident, TokenStream)>,
    pub callback: Option<TokenStream>,
    given: Vec<String>,
}

impl Options {
    /// Parses `, option` to the end of the input.
    pub fn parse_rest(&mut self, input: ParseStream<'_>, allowed: &[&str]) -> Result<()> {
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                self.parse_one(input, allowed)?;
            }
        }
        Ok(())
    }

    pub fn parse_one(&mut self, input: ParseStream<'_>, allowed: &[&str]) -> Result<()> {
        let (option, span) = option(input, allowed, &self.given)?;
        let flag = || flag(input);
        if !NO_EQUALS_SIGN.contains(&option.as_str()) {
            input.parse::<Token![=]>()?;
        }
        let value = input.span();
        match option.as_str() {
            "alphabet" => self.alphabet = Some(text::parse(input, ALPHABET)?),
            "max_states" => self.max_states = Some(count(input)?),
            "max_bytes" => self.max_bytes = Some((count(input)?, value.into())),
            "capacity" => self.capacity = Some((count(input)?, value.into())),
            "longest" => self.longest = flag()?,
            "as_written" => self.as_written = flag()?,
            "possessive" => self.possessive = flag()?,
            "long_errors" => self.long_errors = flag()?,
            "streamed" => self.streamed = flag()?,
            "named" => self.named = flag()?,
            "syntax" => self.syntax = Some(syntax(input)?),
            "skip" => self.skips.push(with_callback(input, language)?),
            "terminator" => self.terminator = Some(language(input)?),
            "lifetime" => {
                self.lifetime = Some(code(input, true, "a lifetime of the enum, or `none`")?)
            }
            "type" => {
                let name = input.parse()?;
                input.parse::<Token![=]>()?;
                self.types
                    .push((name, code(input, true, "a type without quotes, as in `type T = u8`")?));
            }
            "crate" => {
                self.root =
                    Some(code(input, true, "a path without quotes, as in `crate = my_dfa`")?)
            }
            "error" => {
                let expected = "a type without quotes, as in `error = MyError`";
                let (error, callback) = with_callback(input, |input| code(input, true, expected))?;
                (self.error, self.error_callback) = (Some(error), callback);
            }
            "extras" => {
                self.extras =
                    Some(code(input, true, "a type without quotes, as in `extras = usize`")?)
            }
            "callback" => self.callback = Some(code(input, false, CALLBACK)?),
            _ if self.follower.is_some() => {
                return Err(Error::new(
                    span,
                    "a rule has only one of `followed_by` and `not_followed_by`\nhelp: write `followed_by = a - b`",
                ));
            }
            _ => self.follower = Some((language(input)?, option == "followed_by")),
        }
        if option != "skip" && option != "type" {
            self.given.push(option);
        }
        Ok(())
    }

    /// The languages inside the options.
    pub fn sources(&self) -> Vec<&Source> {
        let mut sources = self.skips.iter().map_vec(|skip| &skip.0);
        if let Some((follower, _)) = &self.follower {
            sources.push(follower);
        }
        if let Some(terminator) = &self.terminator {
            sources.push(terminator);
        }
        sources
    }

    pub fn context(&self, caller: Caller) -> Context {
        let mut cx =
            Context::new(caller, self.alphabet.as_ref().map(Text::alphabet), self.max_states);
        (cx.as_written, cx.possessive) = (self.as_written, self.possessive);
        cx
    }

    pub fn most_bytes(&self) -> usize {
        self.max_bytes.map_or(usize::MAX, |given| given.0)
    }

    /// Applies `max_bytes`.
    pub fn check_size(&self, size: usize) -> failure::Result<()> {
        match (self.max_bytes, size) {
            (Some((most, place)), size) if size > most => Err(place.fail(format_args!(
                "the tables take {size} bytes, which is past the limit `max_bytes = {most}`\n\
                 help: raise `max_bytes`, or shrink the language; ASCII classes such as `[0-9]` are \
                 far smaller than Unicode ones such as `\\d`"
            ))),
            _ => Ok(()),
        }
    }
}

pub const CALLBACK: &str = "a function or a closure, as in `|tokens| tokens.slice().len()`";

/// `= VALUE`, `(VALUE, CALLBACK)` or `(VALUE, callback = CALLBACK)`.
fn with_callback<T>(
    input: ParseStream<'_>,
    value: impl FnOnce(ParseStream<'_>) -> Result<T>,
) -> Result<(T, Option<TokenStream>)> {
    if !input.peek(syn::token::Paren) {
        input.parse::<Token![=]>()?;
        return Ok((value(input)?, None));
    }
    let inside;
    syn::parenthesized!(inside in input);
    let (value, mut callback) = (value(&inside)?, None);
    if eat(&inside, ',') && !inside.is_empty() {
        if is_option(&inside) {
            option(&inside, &["callback"], &[])?;
            eat(&inside, '=');
        }
        callback = Some(code(&inside, false, CALLBACK)?);
        eat(&inside, ',');
    }
    Ok((value, callback))
}

/// Whether `name =` comes next.
pub fn is_option(input: ParseStream<'_>) -> bool {
    input.cursor().ident().is_some() && input.peek2(Token![=])
}

/// A path, a type or an expression.
pub fn code(input: ParseStream<'_>, is_type: bool, expected: &str) -> Result<TokenStream> {
    let (span, tokens) = (input.span(), until_comma(input, is_type)?);
    match tokens.clone().into_iter().next() {
        None | Some(TokenTree::Literal(_)) => Err(Error::new(span, format!("expected {expected}"))),
        _ => Ok(tokens),
    }
}

fn count(input: ParseStream<'_>) -> Result<usize> {
    let number: LitInt = input.parse()?;
    number
        .base10_parse()
        .map_err(|_| Error::new(number.span(), "expected a limit that fits a `usize`"))
}

fn syntax(input: ParseStream<'_>) -> Result<Syntax> {
    const EXPECTED: &str = "expected `regex` or `textbook`";
    match name(input, EXPECTED)? {
        (name, _) if name == "regex" => Ok(Syntax::Regex),
        (name, _) if name == "textbook" => Ok(Syntax::Textbook),
        (_, span) => Err(Error::new(span, EXPECTED)),
    }
}
