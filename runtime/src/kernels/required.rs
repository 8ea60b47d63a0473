//! Skipping text that lacks a byte which every match has, as PCRE2 does with its "required" ones.
//!
//! It only judges whole blocks, so it costs next to nothing where the byte is common.

use regular_dfa_format::kernels::required::{REQUIRED, UNBOUNDED};

use super::vector::{Cpu, vectorized};
use crate::portable::image::Image;

pub(crate) const BLOCK: usize = 128;
/// The most blocks in which a barrier is looked for.
const LOOK_BACK: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Required {
    /// Every match has one of these. They are all the same if the first and the last are.
    bytes: [u8; 3],
    /// Before it, the match has none of these.
    barriers: [u8; 3],
    /// And no more bytes than this.
    reach: u16,
}

impl Required {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>, index: usize) -> Option<Self> {
        let records = image.records(REQUIRED);
        if index >= records.len() {
            return None;
        }
        let [a, b, c, d, e, f, low, high] = records[index];
        Some(Self { bytes: [a, b, c], barriers: [d, e, f], reach: u16::from_le_bytes([low, high]) })
    }

    /// Two offsets from `at` on: no match starts before the first, and the bytes do not occur before the
    /// second. `None` if there is no match.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn skip(&self, cpu: Cpu, haystack: &[u8], at: usize) -> Option<(usize, usize)> {
        Some(skip(cpu, self, haystack, at)).filter(|&(first, _)| first != usize::MAX)
    }
}

/// Whether the block at `at` has none of some bytes. One that is cut short is not known to.
#[cfg_attr(optimised, inline(always))]
fn lacks<const N: usize>(cpu: Cpu, bytes: [u8; N], haystack: &[u8], at: usize) -> bool {
    let Some(block) = haystack.get(at..at + BLOCK) else { return false };
    let mut found = cpu.splat(0);
    for part in block.as_chunks().0 {
        for byte in bytes {
            found = found.or(cpu.load(part).equals(cpu.splat(byte)));
        }
    }
    found.zeros() == u32::MAX
}

/// Where the first block from `at` on starts that has one of some bytes, unless none does.
#[cfg_attr(optimised, inline(always))]
fn first_block<const N: usize>(
    cpu: Cpu,
    bytes: [u8; N],
    haystack: &[u8],
    mut at: usize,
) -> Option<usize> {
    // After one block the loads are aligned.
    let mut step = BLOCK - haystack.as_ptr().addr().wrapping_add(at) % 32;
    while at + BLOCK <= haystack.len() {
        if !lacks(cpu, bytes, haystack, at) {
            return Some(at);
        }
        (at, step) = (at + step, BLOCK);
    }
    (!lacks(cpu, bytes, haystack, haystack.len().saturating_sub(BLOCK))).then_some(at)
}

vectorized! {
    #[inline(never)]
    fn skip(cpu: Cpu, own: &Required, haystack: &[u8], at: usize) -> (usize, usize) {
        let hit = match own.bytes {
            [first, _, last] if first == last => first_block(cpu, [first], haystack, at),
            bytes => first_block(cpu, bytes, haystack, at),
        };
        let Some(hit) = hit else { return (usize::MAX, 0) };
        let reach = if own.reach == UNBOUNDED { usize::MAX } else { own.reach.into() };
        let floor = at.max(hit.saturating_sub(reach));
        for block in (1..=LOOK_BACK).map(|back| hit.saturating_sub(back * BLOCK)) {
            if block <= floor || !lacks(cpu, own.barriers, haystack, block) {
                return (block.max(floor), hit);
            }
        }
        (floor, hit)
    }
}
