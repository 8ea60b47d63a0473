//! Up to 10 states: the next states for a byte fill one `u64`, and a step is one shift.
//!
//! As with a shuffle, loading the row does not depend on the state. A shift needs no vectors, so on
//! short input it inlines into the caller.
//!
//! Under a decoder, the first state past those of the table is *undecided*, and any further ones lie inside
//! common characters of two bytes. Other characters outside ASCII lead to the undecided state for good.

use core::hint::select_unpredictable;

use regular_dfa_format::kernels::shift::BITS;

use super::vector::{Cpu, vectorized};
use super::{PROBE, Progress};
use crate::portable::table::DEAD;

pub(crate) type Rows = [[u8; 8]; 256];

/// A state, as the place of its bits in the low bits. The others mean nothing.
#[derive(Clone, Copy)]
pub(crate) struct Shifted<'a> {
    rows: &'a Rows,
    place: u64,
}

impl<'a> Shifted<'a> {
    #[inline(always)]
    pub(crate) fn new(rows: &'a Rows, state: u32) -> Self {
        Self { rows, place: u64::from(BITS) * u64::from(state) }
    }

    #[inline(always)]
    pub(crate) fn state(self) -> u32 {
        u32::from(self.place as u8 % 64 / BITS as u8)
    }

    /// Steps through the rows at some indices.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn after(mut self, indices: &[u8]) -> Self {
        for &index in indices {
            self.place = u64::from_le_bytes(self.rows[usize::from(index)]) >> (self.place % 64);
        }
        self
    }

    /// The same, but it leaves soon after it dies.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn probe(mut self, indices: &[u8; PROBE]) -> Self {
        for group in indices.as_chunks::<4>().0 {
            self = self.after(group);
            if self.state() == DEAD {
                break;
            }
        }
        self
    }

    /// As `after`, for a number that is not known at compile time.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn after_all(mut self, indices: &[u8]) -> Self {
        let (groups, rest) = indices.as_chunks::<8>();
        for group in groups {
            self = self.after(group);
        }
        self.after(rest)
    }
}

vectorized! {
    /// Reads up to the block of 64 bytes in which the state dies or is undecided. The table has so many `states`.
    pub(crate) fn run(_cpu: Cpu, rows: &Rows, states: u32, state: u32, input: &[u8]) -> Progress {
        let (mut own, mut progress, mut at) = (Shifted::new(rows, state), (state, 0), 0);
        for block in input.chunks(64) {
            (own, at) = (own.after_all(block), at + block.len());
            if own.state() == DEAD || own.state() == states {
                break;
            }
            progress = select_unpredictable(own.state() < states, (own.state(), at), progress);
        }
        progress
    }
}
