//! Errors, as text for the user: the cause, the place and the fix.

use crate::support::gather::Gather;
use std::fmt;

/// The result of a stage.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a language could not be built.
#[derive(Clone, Debug)]
pub struct Error {
    cause: String,
    excerpt: String,
    help: String,
}

/// Characters shown on each side of a caret.
const WINDOW: usize = 32;

impl Error {
    /// An error that names its cause.
    pub fn new(cause: impl Into<String>) -> Self {
        Self { cause: cause.into(), excerpt: String::new(), help: String::new() }
    }

    /// Adds the fix.
    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    /// Adds a sentence after the fix.
    pub fn or_else(self, other: &str) -> Self {
        Self { help: format!("{}. {other}", self.help), ..self }
    }

    /// Puts a place, such as a file and line, before the cause.
    pub fn within(self, place: impl fmt::Display) -> Self {
        Self { cause: format!("{place}: {}", self.cause), ..self }
    }

    /// Repeats `pattern`, or a window of it, with a caret under the character at byte `offset`.
    pub fn at(self, pattern: &str, offset: usize) -> Self {
        let (before, after) = pattern.split_at_checked(offset).unwrap_or((pattern, ""));
        let hidden = before.chars().count().saturating_sub(WINDOW);
        let lead = if hidden > 0 { "…" } else { "" };
        let before = lead.to_owned() + &shown_part(before, hidden..usize::MAX);
        let trail = if after.chars().nth(WINDOW).is_some() { "…" } else { "" };
        let after = shown_part(after, 0..WINDOW);
        let indent = " ".repeat(before.chars().map_sum(columns));
        Self { excerpt: format!("\n    {before}{after}{trail}\n    {indent}^"), ..self }
    }
}

/// A stand-in of one column for a character that would break the line or move the caret.
fn shown(c: char) -> char {
    match c {
        ' ' => ' ',
        c if c.is_whitespace() => ' ',
        c if c.is_control() => '\u{FFFD}',
        c => c,
    }
}

/// The characters with these indices, as they are [`shown`].
fn shown_part(text: &str, indices: std::ops::Range<usize>) -> String {
    let mut part = String::new();
    for (index, c) in text.chars().enumerate() {
        if indices.contains(&index) {
            part.push(shown(c));
        }
    }
    part
}

/// The columns that a terminal gives a character, for the common scripts.
pub fn columns(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36F | 0x200B..=0x200F | 0x2060 | 0xFE00..=0xFE0F | 0xFEFF => 0,
        0x1100..=0x115F | 0x2E80..=0xA4CF | 0xAC00..=0xD7A3 | 0xF900..=0xFAFF => 2,
        0xFF00..=0xFF60 | 0x1_F300..=0x1_FAFF | 0x2_0000..=0x3_FFFF => 2,
        _ => 1,
    }
}

/// Users' text in backticks, on one line and of bounded length.
pub fn quoted(text: &str) -> String {
    let more = if text.chars().nth(2 * WINDOW).is_some() { "…" } else { "" };
    format!("`{}{more}`", shown_part(text, 0..2 * WINDOW))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.cause, self.excerpt)?;
        if self.help.is_empty() { Ok(()) } else { write!(f, "\nhelp: {}", self.help) }
    }
}

impl std::error::Error for Error {}
