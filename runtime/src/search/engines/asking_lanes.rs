//! The lanes for a pattern with questions.
//!
//! Its tables are slow wherever they ask. So the lanes also take a search on its own, and text without matches. The
//! tables read only what the lanes are not sure of.

use super::asking::by_tables;
use super::lanes::Lanes;
use super::table::Tables;
use super::{Goal, Job, Outcome, Span};
use crate::kernels::restarts::SHORT_BATCH;
use crate::portable::image::Image;
use crate::questions::Oracle;
use crate::questions::answers::Answers;
use crate::questions::room::Room;

/// The bytes that the tables read before the lanes get a turn: where those have failed, and in a search on its
/// own, which may need no more.
const AFTER_TROUBLE: usize = 16;
const AT_FIRST: usize = 64;

#[derive(Clone, Copy)]
pub(in crate::search) struct AskingLanes {
    lanes: Lanes,
    /// Without them, each question is trouble.
    answers: Option<Answers>,
}

impl AskingLanes {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Option<Self> {
        let Some(lanes) = Lanes::new(image) else { return None };
        Some(Self { lanes, answers: Answers::new(image) })
    }

    /// The next match in a batch. Without one, this moves `at` to where the lanes are no longer sure.
    #[inline]
    fn next(
        &self,
        tables: &Tables,
        haystack: &[u8],
        at: &mut usize,
        room: &mut Room,
    ) -> Option<Span> {
        let (batch, classes, from) = (room.make_batch()?, tables.classes(), *at);
        let has_events = batch.resume(from, |events| match &self.answers {
            Some(answers) => self.lanes.fill_answered((classes, answers), haystack, from, events),
            None => (self.lanes.fill)(&self.lanes, classes, haystack, from, events),
        });
        has_events.then(|| batch.next(at))?.map(|(_, range)| (range.start, range.end))
    }
}

/// As `Engine::search`. The room is for the batch.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(in crate::search) fn by_lanes<const WIDTH: u8>(
    (tables, mut lanes): (&Tables, Option<(&AskingLanes, &mut Room)>),
    text: (&[u8], &Oracle<'_>),
    (mut at, until): (usize, usize),
    job: &mut Job,
) -> Outcome {
    let mut is_first = job.goal != Goal::Next;
    while at <= until {
        let (from, mut last) = (at, until);
        if let Some((own, room)) = &mut lanes
            && at + SHORT_BATCH <= until.min(text.0.len())
            && !job.has_overshot()
        {
            last = at + if is_first { AT_FIRST } else { AFTER_TROUBLE };
            match (!core::mem::take(&mut is_first)).then(|| own.next(tables, text.0, &mut at, room))
            {
                Some(Some(span)) if job.goal != Goal::Earliest => return Outcome::of(Some(span)),
                Some(Some((start, _))) => (at, last) = (start, start),
                _ if at > from => continue,
                _ => {}
            }
        }
        let outcome = by_tables::<WIDTH>(tables, text, (at, last), job);
        let (None, Some(next)) = (outcome.span(), outcome.next()) else { return outcome };
        at = next;
    }
    Outcome::restart(at)
}
