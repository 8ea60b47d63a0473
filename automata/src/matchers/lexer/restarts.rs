//! The table for lexing in batches: an automaton that never stops.
//!
//! Where a token's state accepts and has no move on a byte, the longest match has ended, so the
//! cell reports that and moves as the start state would. Every other missing move is *unsure*,
//! left to the plain table. Its cell guesses a state, so that a lane which began in the middle of
//! a string soon falls into step.
//!
//! Where the start depends on the symbol before a token, a row is a state together with the start
//! that the last byte calls for.

use regular_dfa_format::kernels::restarts::{SKIPPED, UNSURE};
use regular_dfa_format::lexer::scanner::FIRST_ROWS;

use super::unframed::Unframed;
use crate::conversions::utf8::{ENCODINGS, dfa_to_bytes};
use crate::layout::classes::ClassMap;
use crate::layout::image::Image;
use crate::layout::restarts::RestartTable;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::{EDGE, SymbolSet, Unit};
use crate::support::gather::{Gather, number_in};
use crate::{Context, Result};

/// A lexer over the bytes of its shorter characters.
pub(super) struct Lowered<'a> {
    lexer: &'a Unframed,
    /// Its tags are one higher than the lexer's. That keeps alive the states whose tokens go on
    /// only with longer characters.
    dfa: Dfa,
    /// This byte and higher ones start the characters that are left out.
    undecoded_from: usize,
}

impl<'a> Lowered<'a> {
    /// Takes the characters of up to `bytes` bytes.
    pub(super) fn new(lexer: &'a Unframed, bytes: usize, cx: &mut Context) -> Result<Self> {
        let taken = SymbolSet::range(0, ENCODINGS[bytes - 1].0[1]);
        let mut dfa = lexer.dfa.clone();
        dfa.classes = dfa.classes.iter().map_vec(|class| class.intersect(&taken));
        for state in 0..dfa.states() {
            dfa.tags.items[state] += 1;
        }
        Ok(Self {
            lexer,
            dfa: dfa_to_bytes(&dfa, cx)?,
            undecoded_from: [0x80, 0xE0, 0xF0, 0x100][bytes - 1],
        })
    }

    pub(super) fn has_at_most(&self, states: usize) -> bool {
        (1..=states).contains(&self.dfa.states())
    }

    /// `None` unless its rows fit a `u16`, and its columns and events a byte.
    pub(super) fn write(&self, variants: usize, image: &mut Image) -> Option<()> {
        let dfa = &self.dfa;
        if dfa.classes.len() > 254 || variants > usize::from(u8::MAX - SKIPPED) {
            return None;
        }
        let (of_bytes, columns) = self.columns();
        let moves = |state: State| match state {
            // What all starts agree on.
            ANY_START => dfa.starts.iter().map(|&start| dfa.row(start)).reduce(|a, b| {
                a.iter().zip(b).map_vec(|(&a, b)| if a == b { a } else { DEAD }).into()
            }),
            _ => Some(dfa.row(state)),
        };
        let ended = |state: State, sides: &[u32]| {
            let ending = (state != ANY_START).then(|| dfa.tag(state).checked_sub(1)).flatten();
            match ending.map_or(0, |ending| self.lexer.endings[ending as usize].before(sides)) {
                0 => UNSURE,
                tag if tag as usize > variants => SKIPPED,
                tag => SKIPPED + tag as u8,
            }
        };
        let (inside, at_end) = (dfa.row(widest_loop(self)), self.lexer.sides_of(EDGE));
        let mut table = RestartTable::new(columns.len());
        let first_rows = dfa.starts.iter().map_vec(|&start| table.row(&[start; 2]));
        let add_cells = &mut |key: &[u32], table: &mut RestartTable| {
            let (state, onward, fresh) = (key[0], moves(key[0])?, moves(key[1])?);
            for column in &columns {
                let on = |row: &[State]| {
                    column.class.and_then(|class| row.get(class)).map_or(DEAD, |&to| to)
                };
                let (to, event) = match (on(&onward), on(&fresh), on(&inside)) {
                    _ if column.class.is_none() => (state, UNSURE),
                    (DEAD, DEAD, DEAD) => (column.start, UNSURE),
                    (DEAD, DEAD, guess) => (guess, UNSURE),
                    (DEAD, fresh, _) => (fresh, ended(state, &column.sides)),
                    (next, ..) => (next, 0),
                };
                table.push(event, ended(to, &at_end), &[to, column.start]);
            }
            Some(())
        };
        table.write(usize::MAX, add_cells, &of_bytes, image)?;
        image.put(FIRST_ROWS, first_rows.as_flattened());
        Some(())
    }

    /// The column of each byte, and the columns.
    fn columns(&self) -> ([u8; 256], Vec<Column>) {
        let (mut of_bytes, mut columns) =
            (ClassMap::new(Unit::Bytes, &self.dfa.classes).of_bytes, Vec::new());
        let mut sides = Vec::new();
        for (byte, number) in of_bytes.iter_mut().enumerate() {
            // In text, no byte outside ASCII says more of its character than another.
            if byte <= 0x80 || self.lexer.dfa.unit == Unit::Bytes {
                sides = self.lexer.sides_of(byte as u32);
            }
            let class = (byte < self.undecoded_from).then_some(usize::from(*number));
            let column = Column { class, start: self.start_after(&sides), sides: sides.clone() };
            *number = number_in(&mut columns, column) as u8;
        }
        (of_bytes, columns)
    }

    /// The start after any of some sides.
    fn start_after(&self, sides: &[u32]) -> State {
        let starts = sides.iter().map(|&side| self.dfa.starts[side as usize]);
        starts.reduce(|a, b| if a == b { a } else { ANY_START }).unwrap_or(ANY_START)
    }
}

/// The start where the symbol before a token is not known well enough.
const ANY_START: State = DEAD - 1;

/// Bytes that do the same.
#[derive(PartialEq)]
struct Column {
    /// `None` if they start a character that is left out.
    class: Option<usize>,
    sides: Vec<u32>,
    /// Of a token that follows one.
    start: State,
}

/// The state that loops on the most classes: the inside of a string or a comment, if there is one.
fn widest_loop(Lowered { dfa, lexer, .. }: &Lowered<'_>) -> State {
    let width = |&state: &State| {
        let ending = &lexer.endings[dfa.tag(state).saturating_sub(1) as usize];
        (ending.usual == 0, dfa.edges(state).filter_count(|edge| edge.1 == state))
    };
    (0..dfa.states() as State)
        .max_by_key(|state| (width(state).1 > 0, width(state)))
        .unwrap_or(DEAD)
}
