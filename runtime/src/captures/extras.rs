//! What only some patterns need for their groups: a simulation, and the questions of their look-arounds.

use regular_dfa_format::captures::REGISTERS;
use regular_dfa_format::portable::table::CELL_WIDTH;

use super::CaptureProgram;
use crate::portable::image::Image;
use crate::questions::room::Room;
use crate::questions::{Memo, Oracle, Questions};
use crate::simulation::groups::TwoPass;

/// It stands apart from a program, so that it is in a binary only where it is used.
pub struct Extras {
    /// What stands in for a table which is too large.
    pub(super) simulation: Option<TwoPass>,
    /// With the way to fill slots that asks them.
    pub(super) questions: Option<(&'static Questions, Fill)>,
}

type Fill = fn(&CaptureProgram, &Oracle<'_>, (&[u8], usize, usize), &mut [usize]) -> bool;

impl Extras {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        Self { simulation: TwoPass::new(image), questions: None }
    }

    /// The same, with the questions of that image.
    #[inline]
    pub const fn asking(self, image: &Image<'_>, questions: &'static Questions) -> Self {
        let fill: Fill = match (image.number(REGISTERS), image.number(CELL_WIDTH)) {
            _ if self.simulation.is_some() => simulate,
            (..=16, 1) => step::<16>,
            _ => step::<256>,
        };
        Self {
            questions: if questions.is_empty() { None } else { Some((questions, fill)) },
            ..self
        }
    }

    /// Itself, if it has anything.
    #[inline]
    pub(super) const fn if_any(&'static self) -> Option<&'static Self> {
        if self.simulation.is_some() || self.questions.is_some() { Some(self) } else { None }
    }
}

impl CaptureProgram {
    /// [`Self::fill`] for one of the matches of a haystack, which keep what they learn of it in `room`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill_in_series(
        &self,
        span: (&[u8], usize, usize),
        slots: &mut [usize],
        room: &mut Room,
    ) -> bool {
        match self.extras.and_then(|extras| extras.questions) {
            Some(asking) => self.fill_asking(asking, span, slots, room),
            None => self.fill(span.0, span.1, span.2, slots),
        }
    }

    /// Apart, so that only a pattern with questions takes the stack for a memo.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn fill_asking(
        &self,
        (questions, fill): (&Questions, Fill),
        span: (&[u8], usize, usize),
        slots: &mut [usize],
        room: &mut Room,
    ) -> bool {
        room.share(false, questions.has_endless, |_, memo| {
            fill(self, &Oracle::new(questions, span.0, memo), span, slots)
        })
    }

    /// As [`Self::fill_in_series`], for a match in the buffer of a stream, whose search may have a memo.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill_in_stream(
        &self,
        span: (&[u8], usize, usize),
        slots: &mut [usize],
        memo: Option<&mut Memo>,
    ) -> bool {
        match self.extras.and_then(|extras| extras.questions).zip(memo) {
            Some(((questions, fill), memo)) => {
                memo.forget_guesses(questions, span.0.len());
                fill(self, &Oracle::new(questions, span.0, Some(memo)), span, slots)
            }
            None => self.fill(span.0, span.1, span.2, slots),
        }
    }
}

/// The `fill` of a program with questions.
#[inline]
pub(super) fn fill_alone(
    program: &CaptureProgram,
    haystack: &[u8],
    start: usize,
    end: usize,
    slots: &mut [usize],
) -> bool {
    program.fill_in_series((haystack, start, end), slots, &mut Room::Empty)
}

fn step<const N: usize>(
    program: &CaptureProgram,
    oracle: &Oracle<'_>,
    (haystack, start, end): (&[u8], usize, usize),
    slots: &mut [usize],
) -> bool {
    program.run::<N>((haystack, oracle), start, end, slots)
}

#[inline]
fn simulate(
    program: &CaptureProgram,
    oracle: &Oracle<'_>,
    span: (&[u8], usize, usize),
    slots: &mut [usize],
) -> bool {
    program.simulation().is_some_and(|own| own.fill_asking(span, oracle, slots))
}
