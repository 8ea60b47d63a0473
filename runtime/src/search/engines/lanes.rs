//! Many matches close together, found as a lexer finds its tokens.
//!
//! The table is the forward automaton, made to go on after each match. A match is its one token,
//! and each restart ends some skipped text.

use regular_dfa_format::kernels::decode::{CONTINUED, UniformLeads};
use regular_dfa_format::kernels::restarts::{SKIPPED, TROUBLE};
use regular_dfa_format::portable::classes::DECODER;
use regular_dfa_format::search::engines::lanes::{BACKED_UP, BACKS_UP, ENTRY_ROWS};

use crate::kernels::decode::decode;
use crate::kernels::restarts::{BATCH, Restarts, batch_length};
use crate::kernels::vector::outside;
use crate::portable::classes::Classes;
use crate::portable::image::{Image, read};
use crate::questions::answers::Answers;

#[derive(Clone, Copy)]
pub(in crate::search) struct Lanes {
    restarts: Restarts,
    entry_rows: &'static [u8],
    /// Only a program that has lanes links it.
    pub(in crate::search) fill: Fill,
}

/// Writes the events from an offset on, and gives their number. The classes are the automaton's.
type Fill = fn(&Lanes, &Classes, &[u8], usize, &mut [u8; BATCH]) -> Option<usize>;

impl Lanes {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Option<Self> {
        match image.section(ENTRY_ROWS) {
            [] => None,
            entry_rows => Some(Self {
                restarts: Restarts::new(image),
                entry_rows,
                fill: if image.flag(BACKS_UP) { fill::<true> } else { fill::<false> },
            }),
        }
    }

    /// As `fill`, for a table that reads the codes of some `answers`.
    #[inline]
    pub(super) fn fill_answered(
        &self,
        (classes, answers): (&Classes, &Answers),
        haystack: &[u8],
        at: usize,
        events: &mut [u8; BATCH],
    ) -> Option<usize> {
        let (row, codes) = (self.entry(classes, haystack, at)?.0, &mut [0; BATCH]);
        let codes = answers.codes((haystack, at), codes, events)?;
        self.read::<true>(row, (codes, true), events)
    }

    /// The row in which to start at an offset, and the decoder's leads.
    #[cfg_attr(optimised, inline(always))]
    fn entry(
        &self,
        classes: &Classes,
        haystack: &[u8],
        at: usize,
    ) -> Option<(usize, &UniformLeads)> {
        let (entry_rows, leads) = self.entry_rows.split_last_chunk()?;
        Some((read(entry_rows, 2, classes.before(haystack, at).0.into()) as usize, leads))
    }

    #[cfg_attr(optimised, inline(always))]
    fn read<const BACKS_UP: bool>(
        &self,
        row: usize,
        (input, is_decoded): (&[u8], bool),
        events: &mut [u8; BATCH],
    ) -> Option<usize> {
        crate::portable::steps::count(input.len());
        if !BACKS_UP {
            return self.restarts.fill::<{ u8::MAX }>(row, input, events);
        }
        let length = self.restarts.fill::<{ BACKED_UP - 1 }>(row, input, events)?;
        for block in (0..length).step_by(64) {
            let mut late = outside(events.get(block..)?.first_chunk()?, 0, BACKED_UP - 1);
            while late != 0 {
                let at = block + late.trailing_zeros() as usize;
                let last =
                    input.get(..at)?.iter().rposition(|&byte| !is_decoded || byte != CONTINUED);
                events[at % BATCH] = last.map_or(TROUBLE, |_| events[at % BATCH] - BACKED_UP);
                last.inspect(|&last| events[last % BATCH] = SKIPPED + 1);
                late &= late - 1;
            }
        }
        Some(length)
    }
}

#[inline]
fn fill<const BACKS_UP: bool>(
    lanes: &Lanes,
    classes: &Classes,
    haystack: &[u8],
    at: usize,
    events: &mut [u8; BATCH],
) -> Option<usize> {
    let (row, leads) = lanes.entry(classes, haystack, at)?;
    let (rest, copy) = (haystack.get(at..)?, &mut None);
    let mut input = rest.get(..batch_length(rest.len()))?;
    let is_decoded = classes.form == DECODER && !input.is_ascii();
    if is_decoded {
        let copy = copy.insert([0; BATCH]);
        decode((classes, leads), rest, copy);
        input = copy.get(..input.len())?;
    }
    lanes.read::<BACKS_UP>(row, (input, is_decoded), events)
}
