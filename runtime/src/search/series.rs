//! What one search hands to the next in the same haystack, with the matches that were found ahead.

use super::engines::lanes::Lanes;
use super::engines::{Goal, Job, Span};
use super::prefilter::{Prefilter, Progress};
use crate::kernels::class_runs::Block;
use crate::kernels::restarts::{BATCH, SHORT_BATCH};
use crate::kernels::vector::outside;
use crate::portable::classes::Classes;
use crate::portable::target::Fast;
use crate::questions::room::Room;

#[derive(Clone, Copy)]
pub(super) struct Series {
    /// Where the next search starts.
    pub(super) at: usize,
    pub(super) after_match: bool,
    /// Whether to leave out the empty matches that a pattern over bytes has inside the characters of a text.
    pub(super) passes_characters: bool,
    pub(super) job: Job,
    pub(super) memory: Memory,
    /// For what the lanes have found, or for a memo.
    pub(super) room: Room,
    lanes_paused_until: Fast<usize>,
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
    #[cfg_attr(optimised, inline(always))]
    pub(super) const fn new() -> Self {
        Self {
            at: 0,
            after_match: false,
            passes_characters: false,
            job: Job::new(Goal::Next),
            memory: Memory::EMPTY,
            room: Room::Empty,
            lanes_paused_until: Fast::new(0),
        }
    }

    /// The next match, if an earlier search has come across it.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn found_ahead(&mut self) -> Option<Span> {
        let span = match self.memory.block.get_mut()?.next_run() {
            Some(span) => span,
            None => {
                self.room.batch()?.next(&mut self.at).map(|(_, range)| (range.start, range.end))?
            }
        };
        self.at = span.1;
        Some(span)
    }

    /// After an empty match of a pattern with look-around: takes the next ones from the lanes, if those have marked any.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn take_places(&mut self, haystack: &[u8]) -> Option<()> {
        let batch = self.room.batch()?;
        // Only a forged table has tokens too, which would come out of order.
        batch.pause();
        let (places, _) = batch.places(self.at)?;
        let (rest, mut padded) = (haystack.get(self.at..)?, [0; 64]);
        let bytes = rest.first_chunk().unwrap_or_else(|| {
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        });
        // It takes a search to tell whether one lies inside a character.
        let doubtful = places & !outside(bytes, 0x80, 0xBF);
        let places = places & !doubtful & doubtful.wrapping_sub(1);
        *self.memory.block.get_mut()? = Block::of_places(self.at, places);
        self.after_match = places != 0;
        Some(())
    }

    /// The next match, if it is the turn of the lanes and they can take it. Either way, this moves to where
    /// the next search has to start.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn by_lanes(
        &mut self,
        lanes: &Lanes,
        classes: &Classes,
        prefilter: &Prefilter,
        haystack: &[u8],
    ) -> Option<Span> {
        let is_their_turn = self.wants_lanes(prefilter, haystack)?;
        is_their_turn.then(|| self.run_lanes(lanes, classes, prefilter, haystack))?
    }

    #[cfg_attr(optimised, inline(always))]
    fn wants_lanes(&self, prefilter: &Prefilter, haystack: &[u8]) -> Option<bool> {
        Some(
            (self.at < self.memory.prefilter.get()?.paused_until || prefilter.is_empty())
                && haystack.len().saturating_sub(self.at) >= SHORT_BATCH
                && self.at >= *self.lanes_paused_until.get()?
                && !self.job.has_overshot(),
        )
    }

    #[inline(never)]
    fn run_lanes(
        &mut self,
        lanes: &Lanes,
        classes: &Classes,
        prefilter: &Prefilter,
        haystack: &[u8],
    ) -> Option<Span> {
        while self.wants_lanes(prefilter, haystack)? {
            let (at, mut is_fresh) = (self.at, false);
            let has_events = self.room.make_batch()?.resume(at, |events| {
                is_fresh = true;
                (lanes.fill)(lanes, classes, haystack, at, events)
            });
            let span = has_events.then(|| self.found_ahead()).flatten();
            if span.is_some() {
                return span;
            }
            if self.at == at {
                // A new batch that cannot take its first match would do no better a few bytes on.
                if is_fresh {
                    *self.lanes_paused_until.get_mut()? = at + BATCH / 4;
                }
                break;
            }
        }
        None
    }
}
