//! Ruling out attempts by what lies inside a match.
//!
//! Any place can start a match of `.{0,80}Watson`, and an attempt there reads 81 symbols before it fails.
//! The searcher's filter for a place inside skips most of those places. But it has false hits, and some
//! patterns have none. So a pattern with a long count also has a *landmark*: a small DFA for a rare part
//! of every match, and a bound on the symbols before that.

use core::ops::Range;

use regular_dfa_format::search::partial::landmark::{DISTANCE, LANDMARK, LANDMARK_SYMBOLS};

use super::horizon::length_of_last;
use crate::portable::image::Image;
use crate::scan::{ScanTable, verdict};

#[derive(Clone, Copy)]
pub(super) struct Landmark {
    dfa: ScanTable,
    distance: usize,
}

impl Landmark {
    #[inline]
    pub(super) const fn new(image: &Image<'_>) -> Option<Self> {
        if !image.has_part(LANDMARK) {
            return None;
        }
        let part = image.part(LANDMARK);
        Some(Self { dfa: ScanTable::new(&part), distance: part.number(DISTANCE) as usize })
    }

    /// An offset before which no match starts, however the bytes go on. It looks only so far as to get past the `places`
    /// that a filter has left, since that is faster. No landmark starts between those and `clear`.
    #[inline]
    pub(super) fn skip(
        &self,
        bytes: &[u8],
        places: Range<usize>,
        clear: &mut usize,
        is_text: bool,
    ) -> Option<usize> {
        let widest = self.distance.saturating_mul(if is_text { char::MAX.len_utf8() } else { 1 });
        let (limit, ScanTable { table, start, .. }) =
            (bytes.len().min(widest.saturating_add(places.end)), &self.dfa);
        *clear = places.start.max(*clear);
        while *clear < limit
            && verdict::<false>(table, table.width, bytes, *start, *clear, LANDMARK_SYMBOLS)
                == Some(false)
        {
            *clear += 1;
        }
        Some(*clear - length_of_last(self.distance, bytes.get(places.start..*clear)?, is_text)?)
    }
}
