//! The forward automaton, made to go on after each match as a lexer's does.

use regular_dfa_format::kernels::restarts::{SKIPPED, UNSURE};
use regular_dfa_format::search::engines::lanes::{BACKED_UP, BACKS_UP, ENTRY_ROWS, MARKS_PLACES};

use super::entry_states;
use crate::conversions::determinize_threads::{MATCH, RESTART};
use crate::layout::Image;
use crate::layout::grid::{Grid, cell_bytes};
use crate::layout::restarts::{
    Columns, RestartTable, columns_of_classes, columns_of_codes, fits_lanes, uniform_leads,
};
use crate::matchers::questions::{Answers, Code};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::EDGE;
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
    kind: Lanes,
    answers: Option<&Answers>,
    image: &mut Image,
) {
    let (dfa, classes) = (grid.dfa, grid.dfa.symbol_classes());
    let (entries, (codes, columns)) = (entry_states(dfa, has_context), columns(grid, answers));
    let free_cells = if kind == Lanes::Plain { FREE_CELLS } else { 4 * FREE_CELLS };
    let mut table = RestartTable::new(codes.len() + 1);
    let entry_rows =
        entries[..classes.len()].iter().map_vec(|&entry| table.row(&[entry, entry, DEAD]));
    let can_back_up =
        |state: State| kind == Lanes::BackingUp && dfa.tag(state) == MATCH && can_die(dfa, state);
    let at_the_end = |state: State| match dfa.tag(dfa.step(state, EDGE)) {
        MATCH if kind == Lanes::BackingUp => SKIPPED + 1,
        _ => UNSURE,
    };
    let mut backs_up = false;
    let add_cells = &mut |key: &[u32], table: &mut RestartTable| {
        let targets = key.iter().map_vec(|&state| dfa.row(state));
        for code in &codes {
            let class = code.class as usize;
            let settled = |index: usize| code.settle(dfa, targets[index][class]);
            let (next, fresh, behind) = (settled(0), settled(1), settled(2));
            let (mut to, mut event) = match kind {
                Lanes::Places => (entries[class], mark(dfa, fresh)),
                _ => step(dfa, next, fresh),
            };
            if next == DEAD
                && kind != Lanes::Places
                && let (later, late_event @ (0 | SKIPPED..)) = step(dfa, behind, fresh)
            {
                (to, event, backs_up) = (later, BACKED_UP + late_event, true);
            }
            let is_known = event % BACKED_UP == 0 && dfa.question(fresh).is_none();
            let behind = if is_known && can_back_up(to) { fresh } else { DEAD };
            table.push(event, at_the_end(to), &[to, entries[class], behind]);
        }
        table.push(0, at_the_end(key[0]), key);
        Some(())
    };
    if !fits_lanes(classes)
        || table.write(cell_bytes(dfa).max(free_cells), add_cells, &columns, image).is_none()
    {
        return;
    }
    image.set(BACKS_UP, backs_up);
    image.set(MARKS_PLACES, kind == Lanes::Places);
    image.put(ENTRY_ROWS, &[entry_rows.as_flattened(), &uniform_leads(classes)].concat());
    answers.inspect(|answers| answers.write(image));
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
        || dfa
            .edges(state)
            .any(|(_, to)| dfa.question(to).is_some_and(|(_, targets)| targets.contains(&DEAD)))
}

/// The next state and the event, where a search moves to `next` and one that starts here to `fresh`.
fn step(dfa: &Dfa, next: State, fresh: State) -> (State, u8) {
    let asks = |state: State| dfa.question(state).is_some();
    match (dfa.edges(next).len(), dfa.tag(next)) {
        _ if asks(next) => (guess(dfa, next), UNSURE),
        (0, MATCH) if !asks(fresh) => (fresh, SKIPPED + 1),
        (0, _) => (guess(dfa, fresh), UNSURE),
        (_, tag) => (next, if tag == RESTART { SKIPPED } else { 0 }),
    }
}

/// The event for the place before a symbol on which a search from there moves to a state.
fn mark(dfa: &Dfa, state: State) -> u8 {
    match dfa.question(state) {
        Some(_) => UNSURE,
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
