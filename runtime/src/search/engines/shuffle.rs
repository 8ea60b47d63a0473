//! A DFA of up to 16 states, which reads a short haystack by a vector shuffle for each byte.
//!
//! A step waits for a shuffle and not for a load, and there is nothing to set up. `is_match` has such
//! a DFA of its own: it needs neither preferences nor a start, so it fits more often than `find`'s.

use core::hint::select_unpredictable;

use regular_dfa_format::search::engines::shuffle::{
    EDGE, FLAGS, LENGTH, MATCHED, MOST_BYTES, PADDING, ROWS, STARTS, TABLE, UNDECIDED,
};

use super::outcome::{Outcome, Span};
use crate::kernels::shuffle::vector;
use crate::kernels::vector::{Cpu, Narrow, vectorized};
use crate::portable::image::Image;
use crate::portable::steps;

#[derive(Clone, Copy)]
pub(in crate::search) struct ShuffleDfa {
    table: Option<&'static [u8; LENGTH]>,
    /// One more than the most bytes, or 0 if there is no such DFA.
    too_long: usize,
}

impl ShuffleDfa {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        let table = image.section(TABLE).first_chunk();
        let too_long = (image.number(MOST_BYTES) as usize).saturating_add(table.is_some() as usize);
        Self { table, too_long }
    }

    /// Whether a match starts at `from` or later, if that could be decided.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn is_match(&self, haystack: &[u8], from: usize) -> Option<bool> {
        let (cpu, table, start, input) = self.enter(haystack, from)?;
        let state = last_state(cpu, table, start, input);
        (state != UNDECIDED).then_some(state == MATCHED)
    }

    /// The leftmost match from `from` on, if that could be decided.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(&self, haystack: &[u8], from: usize) -> Option<Option<Span>> {
        let (cpu, table, start, input) = self.enter(haystack, from)?;
        let outcome = span(cpu, table, start, input, from);
        outcome.next().is_none().then_some(outcome.span())
    }

    #[cfg_attr(optimised, inline(always))]
    fn enter<'h>(
        &self,
        haystack: &'h [u8],
        from: usize,
    ) -> Option<(Cpu, &[u8; LENGTH], u8, &'h [u8])> {
        let input = haystack.get(from..).filter(|input| input.len() < self.too_long)?;
        let (table, before) = (self.table?, haystack.get(from.wrapping_sub(1)));
        let class = before.map_or(EDGE, |&byte| usize::from(table[usize::from(byte)] / 16));
        Some((Cpu::detect()?, table, table[STARTS + class], input))
    }
}

/// Shows each offset and the state after it to `note`, and gives the last state. An offset may be
/// shown again, and then the later state counts.
#[cfg_attr(optimised, inline(always))]
fn run(
    cpu: Cpu,
    table: &[u8; LENGTH],
    start: u8,
    input: &[u8],
    mut note: impl FnMut(usize, u8),
) -> u8 {
    if !cfg!(optimised) {
        return run_by_loads(table, start, input, note);
    }
    let mut step = |state: Narrow, at: usize, offset: u8| {
        let row = table[ROWS + usize::from(offset)..].first_chunk();
        let next = row.map_or(state, |row| cpu.lookup(Narrow::load(row), state));
        note(at, next.first());
        next
    };
    let (mut state, (odd, groups)) = (vector(start.into()), input.as_rchunks::<4>());
    match input.first_chunk::<3>() {
        // Padding the odd bytes to three saves a loop whose end would be mispredicted.
        Some(head) => {
            for (at, &byte) in head.iter().enumerate() {
                let offset = table[usize::from(byte)];
                state = step(
                    state,
                    at,
                    select_unpredictable(at < odd.len(), offset, 16 * PADDING as u8),
                );
            }
        }
        None => {
            for (at, &byte) in input.iter().enumerate() {
                state = step(state, at, table[usize::from(byte)]);
            }
        }
    }
    for (index, group) in groups.iter().enumerate() {
        if state.first() <= MATCHED {
            return state.first();
        }
        steps::count(4);
        for (at, &byte) in group.iter().enumerate() {
            state = step(state, (odd.len() + 4 * index) % 128 + at, table[usize::from(byte)]);
        }
    }
    step(state, input.len() % 128, 16 * EDGE as u8).first()
}

/// Runs the DFA in an unoptimised build, in which a shuffle takes five times as long as a load.
#[inline]
fn run_by_loads(
    table: &[u8; LENGTH],
    mut state: u8,
    input: &[u8],
    mut note: impl FnMut(usize, u8),
) -> u8 {
    let mut at = 0;
    loop {
        let offset = if at < input.len() { table[input[at] as usize] as usize } else { 16 * EDGE };
        state = table[ROWS + offset + state as usize % 16];
        note(at % 128, state);
        if at == input.len() || state <= MATCHED {
            steps::count(at);
            return state;
        }
        at += 1;
    }
}

vectorized! {
    #[inline(never)]
    fn last_state(cpu: Cpu, table: &[u8; LENGTH], start: u8, input: &[u8]) -> u8 {
        run(cpu, table, start, input, |_, _| ())
    }
}

vectorized! {
    /// The match runs from the last restart to the last state that accepts. `input` starts at `from`.
    #[inline(never)]
    fn span(cpu: Cpu, table: &[u8; LENGTH], start: u8, input: &[u8], from: usize) -> Outcome {
        let mut states = [0; 128 + 4];
        if run(cpu, table, start, input, |at, state| states[at] = state) == UNDECIDED {
            return Outcome::restart(from);
        }
        let (flags, mut accepts, mut restarts) = (cpu.table(&table[FLAGS..].as_chunks().0[0]), 0, 1);
        for (index, block) in states.as_chunks().0.iter().enumerate() {
            let flags = flags.lookup(cpu.load(block));
            accepts |= u128::from(flags.top_bits()) << (32 * index);
            restarts |= u128::from(flags.bottom_bits()) << (32 * index);
        }
        let last = |bits: u128| Some(from + bits.checked_ilog2()? as usize);
        Outcome::of(last(restarts).zip(last(accepts)).map(|(start, end)| Span { start, end }))
    }
}
