//! The general strategy. A prefilter skips to a candidate, the engine reads on from there, and when
//! that has passed the candidate and restarts, it is the prefilter's turn again.

use crate::kernels::restarts::Batch;
use crate::kernels::vector::Cpu;
use crate::kernels::verdict::Verdict;
use crate::portable::image::Image;
use crate::portable::target::Fast;
use crate::search::engines::lanes::Lanes;
use crate::search::engines::{Engine, Outcome, Span};
use crate::search::memory::Memory;
use crate::search::prefilter::{CALL_COST, Candidate, Prefilter};

/// With fewer bytes left than this, a batch of the lanes takes longer to start than it saves.
const SHORTEST_BATCH: usize = 64;

#[derive(Clone, Copy)]
pub(in crate::search) struct Unanchored {
    prefilter: Prefilter,
    engine: Engine,
    verdict: Fast<Option<Verdict>>,
    lanes: Fast<Option<Lanes>>,
}

impl Unanchored {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        Self {
            prefilter: Prefilter::new(image),
            engine: Engine::new(image),
            verdict: Fast::new(Verdict::new(image)),
            lanes: Fast::new(Lanes::new(image)),
        }
    }

    /// Whether there is a match, if that can be told sooner than by [`Self::find`].
    #[inline(always)]
    pub(in crate::search) fn verdict(&self, haystack: &[u8], from: usize) -> Option<bool> {
        let verdict = self.verdict.get()?.as_ref()?;
        if !self.prefilter.is_empty() && haystack.len() - from > 64 {
            return None;
        }
        verdict.on(Cpu::detect()?, haystack, from)
    }

    /// The next match of a series, if the lanes have it. Either way, `at` moves to where the next
    /// search has to start.
    #[inline(always)]
    pub(in crate::search) fn next_in_batch(
        &self,
        batch: &mut Option<Batch>,
        haystack: &[u8],
        at: &mut usize,
        memory: &Memory,
    ) -> Option<Span> {
        let lanes = self.lanes.get()?.as_ref()?;
        let mut resumed_at = None;
        loop {
            if let Some((_, range)) = batch.as_mut().and_then(|batch| batch.next(at)) {
                *at = range.end;
                return Some((range.start, range.end));
            }
            // A batch that gave up where it was resumed has met a match that it cannot take.
            if resumed_at.replace(*at) == Some(*at)
                || !self.resume(lanes, batch, haystack, *at, memory)
            {
                return None;
            }
        }
    }

    #[inline(never)]
    fn resume(
        &self,
        lanes: &Lanes,
        batch: &mut Option<Batch>,
        haystack: &[u8],
        at: usize,
        memory: &Memory,
    ) -> bool {
        let (Engine::Tables(tables), Some(progress)) = (&self.engine, memory.prefilter.get())
        else {
            return false;
        };
        haystack.len().saturating_sub(at) >= SHORTEST_BATCH
            && (self.prefilter.is_empty() || at < progress.rests_until)
            && !memory.job.has_overshot()
            && batch
                .get_or_insert_with(Batch::new)
                .resume(at, |events| (lanes.fill)(lanes, tables.classes(), haystack, at, events))
    }

    #[inline(always)]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        loop {
            let Candidate { first, hit } =
                self.prefilter.next(haystack, at, &mut memory.prefilter)?;
            let mut until = if self.prefilter.is_empty() { usize::MAX } else { hit };
            if let Some(progress) = memory.prefilter.get_mut() {
                progress.count(first - at, CALL_COST + (hit - first), hit);
                until = until.max(progress.rests_until);
            }
            match self.engine.search(haystack, first, until, &mut memory.job) {
                Outcome::Restart(next) => at = next,
                outcome => return outcome.span(),
            }
        }
    }
}
