//! What one search hands to the next in the same haystack, with the matches that were found ahead.

use super::engines::{Memory, Span};
use super::prefilter::Turns;
use crate::kernels::class_runs::Block;
use crate::kernels::vector::outside;
use crate::portable::target::Fast;

/// A search on its own is a series of one.
#[derive(Clone, Copy)]
pub(crate) struct Series {
    /// Where the next search starts.
    pub(super) at: usize,
    pub(super) after_match: bool,
    /// Whether to leave out the empty matches that a pattern over bytes has inside the characters of a text.
    pub(super) passes_characters: bool,
    pub(super) memory: Memory,
    pub(super) turns: Fast<Turns>,
    pub(super) block: Fast<Block>,
}

impl Series {
    #[cfg_attr(optimised, inline(always))]
    pub(super) const fn at(at: usize) -> Self {
        Self {
            at,
            after_match: false,
            passes_characters: false,
            memory: Memory::new(),
            turns: Fast::new(Turns::FIRST),
            block: Fast::new(Block::NONE),
        }
    }

    /// The next match, if an earlier search has come across it.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn found_ahead(&mut self) -> Option<Span> {
        let (start, end) = match self.block.get_mut()?.next_run() {
            Some(run) => run,
            None => self
                .memory
                .ahead
                .batch()?
                .next(&mut self.at)
                .map(|(_, range)| (range.start, range.end))?,
        };
        self.at = end;
        Some(Span { start, end })
    }

    /// After an empty match: takes the next ones from the lanes, if those have marked any.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn take_places(&mut self, haystack: &[u8]) -> Option<()> {
        let batch = self.memory.ahead.batch()?;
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
        *self.block.get_mut()? = Block::of_places(self.at, places);
        self.after_match = places != 0;
        Some(())
    }
}
