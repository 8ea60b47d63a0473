//! The automata of a searcher. `strategy` chooses them, and the runtime's `search::engine` explains
//! how they are run.

mod automata;
mod branches;
mod chain;
mod covered;
mod cuts;
pub(crate) mod determinize;
mod grams;
mod image;
mod probes;
mod spans;
mod strands;
mod strategy;

use regular_dfa_runtime::search::program::ANCHORED;

use crate::matchers::simulation::Program;
use crate::models::dfa::Dfa;
use crate::{Context, Language, Result};
pub(crate) use automata::Budget;
use grams::Grams;
pub use image::image;
use probes::Probes;
pub use strategy::build_with;

/// Everything that a searcher runs.
#[derive(Default)]
pub struct Search {
    /// One of the runtime's strategies.
    strategy: u8,
    /// Whether the pattern reads whole characters.
    text: bool,
    /// Whether it matches the empty word inside one all the same.
    empty_inside: bool,
    /// Whether a match can only end where the haystack does.
    to_the_end: bool,
    /// Bounds on the bytes of a match.
    lengths: (u32, Option<u32>),
    /// The bytes that every match starts with.
    prefix: Vec<u8>,
    /// Starts: the anchored automaton, then the sweep and its reverse if there are any.
    dfa: Option<Dfa>,
    /// The anchored automaton alone, if small targets do without the sweep.
    without_sweep: Option<Dfa>,
    /// Whether each start is first stepped over the symbol next to it.
    context: bool,
    simulation: Option<Program>,
    /// What the filter's hits are, as the runtime numbers that.
    candidates: u8,
    probes: Probes,
    grams: Option<Grams>,
    gate: Probes,
    /// With whether it takes context.
    helper: Option<(Dfa, bool)>,
    confirmer: Option<Dfa>,
    spans: Option<spans::Spans>,
    /// For a scout, the bytes that a match can hold.
    matched_bytes: [u8; 32],
    /// Estimated cycles for each byte of a haystack.
    pub(crate) cost: f64,
}

impl Search {
    /// Whether a match is the whole haystack, and no gate could rule it out sooner than a table.
    pub fn is_whole(&self) -> bool {
        self.strategy == ANCHORED && self.to_the_end && self.gate.sets.is_empty()
    }
}

/// Which engine runs. Any but the first is for tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// The one that suits the pattern.
    Best,
    /// The sweep, or for groups a table, wherever there can be one.
    Table,
    /// A table of a few states, and backtracking behind it.
    Backtracking,
    /// Only the simulation of all paths.
    Threads,
}

/// Builds a searcher: leftmost-first for a lone regex, unless `longest`, and else leftmost-longest.
pub fn build(language: &Language, longest: bool, cx: &mut Context) -> Result<Search> {
    build_with(language, longest, Engine::Best, cx)
}
