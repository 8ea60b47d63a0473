//! What one search hands to the next in the same haystack.

use super::engines::{Goal, Job, Span};
use super::prefilter::Progress;
use crate::kernels::class_runs::Block;
use crate::kernels::restarts::Batch;
use crate::portable::target::Fast;

#[derive(Clone, Copy)]
pub(super) struct Series {
    /// Where the next search starts.
    pub(super) at: usize,
    pub(super) after_match: bool,
    pub(super) job: Job,
    pub(super) memory: Memory,
    /// What the lanes have found, and the offset up to which they pause.
    pub(super) lanes: Fast<(Option<Batch>, usize)>,
}

/// What a strategy keeps.
#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) prefilter: Fast<Progress>,
    pub(super) block: Fast<Block>,
}

impl Memory {
    pub(super) const EMPTY: Self =
        Self { prefilter: Fast::new(Progress::NONE), block: Fast::new(Block::NONE) };
}

impl Series {
    #[inline(always)]
    pub(super) const fn new() -> Self {
        Self {
            at: 0,
            after_match: false,
            job: Job::new(Goal::Next),
            memory: Memory::EMPTY,
            lanes: Fast::new((None, 0)),
        }
    }

    /// The next match, if an earlier search has come across it.
    #[inline(always)]
    pub(super) fn found_ahead(&mut self) -> Option<Span> {
        let span = match self.memory.block.get_mut()?.next_run() {
            Some(span) => span,
            None => self
                .lanes
                .get_mut()?
                .0
                .as_mut()?
                .next(&mut self.at)
                .map(|(_, range)| (range.start, range.end))?,
        };
        self.at = span.1;
        Some(span)
    }
}
