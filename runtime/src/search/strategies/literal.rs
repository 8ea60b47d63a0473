//! The pattern is one word, which is the prefix of its prefilter. It needs no automaton.

use crate::portable::image::Image;
use crate::search::engines::Span;
use crate::search::prefilter::Prefilter;
use crate::search::series::Memory;

/// A comparison that fails costs what skipping a byte does, and as much again for so many bytes.
const BYTES_A_COST: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::search) struct Literal(Prefilter);

impl Literal {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        Self(Prefilter::new(image, None))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        let word = self.0.prefix;
        // Comparisons that keep failing are left to a search that is linear in any case.
        while memory.prefilter.get().is_some_and(|progress| progress.paused_until <= at) {
            let hit = self.0.next(haystack, at, &mut memory.prefilter)?.hit;
            if memchr::arch::all::is_prefix(haystack.get(hit..)?, word) {
                return Some((hit, hit + word.len()));
            }
            self.0.count(memory.prefilter.get_mut()?, hit - at, 1 + word.len() / BYTES_A_COST, hit);
            at = hit + 1;
        }
        self.0.next_prefix(haystack, at).map(|start| (start, start + word.len()))
    }
}
