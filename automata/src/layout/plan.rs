//! Which kernels an automaton gets. Every such choice is made in this file, from the shape of
//! the automaton alone; `docs/performance.md` has the same rules as a table.

use regular_dfa_runtime::format::{Number, Section};

use super::grid::Grid;
use super::image::Image;
use super::{fixed, lanes, loops, stride};
use crate::dfa::Dfa;
use crate::flat::filled;
use crate::search::filter::Filter;
use crate::symbols::Unit;

/// The states, the dead one included, whose next states fit one vector.
pub(super) const SHUFFLE_STATES: usize = 16;
/// The most bytes of a stride table.
const MAX_STRIDE_BYTES: usize = 64 * 1024;
/// A language whose words are all shorter than this never reaches a block kernel.
const LONG: u32 = 128;
/// Lanes lose to a plain table unless nearly all guesses are right.
const MIN_GUESS_RATE: f64 = 0.95;

/// A fast path of `Dfa`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// The plain table, with a direct map from symbols to classes.
    Walk,
    /// Every position of a word of one length at once.
    Fixed,
    /// A vector shuffle for each byte.
    Shuffle,
    /// Several symbols a step.
    Stride,
    /// Skipping through self-loops, and parts that forget their past.
    Loops,
    /// Several places of the input at once.
    Lanes,
}

/// Which fast tables to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// Those that suit the automaton.
    Best,
    /// None, as on a target without vectors.
    Portable,
    /// Those of one kernel, wherever it is correct, whether or not it pays. This is for tests.
    Only(Kernel),
}

/// `minimal` is the automaton over symbols, and `grid` the table that is stepped.
pub(super) fn add_kernels(minimal: &Dfa, grid: &Grid<'_>, plan: Plan, image: &mut Image) {
    let (min_length, max_length) = lengths(grid.dfa);
    image.set(Number::MinLength, min_length);
    image.set(Number::MaxLength, max_length);
    let wants =
        |kernel: Kernel, pays: bool| plan == Plan::Only(kernel) || plan == Plan::Best && pays;
    let long = max_length >= LONG;
    let small = grid.states <= SHUFFLE_STATES;

    if wants(Kernel::Fixed, true) {
        fixed::write(minimal, image);
    }
    let settled = image.has(Section::Fixed) && min_length == max_length;
    if small && !grid.classes.is_decoder() && wants(Kernel::Shuffle, !settled) {
        stride::write_shuffle(grid, image);
    }

    let codes = stride::Codes::new(grid);
    let symbols = codes.as_ref().map_or(1, |codes| codes.symbols_a_step(grid, MAX_STRIDE_BYTES));
    // Two symbols a step through memory is slower than lanes, where those work.
    let has_lanes = wants(Kernel::Lanes, long && !small && symbols <= 2) && {
        let guesses = lanes::Guesses::new(grid);
        let reliable = plan != Plan::Best || guesses.rate(grid) >= MIN_GUESS_RATE;
        reliable.then(|| guesses.write(grid, image)).is_some()
    };
    if let Some(codes) = codes
        && symbols > 1
        && wants(Kernel::Stride, long && !has_lanes)
    {
        codes.write(grid, symbols, image);
    }
    if wants(Kernel::Loops, long) {
        loops::write(grid, image);
    }
}

pub(super) fn add_filter(filter: &Filter, plan: Plan, image: &mut Image) {
    if plan != Plan::Best {
        return;
    }
    let records = filter.probes.iter().flat_map(|(set, offset)| set.iter().chain([offset]));
    image.put(Section::Probes, &records.copied().collect::<Vec<u8>>());
    if let Some(lead_in) = &filter.lead_in {
        let mut bits = [0; 32];
        lead_in.iter().for_each(|byte| bits[byte as usize / 8] |= 1 << (byte % 8));
        image.put(Section::LeadIn, &bits);
    }
}

/// Bounds on the bytes of a word.
fn lengths(dfa: &Dfa) -> (u32, u32) {
    let mut widest = filled(1, dfa.classes.len());
    if dfa.unit == Unit::Text {
        for (width, class) in widest.iter_mut().zip(&dfa.classes) {
            let last = class.ranges().last().and_then(|range| char::from_u32(range[1]));
            *width = last.map_or(4, char::len_utf8) as u32;
        }
    }
    let shortest =
        dfa.depths().into_iter().enumerate().find(|&(state, _)| dfa.tag(state as u32) != 0);
    (
        shortest.map_or(0, |(_, depth)| depth),
        dfa.longest_path(&|_| true, &widest).unwrap_or(u32::MAX),
    )
}
