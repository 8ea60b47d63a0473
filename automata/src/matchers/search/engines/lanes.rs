//! The forward automaton, made to go on after each match as a lexer's does.

use regular_dfa_format::kernels::restarts::{SKIPPED, TROUBLE};
use regular_dfa_format::search::engines::lanes::{BACKED_UP, BACKS_UP, ENTRY_ROWS};
use regular_dfa_format::search::engines::look_around_lanes::MARKS_PLACES;

use super::entry_states;
use crate::conversions::determinize_threads::{MATCH, RESTART};
use crate::layout::Image;
use crate::layout::grid::{Grid, cell_bytes};
use crate::layout::lanes::{
    Columns, Table, columns_of_classes, columns_of_codes, fits_lanes, uniform_leads,
};
use crate::matchers::questions::{Answers, Code};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::EDGE;
use crate::support::flat::Interner;
use crate::support::gather::{Gather, number_in};

/// The cells, of four bytes each, that any pattern may have. It may also have one for each byte of its table.
const FREE_CELLS: usize = 4096;

/// What the lanes can take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::matchers::search) enum Lanes {
    /// They leave a match to the engine if it has ended one symbol before that is certain.
    Plain,
    /// They take it, which needs more rows. `\s+(?!\S)` ends in that way whenever a word follows.
    BackingUp,
    /// Every match is empty, and they mark its place.
    Places,
}

/// A row is a state; the one in which a search would start at the same place; and if a match has ended before the
/// last symbol, the state of the search that would start there.
pub(super) fn write(
    grid: &Grid<'_>,
    has_context: bool,
    (kind, answers): (Lanes, Option<&Answers>),
    image: &mut Image,
) {
    let (dfa, classes) = (grid.dfa, grid.dfa.symbol_classes());
    let (entries, (codes, columns)) = (entry_states(dfa, has_context), columns(grid, answers));
    let free_cells = if kind == Lanes::Plain { FREE_CELLS } else { 4 * FREE_CELLS };
    let (mut table, mut rows) =
        (Table::new(codes.len(), cell_bytes(dfa).max(free_cells)), Interner::new());
    let entry_rows =
        entries[..classes.len()].iter().map_vec(|&entry| rows.sequence(&[entry, entry, DEAD]));
    let can_back_up =
        |state: State| kind == Lanes::BackingUp && dfa.tag(state) == MATCH && can_die(dfa, state);
    let at_the_end = |state: State| match dfa.tag(dfa.step(state, EDGE)) {
        MATCH if kind == Lanes::BackingUp => SKIPPED + 1,
        _ => TROUBLE,
    };
    let mut backs_up = false;
    while table.rows() < rows.len() {
        if !table.holds(rows.len()) || !fits_lanes(classes) {
            return;
        }
        let targets = rows.get(table.rows() as u32)[..3].iter().map_vec(|&state| dfa.row(state));
        for code in &codes {
            let class = code.class as usize;
            let settled = |index: usize| code.settle(dfa, targets[index][class]);
            let (own, fresh, behind) = (settled(0), settled(1), settled(2));
            let (mut to, mut event) = match kind {
                Lanes::Places => (entries[class], mark(dfa, fresh)),
                _ => step(dfa, own, fresh),
            };
            if own == DEAD
                && kind != Lanes::Places
                && let (later, own @ (0 | SKIPPED..)) = step(dfa, behind, fresh)
            {
                (to, event, backs_up) = (later, BACKED_UP + own, true);
            }
            let is_known = event % BACKED_UP == 0 && dfa.question(fresh).is_none();
            let behind = if is_known && can_back_up(to) { fresh } else { DEAD };
            table.push([event, at_the_end(to)], rows.sequence(&[to, entries[class], behind]));
        }
        table.end_row([0, at_the_end(rows.get(table.rows() as u32)[0])]);
    }
    table.write(&columns, image);
    image.set(BACKS_UP, backs_up);
    image.set(MARKS_PLACES, kind == Lanes::Places);
    let mut section = Vec::new();
    for row in entry_rows {
        section.extend_from_slice(&table.offset(row));
    }
    section.extend_from_slice(&uniform_leads(classes));
    image.put(ENTRY_ROWS, &section);
    answers.inspect(|own| own.write(image));
}

/// What each column is for, and the column of each byte that the lanes read.
fn columns(grid: &Grid<'_>, answers: Option<&Answers>) -> (Vec<Code>, Columns) {
    let (classes, mut codes) = (grid.dfa.symbol_classes().len(), Vec::new());
    let Some(answers) = answers else {
        return ((0..classes as u32).map_vec(Code::of), columns_of_classes(&grid.classes, classes));
    };
    let of_codes = answers.codes.iter().map_vec(|&code| number_in(&mut codes, code) as u32);
    let columns = columns_of_codes(&of_codes, codes.len());
    (codes, columns)
}

/// Whether some symbol, or an answer on that, leads from a state to the dead one.
fn can_die(dfa: &Dfa, state: State) -> bool {
    dfa.edges(state).len() < dfa.symbol_classes().len()
        || dfa.edges(state).any(|(_, to)| dfa.question(to).is_some_and(|own| own.1.contains(&DEAD)))
}

/// The next state and the event, where a search moves to `next` and one that starts here to `fresh`.
fn step(dfa: &Dfa, next: State, fresh: State) -> (State, u8) {
    let asks = |state: State| dfa.question(state).is_some();
    match (dfa.edges(next).len(), dfa.tag(next)) {
        _ if asks(next) => (guess(dfa, next), TROUBLE),
        (0, MATCH) if !asks(fresh) => (fresh, SKIPPED + 1),
        (0, _) => (guess(dfa, fresh), TROUBLE),
        (_, tag) => (next, if tag == RESTART { SKIPPED } else { 0 }),
    }
}

/// The event for the place before a symbol on which a search from there moves to a state.
fn mark(dfa: &Dfa, state: State) -> u8 {
    match dfa.question(state) {
        Some(_) => TROUBLE,
        None if dfa.tag(state) & MATCH != 0 => SKIPPED + 1,
        None => 0,
    }
}

/// A state that does not ask, in place of one that may.
fn guess(dfa: &Dfa, mut state: State) -> State {
    while let Some((_, [no, yes])) = dfa.question(state) {
        state = if no == DEAD { yes } else { no };
    }
    state
}
