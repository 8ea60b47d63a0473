//! The options after a language.

use regular_dfa_automata::Context;
use regular_dfa_automata::support::context::{Alphabet, Caller};
use regular_dfa_syntax::write::Syntax;
use syn::parse::ParseStream;
use syn::{Error, Lit, LitBool, LitInt, Result, Token};

use crate::failure::{self, Place};
use crate::input::{eat, literal, name};

#[derive(Default)]
pub struct Options {
    pub alphabet: Option<Alphabet>,
    pub longest: bool,
    pub syntax: Option<Syntax>,
    max_states: Option<usize>,
    max_bytes: Option<(usize, Place)>,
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
        if self.given.contains(&option) {
            return Err(Error::new(span, format!("`{option}` is given twice\nhelp: remove one")));
        }
        if option != "longest" {
            input.parse::<Token![=]>()?;
        }
        let value = input.span();
        match option.as_str() {
            "alphabet" => self.alphabet = Some(alphabet(input)?),
            "max_states" => self.max_states = Some(count(input)?),
            "max_bytes" => self.max_bytes = Some((count(input)?, value.into())),
            "longest" => self.longest = !eat(input, '=') || input.parse::<LitBool>()?.value,
            _ => self.syntax = Some(syntax(input)?),
        }
        self.given.push(option);
        Ok(())
    }

    pub fn context(&self, caller: Caller) -> Context {
        Context::new(caller, self.alphabet.clone(), self.max_states)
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

fn alphabet(input: ParseStream<'_>) -> Result<Alphabet> {
    const EXPECTED: &str = "expected the symbols in a string, as in `alphabet = \"ab\"`";
    match literal(input, EXPECTED)? {
        Lit::Str(text) => Ok(Alphabet::text(&text.value())),
        Lit::ByteStr(bytes) => Ok(Alphabet::bytes(&bytes.value())),
        other => Err(Error::new(other.span(), EXPECTED)),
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
