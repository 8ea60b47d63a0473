//! Table layout: an automaton becomes the bytes that the runtime reads.
//!
//! The runtime's `format` module defines them. The portable sections are as small as they can
//! be; `plan` decides which fast ones an automaton gets.

pub(crate) mod classes;
mod fixed;
mod grid;
mod image;
mod lanes;
mod loops;
mod nfa;
mod pairs;
mod plan;
mod restarts;
mod stride;

use regular_dfa_runtime::format::{Number, SKIP, Section};

use crate::dfa::Dfa;
use crate::gather::Gather;
use crate::search::{EDGE, INVALID, Search, is_anchored};
use crate::symbols::{SymbolSet, Unit};
use crate::utf8::dfa_to_bytes;
use crate::{Context, Result};
use classes::{ClassMap, fits_decoder};
use grid::Grid;
pub use image::Image;
pub use nfa::nfa;
pub use plan::{Kernel, Plan};

/// About the flash that the decoder's code takes, which a table over bytes saves.
const DECODER_CODE: usize = 320;
/// Classes with more ranges outside ASCII than this are not worth lowering to bytes.
const MAX_LOWERED_RANGES: usize = 64;

/// The image of a `Dfa`.
pub fn dfa(minimal: &Dfa, plan: Plan, cx: &mut Context) -> Result<Image> {
    let stepped = choose_unit(minimal, cx)?;
    let (grid, mut image) = table(&stepped, plan)?;
    image.set(Number::Text, minimal.unit == Unit::Text);
    image.set(Number::StateCount, minimal.states() as u32);
    plan::add_kernels(minimal, &grid, plan, &mut image);
    Ok(image)
}

/// The image of a lexer, from the DFA that `lexer::combine` made. Rules from index `variants` on
/// are skipped.
pub fn lexer(minimal: &Dfa, variants: usize, plan: Plan, cx: &mut Context) -> Result<Image> {
    let stepped = choose_unit(minimal, cx)?;
    let (grid, mut image) = table(&stepped, plan)?;
    image.set(Number::Text, minimal.unit == Unit::Text);
    let variant = |&tag: &u32| if tag as usize > variants { SKIP } else { tag as u16 - 1 };
    image.put(Section::Tags, &grid.tags.iter().map(variant).flat_map(u16::to_le_bytes).gather());
    if plan == Plan::Best {
        plan::add_lexer_kernels(minimal, &grid, variants, &mut image, cx);
    }
    Ok(image)
}

/// The image of a `Searcher`.
pub fn searcher(search: &Search, plan: Plan) -> Result<Image> {
    let mut dfa = search.dfa.clone();
    // If characters outside ASCII do no more than invalid bytes, nothing needs decoding.
    let wide = Unit::Text.universe().subtract(&SymbolSet::range(0, 0x7F));
    let plain = |class: &SymbolSet| match class.intersect(&wide) {
        part if class.contains(INVALID) => part == wide,
        part => part.is_empty(),
    };
    if dfa.classes.iter().all(plain) {
        dfa.unit = Unit::Bytes;
    }
    let (grid, mut image) = table(&dfa, plan)?;
    let class = |symbol: u32| dfa.class_of(symbol).unwrap_or(dfa.classes.len() as u32);
    image.set(Number::InvalidClass, class(INVALID));
    image.set(Number::EdgeClass, class(EDGE));
    image.set(Number::Text, search.text);
    image.set(Number::Context, search.context);
    let anchored = search.context && is_anchored(&dfa);
    image.set(Number::Anchored, anchored);
    if let [_, sweep, reverse] = grid.starts[..] {
        image.set(Number::SweepStart, sweep);
        image.set(Number::ReverseStart, reverse);
    }
    if !anchored {
        image.set(Number::Literal, search.filter.is_literal && !search.context);
        image.put(Section::Prefix, &search.filter.prefix);
        plan::add_filter(&search.filter, plan, &mut image);
    }
    Ok(image)
}

/// The sections that every kind of DFA has.
fn table(dfa: &Dfa, plan: Plan) -> Result<(Grid<'_>, Image)> {
    let grid = Grid::new(dfa)?;
    let mut image = Image::new();
    grid.write(plan != Plan::Portable, &mut image);
    Ok((grid, image))
}

/// The automaton that the table steps: over bytes, unless that would multiply the table.
fn choose_unit(minimal: &Dfa, cx: &mut Context) -> Result<Dfa> {
    let wide_ranges =
        minimal.classes.iter().flat_map(SymbolSet::ranges).filter(|r| r[1] >= 0x80).count();
    if minimal.unit == Unit::Bytes || wide_ranges == 0 || !fits_decoder(&minimal.classes) {
        return dfa_to_bytes(minimal, cx);
    }
    if wide_ranges > MAX_LOWERED_RANGES {
        return Ok(minimal.clone());
    }
    let size = |dfa: &Dfa| grid::cell_bytes(dfa) + ClassMap::new(dfa.unit, &dfa.classes).size();
    let allowed = size(minimal) + DECODER_CODE;
    let bytes = cx.attempt(allowed / minimal.classes.len() + 16, |cx| dfa_to_bytes(minimal, cx));
    let pays = |bytes: &Dfa| bytes.states() < plan::SHUFFLE_STATES || size(bytes) <= allowed;
    Ok(bytes.filter(pays).unwrap_or_else(|| minimal.clone()))
}
