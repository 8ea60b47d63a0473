//! Cutting a table whose columns are aligned with spaces.

use regular_dfa_automata::support::error::{columns, quoted};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Error, Result};

use super::cells::Row;
use super::names::{split, unmark};

pub(super) fn rows(text: &str, start_line: usize) -> Vec<Row> {
    let is_rule = |text: &str| text.chars().all(|c| c.is_whitespace() || "-=_+─—`".contains(c));
    let lines = (1..).zip(text.lines()).filter(|(_, text)| !is_rule(text));
    let mut rows = lines.map_vec(|(line, text)| words(line, text));
    let Some(start) = rows.iter().position(|row| row.line == start_line) else { return rows };
    let (name_end, width) = (rows[start].places[0].1, rows[start].cells.len());
    // A header may have nothing in its corner, which shows in its place or in its width.
    for index in 0..start {
        let is_top = index == 0 || rows[index - 1].line + 1 < rows[index].line;
        let row = &mut rows[index];
        let is_symbols = row.cells.iter().all(|cell| cell.chars().count() == 1 && cell != "δ");
        if row.places[0].0 >= name_end || is_top && is_symbols && row.cells.len() + 1 == width {
            row.cells.insert(0, String::new());
            row.fields.insert(0, String::new());
            row.places.insert(0, (0, 0));
        }
    }
    rows
}

fn words(line: usize, text: &str) -> Row {
    let (mut places, mut column) = (Vec::new(), 0);
    for piece in text.split(char::is_whitespace) {
        let end = column + piece.chars().map_sum(columns);
        places.push((column, end));
        column = end + 1;
    }
    let mut row = Row { line, ..Row::default() };
    let (has_gaps, mut is_open) = (text.trim().contains("  "), false);
    let is_word = |text: &str| text.len() > 3 && text.chars().all(char::is_alphabetic);
    for (index, word) in split(text, char::is_whitespace, ' ') {
        let start = places[index].0;
        let end = start + word.chars().map_sum(columns);
        let is_first = row.cells.len() == 1;
        let is_marks = unmark(&word).0.is_empty();
        match (row.cells.last_mut(), row.places.last_mut()) {
            _ if word.is_empty() => continue,
            // Marks belong to a name, a list goes on after a comma, and a corner may be two words.
            (Some(cell), Some(place))
                if is_open
                    || is_first
                        && start == place.1 + 1
                        && has_gaps
                        && word.eq_ignore_ascii_case("state")
                        && is_word(cell) =>
            {
                cell.push(' ');
                cell.push_str(&word);
                place.1 = end;
            }
            _ => {
                row.cells.push(word.clone());
                row.places.push((start, end));
            }
        }
        is_open = row.cells.len() == 1 && is_marks || word.len() > 1 && word.ends_with(',');
    }
    row.fields = row.cells.clone();
    row
}

/// Where a row has fewer cells than the header, puts each under the heading that is above it.
pub(super) fn align(row: &mut Row, header: &Row) -> Result<()> {
    if row.places.is_empty() || row.cells.len() >= header.cells.len() {
        return Ok(());
    }
    let (mut cells, mut column) = (vec![row.cells[0].clone()], 1);
    for (cell, &(start, end)) in row.cells.iter().zip(&row.places).skip(1) {
        while header.places.get(column).is_some_and(|place| place.1 <= start) {
            column += 1;
        }
        let is_under = |column: usize| header.places.get(column).is_some_and(|place| place.0 < end);
        if !is_under(column) || is_under(column + 1) || column < cells.len() {
            return Err(Error::new(format!("the cell {} is not under one heading", quoted(cell)))
                .help("write `-` in each empty cell of its row"));
        }
        cells.resize(column, String::new());
        cells.push(cell.clone());
    }
    row.cells = cells;
    Ok(())
}
