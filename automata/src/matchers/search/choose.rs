//! Which way a pattern is searched. The choice is made here, from the shape of the pattern alone.

use regular_dfa_format::search::engines::shuffle::MOST_SPAN_BYTES;

use super::analysis::Analysis;
use super::engines::shuffle;
use super::prefilter::{Prefilter, SHARP, WEAK};
use super::source::Source;
use super::strategies::{
    Anchored, ClassRuns, Literal, ReverseAnchored, Strategy, Tries, Unanchored,
};
use crate::conversions::determinize_threads::{Mode, Order};
use crate::layout::Image;
use crate::matchers::budget::Budget;
use crate::{Context, Result};

/// The most bytes on which `is_match` by shuffles beats skipping over the runs of an anchored match.
const SHORT_ANCHORED: u32 = 256;
/// The most on which it beats a sharp prefilter.
const SHORT_FILTERED: u32 = 64;

pub(super) struct Choice {
    pub(super) strategy: Strategy,
    /// The images of the shuffle DFAs that are tried before it.
    pub(super) short_is_match: Option<Image>,
    pub(super) short_find: Option<Image>,
    /// What targets without vectors run instead, because it is smaller.
    pub(super) for_small_targets: Option<Strategy>,
}

/// The first strategy that takes the pattern, with tables that are within the budget.
pub(super) fn choose(analysis: &Analysis<'_>, budget: Budget, cx: &mut Context) -> Result<Choice> {
    if let Some(strategy) = Literal::new(analysis, cx)? {
        return Ok(Choice::of(Strategy::Literal(strategy), None));
    }
    // A simulation is of the pattern as it is written.
    if let Some(source) = Source::inlined(analysis, budget, cx)?
        && let Ok(choice) = choose_for(analysis, &source, cx)
        && !choice.strategy.simulates()
    {
        return Ok(choice);
    }
    choose_for(analysis, &Source::of(analysis, budget, cx)?, cx)
}

fn choose_for(analysis: &Analysis<'_>, source: &Source<'_>, cx: &mut Context) -> Result<Choice> {
    if source.asks() {
        return asking(analysis, source, cx).map(|strategy| Choice::of(strategy, None));
    }
    if let Some(strategy) = Anchored::new(analysis, source, cx)? {
        return Choice::of(Strategy::Anchored(strategy), None).with_shuffles(analysis, source, cx);
    }
    let mut prefilter = Prefilter::at_start(analysis.nfa, cx)?;
    let tries = Tries::new(source, &prefilter, cx)?;
    let mut strategy = if let Some(strategy) = ReverseAnchored::new(analysis, source, cx)? {
        Strategy::ReverseAnchored(strategy)
    } else if let Some(strategy) = ClassRuns::new(analysis).filter(|_| prefilter.cost() > SHARP) {
        Strategy::ClassRuns(strategy)
    } else {
        prefilter.sharpen(analysis, source, cx)?;
        let whole = prefilter.clone().with_inner(analysis, source.budget, cx)?;
        match (Unanchored::new(analysis, source, whole, cx), &tries) {
            (Err(_), Some(tries)) => Strategy::Tries(tries.behind(prefilter)),
            (strategy, _) => Strategy::Unanchored(strategy?),
        }
    };
    let for_small_targets = match (tries, &strategy) {
        (None, Strategy::Unanchored(strategy)) => {
            strategy.without_simulation(source, cx)?.map(Strategy::Unanchored)
        }
        (tries, _) => tries.map(Strategy::Tries),
    };
    if let Strategy::Unanchored(general) = &mut strategy {
        general.prefilter.try_outlines(analysis, cx);
    }
    Choice::of(strategy, for_small_targets).with_shuffles(analysis, source, cx)
}

/// For a pattern with questions. The other strategies have no engine that can ask.
fn asking(analysis: &Analysis<'_>, source: &Source<'_>, cx: &mut Context) -> Result<Strategy> {
    if let Some(anchored) = Anchored::new(analysis, source, cx)? {
        return Ok(Strategy::Anchored(anchored));
    }
    let mut prefilter = Prefilter::whole(analysis, source, cx)?;
    prefilter.try_outlines(analysis, cx);
    let general = Unanchored::new(analysis, source, prefilter.clone(), cx);
    // No lazy DFA can ask, and the PikeVM would start every word of a long list at each place.
    if !general.as_ref().is_ok_and(Unanchored::has_tables)
        && let Some(tries) = Tries::new(source, &prefilter, cx)?
    {
        return Ok(Strategy::Tries(tries));
    }
    general.map(Strategy::Unanchored)
}

/// The general strategy, whatever the pattern is.
pub(super) fn unanchored(
    analysis: &Analysis<'_>,
    tracks_starts: bool,
    cx: &mut Context,
) -> Result<Choice> {
    let (source, none) = (&Source::of(analysis, Budget::ALL, cx)?, Prefilter::default());
    let small = if tracks_starts { None } else { Unanchored::small(source, &none, cx)? };
    let strategy = small.map_or_else(|| Unanchored::new(analysis, source, none, cx), Ok)?;
    Choice::of(Strategy::Unanchored(strategy), None).with_shuffles(analysis, source, cx)
}

impl Choice {
    fn of(strategy: Strategy, for_small_targets: Option<Strategy>) -> Self {
        Self { strategy, short_is_match: None, short_find: None, for_small_targets }
    }

    fn with_shuffles(
        mut self,
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Self> {
        let most_bytes = match &self.strategy {
            Strategy::ReverseAnchored(_) => return Ok(self),
            _ if source.asks() => return Ok(self),
            // Stepping through bytes, a look could hold inside a character.
            _ if analysis.may_be_empty_in_text() && source.has_context() => return Ok(self),
            Strategy::Anchored(_) => SHORT_ANCHORED,
            strategy if strategy.cost() < SHARP => SHORT_FILTERED,
            strategy if strategy.cost() < WEAK => MOST_SPAN_BYTES as u32,
            _ => u32::MAX,
        };
        let mode =
            |order| Mode { order, anchored: analysis.is_anchored_at_start, backwards: false };
        self.short_is_match = shuffle::image(source, mode(Order::Earliest), most_bytes, cx)?;
        if self.short_is_match.is_some() && !analysis.is_whole() && !analysis.may_be_empty_in_text()
        {
            self.short_find = shuffle::image(
                source,
                mode(analysis.order),
                most_bytes.min(MOST_SPAN_BYTES as u32),
                cx,
            )?;
        }
        Ok(self)
    }
}
