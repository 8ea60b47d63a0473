//! Up to 16 states: the next states for a byte fill one vector, and a step is one shuffle.
//!
//! Loading the row does not depend on the state, so a step takes a cycle or two instead of a
//! load's five. Rows are functions, and shuffling one by another composes them, which shortens
//! the chain further.

use super::Progress;
use super::vector::{Cpu, Narrow, vectorized};
use crate::table::DEAD;

pub(super) type Rows = [[u8; 16]; 256];

/// A state in the first lane.
#[inline(always)]
pub(super) fn vector(state: u32) -> Narrow {
    Narrow::from_halves(u64::from(state), 0)
}

/// Steps through the rows at four indices.
#[inline(always)]
pub(super) fn four(cpu: Cpu, rows: &Rows, state: Narrow, indices: [u8; 4]) -> Narrow {
    let [a, b, c, d] = indices;
    let first = cpu.lookup(row(rows, b), row(rows, a));
    let second = cpu.lookup(row(rows, d), row(rows, c));
    cpu.lookup(cpu.lookup(second, first), state)
}

#[inline(always)]
fn row(rows: &Rows, index: u8) -> Narrow {
    Narrow::load(&rows[usize::from(index)])
}

#[inline(always)]
fn all(cpu: Cpu, rows: &Rows, mut state: Narrow, input: &[u8]) -> Narrow {
    let (groups, rest) = input.as_chunks::<4>();
    for group in groups {
        state = four(cpu, rows, state, *group);
    }
    for &byte in rest {
        state = cpu.lookup(row(rows, byte), state);
    }
    state
}

vectorized! {
    /// The state after all of `input`, dead or not.
    pub(super) fn last_state(cpu: Cpu, rows: &Rows, state: u32, input: &[u8]) -> u32 {
        u32::from(all(cpu, rows, vector(state), input).first())
    }
}

vectorized! {
    /// Reads up to the block of 32 bytes in which the state dies.
    pub(super) fn run(cpu: Cpu, rows: &Rows, state: u32, input: &[u8]) -> Progress {
        let (mut state, mut at) = (vector(state), 0);
        let (blocks, rest) = input.as_chunks::<32>();
        for block in blocks {
            let next = all(cpu, rows, state, block);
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
