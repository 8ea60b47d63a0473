//! Machine files: JFLAP's XML, and transition tables.

mod decode;
pub(crate) mod jflap;
pub mod table;

use std::io::Read;
use std::path::Path;

use regular_dfa_automata::support::limits::FILE_SIZE;
use regular_dfa_automata::{Context, Error, Language, Result};

/// Reads the file at `path`. Messages call it `name`.
pub fn read(path: &Path, name: &str, cx: &mut Context) -> Result<Language> {
    let bytes =
        std::fs::File::open(path).and_then(|mut file| contents(&mut file)).map_err(|error| {
            Error::new(format!("cannot read {name}: {error}")).help(match cx.caller {
                regular_dfa_automata::support::context::Caller::Command => "check the path",
                _ => "a relative path starts at the folder of your Cargo.toml",
            })
        })?;
    parse(&bytes, name, cx)
}

/// All that `source` holds, or enough of it for [`parse`] to refuse.
pub fn contents(source: &mut dyn Read) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(FILE_SIZE.most as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Whether a text looks like the path of a machine file.
pub fn is_path(text: &str) -> bool {
    text.rsplit_once('.').is_some_and(|(stem, extension)| {
        let is_known = |known: &&str| known.eq_ignore_ascii_case(extension);
        ["jff", "csv", "tsv", "md", "txt", "xml"].iter().any(is_known)
            && stem.ends_with(char::is_alphanumeric)
            && !stem.contains(['*', '+', '|', '[', '('])
    })
}

/// Reads the contents of a file. Its name and its first characters decide the format.
pub fn parse(bytes: &[u8], name: &str, cx: &mut Context) -> Result<Language> {
    FILE_SIZE.check(bytes.len()).map_err(|error| error.within(name))?;
    cx.charge(10 * bytes.len())?;
    let text = decode::decode(bytes).map_err(|error| error.within(name))?;
    let is_xml =
        ["<?xml", "<structure", "<!DOCTYPE"].iter().any(|tag| text.trim_start().starts_with(tag));
    if is_xml || name.to_ascii_lowercase().ends_with(".jff") {
        jflap::parse(&text, name, cx)
    } else {
        table::parse(&text, name, cx)
    }
}
