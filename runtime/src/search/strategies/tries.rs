//! An anchored DFA tries each candidate. It is for patterns on which no try can go on without
//! a bound and fail. Their anchored DFA is smaller than an unanchored one, and needs no backward DFA.

use crate::portable::image::Image;
use crate::search::engines::{Job, Span, Tables};
use crate::search::prefilter::Prefilter;
use crate::search::series::Memory;

#[derive(Clone, Copy)]
pub(in crate::search) struct Tries {
    pub(in crate::search) prefilter: Prefilter,
    pub(in crate::search) tables: Tables,
}

impl Tries {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        Self { prefilter: Prefilter::new(image, None), tables: Tables::new(image) }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        job: &Job,
        memory: &mut Memory,
    ) -> Option<Span> {
        while at <= haystack.len() {
            at = self.prefilter.next(haystack, at, &mut memory.prefilter)?.hit;
            if let Some(span) = self.tables.try_at(haystack, at, job.goal) {
                return Some(span);
            }
            at += 1;
        }
        None
    }
}
