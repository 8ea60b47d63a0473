//! The table for two bytes a step through short input.

use regular_dfa_format::kernels::pairs::{PAIR_OFFSETS, PAIR_SIZES, PAIRS};

use crate::layout::grid::Grid;
use crate::layout::image::Image;
use crate::layout::image::integers;
use crate::models::nfa::State;

/// Writes the table if it fits. Code 0 reads nothing, and the last code is for bytes without moves.
pub(super) fn write(grid: &Grid<'_>, image: &mut Image) {
    let (states, classes) = (grid.states, grid.dfa.classes.len());
    let radix = classes + 2;
    let size =
        PAIR_SIZES.into_iter().find(|&size| radix * radix * states <= size && grid.width == 1);
    let Some(size) = size else { return };
    let mut cells = vec![0; size + 256].into_boxed_slice();
    let block = radix * states;
    for state in 0..states {
        cells[state] = state as u8;
        (0..classes).for_each(|class| {
            cells[(class + 1) * states + state] = grid.next(state as State, class as u8) as u8
        });
    }
    let mut cell = block;
    while cell < radix * block {
        cells[cell] = cells[cell / block * states + cells[cell % block] as usize];
        cell += 1;
    }
    let mut offsets = [0; 512];
    for (byte, &class) in grid.classes.of_bytes.iter().enumerate() {
        let code = classes.min(class.into()) + 1;
        (offsets[byte], offsets[256 + byte]) = ((code * states) as u32, (code * block) as u32);
    }
    image.put(PAIR_OFFSETS, &integers(&offsets, 2));
    image.put(PAIRS, &cells);
}
