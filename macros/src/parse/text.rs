//! Strings: a literal, or what `concat!`, `include_str!`, `env!` and `stringify!` give.
//!
//! The compiler expands no macro inside the input of another, so these four are done here.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Alphabet;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::FILE_SIZE;
use regular_dfa_syntax::read::doubts::is_verbose;
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, Result, Token};

use super::include::{self, Included};
use super::{eat, literal, name};
use crate::failure::Place;

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

pub struct Text {
    pub bytes: Vec<u8>,
    pub unit: Unit,
    pub place: Place,
    /// The files that it was read from.
    pub files: Vec<Included>,
    /// The environment variables that it was read from.
    pub variables: Vec<String>,
    /// The byte-order mark and the last line ends of each file, which an editor put there.
    margins: Vec<Range<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Builtin {
    Concat,
    Include,
    Env,
    Stringify,
}

impl Text {
    /// As the option `alphabet`.
    pub fn alphabet(&self) -> Alphabet {
        match self.unit {
            Unit::Text => Alphabet::text(&self.pattern()),
            Unit::Bytes => Alphabet::bytes(&self.bytes),
        }
    }

    /// As a regex, in which a byte outside ASCII becomes its escape.
    pub fn pattern(&self) -> String {
        self.pattern_with_escapes().0
    }

    /// That pattern, and the offsets of those escapes.
    pub fn pattern_with_escapes(&self) -> (String, Vec<usize>) {
        if self.unit == Unit::Text {
            return (String::from_utf8_lossy(&self.bytes).into_owned(), Vec::new());
        }
        let (mut pattern, mut offsets, mut escaped) = (String::new(), Vec::new(), false);
        for &byte in &self.bytes {
            if byte.is_ascii() {
                pattern.push(byte.into());
            } else {
                offsets.push(pattern.len() - usize::from(escaped));
                pattern += &format!("{}x{byte:02X}", if escaped { "" } else { "\\" });
            }
            escaped = byte == b'\\' && !escaped;
        }
        (pattern, offsets)
    }

    /// Without the margins of its files. A line end stays if it may end a comment, which would otherwise take in what
    /// follows.
    pub fn trimmed(mut self) -> Self {
        while let Some(margin) = self.margins.pop() {
            let before = String::from_utf8_lossy(&self.bytes[..margin.start]);
            let ends_comment = self.bytes[margin.clone()].is_ascii()
                && before.rsplit('\n').next().is_some_and(|line| line.contains('#'))
                && is_verbose(&before);
            if !ends_comment || margin.end == self.bytes.len() {
                self.bytes.drain(margin);
            }
        }
        self
    }
}

/// The macro whose call starts here, if it is one of the four, and its arguments.
fn call(mut cursor: Cursor<'_>) -> Option<(Builtin, Cursor<'_>)> {
    loop {
        while let Some((_, rest)) = cursor.punct().filter(|(punct, _)| punct.as_char() == ':') {
            cursor = rest;
        }
        let (ident, rest) = cursor.ident()?;
        let builtin = match ident.to_string().as_str() {
            "concat" => Builtin::Concat,
            "include_str" => Builtin::Include,
            "env" => Builtin::Env,
            "stringify" => Builtin::Stringify,
            "core" | "std" => {
                cursor = rest;
                continue;
            }
            _ => return None,
        };
        return rest
            .punct()
            .filter(|(punct, _)| punct.as_char() == '!')
            .map(|(_, rest)| (builtin, rest));
    }
}

/// Whether a call of one of the four comes next. `env!()` and `stringify!()` name languages.
fn call_follows(input: ParseStream<'_>) -> bool {
    call(input.cursor()).is_some_and(|(builtin, arguments)| {
        matches!(builtin, Builtin::Concat | Builtin::Include)
            || arguments.any_group().is_some_and(|(inside, ..)| !inside.eof())
    })
}

/// Whether a string comes next.
pub fn follows(input: ParseStream<'_>) -> bool {
    input.peek(Lit) || call_follows(input)
}

/// A pattern or a name, [`trimmed`](Text::trimmed).
pub fn parse(input: ParseStream<'_>, expected: &str) -> Result<Text> {
    parse_exact(input, expected).map(Text::trimmed)
}

/// A string as the compiler would give it.
pub fn parse_exact(input: ParseStream<'_>, expected: &str) -> Result<Text> {
    let first = input.span();
    let mut text = Text {
        bytes: Vec::new(),
        unit: Unit::Text,
        place: first.into(),
        files: Vec::new(),
        variables: Vec::new(),
        margins: Vec::new(),
    };
    let Some((builtin, _)) = call(input.cursor()) else {
        return match literal(input, expected)? {
            Lit::Str(string) => Ok(Text { bytes: string.value().into_bytes(), ..text }),
            Lit::ByteStr(bytes) => Ok(Text { bytes: bytes.value(), unit: Unit::Bytes, ..text }),
            _ => Err(Error::new(first, expected)),
        };
    };
    while !eat(input, '!') {
        if !eat(input, ':') {
            name(input, expected)?;
        }
    }
    let arguments = input.step(|cursor| match cursor.token_tree() {
        Some((TokenTree::Group(group), rest)) if group.delimiter() != Delimiter::None => {
            Ok((group, rest))
        }
        _ => Err(cursor.error("expected the macro's arguments")),
    })?;
    text.place.last = arguments.span_close();
    if builtin == Builtin::Stringify {
        return Ok(Text { bytes: arguments.stream().to_string().into_bytes(), ..text });
    }
    let mut first_length = None;
    let join = |inside: ParseStream<'_>| {
        while !inside.is_empty() {
            append(inside, &mut text)?;
            first_length.get_or_insert(text.bytes.len());
            if !inside.is_empty() {
                inside.parse::<Token![,]>()?;
            }
        }
        Ok(())
    };
    join.parse2(arguments.stream())?;
    let (joined, fail) = (text.pattern(), |message: String| Error::new(first, message));
    if builtin == Builtin::Include {
        let (bytes, file) = include::read(joined, first, arguments.stream()).map_err(fail)?;
        let end = bytes.len() - bytes.iter().rev().count_while(|byte| b"\r\n".contains(byte));
        let start = if bytes.starts_with(BYTE_ORDER_MARK) { BYTE_ORDER_MARK.len() } else { 0 };
        (text.margins, text.bytes) = (vec![0..start, end..bytes.len()], bytes);
        text.files.push(file);
    } else if builtin == Builtin::Env {
        let (name, message) = joined.split_at(first_length.unwrap_or(0));
        text.bytes = variable(name, message).map_err(fail)?.into_bytes();
        text.margins.clear();
        text.variables.push(name.to_owned());
    }
    Ok(text)
}

/// Takes one argument, as `concat!` would write it.
fn append(input: ParseStream<'_>, all: &mut Text) -> Result<()> {
    const EXPECTED: &str = "expected a literal, `concat!`, `include_str!`, `env!` or `stringify!`: \
                            a macro cannot see constants, variables or other macros\n\
                            help: name the part with `language! { part = regex(\"…\"); }`, and write `(?&part)` in the pattern";
    let span = input.span();
    let piece = if call(input.cursor()).is_some() {
        let (mut inner, offset) = (parse_exact(input, EXPECTED)?, all.bytes.len());
        inner
            .margins
            .iter()
            .map(|own| offset + own.start..offset + own.end)
            .push_to(&mut all.margins);
        all.files.append(&mut inner.files);
        all.variables.append(&mut inner.variables);
        inner.pattern()
    } else {
        match input.parse().map_err(|_| Error::new(span, EXPECTED))? {
            Lit::Str(text) => text.value(),
            Lit::Char(c) => c.value().into(),
            Lit::Int(number) => number.base10_digits().into(),
            Lit::Float(number) => number.base10_digits().into(),
            Lit::Bool(flag) => flag.value.to_string(),
            _ => {
                return Err(Error::new(
                    span,
                    "`concat!` takes no bytes\nhelp: write one byte string",
                ));
            }
        }
    };
    all.bytes.extend_from_slice(piece.as_bytes());
    FILE_SIZE
        .check(all.bytes.len())
        .map_err(|error| Error::new(span, error.help("use a shorter pattern")))
}

/// What `env!` gives. `message` is the user's own for a variable that is missing, if not empty.
fn variable(name: &str, message: &str) -> std::result::Result<String, String> {
    std::env::var(name).map_err(|error| match name {
        _ if !message.is_empty() => message.to_owned(),
        "OUT_DIR" => "`OUT_DIR` is not set\nhelp: Cargo sets it for a package that has a `build.rs`".into(),
        _ => format!("cannot read `{name}` while the crate builds: {error}\nhelp: set it, or correct its name"),
    })
}

/// The tokens of a language, with a literal in place of each call of the four macros. They then
/// mean the same in any file and any crate.
pub fn frozen(tokens: TokenStream) -> Result<TokenStream> {
    frozen_within(tokens, false)
}

/// The argument of `literal` is exact.
fn frozen_within(tokens: TokenStream, is_exact: bool) -> Result<TokenStream> {
    let freeze = |input: ParseStream<'_>| {
        let (mut all, mut follows_literal) = (TokenStream::new(), false);
        while !input.is_empty() {
            let token = if call_follows(input) {
                let text = if is_exact { parse_exact(input, "")? } else { parse(input, "")? };
                let mut literal = Literal::string(&text.pattern());
                literal.set_span(text.place.first);
                literal.into()
            } else {
                match input.parse()? {
                    TokenTree::Group(group) => {
                        let inside = frozen_within(group.stream(), is_exact || follows_literal)?;
                        let mut copy = Group::new(group.delimiter(), inside);
                        copy.set_span(group.span());
                        copy.into()
                    }
                    token => token,
                }
            };
            follows_literal = matches!(&token, TokenTree::Ident(name) if name == "literal");
            all.extend([token]);
        }
        Ok(all)
    };
    freeze.parse2(tokens)
}
