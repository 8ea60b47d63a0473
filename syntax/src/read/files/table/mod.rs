//! Transition tables as courses print them: a row for each state and a column for each symbol.

mod aligned;
mod cells;
mod frame;
mod header;
mod headings;
mod names;

use cells::Row;
use frame::Frame;
pub use headings::{CLOSURE, suggests_epsilon};
use headings::{Column, flag, read_heading};
use names::{canonical, targets, unmark};
use regular_dfa_automata::models::machine::Machine;
use regular_dfa_automata::models::nfa::State;
use regular_dfa_automata::models::symbols::{SetIndex, SymbolSet};
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error, Language, Result};

pub(super) fn parse(text: &str, name: &str, cx: &mut Context) -> Result<Language> {
    read(text, name, cx).map_err(|(line, error)| error.within(format_args!("{name}:{line}")))
}

/// A result whose error has a line number.
type Located<T> = std::result::Result<T, (usize, Error)>;

fn read(text: &str, name: &str, cx: &mut Context) -> Located<Language> {
    let frame = frame::find(text, cx)?;
    let (header, mut machine) = (&frame.header, Machine::default());
    for row in &frame.body {
        add_state(&row.cells[0], &mut machine).map_err(|error| (row.line, error))?;
    }
    let columns = read_columns(&frame, &machine, cx).map_err(|error| (header.line, error))?;
    for (from, row) in (0..).zip(&frame.body) {
        add_moves(from, &row.cells[1..], &columns, &mut machine, cx)
            .map_err(|error| (row.line, error))?;
    }
    if !machine.has_start() {
        return Err((header.line, frame::no_start()));
    }
    let nfa = machine.finish();
    let mut doubts = header.cells[1..].iter().filter_map_vec(|heading| headings::doubt(heading));
    let corner = "write `state` in the first cell of the header";
    doubts.extend(frame.doubt.map(|cause| Error::new(cause).help(corner)));
    if nfa.accepting().next().is_none() {
        doubts.push(Error::new("no state accepts, so the language is empty").help(
            "put `*` before each accepting state, or head a column of `yes` and `no` with `accepting`",
        ));
    }
    let is_ours = !doubts.is_empty() && is_as_written_by_us(&frame, text);
    for doubt in doubts {
        let doubt = doubt.within(format_args!("{name}:{}", header.line));
        match is_ours {
            true => cx.warnings.push(doubt.to_string()),
            false => cx.doubts.push(doubt),
        }
    }
    Ok(Language::from_nfa(nfa))
}

/// Whether a table has the form that the command writes. Such a file has to open in every later release, so it is never
/// refused for a doubt.
fn is_as_written_by_us(Frame { header, body, .. }: &Frame, text: &str) -> bool {
    let symbols =
        header.cells[1..].iter().filter_vec(|own| own.chars().count() == 1 && *own != "ε");
    let has_our_marks = |row: &Row| !unmark(&row.cells[0]).1 || row.cells[0].starts_with("→ ");
    (text.starts_with("state,") || text.starts_with("| state "))
        && symbols.is_sorted()
        && body.iter().all(has_our_marks)
}

fn read_columns(frame: &Frame, machine: &Machine, cx: &mut Context) -> Result<Vec<Column>> {
    let mut columns = Vec::new();
    let mut seen = SetIndex::default();
    for (index, heading) in frame.header.cells.iter().enumerate().skip(1) {
        // `F` is a symbol too, unless its cells cannot be states.
        let mut cells = frame.body.iter().filter_map(|row| row.cells.get(index));
        let is_flags = heading == "F"
            && cells.clone().all(|cell| flag(cell).is_some())
            && cells.any(|cell| targets(cell, &|name| machine.find(name)).is_err());
        let column = if is_flags { Column::Accepting } else { read_heading(heading, cx)? };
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
                let targets = targets(cell, &|name| machine.find(name)).map_err(|name| {
                    Error::new(format!("the state {} has no row", quoted(&name)))
                        .help("correct the name, or add a row for it")
                })?;
                for to in targets {
                    machine.add_move(from, word, to, cx)?;
                }
            }
            Column::Accepting => match flag(cell) {
                Some(true) => machine.accept(from),
                Some(false) => {}
                None => {
                    return Err(Error::new(format!(
                        "{} does not say whether the state accepts",
                        quoted(cell)
                    ))
                    .help("write `yes` or `no`"));
                }
            },
            Column::Ignored => {}
            Column::Unnamed => {
                return Err(Error::new(format!("the cell {} is under no symbol", quoted(cell)))
                    .help("name its column in the header, or put a set of states in braces"));
            }
        }
    }
    Ok(())
}
