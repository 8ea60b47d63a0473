//! Tables for the shuffle kernel, and for the kernel that takes several symbols a step.

use regular_dfa_format::kernels::shift::SHIFT_STATES;
use regular_dfa_format::kernels::shuffle::SHUFFLE;
use regular_dfa_format::kernels::stride::{CODES, RADIX, STRIDE, STRIDE_SYMBOLS, UNCODED};

use super::shift;
use crate::layout::SHUFFLE_STATES;
use crate::layout::grid::Grid;
use crate::layout::image::{Image, write};
use crate::models::nfa::State;
use crate::support::flat::filled;
use crate::support::gather::Gather;

pub(super) fn write_shuffle(grid: &Grid<'_>, image: &mut Image) {
    image.put(SHUFFLE, grid.byte_rows().as_flattened());
}

/// Small numbers for the classes of the common bytes.
pub(super) struct Codes {
    of_bytes: [u8; 256],
    /// The class that each code stands for.
    classes: Vec<u8>,
}

fn symbols_for(radix: usize) -> usize {
    match radix {
        ..=2 => 8,
        3..=4 => 4,
        5..=16 => 2,
        _ => 1,
    }
}

/// Whether the bytes with one high nibble differ in their codes.
fn is_mixed(row: &[u8; 16]) -> bool {
    *row != [row[0]; 16]
}

impl Codes {
    /// Codes for all bytes that have moves, or for those in ASCII if that lengthens the step.
    pub(super) fn new(grid: &Grid<'_>) -> Option<Self> {
        let (ascii, all) = (Self::below(grid, 0x80), Self::below(grid, 0x100));
        let longer = symbols_for(ascii.classes.len()) > symbols_for(all.classes.len());
        let codes = if longer && !ascii.classes.is_empty() { ascii } else { all };
        (!codes.classes.is_empty()).then_some(codes)
    }

    fn below(grid: &Grid<'_>, end: usize) -> Self {
        let mut codes = Self { of_bytes: [UNCODED; 256], classes: Vec::new() };
        for (code, &class) in codes.of_bytes[..end].iter_mut().zip(&grid.classes.of_bytes) {
            if usize::from(class) < grid.dfa.classes.len() {
                *code =
                    codes.classes.iter().position(|&known| known == class).unwrap_or_else(|| {
                        codes.classes.push(class);
                        codes.classes.len() - 1
                    }) as u8;
            }
        }
        codes
    }

    /// The longest step whose table has at most `max_bytes`.
    pub(super) fn symbols_a_step(&self, grid: &Grid<'_>, max_bytes: usize) -> usize {
        let mut symbols = symbols_for(self.classes.len());
        while symbols > 1
            && self.classes.len().pow(symbols as u32) * grid.states * grid.width > max_bytes
        {
            symbols /= 2;
        }
        symbols
    }

    /// The vector lookups that it takes to find the codes.
    pub(super) fn lookups(&self) -> usize {
        1 + self.of_bytes.as_chunks().0.iter().filter_count(|row| is_mixed(row))
    }

    pub(super) fn write(&self, grid: &Grid<'_>, symbols: usize, image: &mut Image) {
        let rows = self.of_bytes.as_chunks::<16>().0;
        let mut vectors: Vec<u8> =
            rows.iter().map_vec(|row| if is_mixed(row) { 0 } else { row[0] });
        for (high, row) in (0..16).zip(rows) {
            if !is_mixed(row) {
                continue;
            }
            vectors.extend_from_slice(&[high << 4; 16]);
            vectors.extend(row);
        }
        image.set(STRIDE_SYMBOLS, symbols as u32);
        image.set(RADIX, self.classes.len() as u32);
        image.put(CODES, &vectors);
        image.put(STRIDE, &self.moves(grid, symbols));
    }

    /// Squares the table of single codes until it takes `symbols` at once.
    fn moves(&self, grid: &Grid<'_>, symbols: usize) -> Vec<u8> {
        let (states, mut columns) = (grid.states, self.classes.len());
        let next = |cell: usize| grid.next((cell % states) as State, self.classes[cell / states]);
        let mut moves: Box<[State]> = (0..columns * states).map_vec(next).into();
        for _ in 0..symbols.ilog2() {
            let mut squared = filled(0, columns * moves.len());
            let mut cell = 0;
            while cell < squared.len() {
                let second = cell / moves.len();
                squared[cell] = moves[second * states + moves[cell % moves.len()] as usize];
                cell += 1;
            }
            (moves, columns) = (squared, columns * columns);
        }
        let (height, columns) =
            if states <= SHUFFLE_STATES { (SHUFFLE_STATES, 256) } else { (states, columns) };
        let mut bytes = vec![0; columns * height * grid.width];
        let (out, mut cell) = (&mut bytes[..], 0);
        while cell < moves.len() {
            write(out, grid.width, cell / states * height + cell % states, moves[cell]);
            cell += 1;
        }
        if states <= SHIFT_STATES { shift::packed(bytes.as_chunks().0) } else { bytes }
    }
}
