//! The general strategy. A prefilter skips to a candidate, the engine reads on from there, and when
//! that has passed the candidate and restarts, it is the prefilter's turn again.

use regular_dfa_format::search::strategies::unanchored::MAX_LENGTH;

use crate::portable::image::Image;
use crate::portable::target::{Fast, VECTOR};
use crate::search::engines::lanes::Lanes;
use crate::search::engines::{Engine, Goal, Job, Outcome, Span};
use crate::search::prefilter::{LONG, Misses, Prefilter, Progress, ReverseInner};
use crate::search::series::{Memory, Series};

#[derive(Clone, Copy)]
pub(in crate::search) struct Unanchored {
    pub(in crate::search) prefilter: Prefilter,
    pub(in crate::search) engine: Engine,
    lanes: Fast<Option<Lanes>>,
    max_length: Fast<usize>,
}

impl Unanchored {
    #[inline]
    pub(in crate::search) const fn new(
        image: &Image<'_>,
        inner: Option<&'static ReverseInner>,
    ) -> Self {
        Self {
            prefilter: Prefilter::new(image, inner),
            engine: Engine::new(image),
            lanes: Fast::new(Lanes::new(image)),
            max_length: Fast::new(image.bound(MAX_LENGTH)),
        }
    }

    /// As `Series::by_lanes`, if it has any.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn next_by_lanes(
        &self,
        haystack: &[u8],
        series: &mut Series,
    ) -> Option<Span> {
        let lanes = self.lanes.get()?.as_ref()?;
        let Engine::Tables(tables) = &self.engine else { return None };
        series.by_lanes(lanes, tables.classes(), &self.prefilter, haystack)
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        job: &mut Job,
        memory: &mut Memory,
    ) -> Option<Span> {
        let progress = &mut memory.prefilter;
        if !VECTOR {
            return self.find_in_turns(haystack, at, false, job, progress);
        }
        let is_long = at + LONG <= haystack.len();
        let mut may_skip = is_long && self.prefilter.starts_by_skipping(progress);
        // Most searches end with their first candidate, or have none. Outside a loop, that sets little up.
        if !may_skip && (!is_long || self.max_length() == usize::MAX) {
            let (candidate, until) = self.prefilter.stretch(haystack, at, 0, progress)?;
            let outcome = self.engine.search(haystack, candidate.first, until, job);
            if let Some(span) = outcome.span() {
                return Some(span);
            }
            (at, may_skip) = (outcome.next()?, true);
        }
        self.find_apart(haystack, at, may_skip, job, progress).span()
    }

    #[inline(never)]
    fn find_apart(
        &self,
        haystack: &[u8],
        at: usize,
        may_skip: bool,
        job: &mut Job,
        progress: &mut Fast<Progress>,
    ) -> Outcome {
        Outcome::of(self.find_in_turns(haystack, at, may_skip, job, progress))
    }

    /// Required bytes are looked for after a false candidate, and with `may_skip` at once.
    #[cfg_attr(optimised, inline(always))]
    fn find_in_turns(
        &self,
        haystack: &[u8],
        mut at: usize,
        mut may_skip: bool,
        job: &mut Job,
        progress: &mut Fast<Progress>,
    ) -> Option<Span> {
        let mut misses = Misses::new(at);
        loop {
            let (candidate, until) =
                self.prefilter.skip_to_stretch(haystack, at, may_skip, progress)?;
            let outcome = self.search(haystack, candidate.first, until, job);
            at = match outcome {
                Some(outcome) if outcome.span().is_some() => return outcome.span(),
                Some(outcome) => outcome.next()?,
                None => until + 1,
            };
            if let Some(progress) = progress.get_mut() {
                if outcome.is_none() {
                    job.forget();
                    self.prefilter.count(progress, 0, self.max_length(), at);
                }
                self.prefilter.miss(progress, &mut misses, at);
            }
            may_skip = true;
        }
    }

    #[inline(always)]
    fn max_length(&self) -> usize {
        self.max_length.get().copied().unwrap_or(usize::MAX)
    }

    /// As `Engine::search`. But in a run of what a match starts with, an engine never restarts. So if
    /// matches are short, it sees only as much as settles those that start up to `until`. `None` if it
    /// came to the end of that, and there are none.
    #[cfg_attr(optimised, inline(always))]
    fn search(&self, haystack: &[u8], from: usize, until: usize, job: &mut Job) -> Option<Outcome> {
        let last_end = until.saturating_add(self.max_length());
        // A look needs the character after a match.
        let seen = haystack.get(..last_end.saturating_add(4)).unwrap_or(haystack);
        let outcome = self.engine.search(seen, from, until, job);
        let is_sure = seen.len() == haystack.len()
            || match outcome.span() {
                Some((_, end)) if job.goal == Goal::Earliest => end <= last_end,
                Some((start, _)) => start <= until,
                None => outcome.next().is_some_and(|at| at <= last_end),
            };
        is_sure.then_some(outcome)
    }
}
