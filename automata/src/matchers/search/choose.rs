//! Which way a pattern is searched. The choice is made here, from the shape of the pattern alone.

use super::analysis::Analysis;
use super::prefilter::{Prefilter, SHARP};
use super::source::Source;
use super::strategies::{
    Anchored, ClassRuns, Literal, ReverseAnchored, Strategy, Tries, Unanchored,
};
use crate::matchers::budget::Budget;
use crate::{Context, Result};

pub(super) struct Choice {
    pub(super) strategy: Strategy,
    /// What targets without vectors run instead, because it is smaller.
    pub(super) for_small_targets: Option<Strategy>,
}

/// The first strategy that takes the pattern, with tables that are within the budget.
pub(super) fn choose(analysis: &Analysis<'_>, budget: Budget, cx: &mut Context) -> Result<Choice> {
    let everywhere = |strategy| Ok(Choice { strategy, for_small_targets: None });
    if let Some(own) = Literal::new(analysis, cx)? {
        return everywhere(Strategy::Literal(own));
    }
    let source = &Source::of(analysis, budget, cx)?;
    if let Some(own) = Anchored::new(analysis, source, cx)? {
        return everywhere(Strategy::Anchored(own));
    }
    let mut prefilter = Prefilter::at_start(analysis.nfa, cx)?;
    let tries = Tries::new(source, &prefilter, cx)?;
    let strategy = if let Some(own) = ReverseAnchored::new(analysis, source, cx)? {
        Strategy::ReverseAnchored(own)
    } else if let Some(own) = ClassRuns::new(analysis).filter(|_| prefilter.cost > SHARP) {
        Strategy::ClassRuns(own)
    } else {
        prefilter.improve(analysis, source, cx)?;
        match (Unanchored::with_tables(analysis, source, &prefilter, cx)?, &tries) {
            (Some(own), _) => Strategy::Unanchored(own),
            (None, Some(tries)) if tries.fails_soon() || budget == Budget::ALL => {
                Strategy::Tries(tries.behind(prefilter))
            }
            (None, _) => {
                Strategy::Unanchored(Unanchored::simulated(analysis, source, prefilter, cx)?)
            }
        }
    };
    Ok(Choice { strategy, for_small_targets: tries.map(Strategy::Tries) })
}

/// The general strategy, whatever the pattern is.
pub(super) fn unanchored(
    analysis: &Analysis<'_>,
    budget: Budget,
    cx: &mut Context,
) -> Result<Choice> {
    let (source, prefilter) = (&Source::of(analysis, budget, cx)?, Prefilter::default());
    let own = match Unanchored::with_tables(analysis, source, &prefilter, cx)? {
        Some(own) => own,
        None => Unanchored::simulated(analysis, source, prefilter, cx)?,
    };
    Ok(Choice { strategy: Strategy::Unanchored(own), for_small_targets: None })
}
