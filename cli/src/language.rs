//! The argument that names a language.

use std::io;
use std::path::Path;

use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::{Context, Error, Language, Result};
use regular_dfa_syntax::read::{doubts, files, regex, textbook};

pub const STANDARD_INPUT: &str = "file:-";

pub fn load(argument: &str, cx: &mut Context) -> Result<Language> {
    let language = read(argument, cx)?;
    cx.refuse_doubts()?;
    crate::warn(cx);
    Ok(language)
}

fn read(argument: &str, cx: &mut Context) -> Result<Language> {
    if let Some(pattern) = argument.strip_prefix("regex:") {
        let unit = if pattern.starts_with("(?-u)") { Unit::Bytes } else { Unit::Text };
        return regex::language(pattern, unit, cx);
    }
    // A file that is really called `-` comes first.
    if argument == STANDARD_INPUT && !Path::new("-").is_file() {
        let bytes = files::contents(&mut io::stdin())
            .map_err(|error| Error::new(format!("cannot read standard input: {error}")))?;
        return files::parse(&bytes, "standard input", cx);
    }
    if let Some(path) = argument.strip_prefix("file:") {
        return files::read(Path::new(path), path, cx);
    }
    let meant = prefixed(argument);
    let language = textbook::language(argument, cx);
    let Some(meant) = meant else {
        if language.is_ok() {
            let doubt = doubts::of_textbook(argument, cx);
            cx.doubts.extend(doubt);
        }
        return language;
    };
    let shown = quoted(argument);
    if language.is_err() || argument.contains('.') && Path::new(argument).is_file() {
        return Err(Error::new(format!("{shown} is not textbook notation"))
            .help(format!("write `{meant}`")));
    }
    cx.doubts.push(
        Error::new(format!("{shown} would be read as textbook notation"))
            .help(format!("write `{meant}`")),
    );
    language
}

/// The argument with the prefix that it lacks or misspells, if it seems to.
fn prefixed(argument: &str) -> Option<String> {
    if Path::new(argument).is_file() {
        return Some(format!("file:{argument}"));
    }
    let (prefix, rest) = argument.split_once([':', '='])?;
    match prefix.trim().to_ascii_lowercase().as_str() {
        "regex" | "regexp" => Some(format!("regex:{rest}")),
        "file" => Some(format!("file:{rest}")),
        _ => None,
    }
}
