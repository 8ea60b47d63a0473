//! Strings: a literal, or what `concat!`, `include_str!`, `env!` and `stringify!` give.
//!
//! The compiler expands no macro inside the input of another, so these four are done here.

use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Alphabet;
use regular_dfa_automata::support::limits::FILE_SIZE;
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Lit, Result, Token};

use super::include::{self, Included};
use super::{eat, literal, name};
use crate::failure::Place;

pub struct Text {
    pub bytes: Vec<u8>,
    pub unit: Unit,
    pub place: Place,
    /// The files that it was read from.
    pub files: Vec<Included>,
    /// The environment variables that it was read from.
    pub variables: Vec<String>,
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
        if self.unit == Unit::Text {
            String::from_utf8_lossy(&self.bytes).into_owned()
        } else {
            byte_pattern(&self.bytes)
        }
    }
}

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

pub fn parse(input: ParseStream<'_>, expected: &str) -> Result<Text> {
    let first = input.span();
    let mut text = Text {
        bytes: Vec::new(),
        unit: Unit::Text,
        place: first.into(),
        files: Vec::new(),
        variables: Vec::new(),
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
        text.bytes = bytes;
        text.files.push(file);
    } else if builtin == Builtin::Env {
        let (name, message) = joined.split_at(first_length.unwrap_or(0));
        text.bytes = variable(name, message).map_err(fail)?.into_bytes();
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
        let mut inner = parse(input, EXPECTED)?;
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
    let freeze = |input: ParseStream<'_>| {
        let mut all = TokenStream::new();
        while !input.is_empty() {
            all.extend([if call_follows(input) {
                let text = parse(input, "")?;
                let mut literal = Literal::string(&text.pattern());
                literal.set_span(text.place.first);
                literal.into()
            } else {
                match input.parse()? {
                    TokenTree::Group(group) => {
                        let mut copy = Group::new(group.delimiter(), frozen(group.stream())?);
                        copy.set_span(group.span());
                        copy.into()
                    }
                    token => token,
                }
            }]);
        }
        Ok(all)
    };
    freeze.parse2(tokens)
}
