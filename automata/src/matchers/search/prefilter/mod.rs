//! Choosing a prefilter: the part of a match that is cheapest to look for.
//!
//! Costs are estimated cycles for each byte of a haystack.

mod bloom;
mod branches;
mod frequency;
mod inner;
mod probes;
mod sequences;

use std::borrow::Cow;

use regular_dfa_runtime::search::prefilter::{BEFORE_START, NEAR, PREFIX, REVERSE_INNER};

use super::analysis::Analysis;
use super::engines::Tables;
use super::source::{Source, of_reversed};
use crate::conversions::thompson::thompson;
use crate::layout::{Image, Plan};
use crate::matchers::budget::Budget;
use crate::models::dfa::Dfa;
use crate::models::expr::Pattern;
use crate::models::nfa::{Nfa, State};
use crate::{Context, Result};
use bloom::Bloom;
use branches::Cuts;
use inner::{cuts, lead_in};
use probes::Probes;
use sequences::{Walker, bytes_before};

/// The cost of a prefilter that could hardly be better, of one that is good, and of one that is no
/// faster than a table.
pub(super) const SHARP: f64 = 0.24;
pub(super) const GOOD: f64 = 0.8;
pub(super) const WEAK: f64 = 5.0;
/// How much dearer a hit is that does not lie at the start of a match.
const DETOUR: f64 = 1.5;
/// The bytes up to which a hit is not worth reading back from, and the same if that reads whole lines.
const NEAR_HIT: (u32, u32) = (32, 256);
/// For the automaton that reads back from a hit.
const LEAD_IN: Budget = Budget(16 << 10);

#[derive(Clone)]
pub(super) struct Prefilter {
    /// The bytes that every match starts with.
    pub(super) prefix: Vec<u8>,
    pub(super) cost: f64,
    filter: Option<(Filter, Hits)>,
}

#[derive(Clone)]
enum Filter {
    Probes(Probes),
    Bloom(Bloom),
}

/// Where the hits of a filter lie in a match.
#[derive(Clone)]
enum Hits {
    Start,
    BeforeStart,
    /// With the automaton that reads back to where it can start.
    Inside(Dfa),
}

impl Default for Prefilter {
    fn default() -> Self {
        Self { prefix: Vec::new(), cost: WEAK, filter: None }
    }
}

impl Prefilter {
    /// For the first bytes of a match.
    pub(super) fn at_start(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        let sequences = Walker::new(nfa).sequences(&nfa.starts, cx)?;
        let mut this = Self { prefix: sequences.prefix(), ..Self::default() };
        this.offer(Filter::Probes(Probes::choose(&sequences)), Hits::Start);
        Ok(this)
    }

    pub(super) fn is_inner(&self) -> bool {
        matches!(self.filter, Some((_, Hits::Inside(_))))
    }

    /// Tries the other kinds, for as long as there is much to gain.
    pub(super) fn improve(
        &mut self,
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<()> {
        let (nfa, dfa) = (analysis.nfa, &source.anchored(cx)?.dfa);
        let mut walker = Walker::new(nfa);
        if self.cost > SHARP && source.has_context() && !nfa.decodes_for_looks() {
            let sequences = walker.sequences(&nfa.starts, cx)?.after(bytes_before(dfa));
            self.offer(Filter::Probes(Probes::choose(&sequences)), Hits::BeforeStart);
        }
        if self.cost > GOOD / 2.0
            && !nfa.decodes_for_looks()
            && let Some(bloom) = bloom::choose(dfa, source.has_context(), self.cost, cx)?
        {
            self.offer(Filter::Bloom(bloom), Hits::Start);
        }
        if self.cost > SHARP {
            self.offer_inner(nfa, &mut walker, cx)?;
        }
        if let Some(pattern) =
            analysis.language.pattern().filter(|_| self.cost > crate::knob("BR", GOOD))
        {
            cx.attempt(cx.max_states(), |cx| self.offer_branches(pattern, source.budget, cx));
        }
        Ok(())
    }

    /// Takes a filter if it is cheaper.
    fn offer(&mut self, filter: Filter, hits: Hits) {
        let cost = filter.cost() * if matches!(hits, Hits::Start) { 1.0 } else { DETOUR };
        if cost < self.cost {
            (self.cost, self.filter) = (cost, Some((filter, hits)));
        }
    }

    /// Reverse inner, and reverse suffix: a place that every match passes.
    fn offer_inner(&mut self, nfa: &Nfa, walker: &mut Walker<'_>, cx: &mut Context) -> Result<()> {
        let mut best: Option<(State, Probes)> = None;
        for cut in cuts(nfa) {
            let probes = Probes::choose(&walker.sequences(&[cut], cx)?);
            if probes.cost < best.as_ref().map_or(self.cost / DETOUR, |best| best.1.cost) {
                best = Some((cut, probes));
            }
        }
        if let Some((cut, probes)) = best
            && let Some(dfa) = of_reversed(lead_in(nfa, cut), LEAD_IN, cx)?
        {
            self.offer(Filter::Probes(probes), Hits::Inside(dfa));
        }
        Ok(())
    }

    /// The same, with a place of its own for each branch of a union.
    fn offer_branches(
        &mut self,
        pattern: &Pattern,
        budget: Budget,
        cx: &mut Context,
    ) -> Result<()> {
        let Some(cuts) = Cuts::of(&pattern.expr) else { return Ok(()) };
        let tails = thompson(&cuts.tails, pattern.unit, cx)?;
        let mut filter =
            Filter::Probes(Probes::choose(&Walker::new(&tails).sequences(&tails.starts, cx)?));
        if filter.cost() > GOOD / 2.0 {
            let source =
                Source::new(Cow::Owned(tails), Budget(budget.0.min(Budget::LARGE.0 / 8)), cx)?;
            filter = bloom::choose(&source.anchored(cx)?.dfa, false, filter.cost(), cx)?
                .map_or(filter, Filter::Bloom);
        }
        if DETOUR * filter.cost() >= self.cost {
            return Ok(());
        }
        let heads = thompson(&cuts.heads, pattern.unit, cx)?;
        let mut dfa =
            of_reversed(lead_in(&heads, heads.accepting().next().unwrap_or(0)), LEAD_IN, cx)?;
        if dfa.is_none()
            && let Some(heads) = cuts.rough_heads(pattern.unit)
        {
            dfa = of_reversed(thompson(&heads, pattern.unit, cx)?, LEAD_IN, cx)?;
        }
        if let Some(dfa) = dfa {
            self.offer(filter, Hits::Inside(dfa));
        }
        Ok(())
    }

    pub(super) fn added_to(&self, mut image: Image, plan: Plan) -> Result<Image> {
        image.put(PREFIX, &self.prefix);
        let Some((filter, hits)) = self.filter.as_ref().filter(|_| plan != Plan::Portable) else {
            return Ok(image);
        };
        match filter {
            Filter::Probes(probes) => probes.write(&mut image),
            Filter::Bloom(bloom) => bloom.write(&mut image),
        }
        match hits {
            Hits::Start => {}
            Hits::BeforeStart => image.set(BEFORE_START, true),
            Hits::Inside(dfa) => {
                image.put_part(REVERSE_INNER, &Tables::backward(dfa.clone(), false).image(plan)?);
                image.set(NEAR, if reads_whole_lines(dfa) { NEAR_HIT.1 } else { NEAR_HIT.0 });
            }
        }
        Ok(image)
    }
}

/// Whether it loops on both letters and spaces, as `.*` does.
fn reads_whole_lines(dfa: &Dfa) -> bool {
    (0..dfa.states() as State)
        .any(|state| b"e ".iter().all(|&byte| dfa.step(state, byte.into()) == state))
}

impl Filter {
    fn cost(&self) -> f64 {
        match self {
            Self::Probes(probes) => probes.cost,
            Self::Bloom(bloom) => bloom.cost,
        }
    }
}
