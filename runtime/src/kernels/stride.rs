//! Few classes: several symbols a step.
//!
//! Vectors turn bytes into small codes and pack 2, 4 or 8 codes into the index of a table of
//! combined moves. Only common bytes have a code. The kernel stops before a block that holds any
//! other, and before one in which the state dies.

use regular_dfa_format::kernels::shift::SHIFT_STATES;
use regular_dfa_format::kernels::stride::{CODES, RADIX, STRIDE, STRIDE_SYMBOLS};

use super::shift::Shifted;
use super::vector::{Cpu, Narrow, Wide, vectorized};
use super::{Progress, shuffle};
use crate::portable::image::{Image, read};
use crate::portable::table::{DEAD, Table};

#[derive(Clone, Copy)]
pub(crate) struct Stride {
    by_high_nibble: &'static [u8; 16],
    by_low_nibble: &'static [[[u8; 16]; 2]],
    moves: &'static [u8],
    symbols: u8,
    radix: u8,
}

impl Stride {
    pub(crate) const fn new(image: &Image<'_>) -> Option<Self> {
        let Some((by_high_nibble, rest)) = image.records(CODES).split_first() else {
            return None;
        };
        Some(Self {
            by_high_nibble,
            by_low_nibble: rest.as_chunks().0,
            moves: image.section(STRIDE),
            symbols: image.number(STRIDE_SYMBOLS) as u8,
            radix: image.number(RADIX) as u8 & 0x1F,
        })
    }

    /// The codes of a block, if all its bytes have one.
    #[cfg_attr(optimised, inline(always))]
    fn codes<const N: usize>(&self, cpu: Cpu, block: &[[u8; 32]; N]) -> Option<[Wide; N]> {
        let mut bytes = [cpu.splat(0); N];
        let mut codes = bytes;
        for i in 0..N {
            bytes[i] = cpu.load(&block[i]);
            codes[i] = cpu.table(self.by_high_nibble).lookup(bytes[i].high_nibbles());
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

    /// Steps over 32 codes, `K` at a time.
    #[cfg_attr(optimised, inline(always))]
    fn cross<const K: usize>(&self, machine: &mut impl Machine, codes: Wide) {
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
        for at in (0..32).step_by(4 * K) {
            machine.four([bytes[at], bytes[at + K], bytes[at + 2 * K], bytes[at + 3 * K]]);
        }
    }

    /// Reads blocks of `N` vectors, and returns how many vectors that was.
    #[cfg_attr(optimised, inline(always))]
    fn blocks<const K: usize, const N: usize>(
        &self,
        cpu: Cpu,
        machine: &mut impl Machine,
        vectors: &[[u8; 32]],
    ) -> usize {
        let mut done = 0;
        for block in vectors.as_chunks::<N>().0 {
            let Some(codes) = self.codes(cpu, block) else { break };
            let mut next = *machine;
            for vector in codes {
                self.cross::<K>(&mut next, vector);
            }
            if next.state() == DEAD {
                break;
            }
            (*machine, done) = (next, done + N);
        }
        done
    }

    #[cfg_attr(optimised, inline(always))]
    fn all<const K: usize>(&self, cpu: Cpu, mut machine: impl Machine, input: &[u8]) -> Progress {
        let vectors = input.as_chunks().0;
        let mut done = self.blocks::<K, 4>(cpu, &mut machine, vectors);
        done += self.blocks::<K, 1>(cpu, &mut machine, &vectors[done..]);
        (machine.state(), 32 * done)
    }

    #[cfg_attr(optimised, inline(always))]
    fn drive(&self, cpu: Cpu, machine: impl Machine, input: &[u8]) -> Progress {
        match self.symbols {
            8 => self.all::<8>(cpu, machine, input),
            4 => self.all::<4>(cpu, machine, input),
            _ => self.all::<2>(cpu, machine, input),
        }
    }
}

/// A state, with the table of combined moves that it steps through.
trait Machine: Copy {
    fn four(&mut self, indices: [u8; 4]);
    fn state(&self) -> u32;
}

impl Machine for Shifted<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn four(&mut self, indices: [u8; 4]) {
        *self = self.after(&indices);
    }

    #[inline(always)]
    fn state(&self) -> u32 {
        Self::state(*self)
    }
}

#[derive(Clone, Copy)]
struct Shuffled<'a> {
    cpu: Cpu,
    rows: &'a shuffle::Rows,
    state: Narrow,
}

impl Machine for Shuffled<'_> {
    #[cfg_attr(optimised, inline(always))]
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
    #[cfg_attr(optimised, inline(always))]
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
    pub(crate) fn run(cpu: Cpu, stride: &Stride, table: &Table, state: u32, input: &[u8]) -> Progress {
        let (cells, states) = (stride.moves, table.states as usize);
        match (cells.as_chunks().0.first_chunk(), cells.as_chunks().0.first_chunk()) {
            (Some(rows), _) if states <= SHIFT_STATES => {
                stride.drive(cpu, Shifted::new(rows, state), input)
            }
            (_, Some(rows)) if states <= 16 => {
                stride.drive(cpu, Shuffled { cpu, rows, state: shuffle::vector(state) }, input)
            }
            _ if table.width == 1 => stride.drive(cpu, Indexed::<1> { cells, states, state }, input),
            _ => stride.drive(cpu, Indexed::<2> { cells, states, state }, input),
        }
    }
}
