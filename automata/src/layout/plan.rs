//! Which kernels an automaton gets. Every such choice is made in this file, from the shape of
//! the automaton alone; `docs/performance.md` has the same rules as a table.

use regular_dfa_runtime::format::{LONG, Number, Section};

use super::grid::Grid;
use super::image::Image;
use super::{fixed, lanes, loops, pairs, restarts, stride};
use crate::Context;
use crate::dfa::Dfa;
use crate::flat::filled;
use crate::search::filter::Filter;
use crate::symbols::Unit;

/// The states, the dead one included, whose next states fit one vector.
pub(super) const SHUFFLE_STATES: usize = 16;
/// The most bytes of a stride table.
const MAX_STRIDE_BYTES: usize = 64 * 1024;
/// A self-loop on fewer bytes is seldom taken for long; beside a stride, it has to be wider to win.
const LOOP_BYTES: usize = 8;
const WIDE_LOOP_BYTES: usize = 60;
/// The least work allowed for lowering a lexer, as states for `Context::attempt`.
const LOWERING_EFFORT: usize = 250;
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
    /// Two bytes a step through short input.
    Pairs,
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
    let max_length = max_length as usize;
    let wants =
        |kernel: Kernel, pays: bool| plan == Plan::Only(kernel) || plan == Plan::Best && pays;
    let long = max_length >= LONG;
    let small = grid.states <= SHUFFLE_STATES;

    if wants(Kernel::Fixed, true) {
        fixed::write(minimal, image);
    }
    let settled = image.has(Section::Fixed) && min_length as usize == max_length;
    if small && wants(Kernel::Shuffle, !settled) {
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
    if let Some(codes) = codes.filter(|_| symbols > 1)
        && wants(Kernel::Stride, long && !image.has(Section::Guesses))
    {
        codes.write(grid, symbols, image);
    }
    if wants(Kernel::Loops, long) {
        let loop_bytes =
            if small && symbols >= 4 && plan == Plan::Best { WIDE_LOOP_BYTES } else { LOOP_BYTES };
        loops::write(grid, loops::Wanted { loop_bytes, forgetful: true }, image);
    }
}

/// The kernels of a lexer whose rules from index `variants` on are skipped.
pub(super) fn add_lexer_kernels(
    minimal: &Dfa,
    grid: &Grid<'_>,
    variants: usize,
    image: &mut Image,
    cx: &mut Context,
) {
    loops::write(grid, loops::Wanted { loop_bytes: LOOP_BYTES, forgetful: false }, image);
    // Batches step through bytes. They take the longest characters that add few states: all of
    // them, those of two bytes, or only ASCII.
    let states = minimal.states();
    let lowered = [(4, 2 * states + 16), (2, states + 200), (1, states)].into_iter().find_map(
        |(bytes, most)| {
            cx.attempt(most.max(LOWERING_EFFORT), |cx| restarts::Lowered::new(minimal, bytes, cx))
                .filter(|lowered| lowered.fits(most, variants))
        },
    );
    if let Some(lowered) = lowered {
        lowered.write(variants, image);
    }
}

pub(super) fn add_filter(filter: &Filter, plan: Plan, image: &mut Image) {
    if plan != Plan::Best {
        return;
    }
    let is_single = |set: &[u8; 32]| set.iter().filter(|&&mask| mask != 0).count() == 2;
    image.set(Number::SingleBytes, filter.probes.iter().all(|(set, _)| is_single(set)));
    let mut records = Vec::new();
    for (set, offset) in &filter.probes {
        let first = |masks: &[u8]| masks.iter().position(|&mask| mask != 0).unwrap_or(0) as u8;
        records.extend_from_slice(set);
        records.extend_from_slice(&[*offset, first(&set[16..]) << 4 | first(&set[..16])]);
    }
    image.put(Section::Probes, &records);
    if let Some(lead_in) = &filter.lead_in {
        let mut bits = [0; 32];
        for byte in lead_in.iter() {
            bits[byte as usize / 8] |= 1 << (byte % 8);
        }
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
    (dfa.shortest_length().unwrap_or(0), dfa.longest_path(&|_| true, &widest).unwrap_or(u32::MAX))
}
