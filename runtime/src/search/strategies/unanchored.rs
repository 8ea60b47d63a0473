//! The general strategy. A prefilter skips to a candidate, the engine reads on from there, and when
//! that has passed the candidate and restarts, it is the prefilter's turn again.

use crate::kernels::restarts::{BATCH, Batch};
use crate::portable::image::Image;
use crate::portable::target::Fast;
use crate::search::engines::lanes::Lanes;
use crate::search::engines::{Engine, Job, Span};
use crate::search::prefilter::{CALL_COST, Candidate, Prefilter, ReverseInner};
use crate::search::series::{Memory, Series};

/// With fewer bytes left than this, a batch of the lanes takes longer to start than it saves.
const SHORTEST_BATCH: usize = 64;

#[derive(Clone, Copy)]
pub(in crate::search) struct Unanchored {
    prefilter: Prefilter,
    engine: Engine,
    lanes: Fast<Option<Lanes>>,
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
        loop {
            let Candidate { first, hit } =
                self.prefilter.next(haystack, at, &mut memory.prefilter)?;
            let mut until = if self.prefilter.is_empty() { usize::MAX } else { hit };
            if let Some(progress) = memory.prefilter.get_mut() {
                self.prefilter.count(progress, first - at, CALL_COST + (hit - first), hit);
                until = until.max(progress.paused_until);
            }
            let outcome = self.engine.search(haystack, first, until, job);
            if let Some(span) = outcome.span() {
                return Some(span);
            }
            at = outcome.next()?;
        }
    }
}
