//! Long runs: skipping bytes that need no step.
//!
//! A state that loops on a set of bytes stays put through any run of them, so only the other
//! bytes need a look. More generally a state may belong to a part of the automaton that no byte
//! of the set leaves and that *forgets*: the last few bytes alone decide the state. A run is then
//! tested in vectors, and only its end is stepped through.

use regular_dfa_format::kernels::loops::{LOOP_INDEX, LOOPS};

use super::vector::{Cpu, Nibbles, vectorized};
use super::{Progress, walk::walk};
use crate::portable::image::Image;
use crate::portable::table::{DEAD, Table};

/// What a step outside a loop costs, in bytes that a block kernel reads in the same time.
const STEP_COST: isize = 12;
/// The kernel gives up when its steps have cost this much more than its skips saved.
const CREDIT: isize = 192;
/// Bytes after which the automaton is taken to have left its loop for good.
const MAX_TRIP: usize = 6;

#[derive(Clone, Copy)]
pub(crate) struct Loops {
    index: &'static [u8],
    entries: &'static [[u8; 97]],
}

impl Loops {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self { index: image.section(LOOP_INDEX), entries: image.records(LOOPS) }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    #[cfg_attr(optimised, inline(always))]
    fn of(&self, state: u32) -> Option<&[u8; 97]> {
        self.entries.get(usize::from(*self.index.get(state as usize)?).wrapping_sub(1))
    }
}

/// The bytes outside the set among the last `count` of `input`, which are 64 or fewer.
#[cfg_attr(optimised, inline(always))]
fn last_exits(cpu: Cpu, set: Nibbles, input: &[u8], count: usize) -> Option<u64> {
    set.outside(cpu, input.last_chunk()?).checked_shr(64_usize.checked_sub(count)? as u32)
}

/// The length of the run of the set's bytes at the start of `input`; 0 if that is under a block.
#[cfg_attr(optimised, inline(always))]
fn run_length(cpu: Cpu, set: Nibbles, input: &[u8]) -> usize {
    let (blocks, rest) = input.as_chunks();
    for (index, block) in blocks.iter().enumerate() {
        let exits = set.outside(cpu, block);
        if exits != 0 {
            return 64 * index + exits.trailing_zeros() as usize;
        }
    }
    let in_rest = last_exits(cpu, set, input, rest.len()).map_or(0, u64::trailing_zeros);
    64 * blocks.len() + rest.len().min(in_rest as usize)
}

struct Skipper<'a, const WIDTH: u8> {
    table: &'a Table,
    input: &'a [u8],
    state: u32,
    at: usize,
    /// The cost of the steps so far, less what the skips before them had saved.
    due: isize,
}

impl<const WIDTH: u8> Skipper<'_, WIDTH> {
    /// Takes one symbol. `None` means that the kernel stops here.
    #[cfg_attr(optimised, inline(always))]
    fn step(&mut self) -> Option<()> {
        let byte = *self.input.get(self.at)?;
        let (class, length) = self.table.classes.at(self.input, self.at, byte);
        let next = self.table.next(WIDTH, self.state, class);
        self.due = self.due.max(self.at as isize) + STEP_COST;
        if next == DEAD || self.due > self.at as isize + CREDIT {
            return None;
        }
        (self.state, self.at) = (next, self.at + length);
        Some(())
    }

    /// Skips through a self-loop and the short trips that come back to it, such as an escape in
    /// a string. Blocks lie at fixed places, so testing one does not wait for the trips before.
    #[cfg_attr(optimised, inline(always))]
    fn stay(&mut self, cpu: Cpu, entry: &[u8; 97]) -> Option<()> {
        let set = Nibbles::load(cpu, entry, 0);
        let (leave, come_back) = (Nibbles::load(cpu, entry, 1), Nibbles::load(cpu, entry, 2));
        let (home, mut base) = (self.state, self.at);
        let has_trips = entry[32..64] != [0; 32];
        while let Some(bytes) = self.input.get(base..)?.first_chunk::<65>() {
            let (block, ahead) = (bytes.first_chunk()?, bytes.last_chunk()?);
            let unread = u64::MAX << (self.at.saturating_sub(base) % 64);
            let exits = set.outside(cpu, block) & unread;
            if has_trips {
                // Most blocks hold only trips of two bytes, which masks settle without a branch.
                let trips = exits & !(leave.outside(cpu, block) | come_back.outside(cpu, ahead));
                if exits & !(trips << 1) == trips {
                    base += 64;
                    self.at = base + (trips >> 63) as usize;
                    continue;
                }
            }
            if !self.visit(home, base, exits)? {
                return Some(());
            }
            base += 64;
        }
        self.at = self.at.max(base);
        let exits = last_exits(cpu, set, self.input, self.input.len() - self.at)?;
        if self.visit(home, self.at, exits)? {
            self.at = self.input.len();
        }
        Some(())
    }

    /// Takes the trips that start at `base` plus each bit of `exits`. Returns whether all of them
    /// came back to `home`.
    #[cfg_attr(optimised, inline(always))]
    fn visit(&mut self, home: u32, base: usize, mut exits: u64) -> Option<bool> {
        while exits != 0 {
            let exit = base + exits.trailing_zeros() as usize;
            exits &= exits - 1;
            if exit >= self.at {
                self.at = exit;
                self.step()?;
                while self.state != home {
                    if self.at > exit + MAX_TRIP {
                        return Some(false);
                    }
                    self.step()?;
                }
            }
        }
        Some(true)
    }

    #[cfg_attr(optimised, inline(always))]
    fn run(&mut self, cpu: Cpu, loops: &Loops) -> Option<()> {
        loop {
            match loops.of(self.state) {
                Some(entry @ [.., 0]) => self.stay(cpu, entry)?,
                Some(entry @ [.., memory]) => {
                    let rest = self.input.get(self.at..)?;
                    let length = run_length(cpu, Nibbles::load(cpu, entry, 0), rest);
                    let replayed = length.min(usize::from(*memory));
                    self.state = walk(self.table, self.state, &rest[length - replayed..length]).0;
                    self.due = self.due.max(self.at as isize) + STEP_COST * replayed as isize;
                    self.at += length;
                    self.step()?;
                }
                None => self.step()?,
            }
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn skip_with<const WIDTH: u8>(
    cpu: Cpu,
    loops: &Loops,
    table: &Table,
    state: u32,
    input: &[u8],
) -> Progress {
    let mut skipper = Skipper::<WIDTH> { table, input, state, at: 0, due: 0 };
    skipper.run(cpu, loops);
    (skipper.state, skipper.at)
}

vectorized! {
    /// Reads for as long as skipping pays.
    pub(crate) fn skip(cpu: Cpu, loops: &Loops, table: &Table, state: u32, input: &[u8]) -> Progress {
        match table.width {
            1 => skip_with::<1>(cpu, loops, table, state, input),
            2 => skip_with::<2>(cpu, loops, table, state, input),
            _ => skip_with::<4>(cpu, loops, table, state, input),
        }
    }
}
