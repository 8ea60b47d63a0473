//! The pattern is one word, which is the prefix of its prefilter. It needs no automaton.

use crate::portable::target::Fast;
use crate::search::engines::Span;
use crate::search::prefilter::{Prefilter, Turns};

/// A comparison that fails costs what skipping a byte does, and as much again for so many bytes.
const BYTES_A_COST: usize = 8;

#[derive(Clone, Copy)]
pub(in crate::search) struct Literal(pub(in crate::search) Prefilter);

impl Literal {
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        turns: &mut Fast<Turns>,
    ) -> Option<Span> {
        let word = self.0.prefix;
        // Comparisons that keep failing are left to a search that is linear in any case.
        while turns.get().is_some_and(|turns| turns.paused_until <= at) {
            let hit = self.0.next(haystack, at, turns)?.hit;
            if memchr::arch::all::is_prefix(haystack.get(hit..)?, word) {
                return Some(Span { start: hit, end: hit + word.len() });
            }
            self.0.count(turns.get_mut()?, hit - at, 1 + word.len() / BYTES_A_COST, hit);
            at = hit + 1;
        }
        self.0.next_prefix(haystack, at).map(|start| Span { start, end: start + word.len() })
    }
}
