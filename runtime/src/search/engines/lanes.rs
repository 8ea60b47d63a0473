//! Many matches close together, found as a lexer finds its tokens.
//!
//! The table is the forward automaton, made to go on after each match. A match is its one token,
//! and each restart ends some skipped text. A scan reads what the lanes are not sure of.
//!
//! A scan is slow wherever it asks. So with look-around the lanes also take a search on its own, and text without matches.

use regular_dfa_format::kernels::decode::{CONTINUED, UniformLeads};
use regular_dfa_format::kernels::restarts::{SKIPPED, UNSURE};
use regular_dfa_format::portable::classes::DECODER;
use regular_dfa_format::search::engines::lanes::{BACKED_UP, BACKS_UP, ENTRY_ROWS, MARKS_PLACES};

use super::outcome::{Goal, Memory, Outcome, Span, Stretch};
use crate::kernels::decode::decode;
use crate::kernels::restarts::{BATCH, Batch, Restarts, SHORT_BATCH, batch_length};
use crate::kernels::vector::outside;
use crate::portable::classes::Classes;
use crate::portable::image::{Image, read};
use crate::questions::Questions;
use crate::questions::answers::Answers;
use crate::scan::ScanTable;

/// The bytes that a scan reads before the lanes get a turn: where those have failed, and in a search on its
/// own, which may need no more.
const AFTER_UNSURE: usize = 16;
const AT_FIRST: usize = 64;
/// At the end of a haystack a batch has one lane. With fewer bytes than this, that is no faster than asking.
const SHORT_TAIL: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Lanes {
    restarts: Restarts,
    entry_rows: &'static [u8],
    /// Without them, each question is left to a scan.
    answers: Option<&'static Answers>,
    /// Whether every match is empty, and an event marks its place.
    marks_places: bool,
    looks_around: bool,
    /// Only a program that needs it links it.
    fill: Fill,
}

/// Writes the events from an offset on, and gives their number. The classes are the automaton's.
type Fill = fn(&Lanes, &Classes, &[u8], usize, &mut [u8; BATCH]) -> Option<usize>;

impl Lanes {
    #[inline]
    pub(super) const fn new(
        image: &Image<'_>,
        questions: Option<&'static Questions>,
    ) -> Option<Self> {
        let entry_rows @ [_, ..] = image.section(ENTRY_ROWS) else { return None };
        let answers = match questions {
            Some(questions) => questions.answers(),
            None => None,
        };
        Some(Self {
            restarts: Restarts::new(image),
            entry_rows,
            answers,
            marks_places: image.flag(MARKS_PLACES),
            looks_around: questions.is_some() || image.flag(MARKS_PLACES),
            fill: match image.flag(BACKS_UP) {
                _ if answers.is_some() => fill_answered,
                true => fill::<true>,
                false => fill::<false>,
            },
        })
    }

    /// Whether a batch is worth its while in a stretch.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn can_take(
        &self,
        haystack: &[u8],
        Stretch { from, until }: Stretch,
        goal: Goal,
    ) -> bool {
        let is_tail = (self.answers.is_some() || self.marks_places) && until >= haystack.len();
        (goal == Goal::Next || self.looks_around)
            && from + if is_tail { SHORT_TAIL } else { SHORT_BATCH } <= until.min(haystack.len())
    }

    /// The first match in a stretch. `by_scan` searches where the lanes are not sure.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn find(
        &self,
        dfa: &ScanTable,
        haystack: &[u8],
        Stretch { from: mut at, until }: Stretch,
        goal: Goal,
        memory: &mut Memory,
        mut by_scan: impl FnMut(Stretch, &mut Memory) -> Outcome,
    ) -> Outcome {
        let mut is_first = goal != Goal::Next;
        while at <= until {
            let (from, mut last) = (at, until);
            if core::mem::take(&mut is_first) {
                last = at + AT_FIRST;
            } else if self.can_take(haystack, Stretch { from, until }, goal)
                && let Some(batch) = memory.ahead.make_batch()
            {
                match self.next(&dfa.table.classes, haystack, &mut at, batch) {
                    Some(span) if goal != Goal::Earliest => return Outcome::of(Some(span)),
                    Some(span) => (at, last) = (span.start, span.start),
                    // Only a forged table has no event at the end.
                    None if at > haystack.len() => return Outcome::NO_MATCH,
                    None if at > from => continue,
                    None => last = at + AFTER_UNSURE,
                }
            }
            let outcome = by_scan(Stretch { from: at, until: last }, memory);
            let Some(next) = outcome.next() else { return outcome };
            at = next;
        }
        Outcome::restart(at)
    }

    /// The next match in a batch. Without one, this moves `at` to where the lanes are no longer sure.
    #[cfg_attr(optimised, inline(always))]
    fn next(
        &self,
        classes: &Classes,
        haystack: &[u8],
        at: &mut usize,
        batch: &mut Batch,
    ) -> Option<Span> {
        let from = *at;
        let fill = |events: &mut [u8; BATCH]| match classes.cuts(haystack, from) {
            true => None,
            false => (self.fill)(self, classes, haystack, from, events),
        };
        if self.marks_places {
            return batch.next_place(at, fill).map(|place| Span { start: place, end: place });
        }
        let (_, range) = batch.resume(from, fill).then(|| batch.next(at))??;
        Some(Span { start: range.start, end: range.end })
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
        input: &[u8],
        is_decoded: bool,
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
                events[at % BATCH] = last.map_or(UNSURE, |_| events[at % BATCH] - BACKED_UP);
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
    lanes.read::<BACKS_UP>(row, input, is_decoded, events)
}

/// For a table that reads the codes of its answers.
#[inline]
fn fill_answered(
    lanes: &Lanes,
    classes: &Classes,
    haystack: &[u8],
    at: usize,
    events: &mut [u8; BATCH],
) -> Option<usize> {
    let (row, codes) = (lanes.entry(classes, haystack, at)?.0, &mut [0; BATCH]);
    let codes = lanes.answers?.codes(haystack, at, codes, events)?;
    lanes.read::<true>(row, codes, true, events)
}
