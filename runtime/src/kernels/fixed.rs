//! Words of one length: every position is tested at once, without any state.
//!
//! It needs only the target's baseline vectors, so it inlines into the caller.

use super::vector::Narrow;
use crate::portable::image::{Image, fields};

fields! {
    /// The length of the words in [`FIXED`].
    FIXED_LENGTH: number,
    /// Byte ranges at each position of [`FIXED`].
    FIXED_RANGES: number,
    /// The low half of a bit for each lane of [`FIXED`] at which a segment ends.
    FIXED_ENDS_LOW: number,
    /// The high half.
    FIXED_ENDS_HIGH: number,
    /// Words of one length, as alternatives. Each has, for every [`fixed_offset`] vector,
    /// [`FIXED_RANGES`] pairs of 16 biases and 16 limits: a byte is in range unless, with
    /// the bias added, it exceeds the limit as a signed byte. Each segment of the lanes must
    /// fit one alternative.
    FIXED: fast,
}

/// Where in a word of `length` bytes, 4 or more, lane `lane` of its vector `vector` comes from.
/// Loads overlap rather than pass the end.
pub const fn fixed_offset(length: usize, vector: usize, lane: usize) -> usize {
    if length >= 16 {
        return lane + if 16 * vector + 16 > length { length - 16 } else { 16 * vector };
    }
    let half = if length >= 8 { 8 } else { 4 };
    lane % half + if lane < 8 { 0 } else { length - half }
}

#[derive(Clone, Copy)]
pub(crate) struct Fixed {
    length: usize,
    ranges: usize,
    /// A bit for the last lane of each segment.
    ends: u64,
    tests: &'static [[[u8; 16]; 2]],
}

impl Fixed {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            length: image.number(FIXED_LENGTH) as usize,
            ranges: image.number(FIXED_RANGES) as u8 as usize,
            ends: (image.number(FIXED_ENDS_HIGH) as u64) << 32
                | image.number(FIXED_ENDS_LOW) as u64,
            tests: image.records(FIXED).as_chunks().0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn accepts(&self, input: &[u8]) -> Option<bool> {
        if self.tests.is_empty() || self.ranges == 0 || input.len() != self.length {
            return None;
        }
        let vectors = self.length.div_ceil(16).max(1);
        if self.tests.len() == vectors * self.ranges {
            let mut wrong = Narrow::from_halves(0, 0);
            for (vector, ranges) in self.tests.chunks_exact(self.ranges).enumerate() {
                wrong = wrong.or(outside(load(input, vector)?, ranges));
            }
            return Some(wrong.top_bits() == 0);
        }
        let (ends, mut failed) = (self.ends, self.ends);
        for alternative in self.tests.chunks_exact(vectors * self.ranges) {
            let mut wrong = 0;
            for (vector, ranges) in alternative.chunks_exact(self.ranges).enumerate().take(4) {
                wrong |=
                    u64::from(outside(load(input, vector)?, ranges).top_bits()) << (16 * vector);
            }
            // Adding ones to a segment carries into its last bit if any bit before that is set.
            failed &= (wrong & !ends).wrapping_add(!ends) | wrong;
        }
        Some(failed == 0)
    }
}

/// All ones in the lanes that lie in none of their ranges.
#[inline(always)]
fn outside(bytes: Narrow, ranges: &[[[u8; 16]; 2]]) -> Narrow {
    let mut outside = Narrow::from_halves(u64::MAX, u64::MAX);
    for [bias, limit] in ranges {
        outside = outside.and(bytes.exceeds(Narrow::load(bias), Narrow::load(limit)));
    }
    outside
}

/// The bytes that [`fixed_offset`] names.
#[inline(always)]
fn load(input: &[u8], vector: usize) -> Option<Narrow> {
    if input.len() >= 16 {
        let offset = fixed_offset(input.len(), vector, 0);
        return Some(Narrow::load(input.get(offset..)?.first_chunk()?));
    }
    if let (Some(&low), Some(&high)) = (input.first_chunk(), input.last_chunk()) {
        return Some(Narrow::from_halves(u64::from_le_bytes(low), u64::from_le_bytes(high)));
    }
    let twice = |bytes: &[u8; 4]| u64::from(u32::from_le_bytes(*bytes)) * 0x1_0000_0001;
    Some(Narrow::from_halves(twice(input.first_chunk()?), twice(input.last_chunk()?)))
}
