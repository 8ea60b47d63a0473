//! Choosing a prefilter: the part of a match that is cheapest to look for.
//!
//! Costs are estimated cycles for each byte of a haystack.

mod bloom;
mod branches;
mod frequency;
mod inner;
pub(super) mod landmark;
mod outline;
mod probes;
mod required;
mod sequences;

use std::borrow::Cow;

use regular_dfa_format::kernels::filter::BEHIND;
use regular_dfa_format::kernels::required::REQUIRED;
use regular_dfa_format::search::prefilter::reverse_inner::{NEAR, VERIFIER};
use regular_dfa_format::search::prefilter::{
    INNER_FIRST, MAX_BEFORE, MIN_BEFORE, PREFIX, REQUIRED_FIRST, REVERSE_INNER,
};

use super::analysis::Analysis;
use super::engines::Tables;
use super::source::{Source, of_reversed};
use crate::conversions::thompson::thompson;
use crate::layout::{Image, Plan, table};
use crate::matchers::budget::Budget;
use crate::models::dfa::Dfa;
use crate::models::expr::Pattern;
use crate::models::nfa::{Nfa, State};
use crate::support::gather::Gather;
use crate::{Context, Result};
use bloom::Bloom;
use branches::Cuts;
use inner::{cuts, lead_in};
use probes::Probes;
use required::Required;
use sequences::Walker;

/// The cost of a prefilter that could hardly be better, of one that is good, and of one that is no
/// faster than a table.
pub(super) const SHARP: f64 = 0.24;
pub(super) const GOOD: f64 = 0.8;
pub(super) const WEAK: f64 = 5.0;
/// How much dearer a hit is that does not lie at the start of a match.
const DETOUR: f64 = 1.5;
/// A false hit there is read both ways, so it is worth this many times the probes to avoid one.
const INNER_CAUTION: f64 = 3.0;
/// Probes for the start of a line always pass the start of the haystack, which costs this on a short one.
const FIRST_PLACE: f64 = 0.5;
/// The bytes up to which a hit is not worth reading back from, and the same if that reads whole lines.
const NEAR_HIT: (u32, u32) = (12, 256);
/// For the automaton that reads back from a hit.
const LEAD_IN: Budget = Budget(16 << 10);

#[derive(Clone, Default)]
pub(super) struct Prefilter {
    /// The bytes that every match starts with.
    pub(super) prefix: Vec<u8>,
    start: Option<Filter>,
    /// With the automaton that reads back to where a match can start.
    inner: Option<(Filter, Dfa)>,
    /// The first states of an automaton for what follows a true hit of that filter.
    verifier: Option<Dfa>,
    required: Vec<Required>,
    /// If it is that of an outline: how far that starts before a match.
    before: outline::Lengths,
}

#[derive(Clone)]
enum Filter {
    Probes(Probes),
    /// Its sequences start with the end of the line before a match.
    LineStart(Probes),
    Bloom(Bloom),
}

impl Prefilter {
    /// For the first bytes of a match.
    pub(super) fn at_start(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        let sequences = Walker::new(nfa).sequences(&nfa.starts, cx)?;
        let start = Some(Filter::Probes(Probes::choose(&sequences, 1.0)))
            .filter(|filter| filter.cost() < WEAK);
        Ok(Self { prefix: sequences.prefix(), start, ..Self::default() })
    }

    /// The best for any place in a match.
    pub(super) fn whole(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Self> {
        let mut prefilter = Self::at_start(analysis.nfa, cx)?;
        prefilter.sharpen(analysis, source, cx)?;
        prefilter.with_inner(analysis, source.budget, cx)
    }

    /// Takes another kind of filter for the start of a match, if one is cheaper.
    pub(super) fn sharpen(
        &mut self,
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<()> {
        self.try_line_start(analysis, cx)?;
        self.try_bloom(source, cx)
    }

    pub(super) fn cost(&self) -> f64 {
        self.start_cost().min(self.inner_cost())
    }

    fn start_cost(&self) -> f64 {
        self.start.as_ref().map_or(WEAK, Filter::cost)
    }

    fn inner_cost(&self) -> f64 {
        self.inner.as_ref().map_or(WEAK, |(filter, _)| DETOUR * filter.cost())
    }

    fn is_inner_first(&self) -> bool {
        self.start_cost() > SHARP && self.inner_cost() < self.start_cost()
    }

    /// Takes probes that see the end of the line before a match instead, if those are cheaper.
    fn try_line_start(&mut self, analysis: &Analysis<'_>, cx: &mut Context) -> Result<()> {
        if let Some(line_ends) = analysis.line_ends().filter(|_| self.cost() > FIRST_PLACE) {
            let sequences = Walker::new(analysis.nfa).sequences(&analysis.nfa.starts, cx)?;
            let filter = Filter::LineStart(Probes::choose(&sequences.after(&line_ends), 1.0));
            if filter.cost() < self.cost() {
                self.start = Some(filter);
            }
        }
        Ok(())
    }

    /// Takes a Bloom filter for the start instead, if that is cheaper.
    fn try_bloom(&mut self, source: &Source<'_>, cx: &mut Context) -> Result<()> {
        if let Some(bloom) = bloom::choose(source, self.cost(), cx)? {
            self.start = Some(Filter::Bloom(bloom));
        }
        Ok(())
    }

    /// Adds the required bytes. Adds a filter for a place inside too, unless a sharp one for a literal
    /// prefix makes that needless.
    pub(super) fn with_inner(
        mut self,
        analysis: &Analysis<'_>,
        budget: Budget,
        cx: &mut Context,
    ) -> Result<Self> {
        self.required = analysis.language.pattern().map_or(Vec::new(), Required::all);
        if self.cost() > SHARP || self.prefix.is_empty() {
            self.try_cuts(analysis.nfa, cx)?;
        }
        if let Some(pattern) = analysis.language.pattern().filter(|_| self.cost() > GOOD) {
            cx.attempt(cx.max_states(), |cx| self.try_branches(pattern, budget, cx));
        }
        Ok(self)
    }

    /// For any place that every match passes. Its hits tell nothing of where a match starts.
    pub(super) fn anywhere(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        Ok(Self { start: best_cut(nfa, cx)?.map(|best| Filter::Probes(best.1)), ..Self::default() })
    }

    /// Reverse inner, and reverse suffix.
    fn try_cuts(&mut self, nfa: &Nfa, cx: &mut Context) -> Result<()> {
        let is_new = |probes: &Probes| !matches!(&self.start, Some(Filter::Probes(start)) if start == probes);
        if let Some((cut, probes)) = best_cut(nfa, cx)?.filter(|best| is_new(&best.1)) {
            self.inner = of_reversed(lead_in(nfa, cut), LEAD_IN, cx)?
                .map(|dfa| (Filter::Probes(probes), dfa));
        }
        Ok(())
    }

    /// Tries a filter inside a match that has a place for each branch of a union.
    fn try_branches(&mut self, pattern: &Pattern, budget: Budget, cx: &mut Context) -> Result<()> {
        let Some(cuts) = Cuts::of(&pattern.expr) else { return Ok(()) };
        let tails = thompson(&cuts.tails, pattern.unit, cx)?;
        let mut of_tails = Self::at_start(&tails, cx)?;
        let budget = Budget(budget.0.min(Budget::LARGE.0 / 8));
        let tails = Source::new(Cow::Owned(tails), budget, cx)?;
        of_tails.try_bloom(&tails, cx)?;
        let Some(filter) = of_tails.start else { return Ok(()) };
        if DETOUR * filter.cost() >= self.cost() {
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
            // Among many words, common ones share an n-gram with some, and reading back can be long.
            if matches!(filter, Filter::Bloom(_)) {
                self.verifier = tails.first_states(cx)?;
            }
            self.inner = Some((filter, dfa));
        }
        Ok(())
    }

    pub(super) fn added_to(&self, mut image: Image, plan: Plan) -> Result<Image> {
        image.put(PREFIX, &self.prefix);
        image.set(MIN_BEFORE, self.before.fewest);
        image.set(MAX_BEFORE, self.before.most);
        if plan == Plan::Portable {
            return Ok(image);
        }
        image.put(REQUIRED, &self.required.iter().map_vec(Required::record).concat());
        // Ahead of a sharp filter, a search that then cannot skip would be pure loss.
        let can_skip = self.required.first().is_some_and(Required::is_near_the_start);
        image.set(REQUIRED_FIRST, can_skip || self.cost() > SHARP);
        if let Some(filter) = &self.start {
            filter.write(&mut image);
        }
        if let Some((filter, dfa)) = &self.inner {
            let mut part = Tables::backward(dfa.clone(), false).image(plan)?;
            filter.write(&mut part);
            image.put_part(REVERSE_INNER, &part);
            if let Some(verifier) = &self.verifier {
                image.put_part(VERIFIER, &table(verifier, plan)?.1);
            }
            image.set(NEAR, if reads_whole_lines(dfa) { NEAR_HIT.1 } else { NEAR_HIT.0 });
            image.set(INNER_FIRST, self.is_inner_first());
        }
        Ok(image)
    }
}

/// The place that every match passes whose probes are cheapest, if they pay.
fn best_cut(nfa: &Nfa, cx: &mut Context) -> Result<Option<(State, Probes)>> {
    let (mut walker, mut best): (_, Option<(State, Probes)>) = (Walker::new(nfa), None);
    for cut in cuts(nfa) {
        let probes = Probes::choose(&walker.sequences(&[cut], cx)?, INNER_CAUTION);
        if probes.cost < best.as_ref().map_or(WEAK / DETOUR, |best| best.1.cost) {
            best = Some((cut, probes));
        }
    }
    Ok(best)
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
            Self::LineStart(probes) => probes.cost + FIRST_PLACE,
            Self::Bloom(bloom) => bloom.cost,
        }
    }

    fn write(&self, image: &mut Image) {
        match self {
            Self::Probes(probes) => probes.write(image),
            Self::LineStart(probes) => {
                probes.write(image);
                image.set(BEHIND, true);
            }
            Self::Bloom(bloom) => bloom.write(image),
        }
    }
}
