//! The general strategy. A prefilter skips to a candidate, the engine reads on from there, and when
//! that has passed the candidate and restarts, it is the prefilter's turn again.

use regular_dfa_format::search::strategies::unanchored::MAX_LENGTH;

use crate::portable::image::Image;
use crate::portable::target::{Fast, VECTOR};
use crate::scan::BatchOrMemo;
use crate::search::engines::{Engine, Goal, Memory, Outcome, Span, Stretch};
use crate::search::prefilter::{LONG, Misses, Prefilter};
use crate::search::series::Series;

#[derive(Clone, Copy)]
pub(in crate::search) struct Unanchored {
    pub(in crate::search) prefilter: Prefilter,
    pub(in crate::search) engine: Engine,
    max_length: Fast<usize>,
}

impl Unanchored {
    #[inline]
    pub(in crate::search) const fn new(
        image: &Image<'_>,
        prefilter: Prefilter,
        engine: Engine,
    ) -> Self {
        Self { prefilter, engine, max_length: Fast::new(image.bound(MAX_LENGTH)) }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        series: &mut Series,
    ) -> Option<Span> {
        if !VECTOR {
            return self.find_in_turns(haystack, at, false, goal, series);
        }
        let is_long = at + LONG <= haystack.len();
        let mut may_skip = is_long && self.prefilter.starts_by_skipping(&series.turns);
        // Most searches end with their first candidate, or have none. Outside a loop, that sets little up.
        if !may_skip && (!is_long || self.max_length() == usize::MAX) {
            let stretch = self.prefilter.stretch(haystack, at, false, &mut series.turns)?;
            let outcome = self.engine.find(haystack, stretch, goal, &mut series.memory);
            let Some(next) = outcome.next() else { return outcome.span() };
            (at, may_skip) = (next, true);
        }
        self.find_apart(haystack, at, may_skip, goal, series).span()
    }

    #[inline(never)]
    fn find_apart(
        &self,
        haystack: &[u8],
        at: usize,
        may_skip: bool,
        goal: Goal,
        series: &mut Series,
    ) -> Outcome {
        Outcome::of(self.find_in_turns(haystack, at, may_skip, goal, series))
    }

    /// Required bytes are looked for after a false candidate, and with `may_skip` at once.
    #[cfg_attr(optimised, inline(always))]
    fn find_in_turns(
        &self,
        haystack: &[u8],
        mut at: usize,
        mut may_skip: bool,
        goal: Goal,
        series: &mut Series,
    ) -> Option<Span> {
        let mut misses = Misses::new(at);
        loop {
            let stretch = self.prefilter.stretch(haystack, at, may_skip, &mut series.turns)?;
            let outcome = self.find_in(haystack, stretch, goal, &mut series.memory);
            at = match outcome {
                Some(outcome) if outcome.span().is_some() => return outcome.span(),
                Some(outcome) => outcome.next()?,
                None => stretch.until + 1,
            };
            if let Some(turns) = series.turns.get_mut() {
                if outcome.is_none() {
                    series.memory.ahead = BatchOrMemo::Neither;
                    self.prefilter.count(turns, 0, self.max_length(), at);
                }
                self.prefilter.miss(turns, &mut misses, at);
            }
            may_skip = true;
        }
    }

    #[inline(always)]
    fn max_length(&self) -> usize {
        self.max_length.get().copied().unwrap_or(usize::MAX)
    }

    /// Runs the engine on a stretch. In a run of what a match starts with, an engine never restarts. So if
    /// matches are short, it sees only as much as settles those that start in the stretch. `None` if it
    /// came to the end of that, and there are none.
    #[cfg_attr(optimised, inline(always))]
    fn find_in(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Option<Outcome> {
        let last_end = stretch.until.saturating_add(self.max_length());
        // A look needs the character after a match.
        let seen = haystack.get(..last_end.saturating_add(4)).unwrap_or(haystack);
        let outcome = self.engine.find(seen, stretch, goal, memory);
        let is_sure = seen.len() == haystack.len()
            || match outcome.span() {
                Some(span) if goal == Goal::Earliest => span.end <= last_end,
                Some(span) => span.start <= stretch.until,
                None => outcome.next().is_some_and(|at| at <= last_end),
            };
        is_sure.then_some(outcome)
    }
}
