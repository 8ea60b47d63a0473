//! What reads a haystack for a strategy.

mod lanes;
pub(super) mod shuffle;
mod table;

use super::analysis::Analysis;
use crate::conversions::determinize_threads::Order;
use crate::layout::{Image, Plan};
use crate::matchers::simulation::{self, Program};
use crate::models::dfa::Dfa;
use crate::models::nfa::State;
use crate::{Context, Result};
pub(super) use lanes::Lanes;
pub(super) use table::Tables;

#[allow(clippy::large_enum_variant, reason = "a pattern has one")]
pub(super) enum Automata {
    Tables(Tables),
    Simulation(Program),
}

impl Automata {
    pub(super) fn simulation(analysis: &Analysis<'_>, cx: &mut Context) -> Result<Self> {
        simulation::of_search(analysis.language, analysis.order == Order::Longest, cx)
            .map(Self::Simulation)
    }

    /// Whether it asks a question that can read far, and has no lanes to answer that.
    pub(super) fn asks_far(&self) -> bool {
        match self {
            Self::Tables(tables) => tables.asks_far(),
            Self::Simulation(program) => {
                program.questions.as_ref().is_some_and(|questions| questions.has_endless())
            }
        }
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        match self {
            Self::Tables(tables) => tables.image(plan),
            Self::Simulation(program) => {
                Ok(Image { for_streams: Some(Vec::new()), ..program.image(plan)? })
            }
        }
    }
}

/// For each class, the state in which a search starts after a symbol of it.
fn entry_states(dfa: &Dfa, has_context: bool) -> Box<[State]> {
    if has_context { dfa.row(dfa.start()) } else { vec![dfa.start(); dfa.classes.len()].into() }
}
