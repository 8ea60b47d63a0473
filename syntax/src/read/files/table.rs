//! Transition tables as courses print them: a row for each state and a column for each symbol.

use super::cells::{Row, SEPARATORS, rows, separator};
use crate::read::regex;
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::machine::{Machine, Word};
use regular_dfa_automata::models::nfa::State;
use regular_dfa_automata::models::symbols::{SetIndex, SymbolSet, Unit};
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error, Language, Result};

/// The heading of a column of ε-closures, which adds nothing to the moves and is not read.
pub const CLOSURE: &str = "ε-closure";

const START_MARKS: [&str; 5] = ["-->", "->", "–>", "→", "⟶"];
const ACCEPT_MARKS: [char; 2] = ['*', '∗'];
const EPSILON: [&str; 11] = ["ε", "ϵ", "λ", "𝜀", "𝜖", "ɛ", "𝜆", "Λ", "eps", "epsilon", "lambda"];
const NOTHING: [&str; 10] = ["", "-", "–", "—", "∅", "Ø", "ø", "ϕ", "φ", "Φ"];
const CORNERS: [&str; 5] = ["", "δ", "delta", "state", "states"];

/// Whether a heading of this one character would mean ε.
pub fn means_epsilon(c: char) -> bool {
    EPSILON.contains(&c.to_string().as_str())
}

pub(super) fn parse(text: &str, name: &str, cx: &mut Context) -> Result<Language> {
    read(text, name, cx).map_err(|(line, error)| error.within(format_args!("{name}:{line}")))
}

/// A result whose error has a line number.
type Located<T> = std::result::Result<T, (usize, Error)>;

fn read(text: &str, name: &str, cx: &mut Context) -> Located<Language> {
    let (start_line, mut rows) = find_rows(text)?;
    let header_index = find_header(&rows, start_line, cx)?;
    let body = rows.split_off(header_index + 1);
    let header = &rows[header_index];
    let columns = read_columns(header, cx).map_err(|error| (header.line, error))?;
    if header.cells[1..].iter().any(|heading| heading == "?") {
        cx.warnings.push(format!(
            "{name}:{}: the column `?` is read as a symbol, but may be an `ε` that the file's \
             encoding lost; write `eps` or `[?]`",
            header.line
        ));
    }
    let mut machine = Machine::default();
    for row in &body {
        add_state(&row.cells[0], &mut machine).map_err(|error| (row.line, error))?;
    }
    for (from, row) in (0..).zip(&body) {
        add_moves(from, &row.cells[1..], &columns, &mut machine, cx)
            .map_err(|error| (row.line, error))?;
    }
    if !machine.has_start() {
        return Err((header.line, no_start()));
    }
    Ok(Language::from_nfa(machine.finish()))
}

fn no_start() -> Error {
    Error::new("no row of a table is marked as the start")
        .help("put `->` or `→` before the start state in the first column, as in `->q0`")
}

/// The line of the start state, which shows the separator, and all rows.
fn find_rows(text: &str) -> Located<(usize, Vec<Row>)> {
    let is_padding = |c: char| {
        c.is_whitespace()
            || "\"'`\\\u{200B}".contains(c)
            || SEPARATORS.contains(&c)
            || ACCEPT_MARKS.contains(&c)
    };
    let marks_start = |(_, line): &(usize, &str)| {
        let line: String = line.chars().filter(|&c| !is_padding(c)).take(4).collect();
        line.chars().count() > 1
            && line != "-->"
            && START_MARKS.iter().any(|mark| line.starts_with(mark))
    };
    let first_text = text.lines().position(|line| line.contains(SEPARATORS)).unwrap_or(0) + 1;
    let (start_line, line) =
        (1..).zip(text.lines()).find(marks_start).ok_or_else(|| (first_text, no_start()))?;
    // A start state without moves may have no separator in its line.
    let separator =
        separator(line).or_else(|| text.lines().take(start_line).filter_map(separator).last());
    let separator = separator.ok_or_else(|| {
        let help = "separate them with commas, tabs, semicolons or `|`";
        (start_line, Error::new("this row has no cells").help(help))
    })?;
    let mut rows = rows(text, separator);
    // Spreadsheets often have an empty first column, or one that holds only the marks.
    let marks_apart = |row: &Row| {
        row.line == start_line && row.cells.len() > 1 && unmark(&row.cells[0]).0.is_empty()
    };
    let start_row = rows.iter().find(|row| marks_apart(row));
    if let Some(names) =
        start_row.and_then(|row| row.cells.iter().position(|cell| !unmark(cell).0.is_empty()))
    {
        for row in &mut rows {
            let first: String = row.cells.drain(..row.cells.len().min(names + 1)).collect();
            row.cells.insert(0, first);
        }
    }
    Ok((start_line, rows))
}

/// The header is above the start state, below any title, and perhaps above other states.
fn find_header(rows: &[Row], start_line: usize, cx: &mut Context) -> Located<usize> {
    let mut best = None;
    for (index, pair) in
        rows.windows(2).enumerate().take_while(|(_, pair)| pair[0].line < start_line)
    {
        let [row, next] = pair else { continue };
        if row.cells.len() > 1 {
            let has_symbols =
                row.cells[1..].iter().all(|heading| read_heading(heading, cx).is_ok());
            let has_corner = CORNERS.contains(&row.cells[0].to_lowercase().as_str());
            let is_wide = row.cells.len() >= next.cells.len();
            let likeness = (has_corner && (has_symbols || is_wide), is_wide, has_symbols);
            if best.is_none_or(|(_, best)| likeness > best) {
                best = Some((index, likeness));
            }
        }
    }
    best.map(|(index, _)| index).ok_or_else(|| {
        let help = "add a line above that names the symbols, as in `state,0,1`";
        (start_line, Error::new("the table has no header").help(help))
    })
}

enum Column {
    Unnamed,
    Ignored,
    Reads(Word),
}

fn read_columns(header: &Row, cx: &mut Context) -> Result<Vec<Column>> {
    let mut columns = Vec::new();
    let mut seen = SetIndex::default();
    for heading in &header.cells[1..] {
        let column = read_heading(heading, cx)?;
        if let Column::Reads(word) = &column
            && seen.sets.len() > seen.number(&SymbolSet::union(&word.places))
        {
            return Err(Error::new(format!("there are two columns for {}", quoted(heading)))
                .help("merge them, with sets such as `{q0,q1}` in the cells"));
        }
        columns.push(column);
    }
    Ok(columns)
}

fn read_heading(heading: &str, cx: &mut Context) -> Result<Column> {
    let lower = heading.to_lowercase();
    let is_class = ["[", "\\", "(?"].iter().any(|opening| heading.starts_with(opening));
    let characters: Vec<char> = heading.chars().take(4).gather();
    Ok(Column::Reads(match characters[..] {
        [] => return Ok(Column::Unnamed),
        _ if lower == CLOSURE || lower == "closure" => return Ok(Column::Ignored),
        _ if EPSILON.contains(&heading)
            || heading.is_ascii() && EPSILON.contains(&lower.as_str()) =>
        {
            Word::text("")
        }
        [c] | ['\'', c, '\''] => Word::symbols(Unit::Text, SymbolSet::one(c)),
        _ if is_class => read_class(heading, cx)?,
        _ => return Err(not_a_symbol(heading)),
    }))
}

/// A heading in the regex syntax. It is not cut down to the alphabet, but checked against it later.
fn read_class(heading: &str, cx: &mut Context) -> Result<Word> {
    let unit = if heading.starts_with("(?-u") { Unit::Bytes } else { Unit::Text };
    let alphabet = cx.alphabet.take();
    let parsed = regex::parse(heading, unit, cx);
    cx.alphabet = alphabet;
    let mut expr = parsed?.expr;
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
        .help("head a column with one character, a class such as `[a-z]`, or `ε`")
}

/// A state's name without its marks, whether it is a start, and how many stars it had.
fn unmark(cell: &str) -> (&str, bool, usize) {
    // Spreadsheets need an apostrophe before `->`, and some keep it when they export.
    let mut name = cell.strip_prefix('\'').unwrap_or(cell);
    let (mut start, mut stars) = (false, 0);
    loop {
        if let Some(rest) = START_MARKS.iter().find_map(|mark| name.strip_prefix(mark)) {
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
fn canonical(name: &str) -> String {
    if name.starts_with('{') { name.split_whitespace().collect() } else { name.to_owned() }
}

fn add_state(cell: &str, machine: &mut Machine) -> Result<()> {
    let (name, start, stars) = unmark(cell);
    if name.is_empty() {
        return Err(Error::new("this row has no state").help("name it in the first cell"));
    }
    if stars > 1 {
        return Err(Error::new(format!("{} has more than one `*`", quoted(cell)))
            .help("one `*` marks an accepting state; remove any bold or italics"));
    }
    if machine.find(&canonical(name)).is_some() {
        return Err(Error::new(format!("the state {} has a second row", quoted(name)))
            .help("merge the two"));
    }
    let state = machine.state(&canonical(name));
    if start {
        machine.start(state);
    }
    if stars == 1 {
        machine.accept(state);
    }
    Ok(())
}

fn add_moves(
    from: State,
    cells: &[String],
    columns: &[Column],
    machine: &mut Machine,
    cx: &mut Context,
) -> Result<()> {
    for (index, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        cx.charge(60)?;
        match columns.get(index).unwrap_or(&Column::Unnamed) {
            Column::Reads(word) => {
                for to in targets(cell, machine)? {
                    machine.add_move(from, word, to, cx)?;
                }
            }
            Column::Ignored => {}
            Column::Unnamed => {
                return Err(Error::new(format!("the cell {} is under no symbol", quoted(cell)))
                    .help("name its column in the header, or put a set of states in braces"));
            }
        }
    }
    Ok(())
}

/// A cell that is the name of a row means that row, even if it looks like a set.
fn targets(cell: &str, machine: &Machine) -> Result<Vec<State>> {
    if let Some(state) = machine.find(&canonical(cell)) {
        return Ok(vec![state]);
    }
    let inside = cell.strip_prefix('{').and_then(|cell| cell.strip_suffix('}')).unwrap_or(cell);
    let mut targets = Vec::new();
    for member in inside.split([',', ';']).map(str::trim) {
        if let Some(state) = machine.find(member) {
            targets.push(state);
        } else if !NOTHING.contains(&member) {
            let spaced: Option<Vec<State>> =
                member.split_whitespace().map(|name| machine.find(name)).collect();
            targets.extend(spaced.ok_or_else(|| {
                Error::new(format!("the state {} has no row", quoted(member)))
                    .help("correct the name, or add a row for it")
            })?);
        }
    }
    Ok(targets)
}
