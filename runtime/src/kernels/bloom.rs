//! A filter for many words, where a few probes would pass everything.
//!
//! The n-grams at the first few offsets of every match are in a Bloom filter, with letter case
//! blurred. So only one place in that many needs a look.

use regular_dfa_format::kernels::bloom::{BLOOM, BLUR, NGRAM_LENGTH, NGRAM_STRIDE, place};

use crate::portable::image::Image;

#[derive(Clone, Copy)]
pub(crate) struct Bloom {
    words: &'static [[u8; 8]],
    length: u8,
    stride: u8,
}

impl Bloom {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        let (length, stride) = (image.number(NGRAM_LENGTH), image.number(NGRAM_STRIDE));
        Self {
            words: image.records(BLOOM),
            length: length.wrapping_sub(1) as u8 % 8 + 1,
            stride: stride.wrapping_sub(1) as u8 % 8 + 1,
        }
    }

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.words.is_empty()
    }

    /// The first hits from `at` on: an offset, and a bit for each place from there.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn scan(&self, haystack: &[u8], at: usize) -> Option<(usize, u64)> {
        let (length, stride) = (usize::from(self.length), usize::from(self.stride));
        let (blur, mask) = (u64::from_le_bytes([BLUR; 8]), u64::MAX >> (64 - 8 * length));
        let words = self.words.get(..self.words.len().checked_sub(1)? + 1)?;
        let passes = |bytes: u64| {
            let (word, bits) = place((bytes | blur) & mask, words.len());
            words.get(word).is_some_and(|&word| u64::from_le_bytes(word) & bits == bits)
        };
        let mut sample = at + stride - 1;
        loop {
            // Four samples share one check of the bounds, and one branch.
            while let Some(block) = haystack.get(sample..)?.first_chunk::<32>() {
                let passes_at = |index: usize| {
                    block[(index * stride).min(24)..]
                        .first_chunk()
                        .is_some_and(|&bytes| passes(u64::from_le_bytes(bytes)))
                };
                if passes_at(0) | passes_at(1) | passes_at(2) | passes_at(3) {
                    break;
                }
                sample += 4 * stride;
            }
            while let Some(&bytes) = haystack.get(sample..)?.first_chunk()
                && !passes(u64::from_le_bytes(bytes))
            {
                sample += stride;
            }
            let ngram = haystack.get(sample..sample + length)?;
            if sample + 8 <= haystack.len()
                || passes(ngram.iter().rev().fold(0, |all, &byte| all << 8 | u64::from(byte)))
            {
                return Some((sample + 1 - stride, (1 << stride) - 1));
            }
            sample += stride;
        }
    }
}
