//! The general strategy: a prefilter, and an automaton that reads on from its candidates.

use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::engines::{Automata, Tables};
use crate::matchers::search::prefilter::{Prefilter, SHARP};
use crate::matchers::search::source::Source;
use crate::{Context, Result};

pub(in crate::matchers::search) struct Unanchored {
    pub(super) prefilter: Prefilter,
    automata: Automata,
}

impl Unanchored {
    /// With tables if they are within the budget, and else with a simulation. It fails if the pattern
    /// is too large for that too.
    pub(in crate::matchers::search) fn new(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        prefilter: Prefilter,
        cx: &mut Context,
    ) -> Result<Self> {
        // Behind a sharp prefilter, matches are seldom dense.
        let wants_lanes = analysis.min_length > 0 && prefilter.cost() > SHARP;
        let automata = match Tables::unanchored(source, wants_lanes, cx)? {
            Some(tables) => Automata::Tables(tables),
            None => Automata::simulation(analysis, cx)?,
        };
        Ok(Self { prefilter, automata })
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.prefilter.added_to(self.automata.image(plan)?, plan)
    }
}
