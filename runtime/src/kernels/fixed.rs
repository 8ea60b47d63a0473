//! Words of one length: every position is tested at once, without any state.
//!
//! It needs only the target's baseline vectors, so it inlines into the caller.

use regular_dfa_format::kernels::fixed::{
    FIXED, FIXED_ENDS_HIGH, FIXED_ENDS_LOW, FIXED_LENGTH, FIXED_RANGES, fixed_offset,
};

use super::vector::Narrow;
use crate::portable::image::Image;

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

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn accepts(&self, input: &[u8]) -> Option<bool> {
        if self.is_empty() || self.ranges == 0 || input.len() != self.length {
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
#[cfg_attr(optimised, inline(always))]
fn outside(bytes: Narrow, ranges: &[[[u8; 16]; 2]]) -> Narrow {
    let mut outside = Narrow::from_halves(u64::MAX, u64::MAX);
    for [bias, limit] in ranges {
        outside = outside.and(bytes.exceeds(Narrow::load(bias), Narrow::load(limit)));
    }
    outside
}

/// The bytes that [`fixed_offset`] names.
#[cfg_attr(optimised, inline(always))]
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
