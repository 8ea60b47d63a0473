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
    /// Declines if the tables are over the budget.
    pub(in crate::matchers::search) fn with_tables(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        prefilter: &Prefilter,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        // Behind a sharp prefilter, matches are seldom dense.
        let wants_lanes = analysis.min_length > 0 && prefilter.cost() > SHARP;
        let tables = Tables::unanchored(source, wants_lanes, cx)?;
        Ok(tables.map(|tables| Self {
            prefilter: prefilter.clone(),
            automata: Automata::Tables(tables),
        }))
    }

    pub(in crate::matchers::search) fn simulated(
        analysis: &Analysis<'_>,
        prefilter: Prefilter,
        cx: &mut Context,
    ) -> Result<Self> {
        Ok(Self { prefilter, automata: Automata::simulation(analysis, cx)? })
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.prefilter.added_to(self.automata.image(plan)?, plan)
    }
}
