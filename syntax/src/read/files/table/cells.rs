//! Cutting a CSV, TSV or Markdown table into cells.
//!
//! Course tables are looser than CSV: a set such as `{q0,q1}` or a pair such as `(p,r)` is rarely
//! quoted, and a quote may follow a space.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use regular_dfa_automata::support::gather::Gather;

use super::names::rejoin;

pub(super) const SEPARATORS: [char; 5] = ['|', '│', '\t', ';', ','];

/// A line with some text in it. Its lists are trimmed, and have no empty cells at the end.
#[derive(Default)]
pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
    /// The cells if brackets hide no separator, as in the header `state,(,)`.
    pub(super) fields: Vec<String>,
    /// In a table that is aligned with spaces, the columns of text that each cell takes.
    pub(super) places: Vec<(usize, usize)>,
    /// Whether Markdown's rule follows.
    pub(super) is_ruled: bool,
}

/// The separator of the table that `line` is a row of.
pub(super) fn separator(line: &str) -> Option<char> {
    let (mut depth, mut in_quotes) = (0_usize, false);
    let mut found = line.trim().chars().filter(|&c| {
        in_quotes ^= c == '"';
        depth = (depth + usize::from("{[(⟨".contains(c))).saturating_sub("}])⟩".contains(c).into());
        depth == 0 && !in_quotes && SEPARATORS.contains(&c)
    });
    // A tab beside another separator may only be there to line the columns up.
    let first = found.next().or(line.contains('\t').then_some('\t'));
    let padding = |c: &char| line.contains(&format!("{c}\t")) || line.contains(&format!("\t{c}"));
    found.filter(|&c| first == Some('\t') && c != '\t').take(8).find(padding).or(first)
}

pub(super) fn rows(text: &str, separator: char) -> Vec<Row> {
    match separator {
        '|' | '│' => markdown_rows(text, separator),
        _ => csv_rows(text, separator),
    }
}

fn trimmed(mut cells: Vec<String>) -> Vec<String> {
    for cell in &mut cells {
        *cell =
            cell.trim_matches(|c: char| c.is_whitespace() || "\u{200B}\u{FEFF}".contains(c)).into();
    }
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }
    cells
}

fn markdown_rows(text: &str, bar: char) -> Vec<Row> {
    let is_dashes = |cell: &String| cell.contains('-') && cell.chars().all(|c| "-:+".contains(c));
    let mut rows: Vec<Row> = Vec::new();
    for (line, text) in (1..).zip(text.lines()).filter(|(_, text)| text.contains(bar)) {
        let cells = trimmed(markdown_cells(text.trim().strip_prefix(bar).unwrap_or(text), bar));
        if !cells.iter().all(is_dashes) {
            rows.push(Row { line, fields: cells.clone(), cells, ..Row::default() });
        } else if let Some(row) = rows.last_mut().filter(|_| !cells.is_empty()) {
            row.is_ruled = true;
        }
    }
    rows
}

fn markdown_cells(line: &str, bar: char) -> Vec<String> {
    let (mut cells, mut cell) = (Vec::new(), String::new());
    let mut characters = line.chars().peekable();
    loop {
        let next = characters.next();
        if let Some(c) = next.filter(|&c| c != bar) {
            cell.push(
                characters.next_if(|next| c == '\\' && next.is_ascii_punctuation()).unwrap_or(c),
            );
            continue;
        }
        let code = cell.trim().strip_prefix('`').and_then(|cell| cell.strip_suffix('`'));
        cells.push(code.unwrap_or(&cell).to_owned());
        cell.clear();
        if next.is_none() {
            return cells;
        }
    }
}

fn csv_rows(mut text: &str, separator: char) -> Vec<Row> {
    let mut reader = ReaderBuilder::new().delimiter(separator as u8).build();
    let mut buffer = vec![0; text.len() + 1];
    let (mut rows, mut pieces, mut line, mut breaks) = (Vec::new(), Vec::new(), 1, 0);
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() && c != separator && c != '\n');
        let (piece, length, is_bare) = match quoted_field(text, &mut reader, &mut buffer) {
            Some((field, length)) => (field, length, false),
            None => {
                let length = text.find([separator, '\n']).unwrap_or(text.len());
                (text[..length].to_owned(), length, true)
            }
        };
        breaks += piece.matches('\n').count();
        pieces.push((piece, is_bare));
        if !text[length..].starts_with(separator) {
            let cells = trimmed(rejoin(&pieces, separator).into_iter().map_vec(|cell| cell.1));
            let fields = trimmed(pieces.drain(..).map_vec(|piece| piece.0));
            if !cells.is_empty() {
                rows.push(Row { line, cells, fields, ..Row::default() });
            }
            (line, breaks) = (line + breaks + 1, 0);
        }
        match text.get(length + 1..) {
            Some(rest) => text = rest,
            None => return rows,
        }
    }
}

/// A field in quotes by RFC 4180, and the length of the text before its separator. Any other quote
/// is a plain character, which may be a symbol.
fn quoted_field(text: &str, reader: &mut Reader, buffer: &mut [u8]) -> Option<(String, usize)> {
    text.strip_prefix('"')?;
    reader.reset();
    let (result, read, written) = reader.read_field(text.as_bytes(), buffer);
    let length = read - usize::from(matches!(result, ReadFieldResult::Field { .. }));
    let (spelling, field) = (text.get(..length)?, std::str::from_utf8(&buffer[..written]).ok()?);
    // The reader takes anything, and keeps what follows the closing quote.
    let field = field.strip_suffix(&spelling[spelling.trim_end().len()..])?;
    (spelling.trim_end() == format!("\"{}\"", field.replace('"', "\"\"")))
        .then(|| (field.to_owned(), length))
}
