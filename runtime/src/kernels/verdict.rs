//! Whether a haystack holds a match, by a vector shuffle for each byte.
//!
//! A yes or no needs neither preferences nor a start, so its automaton is often far smaller than
//! that of `find`. With up to 16 states, a step waits for a shuffle and not for a load.

use core::hint::select_unpredictable;

use super::shuffle::vector;
use super::vector::{Cpu, Narrow, vectorized};
use crate::portable::image::{Image, fields};
use crate::portable::steps;

fields! {
    /// For each byte, 8 times its class. Then at [`STARTS`], for each class, the state that starts
    /// after it. Then at [`ROWS`], for each class, the next state of each of 16 states.
    VERDICT: fast,
    /// The state that starts at the start of the haystack.
    FIRST_STATE: number,
    /// A bit for each state that has a match if the haystack ends there.
    MATCHED_AT_END: number,
}

/// The most classes. The row of the one after them leaves each state as it is.
pub const CLASSES: usize = 31;
/// See [`VERDICT`].
pub const STARTS: usize = 256;
/// See [`VERDICT`].
pub const ROWS: usize = STARTS + 32;
/// The bytes of [`VERDICT`], which has room for a row at any offset that a byte can give.
pub const LENGTH: usize = ROWS + 512 + 16;

/// The state after a match. State 0 is dead.
pub const MATCHED: u8 = 1;
/// The state after a byte that would need decoding.
pub const UNDECIDED: u8 = 2;

#[derive(Clone, Copy)]
pub(crate) struct Verdict {
    table: &'static [u8; LENGTH],
    first_state: u8,
    matched_at_end: u16,
}

impl Verdict {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Option<Self> {
        let Some(table) = image.section(VERDICT).first_chunk() else { return None };
        let (first_state, matched_at_end) =
            (image.number(FIRST_STATE), image.number(MATCHED_AT_END));
        Some(Self { table, first_state: first_state as u8, matched_at_end: matched_at_end as u16 })
    }

    /// Whether a match starts at `from` or later, if that could be decided.
    #[inline(always)]
    pub(crate) fn on(&self, cpu: Cpu, haystack: &[u8], from: usize) -> Option<bool> {
        let start = match haystack.get(from.wrapping_sub(1)) {
            Some(&byte) => self.table[STARTS + usize::from(self.table[usize::from(byte)] / 8)],
            None => self.first_state,
        };
        let state = last_state(cpu, self.table, start, haystack.get(from..)?);
        (state != UNDECIDED).then_some(self.matched_at_end >> (state % 16) & 1 != 0)
    }
}

vectorized! {
    #[inline]
    fn last_state(cpu: Cpu, table: &[u8; LENGTH], start: u8, input: &[u8]) -> u8 {
        let step = |state: Narrow, offset: u8| {
            let row = table[ROWS + 2 * usize::from(offset)..].first_chunk();
            row.map_or(state, |row| cpu.lookup(Narrow::load(row), state))
        };
        let (mut state, (mut odd, groups)) = (vector(start.into()), input.as_rchunks::<4>());
        // Padding the odd bytes to three saves a loop whose end would be mispredicted.
        if let Some(head) = input.first_chunk::<3>() {
            for (index, &byte) in head.iter().enumerate() {
                let offset = table[usize::from(byte)];
                state = step(state, select_unpredictable(index < odd.len(), offset, 8 * CLASSES as u8));
            }
            odd = &[];
        }
        for &byte in odd {
            state = step(state, table[usize::from(byte)]);
        }
        for group in groups {
            if state.first() <= UNDECIDED {
                break;
            }
            steps::count(4);
            for &byte in group {
                state = step(state, table[usize::from(byte)]);
            }
        }
        state.first()
    }
}
