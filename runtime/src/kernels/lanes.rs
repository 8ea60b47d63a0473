//! Large automata that soon forget their past: several places of the input at once.
//!
//! The loads of independent walks overlap. Each lane but the first has to guess its start state,
//! which it does by reading the bytes just before it. A lane counts only if the one before it
//! ends in the guessed state, so a wrong guess costs time and never the answer.

use super::Progress;
use crate::format::LANE_WARM_UP;
use crate::table::{DEAD, Table};

pub(super) type Guesses = [[u8; 4]; 256];

const LANES: usize = 6;
const MIN_LANE: usize = 4 * LANE_WARM_UP;
const MAX_LANE: usize = 1024;

/// Reads up to the first lane that dies or was guessed wrong.
pub(super) fn run(table: &Table, guesses: &Guesses, state: u32, input: &[u8]) -> Progress {
    match table.width {
        1 => run_with::<1>(table, guesses, state, input),
        2 => run_with::<2>(table, guesses, state, input),
        _ => run_with::<4>(table, guesses, state, input),
    }
}

fn run_with<const WIDTH: u8>(
    table: &Table,
    guesses: &Guesses,
    mut state: u32,
    input: &[u8],
) -> Progress {
    let Some(classes) = table.classes.of_bytes else { return (state, 0) };
    let step = |state: u32, byte: u8| table.next(WIDTH, state, classes[usize::from(byte)]);
    let mut at = 0;
    loop {
        let length = MAX_LANE.min((input.len() - at) / LANES);
        if length < MIN_LANE {
            return (state, at);
        }
        let lanes: [&[u8]; LANES] = core::array::from_fn(|i| &input[at + i * length..][..length]);
        let mut starts = [state; LANES];
        for offset in length - LANE_WARM_UP..length {
            for (start, before) in starts[1..].iter_mut().zip(lanes) {
                let guess = u32::from_le_bytes(guesses[usize::from(before[offset])]);
                let next = step(*start, before[offset]);
                *start = if next == DEAD { guess } else { next };
            }
        }
        let mut ends = starts;
        for offset in 0..length {
            for (end, lane) in ends.iter_mut().zip(lanes) {
                *end = step(*end, lane[offset]);
            }
        }
        for (start, end) in starts.into_iter().zip(ends) {
            if start != state || end == DEAD {
                return (state, at);
            }
            (state, at) = (end, at + length);
        }
    }
}
