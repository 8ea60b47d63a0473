//! Short input, without a loop whose end the processor would have to guess.
//!
//! Overlapping loads gather the input into a vector. Lanes that repeat a byte get the code that
//! leaves the state as it is, so every length up to 16, or 32, takes the same steps.

use super::stride::{Job, Machine, Stride};
use super::vector::{Cpu, Narrow, Wide, vectorized};
use crate::table::Table;

/// The least input that the loads can gather.
const MIN_LENGTH: usize = 4;

/// For loads of `size` bytes that are pushed back to end with the input: the length above which
/// each lane holds a byte of its own.
const fn thresholds(size: usize) -> [u8; 32] {
    let (mut thresholds, mut lane) = ([0; 32], 0);
    while lane < 32 {
        thresholds[lane] = (lane / size * size + size - 1 - lane % size) as u8;
        lane += 1;
    }
    thresholds
}

/// Steps over the lanes of `bytes` that `length` bytes of input fill.
#[inline(always)]
fn padded<const SIZE: usize, const LANES: usize>(
    cpu: Cpu,
    pairs: &Stride,
    machine: &mut impl Machine,
    bytes: Wide,
    length: usize,
) -> Option<()> {
    let [codes] = pairs.codes(cpu, [bytes])?;
    let own = cpu.splat(length as u8).exceeds(cpu.load(&const { thresholds(SIZE) }));
    pairs.cross::<2>(machine, codes.and(own), LANES);
    Some(())
}

struct UpTo16<'a>(&'a [u8]);

impl Job for UpTo16<'_> {
    type Output = Option<u32>;

    #[inline(always)]
    fn run(self, cpu: Cpu, pairs: &Stride, mut machine: impl Machine) -> Option<u32> {
        let last = self.0.len().checked_sub(MIN_LENGTH)?;
        let word = |at: usize| Some(u64::from(u32::from_le_bytes(*self.0[at.min(last)..].first_chunk()?)));
        let bytes = Narrow::from_halves(word(0)? | word(4)? << 32, word(8)? | word(last)? << 32);
        padded::<4, 16>(cpu, pairs, &mut machine, cpu.join(bytes, bytes), self.0.len())?;
        Some(machine.state())
    }
}

struct Longer<'a>(&'a [u8]);

impl Job for Longer<'_> {
    type Output = Option<u32>;

    #[inline(always)]
    fn run(self, cpu: Cpu, pairs: &Stride, mut machine: impl Machine) -> Option<u32> {
        let (mut rest, last) = (self.0, Narrow::load(self.0.last_chunk()?));
        while rest.len() > 16 {
            let second = rest[16.min(rest.len() - 16)..].first_chunk()?;
            let bytes = cpu.join(Narrow::load(rest.first_chunk()?), Narrow::load(second));
            padded::<16, 32>(cpu, pairs, &mut machine, bytes, rest.len().min(32))?;
            rest = rest.get(32..).unwrap_or_default();
        }
        if !rest.is_empty() {
            padded::<16, 16>(cpu, pairs, &mut machine, cpu.join(last, last), rest.len())?;
        }
        Some(machine.state())
    }
}

/// The state after all of `input`, dead or not. `None` if it is too short or a byte has no code.
#[inline(always)]
pub(super) fn last_state(cpu: Cpu, pairs: &Stride, table: &Table, state: u32, input: &[u8]) -> Option<u32> {
    if input.len() <= 16 { up_to_16(cpu, pairs, table, state, input) } else { longer(cpu, pairs, table, state, input) }
}

vectorized! {
    fn up_to_16(cpu: Cpu, pairs: &Stride, table: &Table, state: u32, input: &[u8]) -> Option<u32> {
        pairs.with_machine(cpu, table, state, UpTo16(input))
    }
}

vectorized! {
    fn longer(cpu: Cpu, pairs: &Stride, table: &Table, state: u32, input: &[u8]) -> Option<u32> {
        pairs.with_machine(cpu, table, state, Longer(input))
    }
}
