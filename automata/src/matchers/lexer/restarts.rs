//! The table for lexing in batches: an automaton that never stops.
//!
//! Where a token's state accepts and has no move on a byte, the longest match has ended, so the
//! cell reports that and moves as the start state would. Every other missing move is *trouble*,
//! left to the plain table. Its cell guesses a state, so that a lane which began in the middle of
//! a string soon falls into step.

use regular_dfa_runtime::kernels::restarts::{RESTART_COLUMNS, RESTARTS, SKIPPED, TROUBLE};

use crate::conversions::utf8::{ENCODINGS, dfa_to_bytes};
use crate::layout::classes::ClassMap;
use crate::layout::image::Image;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::SymbolSet;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// A lexer over the bytes of its shorter characters.
pub(super) struct Lowered {
    /// Its tags are one higher than the lexer's. That keeps alive the states whose tokens go on
    /// only with longer characters.
    dfa: Dfa,
    /// This byte and higher ones start the characters that are left out.
    undecoded_from: usize,
}

impl Lowered {
    /// Takes the characters of up to `bytes` bytes.
    pub(super) fn new(minimal: &Dfa, bytes: usize, cx: &mut Context) -> Result<Self> {
        let taken = SymbolSet::range(0, ENCODINGS[bytes - 1].0[1]);
        let mut dfa = minimal.clone();
        dfa.classes = dfa.classes.iter().map(|class| class.intersect(&taken)).gather();
        for state in 0..dfa.states() {
            dfa.tags.items[state] += 1;
        }
        Ok(Self {
            dfa: dfa_to_bytes(&dfa, cx)?,
            undecoded_from: [0x80, 0xE0, 0xF0, 0x100][bytes - 1],
        })
    }

    /// Whether it has at most `states`, its rows fit a `u16` and its events a byte. One more
    /// column is for bytes without moves, and one for those left out.
    pub(super) fn fits(&self, states: usize, variants: usize) -> bool {
        let columns = self.dfa.classes.len() + 2;
        (1..=states).contains(&self.dfa.states())
            && columns <= 256
            && self.dfa.states() * columns <= 1 << 16
            && variants <= usize::from(u8::MAX - SKIPPED)
    }

    pub(super) fn write(&self, variants: usize, image: &mut Image) {
        let dfa = &self.dfa;
        let (columns, undecoded) = (dfa.classes.len() + 2, dfa.classes.len() + 1);
        let row = |state: State| [&dfa.row(state)[..], &[DEAD; 2]].concat();
        let (starts, inside) = (row(dfa.start()), row(widest_loop(dfa)));
        let ended = |state: State| match dfa.tag(state) as usize {
            0 | 1 => TROUBLE,
            tag if tag - 1 > variants => SKIPPED,
            tag => SKIPPED + (tag - 1) as u8,
        };
        let mut cells = Vec::new();
        for state in 0..dfa.states() as State {
            for (column, &next) in row(state).iter().enumerate() {
                let (to, event) = match (next, starts[column], inside[column]) {
                    _ if column == undecoded => (state, TROUBLE),
                    (DEAD, DEAD, DEAD) => (dfa.start(), TROUBLE),
                    (DEAD, DEAD, guess) => (guess, TROUBLE),
                    (DEAD, fresh, _) => (fresh, ended(state)),
                    _ => (next, 0),
                };
                let [low, high] = ((to as usize * columns) as u16).to_le_bytes();
                cells.extend_from_slice(&[event, ended(to), low, high]);
            }
        }
        let mut of_bytes = ClassMap::new(dfa.unit, &dfa.classes).of_bytes;
        of_bytes[self.undecoded_from..].fill(undecoded as u8);
        image.put(RESTART_COLUMNS, &of_bytes);
        image.put(RESTARTS, &cells);
    }
}

/// The state that loops on the most classes: the inside of a string or a comment, if there is one.
fn widest_loop(dfa: &Dfa) -> State {
    let width = |&state: &State| {
        (dfa.tag(state) <= 1, dfa.edges(state).filter(|edge| edge.1 == state).count())
    };
    (0..dfa.states() as State)
        .max_by_key(|state| (width(state).1 > 0, width(state)))
        .unwrap_or(DEAD)
}
