//! What the columns of a table stand for.

use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::machine::Word;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error, Result};

use crate::read::regex;

/// The heading of a column of ε-closures, which adds nothing to the moves and is not read.
pub const CLOSURE: &str = "ε-closure";

const EPSILON: [&str; 11] = ["ε", "ϵ", "λ", "𝜀", "𝜖", "ɛ", "𝜆", "Λ", "eps", "epsilon", "lambda"];
/// What slides, PDFs and encodings turn `ε` and `Λ` into. Each is a symbol all the same.
const LIKE_EPSILON: &str = "?∈∊Єє€Ɛℇℰꞓ^∧⋀˄Ʌʌ⅄ᴧ";
const ACCEPTING: [&str; 5] = ["final", "accept", "accepts", "accepting", "accepted"];

pub(super) enum Column {
    Unnamed,
    Ignored,
    /// Says of each state whether it accepts.
    Accepting,
    Reads(Word),
}

/// Whether a heading of this one character would mean ε, or be suspected of it.
pub fn suggests_epsilon(c: char) -> bool {
    EPSILON.contains(&c.to_string().as_str()) || LIKE_EPSILON.contains(c)
}

/// For a heading that is read as a symbol, and may be meant as ε.
pub(super) fn doubt(heading: &str) -> Option<Error> {
    let c = heading
        .chars()
        .next()
        .filter(|&c| c.len_utf8() == heading.len() && LIKE_EPSILON.contains(c))?;
    let escape = if c == '^' { "\\" } else { "" };
    let cause = format!("the column `{c}` is read as a symbol, but may stand for `ε`");
    Some(
        Error::new(cause)
            .help(format!("write `ε` or `eps`; for the symbol, write `[{escape}{c}]`")),
    )
}

pub(super) fn are_symbols(headings: &[String], cx: &mut Context) -> bool {
    headings.iter().all(|heading| read_heading(heading, cx).is_ok())
}

/// What a cell of the column [`Column::Accepting`] says.
pub(super) fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "1" | "y" | "yes" | "t" | "true" | "*" | "✓" | "✔" | "accept" => Some(true),
        "0" | "n" | "no" | "false" | "✗" | "reject" => Some(false),
        _ => super::names::is_nothing(cell).then_some(false),
    }
}

pub(super) fn read_heading(heading: &str, cx: &mut Context) -> Result<Column> {
    let lower = heading.to_lowercase();
    let is_class = ["[", "\\", "(?"].iter().any(|opening| heading.starts_with(opening));
    let characters: Vec<char> = heading.chars().take(6).gather();
    Ok(Column::Reads(match characters[..] {
        [] => return Ok(Column::Unnamed),
        _ if lower == CLOSURE || lower == "closure" => return Ok(Column::Ignored),
        _ if EPSILON.contains(&heading)
            || heading.is_ascii() && EPSILON.contains(&lower.as_str()) =>
        {
            Word::text("")
        }
        _ if ACCEPTING.contains(&lower.trim_end_matches('?').trim_end_matches(" state")) => {
            return Ok(Column::Accepting);
        }
        ['*', '*', c, '*', '*'] | ['$', c, '$'] => return read_heading(&c.to_string(), cx),
        [c] | ['\'', c, '\''] => Word::symbols(Unit::Text, SymbolSet::one(c)),
        _ if is_class => read_class(heading, cx)?,
        _ => return Err(not_a_symbol(heading)),
    }))
}

/// A heading in the regex syntax. It is not cut down to the alphabet, but checked against it later.
fn read_class(heading: &str, cx: &mut Context) -> Result<Word> {
    let unit = if heading.starts_with("(?-u") { Unit::Bytes } else { Unit::Text };
    let (alphabet, doubts) = (cx.alphabet.take(), cx.doubts.len());
    let parsed = regex::parse(heading, unit, cx);
    cx.alphabet = alphabet;
    // A heading is one symbol, so `[0-59]` is no range of numbers there.
    cx.doubts.truncate(doubts);
    let parsed = parsed?;
    if parsed.unit != unit {
        return Err(not_a_symbol(heading));
    }
    let mut expr = parsed.expr;
    while let Expr::Group(_, body) = expr {
        expr = *body;
    }
    match expr {
        Expr::Symbols(symbols) => Ok(Word::symbols(unit, symbols)),
        Expr::Concat(parts) => match &parts[..] {
            [Expr::Symbols(symbols)] => Ok(Word::symbols(unit, symbols.clone())),
            _ => Err(not_a_symbol(heading)),
        },
        _ => Err(not_a_symbol(heading)),
    }
}

fn not_a_symbol(heading: &str) -> Error {
    Error::new(format!("the column {} is not one symbol", quoted(heading)))
        .help("head a column with just one character, a class such as `[a-z]`, `ε`, or `accepting`")
}
