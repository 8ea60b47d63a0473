//! Strings: a literal, or what `concat!` and `include_str!` make of some.
//!
//! The compiler expands no macro inside the input of another, so these two are done here.

use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, Span};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::limits::FILE_SIZE;
use syn::buffer::Cursor;
use syn::parse::ParseStream;
use syn::{Error, Lit, Result, Token};

use super::{eat, literal, name};
use crate::failure::Place;

pub struct Text {
    pub bytes: Vec<u8>,
    pub unit: Unit,
    pub place: Place,
    /// The files that it was read from.
    pub files: Vec<PathBuf>,
}

impl Text {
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

/// If a call of one of the two macros starts here: whether it is `concat!`, and its arguments.
fn call(mut cursor: Cursor<'_>) -> Option<(bool, Cursor<'_>)> {
    loop {
        while let Some((_, rest)) = cursor.punct().filter(|(punct, _)| punct.as_char() == ':') {
            cursor = rest;
        }
        let (ident, rest) = cursor.ident()?;
        if ident == "concat" || ident == "include_str" {
            return rest
                .punct()
                .filter(|(punct, _)| punct.as_char() == '!')
                .map(|(_, rest)| (ident == "concat", rest));
        }
        cursor = Some(rest).filter(|_| ident == "core" || ident == "std")?;
    }
}

/// Whether a literal or one of the two macros comes next.
pub fn follows(input: ParseStream<'_>) -> bool {
    input.peek(Lit) || call(input.cursor()).is_some()
}

pub fn parse(input: ParseStream<'_>, expected: &str) -> Result<Text> {
    let first = input.span();
    let text =
        |bytes: Vec<u8>, unit: Unit| Text { bytes, unit, place: first.into(), files: Vec::new() };
    let Some((is_concat, _)) = call(input.cursor()) else {
        return match literal(input, expected)? {
            Lit::Str(string) => Ok(text(string.value().into_bytes(), Unit::Text)),
            Lit::ByteStr(bytes) => Ok(text(bytes.value(), Unit::Bytes)),
            _ => Err(Error::new(first, expected)),
        };
    };
    while !eat(input, '!') {
        if !eat(input, ':') {
            name(input, expected)?;
        }
    }
    let (arguments, last) = input.step(|cursor| match cursor.any_group() {
        Some((inside, delimiter, span, rest)) if delimiter != Delimiter::None => {
            Ok(((inside.token_stream(), span.close()), rest))
        }
        _ => Err(cursor.error("expected the macro's arguments")),
    })?;
    let mut all = Text { place: Place { first, last }, ..text(Vec::new(), Unit::Text) };
    let join = |inside: ParseStream<'_>| {
        while !inside.is_empty() {
            append(inside, &mut all)?;
            if !inside.is_empty() {
                inside.parse::<Token![,]>()?;
            }
        }
        Ok(())
    };
    syn::parse::Parser::parse2(join, arguments)?;
    if !is_concat {
        let path = beside_source(first).join(all.pattern());
        all.bytes = read(&path, &all.pattern()).map_err(|message| Error::new(first, message))?;
        all.files.push(path);
    }
    Ok(all)
}

/// Takes one argument, as `concat!` would write it.
fn append(input: ParseStream<'_>, all: &mut Text) -> Result<()> {
    const EXPECTED: &str = "expected a literal, `concat!` or `include_str!`: a macro cannot see constants or variables";
    let span = input.span();
    let piece = if call(input.cursor()).is_some() {
        let inner = parse(input, EXPECTED)?;
        all.files.extend_from_slice(&inner.files);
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

/// The folder of the source file that has a token. An editor may not tell, and then it is `src`.
fn beside_source(span: Span) -> PathBuf {
    let file = span.unwrap().local_file().and_then(|file| std::path::absolute(file).ok());
    let folder = file.as_deref().and_then(Path::parent).map(Path::to_owned);
    folder.unwrap_or_else(|| manifest_folder().join("src"))
}

pub fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

fn read(path: &Path, name: &str) -> std::result::Result<Vec<u8>, String> {
    use std::io::Read;
    let mut text = String::new();
    let read = std::fs::File::open(path)
        .and_then(|file| file.take(FILE_SIZE.most as u64 + 1).read_to_string(&mut text));
    FILE_SIZE.check(text.len()).map_err(|error| error.help("use a shorter pattern").to_string())?;
    read.map_err(|error| format!("cannot read {name}: {error}\nhelp: the file must be UTF-8, and a relative path starts at the folder of this source file"))?;
    Ok(text.into_bytes())
}
