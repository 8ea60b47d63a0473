//! Which kernels an automaton gets. Every such choice is made in this file, from the shape of
//! the automaton alone; `docs/engines.md` has the same rules as a table.

use regular_dfa_format::dfa::fast::{LONG, MAX_LENGTH, MIN_LENGTH};
use regular_dfa_format::kernels::fixed::FIXED;
use regular_dfa_format::kernels::lanes::GUESSES;

use super::{fixed, lanes, pairs, shift, stride};
use crate::layout::grid::Grid;
use crate::layout::image::Image;
use crate::layout::loops::{self, LOOP_BYTES};
use crate::layout::{Kernel, Plan, SHUFFLE_STATES};
use crate::models::dfa::Dfa;
use crate::models::symbols::Unit;
use crate::support::flat::filled;

/// The most bytes of a stride table.
const MAX_STRIDE_BYTES: usize = 64 * 1024;
/// Beside a stride, a self-loop has to be this wide to win.
const WIDE_LOOP_BYTES: usize = 60;
/// With more vector lookups than this, two symbols a step are no faster than a shift for each.
const MAX_LOOKUPS: usize = 5;
/// Lanes lose to a plain table unless nearly all guesses are right.
const MIN_GUESS_RATE: f64 = 0.95;

/// `minimal` is the automaton over symbols, and `grid` the table that is stepped.
pub(super) fn add_kernels(minimal: &Dfa, grid: &Grid<'_>, plan: Plan, image: &mut Image) {
    let (min_length, max_length) = lengths(grid.dfa);
    image.set(MIN_LENGTH, min_length);
    image.set_bound(MAX_LENGTH, max_length);
    let max_length = max_length.unwrap_or(u32::MAX) as usize;
    let wants =
        |kernel: Kernel, pays: bool| plan == Plan::Only(kernel) || plan == Plan::Best && pays;
    let long = max_length >= LONG;
    let small = grid.states <= SHUFFLE_STATES;

    if wants(Kernel::Fixed, true) {
        fixed::write(minimal, image);
    }
    let settled = image.has(FIXED) && min_length as usize == max_length;
    if shift::fits(grid) && wants(Kernel::Shift, !settled) {
        shift::write(grid, image);
    } else if small && wants(Kernel::Shuffle, !settled) {
        stride::write_shuffle(grid, image);
    }
    if wants(Kernel::Pairs, !small && !settled) {
        pairs::write(grid, image);
    }

    let codes = stride::Codes::new(grid);
    let symbols = codes.as_ref().map_or(1, |codes| codes.symbols_a_step(grid, MAX_STRIDE_BYTES));
    // Two symbols a step through memory is slower than lanes, where those work.
    if wants(Kernel::Lanes, long && !small && symbols <= 2) {
        let guesses = lanes::Guesses::new(grid);
        if plan != Plan::Best || guesses.rate(grid) >= MIN_GUESS_RATE {
            guesses.write(grid, image);
        }
    }
    let shifts_faster =
        |codes: &stride::Codes| shift::fits(grid) && symbols == 2 && codes.lookups() > MAX_LOOKUPS;
    if let Some(codes) = codes.filter(|_| symbols > 1)
        && wants(Kernel::Stride, long && !image.has(GUESSES) && !shifts_faster(&codes))
    {
        codes.write(grid, symbols, image);
    }
    if wants(Kernel::Loops, long) {
        let loop_bytes =
            if small && symbols >= 4 && plan == Plan::Best { WIDE_LOOP_BYTES } else { LOOP_BYTES };
        loops::write(grid, loops::Wanted { loop_bytes, forgetful: true }, image);
    }
}

/// Bounds on the bytes of a word.
fn lengths(dfa: &Dfa) -> (u32, Option<u32>) {
    let mut widest = filled(1, dfa.classes.len());
    if dfa.unit == Unit::Text {
        for (width, class) in widest.iter_mut().zip(&dfa.classes) {
            let last = class.ranges().last().and_then(|range| char::from_u32(range[1]));
            *width = last.map_or(4, char::len_utf8) as u32;
        }
    }
    (dfa.shortest_length().unwrap_or(0), dfa.longest_path(&|_| true, &widest))
}
