//! States as a table spells them: with marks in the first column, and as sets in the other cells.

use regular_dfa_automata::support::gather::Gather;

/// Arrows, and last what the fonts Symbol and Wingdings leave of theirs in copied text.
const ARROWS: &str = "→⟶⇒⟹↦⟼⇾⇨➔➙➛➜➝➞➡➢➤⭢⮕🡒🡢🡪\u{F0AE}\u{F0DE}\u{F0E0}\u{F0E8}";
/// What the shaft of an arrow is made of. A PDF has `⟶` as `−→`.
const SHAFTS: &str = "-–—−‐‑‒―─=";
pub(super) const ACCEPT_MARKS: [char; 2] = ['*', '∗'];
const NOTHING: [&str; 14] =
    ["∅", "Ø", "ø", "⌀", "ϕ", "φ", "Φ", "𝜙", "{}", "[]", "phi", "none", "null", "empty"];
const DASHES: &str = "-–—−‐‑‒―_";
const OPENING: &str = "{[(⟨";
const CLOSING: &str = "}])⟩";

/// What follows the arrow that marks a start, if the text starts with one.
pub(super) fn after_arrow(text: &str) -> Option<&str> {
    let head = text.trim_start_matches(|c| SHAFTS.contains(c));
    let rest = head.strip_prefix(|c| ARROWS.contains(c) || c == '>' && head.len() < text.len())?;
    // These two say whether it is drawn as an emoji.
    Some(rest.trim_start_matches(['\u{FE0E}', '\u{FE0F}']))
}

/// A state's name without its marks, whether it is a start, and how many stars it had.
pub(super) fn unmark(cell: &str) -> (&str, bool, usize) {
    // Spreadsheets need an apostrophe before `->`, and some keep it when they export.
    let mut name = cell.strip_prefix('\'').unwrap_or(cell);
    let (mut start, mut stars) = (false, 0);
    loop {
        if let Some(rest) = after_arrow(name) {
            (name, start) = (rest.trim(), true);
        } else if let Some(rest) =
            name.strip_prefix(ACCEPT_MARKS).or(name.strip_suffix(ACCEPT_MARKS))
        {
            (name, stars) = (rest.trim(), stars + 1);
        } else {
            return (name, start, stars);
        }
    }
}

/// A name as it is looked up: `{q0, q1}` and `{q0,q1}` are one.
pub(super) fn canonical(name: &str) -> String {
    if name.starts_with(|c| OPENING.contains(c)) {
        name.replace(char::is_whitespace, "")
    } else {
        name.to_owned()
    }
}

/// Whether a cell that names no state says so.
pub(super) fn is_nothing(cell: &str) -> bool {
    cell.chars().all(|c| DASHES.contains(c))
        || NOTHING.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

/// Joins the pieces between which a bracket is open, with `glue`. A piece is a text, and whether
/// its brackets count. A bracket that ends its piece is a symbol or a name, and opens nothing.
///
/// Gives each result with the index of its first piece.
pub(super) fn rejoin(pieces: &[(String, bool)], glue: char) -> Vec<(usize, String)> {
    let mut last_of = (0..pieces.len()).gather();
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (index, (piece, counts)) in pieces.iter().enumerate() {
        let mut characters = piece.trim_end().chars().filter(|_| *counts).peekable();
        while let Some(c) = characters.next() {
            if let Some(kind) = OPENING.chars().position(|opening| opening == c) {
                if characters.peek().is_some() || glue == ' ' && c == '{' {
                    open.push((index, kind));
                }
            } else if let Some(&(first, kind)) = open.last()
                && CLOSING.chars().nth(kind) == Some(c)
            {
                open.pop();
                last_of[first] = index;
            }
        }
    }
    let (mut joined, mut last): (Vec<(usize, String)>, _) = (Vec::new(), 0);
    for (index, (piece, _)) in pieces.iter().enumerate() {
        match joined.last_mut() {
            Some((_, text)) if index <= last => {
                text.push(glue);
                text.push_str(piece);
            }
            _ => joined.push((index, piece.clone())),
        }
        last = last.max(last_of[index]);
    }
    joined
}

/// The parts of a text between the separators that no bracket hides.
pub(super) fn split(
    text: &str,
    is_separator: fn(char) -> bool,
    glue: char,
) -> Vec<(usize, String)> {
    rejoin(&text.split(is_separator).map_vec(|piece| (piece.to_owned(), true)), glue)
}

/// The rows that a cell names, as `find` numbers them, or else the name that has no row. A cell
/// that is the name of a row means that row, even if it looks like a set.
pub(super) fn targets(cell: &str, find: &dyn Fn(&str) -> Option<u32>) -> Result<Vec<u32>, String> {
    let find = |name: &str| find(&canonical(name)).or_else(|| find(&canonical(unmark(name).0)));
    if let Some(state) = find(cell) {
        return Ok(vec![state]);
    }
    let inside = |open: char, close: char| cell.strip_prefix(open)?.strip_suffix(close);
    let is_one_set = split(cell, |c| c == ',', ',').len() == 1;
    let inside = inside('{', '}').or(inside('[', ']')).filter(|_| is_one_set).unwrap_or(cell);
    let mut targets = Vec::new();
    for (_, member) in split(inside, |c| c == ',' || c == ';', ',') {
        let member = member.trim();
        match find(member) {
            Some(state) => targets.push(state),
            None if is_nothing(member) => {}
            None => {
                for (_, name) in split(member, char::is_whitespace, ' ') {
                    if !name.is_empty() {
                        targets.push(find(&name).ok_or(member)?);
                    }
                }
            }
        }
    }
    Ok(targets)
}
