//! Skipping a run of bytes inside a match, such as a word or a field. Unlike `loops`, it is meant
//! for short runs too: one vector test costs about what the branch at the end of a loop does.

use super::NibbleSet;
use super::vector::{Cpu, Ends, Nibbles, vectorized};
use crate::portable::image::{Image, fields};

fields! {
    /// For each state, 0 or one more than the index of its set, plus [`SHORT_RUNS`].
    RUN_INDEX: fast,
    /// `NibbleSet`s. After a run of a state's set, the automaton has the moves of that state.
    RUN_SETS: fast,
}

#[derive(Clone, Copy)]
pub(crate) struct Runs {
    index: &'static [u8],
    sets: &'static [NibbleSet],
}

/// In [`RUN_INDEX`], runs tend to be as short as words, so only a long scan skips them. Asking at
/// each word would cost a mispredicted branch.
pub const SHORT_RUNS: u8 = 0x40;

/// A skip costs about this many steps of a table. After so much waste, skipping rests for so long.
const WORTH: usize = 6;
const PATIENCE: usize = 14;
const REST: usize = 32;
/// The bytes after which a scan is long.
const LONG: usize = 16;

/// Lets a scan give up skipping while its runs are short.
pub(crate) struct Pace {
    waste: usize,
    rests_until: usize,
}

impl Pace {
    #[inline(always)]
    pub(crate) const fn new(at: usize) -> Self {
        Self { waste: 0, rests_until: at }
    }
}

impl Runs {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self { index: image.section(RUN_INDEX), sets: image.records(RUN_SETS) }
    }

    /// Where the run of `state` from `at` ends. `None` if it is not skipped.
    #[inline(always)]
    pub(crate) fn skip(
        &self,
        state: u32,
        haystack: &[u8],
        at: usize,
        pace: &mut Pace,
    ) -> Option<usize> {
        let entry = *self.index.get(state as usize)?;
        let from =
            pace.rests_until + usize::from(entry & SHORT_RUNS) / (usize::from(SHORT_RUNS) / LONG);
        if at < core::hint::select_unpredictable(entry == 0, usize::MAX, from) {
            return None;
        }
        let end = end_of_run(
            Cpu::detect()?,
            self.sets.get(usize::from(entry % SHORT_RUNS).wrapping_sub(1))?,
            haystack,
            at,
        );
        pace.waste = (pace.waste + WORTH).saturating_sub(end - at);
        if pace.waste > PATIENCE {
            pace.rests_until = end + REST;
        }
        Some(end)
    }
}

vectorized! {
    #[inline(never)]
    fn end_of_run(cpu: Cpu, set: &NibbleSet, haystack: &[u8], at: usize) -> usize {
        find_exit(cpu, Nibbles::load(cpu, set, 0), haystack, at).unwrap_or(at)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find_exit(cpu: Cpu, set: Nibbles, haystack: &[u8], mut at: usize) -> Option<usize> {
    while let Some(block) = haystack.get(at..)?.first_chunk() {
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
