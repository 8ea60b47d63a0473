//! The general strategy: a prefilter, and an automaton that reads on from its candidates.

use regular_dfa_format::search::prefilter::NEVER_PAUSES;
use regular_dfa_format::search::strategies::unanchored::MAX_LENGTH;

use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::engines::{Automata, Lanes, Tables};
use crate::matchers::search::prefilter::{Prefilter, SHARP};
use crate::matchers::search::source::Source;
use crate::models::expr::Expr;
use crate::{Context, Result};

/// Up to this length, it is worth reading a match's length twice to let the prefilter skip again.
const SHORT_MATCH: u32 = 256;

pub(in crate::matchers::search) struct Unanchored {
    pub(in crate::matchers::search) prefilter: Prefilter,
    pub(super) automata: Automata,
    /// If the engine is to be cut short in a run.
    max_length: Option<u32>,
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
        let lanes = match analysis.min_length {
            // Behind a sharp prefilter, matches are seldom dense.
            _ if prefilter.cost() <= SHARP => None,
            0 => analysis.only_looks().then_some(Lanes::Places),
            _ if analysis.nfa.has_look_around() => Some(Lanes::BackingUp),
            _ => Some(Lanes::Plain),
        };
        let automata = match Tables::unanchored(source, true, lanes, cx)? {
            Some(tables) => Automata::Tables(tables),
            None => Automata::simulation(analysis, cx)?,
        };
        let starts_with_count = analysis.language.pattern().is_some_and(|pattern| {
            starts_with_count(&pattern.expr) && !pattern.expr.has_look_around()
        });
        let max_length =
            analysis.max_length.filter(|&most| starts_with_count && most <= SHORT_MATCH);
        Ok(Self { prefilter, automata, max_length })
    }

    /// With the smallest tables, which do not track where a match starts. Declines if even those are not
    /// within the budget.
    pub(in crate::matchers::search) fn small(
        source: &Source<'_>,
        prefilter: &Prefilter,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let automata = Tables::unanchored(source, false, None, cx)?.map(Automata::Tables);
        Ok(automata.map(|automata| Self {
            prefilter: prefilter.clone(),
            automata,
            max_length: None,
        }))
    }

    pub(in crate::matchers::search) fn has_tables(&self) -> bool {
        matches!(self.automata, Automata::Tables(_))
    }

    /// What a small target runs in place of a simulation, which takes far more stack.
    pub(in crate::matchers::search) fn without_simulation(
        &self,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        match self.automata {
            Automata::Simulation(_) => Self::small(source, &self.prefilter, cx),
            Automata::Tables(_) => Ok(None),
        }
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let mut image = self.automata.image(plan)?;
        image.set(NEVER_PAUSES, self.automata.asks_far());
        image.set_bound(MAX_LENGTH, self.max_length);
        self.prefilter.added_to(image, plan)
    }
}

/// Whether it starts with a count such as `[ACGT]{20}`. In a run of that class, some thread is always under way.
fn starts_with_count(expr: &Expr) -> bool {
    match expr.factors()[..] {
        [Expr::Union(parts), ..] => parts.iter().any(starts_with_count),
        [Expr::Repeat { .. }, ..] => true,
        _ => false,
    }
}
