//! Cutting the lines of a CSV, TSV or Markdown table into cells.
//!
//! Course tables are looser than CSV: a set such as `{q0,q1}` is rarely quoted.

use regular_dfa_automata::support::gather::Gather;

pub(super) const SEPARATORS: [char; 4] = ['|', '\t', ';', ','];

/// A line with some text in it.
pub(super) struct Row {
    pub(super) line: usize,
    /// Trimmed, and without the empty cells at the end.
    pub(super) cells: Vec<String>,
}

/// The separator of the table that `line` is a row of.
pub(super) fn separator(line: &str) -> Option<char> {
    let (mut in_set, mut in_quotes) = (false, false);
    let mut found = line.trim().chars().filter(|&c| {
        in_quotes ^= c == '"';
        in_set = c == '{' || in_set && c != '}';
        !in_set && !in_quotes && SEPARATORS.contains(&c)
    });
    // A tab beside another separator may only be there to line the columns up.
    let first = found.next().or(line.contains('\t').then_some('\t'));
    let padding = |c: &char| line.contains(&format!("{c}\t")) || line.contains(&format!("\t{c}"));
    found.filter(|&c| first == Some('\t') && c != '\t').find(padding).or(first)
}

pub(super) fn rows(text: &str, separator: char) -> Vec<Row> {
    let is_rule = |row: &Row| {
        let is_dashes =
            |cell: &String| cell.contains('-') && cell.chars().all(|c| "-:".contains(c));
        separator == '|' && row.cells.iter().all(is_dashes)
    };
    let lines = (1..).zip(text.lines()).filter(|(_, text)| separator != '|' || text.contains('|'));
    let rows = lines.map(|(line, text)| Row { line, cells: split(text, separator) });
    rows.filter(|row| !row.cells.is_empty() && !is_rule(row)).gather()
}

fn split(line: &str, separator: char) -> Vec<String> {
    let mut rest = Some(line);
    if separator == '|' {
        rest = Some(line.trim().strip_prefix('|').unwrap_or(line));
    }
    let mut cells = Vec::new();
    while let Some(text) = rest {
        let text = text.trim_start_matches(|c: char| c.is_whitespace() && c != separator);
        let cell;
        (cell, rest) = match separator {
            '|' => markdown_cell(text),
            _ => quoted_cell(text, separator).unwrap_or_else(|| plain_cell(text, separator)),
        };
        cells.push(
            cell.trim_matches(|c: char| c.is_whitespace() || "\u{200B}\u{FEFF}".contains(c))
                .to_owned(),
        );
    }
    while cells.last().is_some_and(String::is_empty) {
        cells.pop();
    }
    cells
}

/// A cell, and the line after its separator if it has one.
type Cut<'a> = (String, Option<&'a str>);

fn markdown_cell(text: &str) -> Cut<'_> {
    let (mut cell, mut rest) = (String::new(), None);
    let mut characters = text.char_indices().peekable();
    while let Some((at, c)) = characters.next() {
        if c == '|' {
            rest = Some(&text[at + 1..]);
            break;
        }
        let escaped = characters.next_if(|(_, next)| c == '\\' && next.is_ascii_punctuation());
        cell.push(escaped.map_or(c, |(_, next)| next));
    }
    let code = cell.trim().strip_prefix('`').and_then(|cell| cell.strip_suffix('`'));
    (code.unwrap_or(&cell).to_owned(), rest)
}

fn quoted_cell(text: &str, separator: char) -> Option<Cut<'_>> {
    let (mut cell, mut rest) = (String::new(), text.strip_prefix('"')?);
    loop {
        let (part, after) = rest.split_once('"')?;
        cell.push_str(part);
        let Some(more) = after.strip_prefix('"') else {
            let (gap, rest) = plain_cell(after, separator);
            return gap.trim().is_empty().then_some((cell, rest));
        };
        cell.push('"');
        rest = more;
    }
}

fn plain_cell(text: &str, separator: char) -> Cut<'_> {
    let cut = |from: usize| text[from..].find(separator).map(|at| from + at);
    let mut end = cut(0);
    // A set hides its commas. A lone `{` is a symbol.
    if let Some(head) = end.map(|end| text[..end].trim_end())
        && let Some(open) =
            head.find('{').filter(|&open| open + 1 < head.len() && !head.contains('}'))
        && let Some(close) = text[open + 1..].find(['{', '}']).map(|at| open + 1 + at)
        && text[close..].starts_with('}')
    {
        end = cut(close);
    }
    match end {
        Some(end) => (text[..end].to_owned(), Some(&text[end + 1..])),
        None => (text.to_owned(), None),
    }
}
