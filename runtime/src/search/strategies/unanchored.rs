//! The general strategy. A prefilter skips to a candidate, the engine reads on from there, and when
//! that has passed the candidate and restarts, it is the prefilter's turn again.

use crate::kernels::restarts::{BATCH, Batch};
use crate::portable::image::{Image, fields};
use crate::portable::target::{Fast, VECTOR};
use crate::search::engines::lanes::Lanes;
use crate::search::engines::{Engine, Goal, Job, Outcome, Span};
use crate::search::prefilter::{LONG, Misses, Prefilter, Progress, ReverseInner};
use crate::search::series::{Memory, Series};

fields! {
    /// If matches are short and start with a count: one more than the most bytes that one has.
    TOO_LONG: number,
}

/// With fewer bytes left than this, a batch of the lanes takes longer to start than it saves.
const SHORTEST_BATCH: usize = 64;

#[derive(Clone, Copy)]
pub(in crate::search) struct Unanchored {
    prefilter: Prefilter,
    engine: Engine,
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
            max_length: Fast::new((image.number(TOO_LONG) as usize).wrapping_sub(1)),
        }
    }

    /// The next match of a series, if the lanes can take it. Either way, the series moves to where the
    /// next search has to start.
    #[inline(always)]
    pub(in crate::search) fn next_by_lanes(
        &self,
        haystack: &[u8],
        series: &mut Series,
    ) -> Option<Span> {
        let lanes = self.lanes.get()?.as_ref()?;
        if self.wants_lanes(haystack, series)? {
            self.run_lanes(lanes, haystack, series)
        } else {
            None
        }
    }

    #[inline(always)]
    fn wants_lanes(&self, haystack: &[u8], series: &Series) -> Option<bool> {
        Some(
            (series.at < series.memory.prefilter.get()?.paused_until || self.prefilter.is_empty())
                && haystack.len().saturating_sub(series.at) >= SHORTEST_BATCH
                && series.at >= series.lanes.get()?.1
                && !series.job.has_overshot(),
        )
    }

    #[inline(never)]
    fn run_lanes(&self, lanes: &Lanes, haystack: &[u8], series: &mut Series) -> Option<Span> {
        let Engine::Tables(tables) = &self.engine else { return None };
        while self.wants_lanes(haystack, series)? {
            let (at, (batch, paused_until)) = (series.at, series.lanes.get_mut()?);
            let mut is_fresh = false;
            let has_events = batch.get_or_insert_with(Batch::new).resume(at, |events| {
                is_fresh = true;
                (lanes.fill)(lanes, tables.classes(), haystack, at, events)
            });
            // A new batch that cannot take its first match would do no better a few bytes on.
            let pause = if is_fresh { at + BATCH / 4 } else { *paused_until };
            match has_events.then(|| series.found_ahead()).flatten() {
                None if series.at == at => series.lanes.get_mut()?.1 = pause,
                None => continue,
                span => return span,
            }
            break;
        }
        None
    }

    #[inline(always)]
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
        // Most searches end with their first candidate, or have none. Outside a loop, that sets little up.
        let is_plain = at + LONG > haystack.len()
            || !self.prefilter.starts_by_skipping(progress) && self.max_length() == usize::MAX;
        if is_plain {
            let (candidate, until) = self.prefilter.stretch(haystack, at, 0, progress)?;
            let outcome = self.engine.search(haystack, candidate.first, until, job);
            if let Some(span) = outcome.span() {
                return Some(span);
            }
            at = outcome.next()?;
        }
        self.find_apart(haystack, at, is_plain, job, progress).span()
    }

    #[inline(never)]
    fn find_apart(
        &self,
        haystack: &[u8],
        at: usize,
        has_missed: bool,
        job: &mut Job,
        progress: &mut Fast<Progress>,
    ) -> Outcome {
        Outcome::of(self.find_in_turns(haystack, at, has_missed, job, progress))
    }

    #[inline(always)]
    fn find_in_turns(
        &self,
        haystack: &[u8],
        mut at: usize,
        mut has_missed: bool,
        job: &mut Job,
        progress: &mut Fast<Progress>,
    ) -> Option<Span> {
        let mut misses = Misses::new(at);
        loop {
            let from = self.prefilter.skip(haystack, at, has_missed, progress)?;
            let (candidate, mut until) =
                self.prefilter.stretch(haystack, from, from - at, progress)?;
            if let Some(progress) = progress.get() {
                until = until.min(progress.required_due.max(candidate.hit));
            }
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
            has_missed = true;
        }
    }

    #[inline(always)]
    fn max_length(&self) -> usize {
        self.max_length.get().copied().unwrap_or(usize::MAX)
    }

    /// As `Engine::search`. But in a run of what a match starts with, an engine never restarts. So if
    /// matches are short, it sees only as much as settles those that start up to `until`. `None` if it
    /// came to the end of that, and there are none.
    #[inline(always)]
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
