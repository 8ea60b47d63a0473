//! Many matches close together, found as a lexer finds its tokens.
//!
//! The table is the forward automaton, made to go on after each match. A match is its one token,
//! and each restart ends some skipped text.

use crate::kernels::decode::{CONTINUED, decode};
use crate::kernels::restarts::{BATCH, Restarts, SKIPPED, TROUBLE};
use crate::kernels::vector::outside;
use crate::portable::classes::{Classes, DECODER};
use crate::portable::image::{Image, fields, read};

fields! {
    /// For each class, the `u16` row in which to start after a symbol of it. Then the decoder's
    /// `UniformLeads`, as a section of their own would take room in every program.
    ENTRY_ROWS: fast,
    /// 1 when any event is [`BACKED_UP`].
    BACKS_UP: number,
}

/// In place of an event, this plus that event says that a match has ended before the last symbol.
pub const BACKED_UP: u8 = 4;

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
}

#[inline]
fn fill<const BACKS_UP: bool>(
    lanes: &Lanes,
    classes: &Classes,
    haystack: &[u8],
    at: usize,
    events: &mut [u8; BATCH],
) -> Option<usize> {
    let (entry_rows, leads) = lanes.entry_rows.split_last_chunk()?;
    let row = read(entry_rows, 2, classes.before(haystack, at).0.into()) as usize;
    let (rest, copy) = (haystack.get(at..)?, &mut None);
    let mut input = rest.get(..BATCH).unwrap_or(rest);
    let is_decoded = classes.form == DECODER && !input.is_ascii();
    if is_decoded {
        let copy = copy.insert([0; BATCH]);
        decode((classes, leads), rest, copy);
        input = copy.get(..input.len())?;
    }
    crate::portable::steps::count(input.len());
    if !BACKS_UP {
        return lanes.restarts.fill::<{ u8::MAX }>(row, input, events);
    }
    let length = lanes.restarts.fill::<{ BACKED_UP - 1 }>(row, input, events)?;
    for block in (0..length).step_by(64) {
        let mut late = outside(events.get(block..)?.first_chunk()?, 0, BACKED_UP - 1);
        while late != 0 {
            let at = block + late.trailing_zeros() as usize;
            let last = input.get(..at)?.iter().rposition(|&byte| !is_decoded || byte != CONTINUED);
            events[at % BATCH] = last.map_or(TROUBLE, |_| events[at % BATCH] - BACKED_UP);
            last.inspect(|&last| events[last % BATCH] = SKIPPED + 1);
            late &= late - 1;
        }
    }
    Some(length)
}
