//! Words of one length: every position is tested at once, without any state.
//!
//! It needs only the target's baseline vectors, so it inlines into the caller.

use super::vector::Narrow;
use crate::format::{Image, Number, Section, fixed_offset};

pub(super) struct Fixed {
    length: usize,
    ranges: usize,
    /// A bit for the last lane of each segment.
    ends: u64,
    tests: &'static [[[u8; 16]; 2]],
}

impl Fixed {
    pub(super) const fn new(image: &Image<'_>) -> Self {
        Self {
            length: image.number(Number::FixedLength) as usize,
            ranges: image.number(Number::FixedRanges) as u8 as usize,
            ends: (image.number(Number::FixedEndsHigh) as u64) << 32
                | image.number(Number::FixedEndsLow) as u64,
            tests: image.records(Section::Fixed).as_chunks().0,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn accepts(&self, input: &[u8]) -> Option<bool> {
        if self.tests.is_empty() || self.ranges == 0 || input.len() != self.length {
            return None;
        }
        let vectors = self.length.div_ceil(16).max(1);
        if self.tests.len() == vectors * self.ranges {
            let mut wrong = Narrow::from_halves(0, 0);
            for (vector, ranges) in self.tests.chunks_exact(self.ranges).enumerate() {
                wrong = wrong.or(outside(load(input, vector)?, ranges));
            }
            return Some(wrong.zeros() == u16::MAX);
        }
        let (ends, mut fitted) = (self.ends, 0);
        for alternative in self.tests.chunks_exact(vectors * self.ranges) {
            let mut right = 0;
            for (vector, ranges) in alternative.chunks_exact(self.ranges).enumerate().take(4) {
                right |= u64::from(outside(load(input, vector)?, ranges).zeros()) << (16 * vector);
            }
            // A one added at the start of a segment carries to its end if all between is right.
            fitted |= (right & !ends).wrapping_add(ends << 1 | 1) & right;
        }
        Some(fitted & ends == ends)
    }
}

/// 0 in the lanes that lie in one of their ranges.
#[inline(always)]
fn outside(bytes: Narrow, ranges: &[[[u8; 16]; 2]]) -> Narrow {
    let mut outside = Narrow::from_halves(u64::MAX, u64::MAX);
    for [lowest, width] in ranges {
        outside = outside.min(bytes.outside(Narrow::load(lowest), Narrow::load(width)));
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
