//! The options after a language, and those in an attribute.

use proc_macro2::{TokenStream, TokenTree};
use regular_dfa_automata::Context;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::{Alphabet, Caller};
use regular_dfa_syntax::write::Syntax;
use syn::parse::ParseStream;
use syn::{Error, LitBool, LitInt, Result, Token};

use super::text::{self, Text};
use super::{Source, eat, language, name, until_comma};
use crate::failure::{self, Place};

#[derive(Default)]
pub struct Options {
    pub alphabet: Option<Text>,
    pub longest: bool,
    pub in_context: bool,
    pub syntax: Option<Syntax>,
    pub capacity: Option<(usize, Place)>,
    max_states: Option<usize>,
    max_bytes: Option<(usize, Place)>,
    pub skips: Vec<Source>,
    /// `followed_by` if true, and else `not_followed_by`.
    pub follower: Option<(Source, bool)>,
    /// The option `crate`.
    pub root: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub extras: Option<TokenStream>,
    pub callback: Option<TokenStream>,
    pub with: Option<TokenStream>,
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
        let help = format!("help: the options here are `{}`", allowed.join("`, `"));
        let (option, span) = name(input, &format!("expected an option\n{help}"))?;
        if !allowed.contains(&option.as_str()) {
            return Err(Error::new(span, format!("`{option}` is not an option here\n{help}")));
        }
        if option != "skip" && self.given.contains(&option) {
            return Err(Error::new(span, format!("`{option}` is given twice\nhelp: remove one")));
        }
        let flag = || Ok::<_, Error>(!eat(input, '=') || input.parse::<LitBool>()?.value);
        if option != "longest" && option != "in_context" {
            input.parse::<Token![=]>()?;
        }
        let value = input.span();
        match option.as_str() {
            "alphabet" => {
                self.alphabet = Some(text::parse(
                    input,
                    "expected the symbols in a string, as in `alphabet = \"ab\"`",
                )?);
            }
            "max_states" => self.max_states = Some(count(input)?),
            "max_bytes" => self.max_bytes = Some((count(input)?, value.into())),
            "capacity" => self.capacity = Some((count(input)?, value.into())),
            "longest" => self.longest = flag()?,
            "in_context" => self.in_context = flag()?,
            "syntax" => self.syntax = Some(syntax(input)?),
            "skip" => self.skips.push(language(input)?),
            "crate" => {
                self.root =
                    Some(code(input, true, "a path without quotes, as in `crate = my_dfa`")?)
            }
            "error" => {
                self.error =
                    Some(code(input, true, "a type without quotes, as in `error = MyError`")?)
            }
            "extras" => {
                self.extras =
                    Some(code(input, true, "a type without quotes, as in `extras = usize`")?)
            }
            "callback" => self.callback = Some(code(input, false, CALLBACK)?),
            "with" => {
                self.with =
                    Some(code(input, false, "a function without quotes, as in `with = from_hex`")?)
            }
            _ if self.follower.is_some() => {
                return Err(Error::new(
                    span,
                    "a rule has only one of `followed_by` and `not_followed_by`\nhelp: write `followed_by = a - b`",
                ));
            }
            _ => self.follower = Some((language(input)?, option == "followed_by")),
        }
        self.given.push(option);
        Ok(())
    }

    /// The languages inside the options.
    pub fn sources(&self) -> impl Iterator<Item = &Source> {
        self.skips.iter().chain(self.follower.iter().map(|follower| &follower.0))
    }

    pub fn alphabet(&self) -> Option<Alphabet> {
        self.alphabet.as_ref().map(|text| match text.unit {
            Unit::Text => Alphabet::text(&text.pattern()),
            Unit::Bytes => Alphabet::bytes(&text.bytes),
        })
    }

    pub fn context(&self, caller: Caller) -> Context {
        let mut cx = Context::new(caller, self.alphabet(), self.max_states);
        cx.in_context = self.in_context;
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
