//! The lanes for a pattern with look-around, in turns with its engine.
//!
//! That engine is slow wherever it asks. So the lanes also take a search on its own, and text without matches. The
//! engine reads only what they are not sure of.

use regular_dfa_format::search::engines::look_around_lanes::MARKS_PLACES;

use super::lanes::Lanes;
use super::{Goal, Job, Outcome, Span};
use crate::kernels::restarts::{BATCH, SHORT_BATCH};
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::questions::answers::Answers;
use crate::questions::room::Room;

/// The bytes that the engine reads before the lanes get a turn: where those have failed, and in a search on its
/// own, which may need no more.
const AFTER_TROUBLE: usize = 16;
const AT_FIRST: usize = 64;
/// At the end of a haystack a batch has one lane. With fewer bytes than this, that is no faster than asking.
const SHORT_TAIL: usize = 16;

#[derive(Clone, Copy)]
pub(in crate::search) struct LookAroundLanes {
    lanes: Lanes,
    /// Without them, each question is trouble.
    answers: Option<Answers>,
    marks_places: bool,
}

impl LookAroundLanes {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Option<Self> {
        let Some(lanes) = Lanes::new(image) else { return None };
        Some(Self { lanes, answers: Answers::new(image), marks_places: image.flag(MARKS_PLACES) })
    }

    /// Whether there is enough text from one offset to another for a batch.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn can_take(
        &self,
        haystack: &[u8],
        (from, until): (usize, usize),
    ) -> bool {
        let is_tail = (self.answers.is_some() || self.marks_places) && until >= haystack.len();
        from + if is_tail { SHORT_TAIL } else { SHORT_BATCH } <= until.min(haystack.len())
    }

    /// As `Engine::search`, which `by_engine` is. Without the room for a batch, that does all.
    #[inline]
    pub(in crate::search) fn search(
        &self,
        (classes, haystack): (&Classes, &[u8]),
        (mut at, until): (usize, usize),
        (job, mut room): (&mut Job, Option<&mut Room>),
        mut by_engine: impl FnMut((usize, usize), &mut Job) -> Outcome,
    ) -> Outcome {
        let mut is_first = job.goal != Goal::Next;
        while at <= until {
            let (from, mut last) = (at, until);
            if let Some(room) = room.as_deref_mut()
                && self.can_take(haystack, (at, until))
                && !job.has_overshot()
            {
                if core::mem::take(&mut is_first) {
                    last = at + AT_FIRST;
                } else {
                    match self.next((classes, haystack), &mut at, room) {
                        Some(span) if job.goal != Goal::Earliest => return Outcome::of(Some(span)),
                        Some((start, _)) => (at, last) = (start, start),
                        // Only a forged table has no event at the end.
                        None if at > haystack.len() => return Outcome::NO_MATCH,
                        None if at > from => continue,
                        None => last = at + AFTER_TROUBLE,
                    }
                }
            }
            let outcome = by_engine((at, last), job);
            let (None, Some(next)) = (outcome.span(), outcome.next()) else { return outcome };
            at = next;
        }
        Outcome::restart(at)
    }

    /// The next match in a batch. Without one, this moves `at` to where the lanes are no longer sure.
    #[inline]
    fn next(
        &self,
        (classes, haystack): (&Classes, &[u8]),
        at: &mut usize,
        room: &mut Room,
    ) -> Option<Span> {
        let (batch, from) = (room.make_batch()?, *at);
        let fill = |events: &mut [u8; BATCH]| match &self.answers {
            _ if classes.cuts(haystack, from) => None,
            Some(answers) => self.lanes.fill_answered((classes, answers), haystack, from, events),
            None => (self.lanes.fill)(&self.lanes, classes, haystack, from, events),
        };
        if self.marks_places {
            return batch.next_place(at, fill).map(|place| (place, place));
        }
        batch.resume(from, fill).then(|| batch.next(at))?.map(|(_, range)| (range.start, range.end))
    }
}
