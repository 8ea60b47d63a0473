//! The forward automaton, made to go on after each match as a lexer's does.

use regular_dfa_runtime::kernels::restarts::{RESTART_COLUMNS, RESTARTS, SKIPPED, TROUBLE};
use regular_dfa_runtime::search::engines::lanes::{CONTINUED, DECODED, ENTRY_ROWS};

use super::entry_states;
use crate::conversions::determinize_threads::{MATCH, RESTART};
use crate::layout::Image;
use crate::layout::grid::{Grid, cell_bytes};
use crate::models::dfa::question_of;
use crate::support::flat::Interner;
use crate::support::gather::Gather;

/// The cells, of four bytes each, that any pattern may have. It may also have one for each byte of its table.
const FREE_CELLS: usize = 4096;

/// A row is a state, and the one in which a search would start at the same place.
pub(super) fn write(grid: &Grid<'_>, has_context: bool, image: &mut Image) {
    let (dfa, classes) = (grid.dfa, grid.dfa.symbol_classes().len());
    let entries = entry_states(dfa, has_context);
    let most_cells = cell_bytes(dfa).clamp(FREE_CELLS, u16::MAX.into());
    // One more column is for the later bytes of a character.
    let (columns, mut rows, mut cells) = (classes + 1, Interner::new(), Vec::new());
    let entry_rows = entries[..classes].iter().map(|&entry| rows.sequence(&[entry; 2])).gather();
    let offset = |row: u32| ((row as usize * columns) as u16).to_le_bytes();
    while cells.len() < rows.len() * columns {
        let row = (cells.len() / columns) as u32;
        if rows.len() * columns > most_cells || classes >= usize::from(CONTINUED - DECODED) {
            return;
        }
        let [own, fresh] = [0, 1].map(|index| dfa.row(rows.get(row)[index]));
        for class in 0..classes {
            let (next, tag) = (own[class], dfa.tag(own[class]));
            let (to, event) = match dfa.edges(next).len() {
                _ if question_of(tag).is_some() => (entries[class], TROUBLE),
                // What starts here has to ask at once.
                0 if dfa.question(fresh[class]).is_some() => (entries[class], TROUBLE),
                0 if tag == MATCH => (fresh[class], SKIPPED + 1),
                0 => (fresh[class], TROUBLE),
                _ => (next, if tag == RESTART { SKIPPED } else { 0 }),
            };
            let [low, high] = offset(rows.sequence(&[to, entries[class]]));
            cells.push([event, TROUBLE, low, high]);
        }
        let [low, high] = offset(row);
        cells.push([0, TROUBLE, low, high]);
    }
    let mut of_bytes = grid.classes.of_bytes;
    if grid.classes.is_decoder() {
        for byte in DECODED..=CONTINUED {
            of_bytes[usize::from(byte)] = (byte - DECODED).min(classes as u8);
        }
    }
    image.put(RESTART_COLUMNS, &of_bytes);
    image.put(RESTARTS, cells.as_flattened());
    image.put(ENTRY_ROWS, entry_rows.into_iter().map(offset).gather().as_flattened());
}
