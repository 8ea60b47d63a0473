//! The general strategy: a prefilter, and an automaton that reads on from its candidates.

use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::engines::{Automata, Tables, Verdict};
use crate::matchers::search::prefilter::{Prefilter, SHARP};
use crate::matchers::search::source::Source;
use crate::{Context, Result};

pub(in crate::matchers::search) struct Unanchored {
    pub(super) prefilter: Prefilter,
    automata: Automata,
    verdict: Option<Verdict>,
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
        let wants_lanes = analysis.min_length > 0 && prefilter.cost > SHARP;
        let Some(tables) = Tables::unanchored(source, wants_lanes, cx)? else { return Ok(None) };
        let verdict = Verdict::new(analysis, source, cx)?;
        Ok(Some(Self { prefilter: prefilter.clone(), automata: Automata::Tables(tables), verdict }))
    }

    pub(in crate::matchers::search) fn simulated(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        prefilter: Prefilter,
        cx: &mut Context,
    ) -> Result<Self> {
        let automata = Automata::simulation(analysis, cx)?;
        Ok(Self { prefilter, automata, verdict: Verdict::new(analysis, source, cx)? })
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let mut image = self.automata.image(plan)?;
        self.verdict
            .iter()
            .filter(|_| plan != Plan::Portable)
            .for_each(|verdict| verdict.write(&mut image));
        self.prefilter.added_to(image, plan)
    }
}
