//! Up to 16 states: the next states for a byte fill one vector, and a step is one shuffle.
//!
//! Loading the row does not depend on the state, so a step takes a cycle or two instead of a
//! load's five. Rows are functions, and shuffling one by another composes them, which shortens
//! the chain further.

use core::hint::select_unpredictable;

use super::vector::{Cpu, Narrow, vectorized};
use super::{PROBE, Progress};
use crate::portable::table::DEAD;

pub(crate) type Rows = [[u8; 16]; 256];

/// A state in the first lane.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn vector(state: u32) -> Narrow {
    Narrow::from_halves(u64::from(state), 0)
}

/// Steps through the rows at four indices.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn four(cpu: Cpu, rows: &Rows, state: Narrow, indices: [u8; 4]) -> Narrow {
    let [a, b, c, d] = indices;
    let first = cpu.lookup(row(rows, b), row(rows, a));
    let second = cpu.lookup(row(rows, d), row(rows, c));
    cpu.lookup(cpu.lookup(second, first), state)
}

#[cfg_attr(optimised, inline(always))]
fn row(rows: &Rows, index: u8) -> Narrow {
    Narrow::load(&rows[usize::from(index)])
}

#[cfg_attr(optimised, inline(always))]
fn all(cpu: Cpu, rows: &Rows, mut state: Narrow, input: &[u8]) -> Narrow {
    const SAME: &[u8; 16] = &[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
    let (mut odd, rest) = input.as_rchunks::<4>();
    // Padding the odd bytes to three saves a loop whose end would be mispredicted.
    if let Some(head) = input.first_chunk::<3>() {
        for (index, &byte) in head.iter().enumerate() {
            let row = select_unpredictable(index < odd.len(), &rows[usize::from(byte)], SAME);
            state = cpu.lookup(Narrow::load(row), state);
        }
        odd = &[];
    }
    for &byte in odd {
        state = cpu.lookup(row(rows, byte), state);
    }
    groups(cpu, rows, state, rest)
}

#[cfg_attr(optimised, inline(always))]
fn groups(cpu: Cpu, rows: &Rows, mut state: Narrow, groups: &[[u8; 4]]) -> Narrow {
    for group in groups {
        state = four(cpu, rows, state, *group);
    }
    state
}

vectorized! {
    /// The state after all of `input`, dead or not.
    pub(crate) fn last_state(cpu: Cpu, rows: &Rows, state: u32, input: &[u8]) -> u32 {
        u32::from(all(cpu, rows, vector(state), input).first())
    }
}

vectorized! {
    /// [`last_state`] without a loop.
    pub(crate) fn probe(cpu: Cpu, rows: &Rows, state: u32, input: &[u8; PROBE]) -> u32 {
        u32::from(groups(cpu, rows, vector(state), input.as_chunks().0).first())
    }
}

vectorized! {
    /// Reads up to the block of 32 bytes in which the state dies.
    pub(crate) fn run(cpu: Cpu, rows: &Rows, state: u32, input: &[u8]) -> Progress {
        let (mut state, mut at) = (vector(state), 0);
        let (blocks, rest) = input.as_chunks::<32>();
        for block in blocks {
            let next = groups(cpu, rows, state, block.as_chunks().0);
            if u32::from(next.first()) == DEAD {
                return (u32::from(state.first()), at);
            }
            (state, at) = (next, at + 32);
        }
        match u32::from(all(cpu, rows, state, rest).first()) {
            DEAD => (u32::from(state.first()), at),
            last => (last, input.len()),
        }
    }
}
