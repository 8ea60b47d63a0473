//! What generated code calls.
//!
//! On short input a table waits for a load at every byte, so the derives turn a small automaton
//! into code: a `match` for each state.

use crate::kernels::vector::Narrow;
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::target::VECTOR;
pub use crate::portable::utf8::character;

/// Skips some or all of the run at `at` of the bytes that lie in these ranges, or without `INSIDE`
/// of those that do not. It needs only the target's baseline vectors, so it inlines.
#[cfg_attr(optimised, inline(always))]
pub fn skip<const INSIDE: bool, const N: usize>(
    input: &[u8],
    mut at: usize,
    ranges: [[u8; 2]; N],
) -> usize {
    let exits = |block: &[u8; 16]| {
        let (bytes, mut outside) = (Narrow::load(block), Narrow::from_halves(u64::MAX, u64::MAX));
        for [first, last] in ranges {
            outside = outside.and(bytes.outside(first, last));
        }
        u32::from(if INSIDE { outside.top_bits() } else { !outside.top_bits() })
    };
    let (true, Some(last)) = (VECTOR, input.last_chunk()) else { return at };
    while let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk) {
        match exits(block) {
            0 => at += 16,
            exits => return at + exits.trailing_zeros() as usize,
        }
    }
    at + ((exits(last) | 1 << 16) >> (at + 16 - input.len()).min(16)).trailing_zeros() as usize
}

/// The classes of the characters outside ASCII.
pub struct Decoder(Classes);

impl Decoder {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        Self(Classes::new(image))
    }

    /// The class and length of the character at `at`.
    #[inline]
    pub fn at(&self, input: &[u8], at: usize) -> (u8, usize) {
        self.0.after(input, at)
    }
}

/// Fails the build with a message, unless two files have the same contents.
#[track_caller]
pub const fn assert_same(mut left: &[u8], mut right: &[u8], message: &str) {
    // The compiler evaluates only so many steps of a constant, so a step takes many bytes.
    while let (Some(a), Some(b)) = (left.split_first_chunk(), right.split_first_chunk())
        && u128::from_ne_bytes(*a.0) == u128::from_ne_bytes(*b.0)
    {
        (left, right) = (a.1, b.1);
    }
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right)
        && *a == *b
    {
        (left, right) = (left_rest, right_rest);
    }
    assert!(left.is_empty() && right.is_empty(), "{}", message);
}
