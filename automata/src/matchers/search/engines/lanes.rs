//! The forward automaton, made to go on after each match as a lexer's does.

use regular_dfa_runtime::kernels::decode::{CONTINUED, DECODED, UniformLeads};
use regular_dfa_runtime::kernels::restarts::{RESTART_COLUMNS, RESTARTS, SKIPPED, TROUBLE};
use regular_dfa_runtime::search::engines::lanes::{BACKED_UP, BACKS_UP, ENTRY_ROWS};

use super::entry_states;
use crate::conversions::determinize_threads::{MATCH, RESTART};
use crate::layout::Image;
use crate::layout::grid::{Grid, cell_bytes};
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::support::flat::Interner;
use crate::support::gather::Gather;

/// The cells, of four bytes each, that any pattern may have. It may also have one for each byte of its table.
const FREE_CELLS: usize = 4096;

/// What the lanes do where a match has ended one symbol before that is certain.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::matchers::search) enum Lanes {
    /// They leave it to the engine.
    Plain,
    /// They take it, which needs more rows. `\s+(?!\S)` ends in that way whenever a word follows.
    BackingUp,
}

/// A row is a state; the one in which a search would start at the same place; and if a match has ended before the
/// last symbol, the state of the search that would start there.
pub(super) fn write(grid: &Grid<'_>, has_context: bool, kind: Lanes, image: &mut Image) {
    let (dfa, classes) = (grid.dfa, grid.dfa.symbol_classes().len());
    let entries = entry_states(dfa, has_context);
    let free_cells = if kind == Lanes::BackingUp { 4 * FREE_CELLS } else { FREE_CELLS };
    let most_cells = cell_bytes(dfa).clamp(free_cells, u16::MAX.into());
    // One more column is for the later bytes of a character.
    let (columns, mut rows, mut cells) = (classes + 1, Interner::new(), Vec::new());
    let entry_rows =
        entries[..classes].iter().map(|&entry| rows.sequence(&[entry, entry, DEAD])).gather();
    let offset = |row: u32| ((row as usize * columns) as u16).to_le_bytes();
    let can_back_up = |state: State| {
        kind == Lanes::BackingUp && dfa.tag(state) == MATCH && dfa.edges(state).len() < classes
    };
    let mut backs_up = false;
    while cells.len() < rows.len() * columns {
        let row = (cells.len() / columns) as u32;
        if rows.len() * columns > most_cells || classes >= usize::from(CONTINUED - DECODED) {
            return;
        }
        let [own, fresh, behind] = [0, 1, 2].map(|index| dfa.row(rows.get(row)[index]));
        for class in 0..classes {
            let (mut to, mut event) = step(dfa, own[class], fresh[class]);
            if own[class] == DEAD
                && let (later, own @ (0 | SKIPPED..)) = step(dfa, behind[class], fresh[class])
            {
                (to, event, backs_up) = (later, BACKED_UP + own, true);
            }
            let is_known = event % BACKED_UP == 0 && dfa.question(fresh[class]).is_none();
            let behind = if is_known && can_back_up(to) { fresh[class] } else { DEAD };
            let [low, high] = offset(rows.sequence(&[to, entries[class], behind]));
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
    image.set(BACKS_UP, backs_up);
    image.put(
        ENTRY_ROWS,
        &entry_rows.into_iter().flat_map(offset).chain(uniform_leads(dfa)).gather(),
    );
}

fn uniform_leads(dfa: &Dfa) -> UniformLeads {
    // After `E0` and `ED`, some bytes make no character.
    let of_lead = |lead: u32| {
        let holds = |&[first, last]: &[u32; 2]| first <= lead << 12 && lead << 12 | 0xFFF <= last;
        let class = dfa.symbol_classes().iter().position(|own| own.ranges().iter().any(holds));
        class.filter(|_| !matches!(lead, 0 | 0xD)).map_or(0, |class| DECODED + class as u8)
    };
    std::array::from_fn(|lead| of_lead(lead as u32))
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

/// A state that does not ask, in place of one that may.
fn guess(dfa: &Dfa, mut state: State) -> State {
    while let Some((_, [no, yes])) = dfa.question(state) {
        state = if no == DEAD { yes } else { no };
    }
    state
}
