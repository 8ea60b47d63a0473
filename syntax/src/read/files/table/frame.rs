//! Finding the table in a file: its separator, its header, and its rows among titles and legends.

use regular_dfa_automata::models::machine::Machine;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error};

use super::cells::{self, Row, SEPARATORS, separator};
use super::header::{is_moves, is_named};
use super::headings::are_symbols;
use super::names::{ACCEPT_MARKS, after_arrow, canonical, unmark};
use super::{Located, aligned, header};

/// The lines with a start mark that are looked at, and the most lines of notes below a table.
const START_LINES: usize = 3;
const NOTES: usize = 12;

pub(super) struct Frame {
    pub(super) header: Row,
    pub(super) body: Vec<Row>,
    /// Why another line could be the header.
    pub(super) doubt: Option<&'static str>,
}

pub(super) fn no_start() -> Error {
    Error::new("no row of a table is marked as the start")
        .help("put `->` or `→` before the start state in the first column, as in `->q0`")
}

/// The start state's row shows the separator. A legend has the start mark too, so the first such
/// line is taken that has a header above it, and cells that name rows.
pub(super) fn find(text: &str, cx: &mut Context) -> Located<Frame> {
    let mut best: Option<(u8, Located<Frame>)> = None;
    for (start_line, line) in (1..).zip(text.lines()).filter(marks_start).take(START_LINES) {
        let spaces = line.trim().contains("  ") || unmark(line.trim()).0.contains(' ');
        // A start state without moves may have no separator in its line.
        let above = || text.lines().take(start_line).filter_map(separator).last();
        let own = separator(line);
        let inherited = (own.is_none() && !line.trim().contains("  ")).then(above).flatten();
        let spaced = (spaces || own.or(inherited).is_none()).then_some(' ');
        for separator in [own, spaced, inherited].into_iter().flatten() {
            // The first reading is paid for already.
            cx.charge(best.as_ref().map_or(0, |_| 10 * text.len()))
                .map_err(|error| (start_line, error))?;
            let (fit, frame) = cut(text, separator, start_line, cx);
            if best.as_ref().is_none_or(|best| fit > best.0) {
                best = Some((fit, frame));
            }
            if let Some((3, frame)) = best {
                return frame;
            }
        }
    }
    let first_text = text.lines().position(|line| line.contains(SEPARATORS)).unwrap_or(0) + 1;
    best.map_or_else(|| Err((first_text, no_start())), |best| best.1)
}

fn marks_start((_, line): &(usize, &str)) -> bool {
    let is_padding = |c: char| {
        c.is_whitespace()
            || "\"'`\\\u{200B}".contains(c)
            || SEPARATORS.contains(&c)
            || ACCEPT_MARKS.contains(&c)
    };
    let line = line.chars().filter(|&c| !is_padding(c)).take(16).spell();
    // An arrow alone may be the end of a comment in Markdown.
    after_arrow(&line).is_some_and(|rest| !rest.is_empty())
}

/// The table under one guess, and how well that fits: 1 for a header, 2 if it has symbols, and 3 if
/// the start state's row names a row too.
fn cut(text: &str, separator: char, start_line: usize, cx: &mut Context) -> (u8, Located<Frame>) {
    let mut rows = match separator {
        ' ' => aligned::rows(text, start_line),
        _ => cells::rows(text, separator),
    };
    merge_marks(&mut rows, start_line);
    let mut names = Machine::default();
    for name in rows.iter().map(|row| unmark(&row.cells[0]).0).filter(|name| !name.is_empty()) {
        names.state(&canonical(name));
    }
    let Some((index, doubt)) = header::find(&rows, start_line, &names, cx) else {
        let help = "add a line above that names the symbols, as in `state,0,1`";
        return (0, Err((start_line, Error::new("the table has no header").help(help))));
    };
    let mut body = rows.split_off(index + 1);
    let mut header = rows.swap_remove(index);
    if header.fields.len() > header.cells.len() && are_symbols(&header.fields[1..], cx) {
        header.cells = header.fields.clone();
    }
    drop_notes(&mut body, start_line, &names);
    let leads_on = |row: &Row| row.cells[1..].iter().any(|cell| is_moves(cell, &names));
    let fit = match are_symbols(&header.cells[1..], cx) {
        true => 2 + u8::from(body.iter().any(|row| row.line == start_line && leads_on(row))),
        false => 1,
    };
    if let Some(row) = rows.iter().find(|row| unmark(&row.cells[0]).1 && leads_on(row)) {
        let error =
            Error::new("this row of a start state stands above the header").help("move it below");
        return (fit, Err((row.line, error)));
    }
    for row in &mut body {
        if let Err(error) = aligned::align(row, &header) {
            return (fit, Err((row.line, error)));
        }
    }
    (fit, Ok(Frame { header, body, doubt }))
}

/// Spreadsheets often have an empty first column, or one that holds only the marks.
fn merge_marks(rows: &mut [Row], start_line: usize) {
    let start_row = rows.iter().find(|row| row.line == start_line);
    let name =
        start_row.and_then(|row| row.cells.iter().position(|cell| !unmark(cell).0.is_empty()));
    let Some(name @ 1..) = name else { return };
    for row in rows {
        for cells in [&mut row.cells, &mut row.fields] {
            let first: String = cells.drain(..cells.len().min(name + 1)).collect();
            cells.insert(0, first);
        }
    }
}

/// Takes away the last rows for as long as they are prose, such as a legend or a source.
fn drop_notes(body: &mut Vec<Row>, start_line: usize, names: &Machine) {
    let is_phrase = |cell: &str| {
        let name = unmark(cell).0;
        name.starts_with(['=', ':']) || name.ends_with(':') || canonical(name).contains(' ')
    };
    let is_legend = |cell: &String| cell.contains(' ') && unmark(cell).0 != cell;
    let gaps =
        body.windows(2).filter(|pair| pair[1].line > pair[0].line + 1).map_vec(|pair| pair[1].line);
    for _ in 0..NOTES {
        let Some((row, others)) = body.split_last().filter(|(row, _)| row.line > start_line) else {
            return;
        };
        let (name, cells) = (&row.cells[0], &row.cells[1..]);
        let is_apart = !cells.is_empty() && gaps.last().is_some_and(|&gap| row.line >= gap);
        let is_prose = is_phrase(name) || cells.iter().any(is_legend) || is_apart;
        if !is_prose
            || unmark(name).1 && !explains_arrow(row)
            || cells.iter().any(|cell| is_moves(cell, names))
            || is_named(row, others, names)
        {
            return;
        }
        body.pop();
    }
}

/// Whether a line that starts with an arrow is a legend for it, such as `→ = start` or `→ marks the initial state`. Any
/// other is the row of a start state.
fn explains_arrow(row: &Row) -> bool {
    let (first, others) = (unmark(&row.cells[0]).0.to_lowercase(), &row.cells[1..]);
    let words = first.split(|c: char| !c.is_alphanumeric()).filter_vec(|word| !word.is_empty());
    let names_start = words.iter().any(|word| word.starts_with("start") || *word == "initial");
    // A state could be named `new start`, but a legend says more: a sentence, or what `*` is.
    let says_more = words.len() > 2 || words.contains(&"state") || !others.is_empty();
    first.starts_with(['=', ':'])
        || names_start && says_more && others.iter().all(|cell| cell.contains(' '))
}
