//! What only some patterns need for their groups: a simulation, and the questions of their look-arounds.

use regular_dfa_format::captures::REGISTERS;
use regular_dfa_format::portable::table::CELL_WIDTH;

use super::CaptureProgram;
use crate::portable::haystack::Matched;
use crate::portable::image::Image;
use crate::questions::{Oracle, Questions};
use crate::scan::{BatchOrMemo, Input, SharedMemo};
use crate::simulation::groups::TwoPass;

/// It stands apart from a program, so that it is in a binary only where it is used.
pub struct Extras {
    /// What stands in for a table which is too large.
    pub(super) simulation: Option<TwoPass>,
    pub(super) questions: Option<&'static Questions>,
    /// The way to fill slots that asks those.
    fill: Option<Fill>,
}

type Fill = fn(&CaptureProgram, &Oracle<'_>, Matched<'_>, &mut [usize]) -> bool;

impl Extras {
    /// Reads an image, which has these questions.
    #[inline]
    pub const fn new(image: &Image<'_>, questions: Option<&'static Questions>) -> Self {
        let simulation = TwoPass::new(image);
        let fill: Option<Fill> = match (image.number(REGISTERS), image.number(CELL_WIDTH)) {
            _ if questions.is_none() => None,
            _ if simulation.is_some() => Some(simulate),
            (..=16, 1) => Some(step::<16>),
            _ => Some(step::<256>),
        };
        Self { simulation, questions, fill }
    }

    /// Itself, if it has anything.
    #[inline]
    pub(super) const fn if_any(&'static self) -> Option<&'static Self> {
        if self.simulation.is_some() || self.questions.is_some() { Some(self) } else { None }
    }
}

impl CaptureProgram {
    #[inline(always)]
    pub(crate) fn questions(&self) -> Option<&'static Questions> {
        self.extras?.questions
    }

    /// Fills the slots of one of the matches of a haystack, which keep what they learn of it in `memory`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill_in_series(
        &self,
        span: Matched<'_>,
        slots: &mut [usize],
        memory: &mut BatchOrMemo,
    ) -> bool {
        match self.questions() {
            Some(questions) => self.fill_asking(questions, span, slots, memory),
            None => self.fill(span.haystack, span.start, span.end, slots),
        }
    }

    /// Apart, so that only a pattern with questions takes the stack for a memo.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    fn fill_asking(
        &self,
        questions: &Questions,
        span: Matched<'_>,
        slots: &mut [usize],
        memory: &mut BatchOrMemo,
    ) -> bool {
        memory.with_memo(questions.has_endless, |memo| self.fill_with_memo(span, slots, memo))
    }

    /// Fills the slots of a match, with a memo that has seen no other text.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fill_with_memo(
        &self,
        span: Matched<'_>,
        slots: &mut [usize],
        memo: Option<SharedMemo<'_>>,
    ) -> bool {
        match self.extras {
            Some(&Extras { questions: Some(questions), fill: Some(fill), .. }) => {
                fill(self, &Oracle::new(questions, Input::whole(span.haystack), memo), span, slots)
            }
            _ => self.fill(span.haystack, span.start, span.end, slots),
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
    program.fill_in_series(Matched { haystack, start, end }, slots, &mut BatchOrMemo::Neither)
}

fn step<const N: usize>(
    program: &CaptureProgram,
    oracle: &Oracle<'_>,
    span: Matched<'_>,
    slots: &mut [usize],
) -> bool {
    program.run::<N>(span, oracle, slots)
}

#[inline]
fn simulate(
    program: &CaptureProgram,
    oracle: &Oracle<'_>,
    span: Matched<'_>,
    slots: &mut [usize],
) -> bool {
    program.simulation().is_some_and(|simulation| simulation.fill_asking(span, oracle, slots))
}
