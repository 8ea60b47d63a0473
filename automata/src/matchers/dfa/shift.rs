//! The table for one shift a byte.

use regular_dfa_format::kernels::shift::{BITS, SHIFT, SHIFT_STATES};

use crate::layout::SHUFFLE_STATES;
use crate::layout::grid::Grid;
use crate::layout::image::Image;
use crate::models::nfa::State;
use crate::support::gather::{Gather, sorted_by};

type Rows = [[u8; SHUFFLE_STATES]];
/// A state inside a character: its targets, and the first bytes and states that lead to it.
type Middle = ([u8; 64], Vec<(usize, usize)>);

pub(super) fn fits(grid: &Grid<'_>) -> bool {
    grid.states + usize::from(grid.classes.is_decoder()) <= SHIFT_STATES
}

pub(super) fn write(grid: &Grid<'_>, image: &mut Image) {
    let mut rows = grid.byte_rows();
    if grid.classes.is_decoder() {
        add_two_bytes(grid, &mut rows);
    }
    image.put(SHIFT, &packed(&rows));
}

/// Spends the spare states on the middle of characters of two bytes, first those that serve the most.
fn add_two_bytes(grid: &Grid<'_>, rows: &mut Rows) {
    let undecided = grid.states;
    for (byte, row) in rows.iter_mut().enumerate() {
        row[if byte < 0x80 { undecided } else { 1 }..=undecided].fill(undecided as u8);
    }
    let mut middles: Vec<Middle> = Vec::new();
    for lead in 0xC2..0xE0 {
        let classes = grid.classes.of_block(lead as u32 % 32);
        for state in 1..grid.states {
            let targets = classes.map(|class| grid.next(state as State, class) as u8);
            match middles.iter_mut().find(|middle| middle.0 == targets) {
                Some(middle) => middle.1.push((lead, state)),
                None => middles.push((targets, vec![(lead, state)])),
            }
        }
    }
    let middles = sorted_by(&middles, &|(targets, sources)| {
        !((sources.len() * targets.iter().filter_count(|&&to| to != 0)) as u32)
    });
    for (middle, (targets, sources)) in (undecided + 1..SHIFT_STATES).zip(middles) {
        sources.iter().for_each(|&(lead, state)| rows[lead][state] = middle as u8);
        for (second, &to) in targets.iter().enumerate() {
            rows[0x80 + second][middle] = to;
        }
    }
}

/// Rows of next states in the form that is shifted.
pub(super) fn packed(rows: &Rows) -> Vec<u8> {
    let mut bytes = Vec::new();
    for row in rows {
        let (mut bits, mut state) = (0, SHIFT_STATES);
        while state > 0 {
            state -= 1;
            bits = bits << BITS | (BITS * row[state] as u32) as u64;
        }
        bytes.extend_from_slice(&u64::to_le_bytes(bits));
    }
    bytes
}
