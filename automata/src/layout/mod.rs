//! Table layout: an automaton becomes the bytes that the runtime reads.
//!
//! This is what the matchers share. The portable sections are as small as they can be; each
//! matcher decides which fast ones it gets.

mod atoms;
pub(crate) mod classes;
pub(crate) mod grid;
pub(crate) mod image;
pub(crate) mod loops;
pub(crate) mod restarts;
pub(crate) mod runs;

use crate::conversions::utf8::dfa_to_bytes;
use crate::models::dfa::Dfa;
use crate::models::symbols::Unit;
use crate::support::gather::Gather;
use crate::{Context, Result};
use classes::{ClassMap, fits_decoder};
use grid::Grid;
pub use image::Image;

/// A fast path of `Dfa`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kernel {
    /// The plain table, with a direct map from symbols to classes.
    Walk,
    /// Every position of a word of one length at once.
    Fixed,
    /// A shift for each byte.
    Shift,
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

/// The states, the dead one included, whose next states fit one vector.
pub(crate) const SHUFFLE_STATES: usize = 16;
/// About the flash that the decoder's code takes, which a table over bytes saves.
const DECODER_CODE: usize = 320;
/// Classes with more ranges outside ASCII than this are not worth lowering to bytes.
const MAX_LOWERED_RANGES: usize = 64;

/// The sections that every kind of DFA has.
pub(crate) fn table(dfa: &Dfa, plan: Plan) -> Result<(Grid<'_>, Image)> {
    let grid = Grid::new(dfa)?;
    let mut image = Image::default();
    grid.write(plan != Plan::Portable, &mut image);
    Ok((grid, image))
}

/// The automaton that the table steps: over bytes, unless that would multiply the table.
pub(crate) fn choose_unit(minimal: &Dfa, cx: &mut Context) -> Result<Dfa> {
    let wide_ranges = minimal
        .classes
        .iter()
        .map_sum(|class| class.ranges().iter().filter_count(|r| r[1] >= 0x80));
    if minimal.unit == Unit::Bytes || wide_ranges == 0 || !fits_decoder(&minimal.classes) {
        return dfa_to_bytes(minimal, cx);
    }
    if wide_ranges > MAX_LOWERED_RANGES {
        return Ok(minimal.clone());
    }
    let size = |dfa: &Dfa| grid::cell_bytes(dfa) + ClassMap::new(dfa.unit, &dfa.classes).size();
    let allowed = size(minimal) + DECODER_CODE;
    let bytes = cx.attempt(allowed / minimal.classes.len() + 16, |cx| dfa_to_bytes(minimal, cx));
    let pays = |bytes: &Dfa| bytes.states() < SHUFFLE_STATES || size(bytes) <= allowed;
    Ok(bytes.filter(pays).unwrap_or_else(|| minimal.clone()))
}
