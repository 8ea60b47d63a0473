//! Lexing a batch of input at once. A search with many matches runs as a lexer too.
//!
//! A lexer that stops at each token mispredicts about a branch a token. This one runs an automaton
//! that restarts by itself, over four lanes, and writes an *event* for every byte. Vectors turn
//! the events into bit masks, and tokens are read off those.
//!
//! An event is true if the lane was in the right state. Lanes after the first guess theirs, and
//! are corrected up to the first token that both runs start. After an unsure event nothing is known until
//! the plain table ends a token where the batch starts one.

use core::ops::Range;

use regular_dfa_format::kernels::restarts::{RESTART_COLUMNS, RESTARTS, SKIPPED, UNSURE};

use super::vector::{Narrow, outside};
use crate::portable::image::Image;

const LANES: usize = 4;
const LONG_LANE: usize = 128;
const SHORT_LANE: usize = 16;
/// The bytes of a whole batch.
pub(crate) const BATCH: usize = LANES * LONG_LANE;
/// With fewer bytes left than this, a search takes longer to start a batch than that saves.
pub(crate) const SHORT_BATCH: usize = LANES * SHORT_LANE;

/// How many of so many bytes the lanes take.
#[inline(always)]
pub(crate) const fn batch_length(left: usize) -> usize {
    match left {
        BATCH.. => BATCH,
        SHORT_BATCH.. => SHORT_BATCH,
        _ => left,
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Restarts {
    columns: Option<&'static [u8; 256]>,
    cells: &'static [[u8; 4]],
}

/// The events of a piece of input, and how far they have been read.
#[derive(Clone, Copy)]
pub(crate) struct Batch {
    events: [u8; BATCH],
    base: usize,
    length: usize,
    /// The offset in the batch of the 64 events that the masks cover.
    word: usize,
    /// The events there: all of them, and the unread ones that are not `SKIPPED`.
    marks: u64,
    pending: u64,
    /// The last token start before those events, as an offset in the batch.
    carried: usize,
}

impl Restarts {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            columns: image.section(RESTART_COLUMNS).first_chunk(),
            cells: image.records(RESTARTS),
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_none()
    }

    /// The next row, and the event.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn cell(&self, row: usize, column: u8) -> Option<(usize, u8)> {
        let cell = u32::from_le_bytes(*self.cells.get(row + usize::from(column))?);
        Some(((cell >> 16) as usize, cell as u8))
    }

    /// The next row and the event, on a byte.
    #[cfg_attr(optimised, inline(always))]
    fn step(&self, columns: &[u8; 256], row: usize, byte: u8) -> Option<(usize, u8)> {
        self.cell(row, columns[usize::from(byte)])
    }

    /// Fills `events` from the start of `input`, which is read from `row`, and returns how many there
    /// are. No event above `LAST` starts a token.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill<const LAST: u8>(
        &self,
        row: usize,
        input: &[u8],
        events: &mut [u8; BATCH],
    ) -> Option<usize> {
        self.lanes::<LONG_LANE, LAST>(row, input, events)
            .or_else(|| self.lanes::<SHORT_LANE, LAST>(row, input, events))
            .or_else(|| self.tail(row, input, events))
    }

    /// For the last 63 bytes or fewer. The end of the input is an event too.
    #[cfg_attr(optimised, inline(always))]
    fn tail(&self, mut row: usize, input: &[u8], events: &mut [u8; BATCH]) -> Option<usize> {
        let columns = self.columns?;
        let events: &mut [u8; 64] = events.first_chunk_mut()?;
        *events = [0; 64];
        let mut last = 0;
        for (&byte, event) in input.iter().zip(&mut *events) {
            // One lane waits for each load, so only the load of the row may depend on the last.
            let column = self.cells.get(usize::from(columns[usize::from(byte)])..)?;
            let cell = column.get(row)?;
            (*event, last) = (cell[0], cell[1]);
            row = usize::from(u16::from_le_bytes([cell[2], cell[3]]));
        }
        *events.get_mut(input.len())? = last;
        Some(events.len())
    }

    #[cfg_attr(optimised, inline(always))]
    fn lanes<const LENGTH: usize, const LAST: u8>(
        &self,
        row: usize,
        input: &[u8],
        events: &mut [u8; BATCH],
    ) -> Option<usize> {
        let columns = self.columns?;
        let lanes: &[[u8; LENGTH]; LANES] = input.as_chunks().0.first_chunk()?;
        let events: &mut [[u8; LENGTH]; LANES] = events.as_chunks_mut().0.first_chunk_mut()?;
        let mut rows = [row; LANES];
        // A guess reads at least one whole character, which is the context of the next.
        for offset in LENGTH - (LENGTH / 8).max(4)..LENGTH {
            for (row, before) in rows[1..].iter_mut().zip(lanes) {
                *row = self.step(columns, *row, before[offset])?.0;
            }
        }
        let guesses = rows;
        for offset in 0..LENGTH {
            for lane in 0..LANES {
                (rows[lane], events[lane][offset]) =
                    self.step(columns, rows[lane], lanes[lane][offset])?;
            }
        }
        'lanes: for lane in 1..LANES {
            let mut row = rows[lane - 1];
            if row == guesses[lane] {
                continue;
            }
            for (&byte, slot) in lanes[lane].iter().zip(&mut events[lane]) {
                let event;
                (row, event) = self.step(columns, row, byte)?;
                let guessed = core::mem::replace(slot, event);
                if guessed.min(event) >= SKIPPED && guessed.max(event) <= LAST {
                    continue 'lanes;
                }
            }
            rows[lane] = row;
        }
        Some(LANES * LENGTH)
    }
}

impl Batch {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn new() -> Self {
        Self {
            events: [0; BATCH],
            base: 0,
            length: 0,
            word: BATCH,
            marks: 0,
            pending: 0,
            carried: 0,
        }
    }

    /// The next token that the batch is sure of, as a variant and its range.
    ///
    /// `None` moves `at` to the start of the token that it is not sure of. After that, the batch
    /// gives nothing until [`Self::resume`].
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn next(&mut self, at: &mut usize) -> Option<(u16, Range<usize>)> {
        while self.pending == 0 {
            if self.word >= self.length {
                return None;
            }
            self.carried = self.start_before(u64::MAX);
            self.load(self.word + 64);
            if self.word >= self.length {
                *at = self.base + self.carried;
            }
        }
        let end = self.word + self.pending.trailing_zeros() as usize;
        let start = self.base + self.start_before(!self.pending & (self.pending - 1));
        self.pending &= self.pending - 1;
        let Some(variant) = self.events[end % BATCH].checked_sub(SKIPPED + 1) else {
            (*at, self.word, self.pending) = (start, BATCH, 0);
            return None;
        };
        Some((u16::from(variant), start..self.base + end))
    }

    /// For events that mark places, and end no tokens: the first mark from `at` on. Without one, this moves `at` to
    /// an unsure one or to the end of the events. If there are none at `at`, `fill` writes those from there on.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn next_place(
        &mut self,
        at: &mut usize,
        fill: impl FnOnce(&mut [u8; BATCH]) -> Option<usize>,
    ) -> Option<usize> {
        if at.wrapping_sub(self.base) >= self.length {
            (self.length, self.base) = (fill(&mut self.events)?, *at);
        }
        while let (marks, known @ 1..) = self.places(*at)? {
            if marks != 0 {
                return Some(*at + marks.trailing_zeros() as usize);
            }
            *at += known;
        }
        None
    }

    /// A bit for each of the next such marks, and how many places from `at` on those bits stand for.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn places(&self, at: usize) -> Option<(u64, usize)> {
        let offset = at.checked_sub(self.base)?;
        let (events, shift) =
            (self.events.get(offset / 64 * 64..self.length)?.first_chunk()?, offset % 64);
        // The places past these 64 events count as unsure.
        let unsure = !(outside(events, UNSURE, UNSURE) >> shift);
        let before_unsure = !unsure & unsure.wrapping_sub(1);
        Some(((outside(events, 0, 0) >> shift) & before_unsure, unsure.trailing_zeros() as usize))
    }

    /// Gives nothing more until [`Self::resume`].
    #[inline(always)]
    pub(crate) fn pause(&mut self) {
        (self.word, self.pending) = (BATCH, 0);
    }

    /// The last event among the bits of `before`, or else the one carried into this word.
    #[cfg_attr(optimised, inline(always))]
    fn start_before(&self, before: u64) -> usize {
        let marks = self.marks & before;
        core::hint::select_unpredictable(
            marks == 0,
            self.carried,
            self.word + (marks | 1).ilog2() as usize,
        )
    }

    #[cfg_attr(optimised, inline(always))]
    fn load(&mut self, word: usize) {
        (self.word, self.marks, self.pending) = (word, 0, 0);
        let Some(events) = self.events.get(word..self.length).and_then(<[u8]>::first_chunk::<64>)
        else {
            return;
        };
        for (index, part) in events.as_chunks().0.iter().enumerate() {
            let other_than = |event: u8| {
                u64::from(Narrow::load(part).outside(event, event).top_bits()) << (16 * index)
            };
            self.marks |= other_than(0);
            self.pending |= other_than(SKIPPED);
        }
        self.pending &= self.marks;
    }

    /// Carries on from a token start. Returns whether the batch now has tokens to give. If it needs new
    /// events, `fill` writes those from `at` on.
    #[inline]
    pub(crate) fn resume(
        &mut self,
        at: usize,
        fill: impl FnOnce(&mut [u8; BATCH]) -> Option<usize>,
    ) -> bool {
        let mut offset = at.wrapping_sub(self.base);
        // A new batch starts with the token that the last one ended in, unless that is most of it.
        let events = self.events.get(offset..self.length).unwrap_or_default();
        if events.is_empty()
            || offset > self.length / 4 && events[1..].iter().all(|&event| event == 0)
        {
            let Some(length) = fill(&mut self.events) else { return false };
            (self.base, self.length, self.word, offset) = (at, length, BATCH, 0);
            if self.events[0] == UNSURE {
                return false;
            }
        } else if events[0] < SKIPPED {
            return false;
        }
        self.load(offset / 64 * 64);
        self.marks &= u64::MAX << (offset % 64);
        self.pending &= u64::MAX << (offset % 64) << 1;
        self.carried = offset;
        true
    }
}
