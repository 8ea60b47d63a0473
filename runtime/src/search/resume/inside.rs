//! Ruling out attempts by what lies inside a match.
//!
//! Any place can start a match of `.{0,80}Watson`, and an attempt there reads 81 symbols before it fails.
//! The searcher's filter for a place inside skips most of those places. But it has false hits, and some
//! patterns have none. So a pattern with a long count also has a *landmark*: a small DFA for a rare part
//! of every match, and a bound on the symbols before that.

use regular_dfa_format::search::resume::inside::{DISTANCE, LANDMARK, LANDMARK_SYMBOLS};

use super::horizon::length_of_last;
use crate::portable::image::Image;
use crate::portable::steps;
use crate::portable::table::DEAD;
use crate::search::engines::table::SearchTable;
use crate::search::program::SearchProgram;

#[derive(Clone, Copy)]
pub(super) struct Landmark {
    dfa: SearchTable,
    distance: usize,
}

/// How far an input has been looked through.
#[derive(Clone, Copy)]
pub(super) struct Inside {
    /// The offset after the filter's last hit.
    past_hit: usize,
    /// No landmark lies between the attempt and this offset.
    clear: usize,
}

impl Landmark {
    #[inline]
    pub(super) const fn new(image: &Image<'_>) -> Option<Self> {
        if !image.has_part(LANDMARK) {
            return None;
        }
        let own = image.part(LANDMARK);
        Some(Self { dfa: SearchTable::new(&own), distance: own.number(DISTANCE) as usize })
    }

    /// Whether it can start at an offset, however the bytes go on.
    #[cfg_attr(optimised, inline(always))]
    fn may_start(&self, bytes: &[u8], mut at: usize) -> bool {
        let table = &self.dfa.table;
        let mut state = self.dfa.enter(table.width, || 0);
        for _ in 0..LANDMARK_SYMBOLS {
            steps::count(1);
            let (class, length @ 1..) = table.classes.after(bytes, at) else { break };
            (state, at) = (table.next(table.width, state, class), at + length);
            if state <= table.accepting {
                break;
            }
        }
        state != DEAD
    }
}

impl Inside {
    pub(super) const NONE: Self = Self { past_hit: 0, clear: 0 };

    /// Follows the input, of which so many bytes have been dropped from the front.
    #[inline(always)]
    pub(super) fn move_back(&mut self, by: usize) {
        self.past_hit = self.past_hit.saturating_sub(by);
        self.clear = self.clear.saturating_sub(by);
    }

    /// An offset from `at` on, before which no match starts however the bytes go on.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn skip(
        &mut self,
        search: &SearchProgram,
        landmark: Option<&Landmark>,
        bytes: &[u8],
        mut at: usize,
        is_text: bool,
    ) -> usize {
        loop {
            if at >= self.past_hit
                && let Some(candidate) = search.inner_candidate(bytes, at)
            {
                (at, self.past_hit) = (candidate.first, candidate.hit + 1);
            }
            let Some(landmark) = landmark else { return at };
            match self.by_landmark(landmark, bytes, at, is_text) {
                Some(later) if later > at => at = later,
                _ => return at,
            }
        }
    }

    /// It looks only so far as to get past a false hit, since the filter is faster.
    #[inline]
    fn by_landmark(
        &mut self,
        landmark: &Landmark,
        bytes: &[u8],
        at: usize,
        is_text: bool,
    ) -> Option<usize> {
        let widest =
            landmark.distance.saturating_mul(if is_text { char::MAX.len_utf8() } else { 1 });
        let limit = bytes.len().min(widest.saturating_add(self.past_hit.max(at + 1)));
        self.clear = self.clear.max(at);
        while self.clear < limit && !landmark.may_start(bytes, self.clear) {
            self.clear += 1;
        }
        Some(self.clear - length_of_last(landmark.distance, bytes.get(at..self.clear)?, is_text)?)
    }
}
