//! Skipping a run of bytes inside a match, such as a word or a field. Unlike `loops`, it sets
//! nothing up, so a scan can try it every few bytes.

use regular_dfa_format::kernels::NibbleSet;
use regular_dfa_format::kernels::runs::{RUN_INDEX, RUN_SETS};

use super::vector::{Cpu, Ends, Nibbles, vectorized, zeros};
use crate::portable::image::Image;

#[derive(Clone, Copy)]
pub(crate) struct Runs {
    index: &'static [u8],
    sets: &'static [NibbleSet],
}

impl Runs {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self { index: image.section(RUN_INDEX), sets: image.records(RUN_SETS) }
    }

    /// Where the run of `state` from `at` ends, or `at` if it is not skipped.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn skip(&self, state: u32, haystack: &[u8], at: usize) -> usize {
        match self.index.get(state as usize) {
            Some(&entry @ 1..) if at < haystack.len() => self.skip_set(entry, haystack, at),
            _ => at,
        }
    }

    #[inline(never)]
    fn skip_set(&self, entry: u8, haystack: &[u8], at: usize) -> usize {
        match (Cpu::detect(), self.sets.get(usize::from(entry) - 1)) {
            (Some(cpu), Some(set)) => end_of_run(cpu, set, haystack, at),
            _ => at,
        }
    }
}

vectorized! {
    #[inline(never)]
    fn end_of_run(cpu: Cpu, set: &NibbleSet, haystack: &[u8], at: usize) -> usize {
        find_exit(cpu, Nibbles::load(cpu, set, 0), haystack, at).unwrap_or(at)
    }
}

#[cfg_attr(optimised, inline(always))]
fn find_exit(cpu: Cpu, set: Nibbles, haystack: &[u8], mut at: usize) -> Option<usize> {
    while let Some(block) = haystack.get(at..)?.first_chunk::<64>() {
        let (first, second) = (block.first_chunk()?, block.last_chunk()?);
        match zeros([set.test(cpu.load(first)), set.test(cpu.load(second))]) {
            0 => at += 64,
            exits => return Some(at + exits.trailing_zeros() as usize),
        }
    }
    if let Some(block) = haystack.get(at..)?.first_chunk() {
        match set.test(cpu.load(block)).zeros() {
            0 => at += 32,
            exits => return Some(at + exits.trailing_zeros() as usize),
        }
    }
    let (exits, length) = match haystack.last_chunk() {
        Some(block) => (u64::from(set.test(cpu.load(block)).zeros()), 32),
        None => {
            let ends = Ends::new(haystack.len())?;
            (ends.spread(set.test(ends.load(cpu, haystack)?).zeros()), haystack.len())
        }
    };
    Some(at + ((exits | 1 << length) >> (length - (haystack.len() - at))).trailing_zeros() as usize)
}
