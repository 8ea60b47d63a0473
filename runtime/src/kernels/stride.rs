//! Few classes: several symbols a step.
//!
//! Vectors turn bytes into small codes and pack 2, 4 or 8 codes into the index of a table of
//! combined moves. Only common bytes have a code. The kernel stops before a block that holds any
//! other, and before one in which the state dies.

use super::vector::{Cpu, Narrow, Wide, vectorized};
use super::{Progress, shuffle};
use crate::format::{Image, Number, Section, read};
use crate::table::{DEAD, Table};

pub(super) struct Stride {
    by_high_nibble: &'static [u8; 16],
    by_low_nibble: &'static [[[u8; 16]; 2]],
    moves: &'static [u8],
    symbols: u8,
    radix: u8,
}

impl Stride {
    pub(super) const fn new(image: &Image<'_>) -> Option<Self> {
        let symbols = image.number(Number::Stride) as u8;
        Self::read(image, Section::Codes, Section::Stride, Number::Radix, symbols)
    }

    /// The table of two symbols a step that has a code for padding.
    pub(super) const fn pairs(image: &Image<'_>) -> Option<Self> {
        Self::read(image, Section::PairCodes, Section::Pairs, Number::PairRadix, 2)
    }

    const fn read(image: &Image<'_>, codes: Section, moves: Section, radix: Number, symbols: u8) -> Option<Self> {
        let Some((by_high_nibble, rest)) = image.records(codes).split_first() else { return None };
        Some(Self {
            by_high_nibble,
            by_low_nibble: rest.as_chunks().0,
            moves: image.section(moves),
            symbols,
            radix: image.number(radix) as u8 & 0x1F,
        })
    }

    /// The codes of a block, if all its bytes have one.
    #[inline(always)]
    pub(super) fn codes<const N: usize>(&self, cpu: Cpu, bytes: [Wide; N]) -> Option<[Wide; N]> {
        let mut codes = bytes;
        for vector in &mut codes {
            *vector = cpu.table(self.by_high_nibble).lookup(vector.high_nibbles());
        }
        for [first, row] in self.by_low_nibble {
            for i in 0..N {
                codes[i] = codes[i].or(cpu.table(row).lookup_from(cpu.table(first), bytes[i]));
            }
        }
        let mut any = codes[0];
        for vector in codes {
            any = any.or(vector);
        }
        (any.top_bits() == 0).then_some(codes)
    }

    /// Steps over the first `lanes` codes, `K` at a time.
    #[inline(always)]
    pub(super) fn cross<const K: usize>(&self, machine: &mut impl Machine, codes: Wide, lanes: usize) {
        if K == 8 {
            return machine.four(codes.bottom_bits().to_le_bytes());
        }
        let mut packed = codes.fold_bytes(self.radix);
        if K == 4 {
            packed = packed.fold_pairs(self.radix.wrapping_mul(self.radix));
        }
        // Reading the indices back from memory is cheaper than extracting each from the vector.
        let bytes = packed.bytes();
        let bytes = core::hint::black_box(&bytes);
        for at in (0..lanes).step_by(4 * K) {
            machine.four([bytes[at], bytes[at + K], bytes[at + 2 * K], bytes[at + 3 * K]]);
        }
    }

    /// Reads blocks of `N` vectors, and returns how many vectors that was.
    #[inline(always)]
    fn blocks<const K: usize, const N: usize>(
        &self,
        cpu: Cpu,
        machine: &mut impl Machine,
        vectors: &[[u8; 32]],
    ) -> usize {
        let mut done = 0;
        for block in vectors.as_chunks::<N>().0 {
            let mut bytes = [cpu.splat(0); N];
            for i in 0..N {
                bytes[i] = cpu.load(&block[i]);
            }
            let Some(codes) = self.codes(cpu, bytes) else { break };
            let mut next = *machine;
            for vector in codes {
                self.cross::<K>(&mut next, vector, 32);
            }
            if next.state() == DEAD {
                break;
            }
            (*machine, done) = (next, done + N);
        }
        done
    }

    #[inline(always)]
    fn all<const K: usize>(&self, cpu: Cpu, mut machine: impl Machine, input: &[u8]) -> Progress {
        let vectors = input.as_chunks().0;
        let mut done = self.blocks::<K, 4>(cpu, &mut machine, vectors);
        done += self.blocks::<K, 1>(cpu, &mut machine, &vectors[done..]);
        (machine.state(), 32 * done)
    }

    /// Runs a job on the kind of table that this is.
    #[inline(always)]
    pub(super) fn with_machine<J: Job>(&self, cpu: Cpu, table: &Table, state: u32, job: J) -> J::Output {
        let (cells, states) = (self.moves, table.states as usize);
        match cells.as_chunks().0.first_chunk() {
            Some(rows) if states <= 16 => job.run(cpu, self, Shuffled { cpu, rows, state: shuffle::vector(state) }),
            _ if table.width == 1 => job.run(cpu, self, Indexed::<1> { cells, states, state }),
            _ => job.run(cpu, self, Indexed::<2> { cells, states, state }),
        }
    }
}

/// A closure that is generic over the machine.
pub(super) trait Job {
    type Output;
    fn run(self, cpu: Cpu, stride: &Stride, machine: impl Machine) -> Self::Output;
}

struct Blocks<'a>(&'a [u8]);

impl Job for Blocks<'_> {
    type Output = Progress;

    #[inline(always)]
    fn run(self, cpu: Cpu, stride: &Stride, machine: impl Machine) -> Progress {
        match stride.symbols {
            8 => stride.all::<8>(cpu, machine, self.0),
            4 => stride.all::<4>(cpu, machine, self.0),
            _ => stride.all::<2>(cpu, machine, self.0),
        }
    }
}

/// A state, with the table of combined moves that it steps through.
pub(super) trait Machine: Copy {
    fn four(&mut self, indices: [u8; 4]);
    fn state(&self) -> u32;
}

#[derive(Clone, Copy)]
struct Shuffled<'a> {
    cpu: Cpu,
    rows: &'a shuffle::Rows,
    state: Narrow,
}

impl Machine for Shuffled<'_> {
    #[inline(always)]
    fn four(&mut self, indices: [u8; 4]) {
        self.state = shuffle::four(self.cpu, self.rows, self.state, indices);
    }

    #[inline(always)]
    fn state(&self) -> u32 {
        u32::from(self.state.first())
    }
}

#[derive(Clone, Copy)]
struct Indexed<'a, const WIDTH: u8> {
    cells: &'a [u8],
    states: usize,
    state: u32,
}

impl<const WIDTH: u8> Machine for Indexed<'_, WIDTH> {
    #[inline(always)]
    fn four(&mut self, indices: [u8; 4]) {
        for index in indices {
            let column = usize::from(index).wrapping_mul(self.states);
            self.state = read(self.cells, WIDTH, column.wrapping_add(self.state as usize));
        }
    }

    #[inline(always)]
    fn state(&self) -> u32 {
        self.state
    }
}

vectorized! {
    pub(super) fn run(cpu: Cpu, stride: &Stride, table: &Table, state: u32, input: &[u8]) -> Progress {
        stride.with_machine(cpu, table, state, Blocks(input))
    }
}
