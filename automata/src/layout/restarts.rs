//! The table for lexing in batches: an automaton that never stops.
//!
//! Where a token's state accepts and has no move on a byte, the longest match has ended, so the
//! cell reports that and moves as the start state would. Every other missing move is *trouble*,
//! left to the plain table. Its cell guesses a state, so that a lane which began in the middle of
//! a string soon falls into step.

use regular_dfa_runtime::format::{MULTIBYTE, SKIPPED, Section, TROUBLE};

use super::classes::ClassMap;
use super::image::Image;
use crate::dfa::{DEAD, Dfa};
use crate::flat::filled;
use crate::nfa::State;
use crate::symbols::Unit;

/// Whether rows fit a `u16` and events a byte. One column is for bytes without moves, and under a
/// decoder one more for those outside ASCII.
pub(super) fn fits(dfa: &Dfa, variants: usize) -> bool {
    let columns = dfa.classes.len() + 2;
    dfa.states() > 0
        && columns <= 256
        && dfa.states() * columns <= 1 << 16
        && variants <= usize::from(u8::MAX - SKIPPED)
}

pub(super) fn write(dfa: &Dfa, variants: usize, image: &mut Image) {
    let (columns, undecoded) = (dfa.classes.len() + 2, dfa.classes.len() + 1);
    let row = |state: State| {
        let mut row = filled(DEAD, columns);
        for (class, to) in dfa.edges(state) {
            row[class as usize] = to;
        }
        row
    };
    let (starts, inside) = (row(dfa.start()), row(widest_loop(dfa)));
    let mut cells = Vec::new();
    for state in 0..dfa.states() as State {
        let ended = match dfa.tag(state) as usize {
            0 => TROUBLE,
            tag if tag > variants => SKIPPED,
            tag => SKIPPED + tag as u8,
        };
        for (column, &next) in row(state).iter().enumerate() {
            let (to, event) = match (next, starts[column], inside[column]) {
                _ if column == undecoded => (state, TROUBLE),
                (DEAD, DEAD, DEAD) => (dfa.start(), TROUBLE),
                (DEAD, DEAD, guess) => (guess, TROUBLE),
                (DEAD, fresh, _) => (fresh, ended),
                _ => (next, 0),
            };
            let [low, high] = ((to as usize * columns) as u16).to_le_bytes();
            cells.extend_from_slice(&[low, high, event, 0]);
        }
    }
    let column = |class: u8| {
        if dfa.unit == Unit::Text && class == MULTIBYTE { undecoded as u8 } else { class }
    };
    image.put(Section::RestartColumns, &ClassMap::new(dfa.unit, &dfa.classes).of_bytes.map(column));
    image.put(Section::Restarts, &cells);
}

/// The state that loops on the most classes: the inside of a string or a comment, if there is one.
fn widest_loop(dfa: &Dfa) -> State {
    let width = |&state: &State| {
        (dfa.tag(state) == 0, dfa.edges(state).filter(|edge| edge.1 == state).count())
    };
    (0..dfa.states() as State)
        .max_by_key(|state| (width(state).1 > 0, width(state)))
        .unwrap_or(DEAD)
}
