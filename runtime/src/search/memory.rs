//! What one search hands to the next in the same haystack.

use super::engines::{Goal, Job};
use super::prefilter::Progress;
use crate::kernels::spans::Block;
use crate::portable::target::Fast;

#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) job: Job,
    pub(super) prefilter: Fast<Progress>,
    pub(super) block: Fast<Block>,
}

impl Memory {
    #[inline(always)]
    pub(super) const fn new(goal: Goal) -> Self {
        Self {
            job: Job::new(goal),
            prefilter: Fast::new(Progress::NONE),
            block: Fast::new(Block::NONE),
        }
    }
}
