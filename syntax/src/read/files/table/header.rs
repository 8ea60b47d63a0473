//! Which line is the header. It is above the start state, below any title, and perhaps above other
//! states. A title can have as many cells as the table, and so can look like a header; so can the row
//! of a state, where states have names of one character.

use regular_dfa_automata::Context;
use regular_dfa_automata::models::machine::Machine;

use super::cells::Row;
use super::headings::are_symbols;
use super::names::{canonical, targets, unmark};

const CORNERS: [&str; 5] = ["", "δ", "delta", "state", "states"];
/// The most lines from a title down to the header.
const TITLE_LINES: usize = 4;

const MAY_BE_STATE: &str = "this line is read as the header, but could be a state's row";
const MAY_BE_TITLE: &str = "this line is read as the header, but could be a title above it";

/// The index of the header, and the doubt if another line could be it.
pub(super) fn find(
    rows: &[Row],
    start_line: usize,
    names: &Machine,
    cx: &mut Context,
) -> Option<(usize, Option<&'static str>)> {
    let mut best = None;
    for (index, pair) in
        rows.windows(2).enumerate().take_while(|(_, pair)| pair[0].line < start_line)
    {
        let [row, next] = pair else { continue };
        if row.cells.len() > 1 {
            let has_symbols = are_symbols(&row.cells[1..], cx) || are_symbols(&row.fields[1..], cx);
            let has_corner = CORNERS.contains(&row.cells[0].to_lowercase().as_str());
            let is_wide = row.fields.len() >= next.cells.len();
            let likeness =
                (has_corner && (has_symbols || is_wide), row.is_ruled, is_wide, has_symbols);
            if best.is_none_or(|(_, best)| likeness > best) {
                best = Some((index, likeness));
            }
        }
    }
    let (index, (has_corner, is_ruled, _, has_symbols)) = best?;
    if has_corner && has_symbols {
        return Some((index, None));
    }
    let mut below =
        (index + 1..rows.len()).take(TITLE_LINES).take_while(|&at| rows[at].line < start_line);
    if let Some(lower) = below.find(|&at| {
        rows[at].cells.len() > 1
            && are_symbols(&rows[at].cells[1..], cx)
            && is_heading(rows, at, names)
    }) {
        let is_either = (has_symbols || has_corner)
            && is_state(&rows[lower], names)
            && !rows[lower].cells[0].starts_with('δ');
        return Some(if is_either { (index, Some(MAY_BE_TITLE)) } else { (lower, None) });
    }
    let above = rows[..=index].iter().rposition(|row| !is_state(row, names));
    match above.filter(|&above| above < index && !has_corner && !is_ruled) {
        Some(above)
            if rows[above].cells.len() >= rows[index].cells.len()
                && !is_heading(rows, index, names) =>
        {
            let is_header =
                rows[above].cells[0].to_lowercase().trim_end_matches('s').ends_with("state")
                    || above + 1 < index
                    || is_named(&rows[index], &rows[index + 1..], names);
            Some(if is_header { (above, None) } else { (index, Some(MAY_BE_STATE)) })
        }
        _ => Some((index, None)),
    }
}

/// Whether a row is hardly a state's: it has no mark, no move leads to it, and either no cell is
/// empty or names a row, or its first is a letter that courses put in the corner.
fn is_heading(rows: &[Row], index: usize, names: &Machine) -> bool {
    let (corner, cells) = (&rows[index].cells[0], &rows[index].cells[1..]);
    // A state can be named `Q` too. Its moves pass for symbols only if they are digits or small letters.
    let is_usual_symbol =
        |cell: &String| cell.starts_with(|c: char| c.is_numeric() || c.is_lowercase());
    let is_name =
        corner == "Q" && is_state(&rows[index], names) && !cells.iter().all(is_usual_symbol);
    let is_corner = corner.starts_with('δ')
        || !is_name && corner.split(['\\', '/']).next().map(str::trim) == Some("Q");
    unmark(corner).0 == corner
        && (is_corner || !cells.iter().any(|cell| cell.is_empty() || is_moves(cell, names)))
        && !is_named(&rows[index], &rows[index + 1..], names)
}

/// Whether a row could be a state's.
fn is_state(row: &Row, names: &Machine) -> bool {
    !row.cells[0].is_empty()
        && row.cells[1..].iter().all(|cell| cell.is_empty() || is_moves(cell, names))
}

/// Whether a cell has something in it, and names only rows.
pub(super) fn is_moves(cell: &str, names: &Machine) -> bool {
    !cell.is_empty() && targets(cell, &|name| names.find(name)).is_ok()
}

/// Whether a move in one of `rows` leads to the state of `row`.
pub(super) fn is_named(row: &Row, rows: &[Row], names: &Machine) -> bool {
    let Some(state) = names.find(&canonical(unmark(&row.cells[0]).0)) else { return false };
    let names_it =
        |cell: &String| targets(cell, &|name| names.find(name)).is_ok_and(|to| to.contains(&state));
    rows.iter().any(|row| row.cells[1..].iter().any(names_it))
}
