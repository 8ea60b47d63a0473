//! From a filter's hit inside a match to the place where that match can start.

use regular_dfa_format::search::prefilter::REVERSE_INNER;
use regular_dfa_format::search::prefilter::reverse_inner::{NEAR, VERIFIER};

use super::Candidate;
use crate::portable::image::Image;
use crate::portable::target::VECTOR;
use crate::portable::utf8;
use crate::scan::{ScanTable, verdict};
use crate::search::engines::{Span, start_of};

/// The most symbols that a verifier reads. It is not asked about more than one hit in so many bytes.
const VERIFIED: usize = 16;

/// How much of the way back from a hit is worth reading.
pub(super) enum Depth {
    /// A search reads it again forwards, so past half of the way it would save nothing.
    Half,
    /// A stream would make an attempt at each place.
    All,
}

/// It stands apart from a program, so that it is in a binary only where it is used.
pub struct ReverseInner {
    verifier: Option<ScanTable>,
    near: usize,
    backward: ScanTable,
}

impl ReverseInner {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Option<Self> {
        if !VECTOR || !image.has_part(REVERSE_INNER) {
            return None;
        }
        let verifier = ScanTable::new(&image.part(VERIFIER));
        Some(Self {
            verifier: if image.has_part(VERIFIER) { Some(verifier) } else { None },
            near: image.number(NEAR) as usize,
            backward: ScanTable::new(&image.part(REVERSE_INNER)),
        })
    }

    /// The first candidate from `at` on, given the first hit, and a way to the hit from any later offset.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn candidate(
        &self,
        haystack: &[u8],
        at: usize,
        mut hit: usize,
        next_hit: impl FnMut(usize) -> Option<usize>,
    ) -> Option<Candidate> {
        if let Some(verifier) = &self.verifier {
            hit = verified(verifier, haystack, at, hit, next_hit)?;
        }
        let first =
            if hit - at < self.near { at } else { self.read_back(haystack, at, hit, Depth::Half) };
        Some(Candidate { first, hit })
    }

    /// An offset from `at` on before which no match can start and still be under way at `hit`.
    #[inline(never)]
    pub(super) fn read_back(
        &self,
        haystack: &[u8],
        at: usize,
        mut hit: usize,
        depth: Depth,
    ) -> usize {
        // A character that the hit cuts would stop the automaton short.
        if self.backward.table.classes.cuts(haystack, hit) {
            hit = utf8::lead_before(haystack, hit).unwrap_or(hit).max(at);
        }
        let floor = match depth {
            Depth::Half => at.midpoint(hit),
            Depth::All => at,
        };
        let start = start_of(&self.backward, &(), haystack, Span { start: floor, end: hit }, false);
        if start.is_settled { start.at } else { at }
    }
}

/// The first hit from `hit` on that the verifier lives through, or that is among too many since `at`.
#[inline(never)]
fn verified(
    verifier: &ScanTable,
    haystack: &[u8],
    mut at: usize,
    mut hit: usize,
    mut next_hit: impl FnMut(usize) -> Option<usize>,
) -> Option<usize> {
    let ScanTable { table, start, .. } = verifier;
    while at <= hit
        && verdict::<false>(table, table.width, haystack, *start, hit, VERIFIED) == Some(false)
    {
        (at, hit) = (at + VERIFIED, next_hit(hit + 1)?);
    }
    Some(hit)
}
