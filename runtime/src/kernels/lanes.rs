//! Large automata that soon forget their past: several places of the input at once.
//!
//! The loads of independent walks overlap. Each lane but the first has to guess its start state,
//! which it does by reading the bytes just before it. A lane counts only if the one before it
//! ends in the guessed state, so a wrong guess costs time and never the answer.

use regular_dfa_format::kernels::lanes::LANE_WARM_UP;

use super::Progress;
use crate::portable::image::read;
use crate::portable::table::{DEAD, Table};

/// For each byte, where its column starts, and then the state that it most likely leads to.
pub(crate) type Guesses = [[[u8; 4]; 256]; 2];

const LANES: usize = 6;

/// Reads up to the first lane that dies or was guessed wrong.
pub(crate) fn run(table: &Table, guesses: &Guesses, state: u32, input: &[u8]) -> Progress {
    match table.width {
        1 => long_then_short::<1>(table.cells, guesses, state, input),
        2 => long_then_short::<2>(table.cells, guesses, state, input),
        _ => long_then_short::<4>(table.cells, guesses, state, input),
    }
}

fn long_then_short<const WIDTH: u8>(
    cells: &[u8],
    guesses: &Guesses,
    state: u32,
    input: &[u8],
) -> Progress {
    let (state, at) = blocks::<WIDTH, 600>(cells, guesses, state, input);
    if input.len() - at >= 600 * LANES {
        return (state, at);
    }
    let (state, read) = blocks::<WIDTH, 80>(cells, guesses, state, &input[at..]);
    (state, at + read)
}

/// Lanes of a constant length need one pointer between them, which leaves registers for states.
fn blocks<const WIDTH: u8, const LENGTH: usize>(
    cells: &[u8],
    [columns, guesses]: &Guesses,
    mut state: u32,
    input: &[u8],
) -> Progress {
    let step = |state: usize, byte: u8| {
        let cell = state + u32::from_le_bytes(columns[usize::from(byte)]) as usize;
        (cell < cells.len() / usize::from(WIDTH)).then(|| read(cells, WIDTH, cell) as usize)
    };
    let mut at = 0;
    for lanes in input.as_chunks::<LENGTH>().0.as_chunks::<LANES>().0 {
        let mut starts = [state as usize; LANES];
        for offset in LENGTH - LANE_WARM_UP..LENGTH {
            for (start, before) in starts[1..].iter_mut().zip(lanes) {
                let guess = u32::from_le_bytes(guesses[usize::from(before[offset])]) as usize;
                let Some(next) = step(*start, before[offset]) else { return (state, at) };
                *start = core::hint::select_unpredictable(next == DEAD as usize, guess, next);
            }
        }
        let mut ends = starts;
        for offset in 0..LENGTH {
            for (end, lane) in ends.iter_mut().zip(lanes) {
                let Some(next) = step(*end, lane[offset]) else { return (state, at) };
                *end = next;
            }
        }
        for (start, end) in starts.into_iter().zip(ends) {
            if start != state as usize || end == DEAD as usize {
                return (state, at);
            }
            (state, at) = (end as u32, at + LENGTH);
        }
    }
    (state, at)
}
