//! Finding the groups of a match whose ends are known.
//!
//! A *tagged* DFA reads the match and keeps offsets in registers, each of which holds one more than
//! an offset, or 0 for none. What a move does to them belongs to the state that it enters. After
//! the last symbol comes one more of its own, the *end*, which settles the registers of the
//! preferred path. Each slot is then a register plus a fixed distance.
//!
//! Since the end is known, no earlier verdict has to be backed up.

mod extras;
pub mod passes;

use regular_dfa_format::captures::{
    CHARACTERS, CONTEXT, COPIES, END_CLASS, FIRST_COPY, HERE, MATCH_END, MATCH_START, REGISTERS,
    SETS, SLOTS, UNUSED,
};
use regular_dfa_format::portable::table::START;

use crate::kernels::runs::Runs;
use crate::portable::haystack::Matched;
use crate::portable::image::{Image, read};
use crate::portable::table::{DEAD, Table};
use crate::portable::target::{Fast, VECTOR};
use crate::portable::{steps, utf8};
use crate::scan::Asks;
use crate::simulation::groups::TwoPass;
pub use extras::Extras;

/// After so many bytes of easy steps, it looks whether it is in a run that it can skip.
const STRETCH: usize = 8;

/// The groups of one pattern.
#[derive(Clone, Copy)]
pub struct CaptureProgram {
    table: Table,
    runs: Fast<Runs>,
    sets: &'static [u8],
    first_copy: &'static [u8],
    copies: &'static [[u8; 2]],
    slots: &'static [[u8; 4]],
    start: u32,
    characters: u32,
    end_class: u8,
    context: bool,
    /// Whether it has a table of bytes and few registers.
    is_small: bool,
    extras: Option<&'static Extras>,
    /// Chosen during const evaluation, so that a program links only the way that it runs.
    fill: Fill,
}

type Fill = fn(&CaptureProgram, &[u8], usize, usize, &mut [usize]) -> bool;

impl CaptureProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, extras: &'static Extras) -> Self {
        let (table, asks) = (Table::new(image), extras.questions.is_some());
        Self {
            fill: match (image.number(REGISTERS), table.width) {
                _ if asks => extras::fill_alone,
                _ if extras.simulation.is_some() => simulate,
                _ if image.flag(CHARACTERS) => count_characters,
                (0, _) => measure,
                (..=16, 1) => step::<16>,
                (..=64, 1) => step::<64>,
                _ => step::<256>,
            },
            table,
            runs: Fast::new(Runs::new(image)),
            sets: image.section(SETS),
            first_copy: image.section(FIRST_COPY),
            copies: image.records(COPIES),
            slots: image.records(SLOTS),
            start: image.number(START),
            characters: image.number(CHARACTERS),
            end_class: image.number(END_CLASS) as u8,
            context: image.flag(CONTEXT),
            is_small: !asks && matches!((image.number(REGISTERS), table.width), (1..=16, 1)),
            extras: extras.if_any(),
        }
    }

    /// Gives each slot of the match `start..end` one more than its offset, or leaves it 0.
    ///
    /// Where there is a table or a simulation, it also tells whether that span is a match at all.
    #[inline(always)]
    pub fn fill(&self, haystack: &[u8], start: usize, end: usize, slots: &mut [usize]) -> bool {
        // Inlined, the loop sees its tables, and firmware links only what they need.
        if !VECTOR && self.is_small {
            return self.run::<16>(Matched { haystack, start, end }, &(), slots);
        }
        (self.fill)(self, haystack, start, end, slots)
    }

    #[inline(always)]
    fn simulation(&self) -> Option<&'static TwoPass> {
        self.extras?.simulation.as_ref()
    }

    #[cfg_attr(optimised, inline(always))]
    fn write<const N: usize>(&self, registers: &[usize; N], slots: &mut [usize]) {
        for (slot, &rule) in slots.iter_mut().zip(self.slots) {
            let (base, distance) =
                (registers[usize::from(rule[0]) % N], i32::from_le_bytes(rule) >> 8);
            *slot = if base == 0 { 0 } else { base.wrapping_add_signed(distance as isize) };
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn run<const N: usize>(
        &self,
        span: Matched<'_>,
        oracle: &impl Asks,
        slots: &mut [usize],
    ) -> bool {
        let (Matched { haystack, start, end }, table, classes) =
            (span, &self.table, &self.table.classes);
        let width = if N < 256 { 1 } else { table.width };
        let (mut registers, mut state, mut at) = ([0; N], self.start, start);
        if self.context {
            state = table.next(width, state, classes.before(haystack, start).0);
        }
        steps::count(end.saturating_sub(start));
        let mut is_last = false;
        while !is_last {
            if VECTOR {
                (state, at) = self.inner_loop(span, oracle, &mut registers, state, at);
            }
            is_last = at >= end;
            let (mut class, length) = classes.after(haystack, at);
            if is_last && self.context {
                state = table.next(width, state, self.end_class);
            } else if is_last {
                class = self.end_class;
            }
            state = oracle.settle(table, table.next(width, state, class), at);
            if state == DEAD {
                return false;
            }
            let set = read(self.sets, 1, state as usize) as u8;
            registers[usize::from(set) % N] = at + 1;
            if set == HERE {
                self.copy(state, &mut registers);
            }
            at += length.max(1);
        }
        (registers[usize::from(MATCH_START)], registers[usize::from(MATCH_END)]) =
            (start + 1, end + 1);
        self.write(&registers, slots);
        true
    }

    /// The inner loop, which takes the steps that need no decoding and copy nothing.
    #[cfg_attr(optimised, inline(always))]
    fn inner_loop<const N: usize>(
        &self,
        Matched { haystack, end, .. }: Matched<'_>,
        oracle: &impl Asks,
        registers: &mut [usize; N],
        mut state: u32,
        mut at: usize,
    ) -> (u32, usize) {
        let (classes, width) =
            (self.table.classes.quick(), if N < 256 { 1 } else { self.table.width });
        let Some(runs) = self.runs.get() else { return (state, at) };
        loop {
            let Some(near) = haystack.get(..end.min(at + STRETCH)) else { return (state, at) };
            while at < near.len() {
                let next = match oracle.cell(&self.table, width, state, classes[near[at] as usize])
                {
                    Some(next) if (next as usize) < self.sets.len() => next,
                    _ => return (state, at),
                };
                match self.sets[next as usize] {
                    UNUSED => state = next,
                    HERE => return (state, at),
                    set => (state, registers[set as usize % N]) = (next, at + 1),
                }
                at += 1;
            }
            if at >= end || state == DEAD {
                return (state, at);
            }
            // A run may go on far past the match.
            at = runs.skip(state, haystack.get(..end + 32).unwrap_or(haystack), at).min(end);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn copy<const N: usize>(&self, state: u32, registers: &mut [usize; N]) {
        let copies = self
            .copies
            .get(read(self.first_copy, 2, state as usize) as usize..)
            .unwrap_or_default();
        for &[to, from] in copies.iter().take_while(|copy| copy[0] != MATCH_START) {
            registers[usize::from(to) % N] = registers[usize::from(from) % N];
        }
    }
}

/// Every slot lies at a fixed distance from an end of the match.
#[inline]
fn measure(
    program: &CaptureProgram,
    _: &[u8],
    start: usize,
    end: usize,
    slots: &mut [usize],
) -> bool {
    program.write(&[start + 1, end + 1, 0, 0, 0], slots);
    true
}

/// Every slot lies a fixed number of characters after the start.
#[inline]
fn count_characters(
    program: &CaptureProgram,
    haystack: &[u8],
    start: usize,
    end: usize,
    slots: &mut [usize],
) -> bool {
    measure(program, haystack, start, end, slots);
    if end - start != program.characters as usize {
        for slot in slots.iter_mut().filter(|slot| **slot > start) {
            let mut starts = (start..end)
                .filter(|&at| haystack.get(at).is_some_and(|&byte| !utf8::is_continuation(byte)));
            *slot = starts.nth(*slot - 1 - start).unwrap_or(end) + 1;
        }
    }
    true
}

fn step<const N: usize>(
    program: &CaptureProgram,
    haystack: &[u8],
    start: usize,
    end: usize,
    slots: &mut [usize],
) -> bool {
    program.run::<N>(Matched { haystack, start, end }, &(), slots)
}

#[inline]
fn simulate(
    program: &CaptureProgram,
    haystack: &[u8],
    start: usize,
    end: usize,
    slots: &mut [usize],
) -> bool {
    program
        .simulation()
        .is_some_and(|simulation| simulation.fill(Matched { haystack, start, end }, slots))
}
