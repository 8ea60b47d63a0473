//! Searching an input that may go on.
//!
//! Up to a `horizon`, that is the ordinary search with all its prefilters. After it a stream makes attempts, at the places
//! that the filters and a `landmark` leave.

mod horizon;
mod landmark;
mod program;

use super::engines::{Span, Stretch};
use super::program::{SearchProgram, Strategy};
use super::series::Series;
use super::strategies::tries::Tries;
use super::strategies::unanchored::Unanchored;
use crate::portable::target::Fast;
use crate::portable::utf8::splits_character;
use crate::scan::Input;
pub(crate) use horizon::Horizon;
pub(crate) use program::Forward;
pub use program::{StreamAutomata, StreamProgram};

/// With fewer bytes than this before the horizon, the ordinary search takes longer to start than it saves.
const SHORTEST_STRETCH: usize = 16;

/// What a stream knows of the text ahead, on a target with vectors.
#[derive(Clone, Copy)]
pub(crate) struct Finder {
    /// The next match.
    pub(crate) found: Option<Span>,
    /// The ordinary search, while that is under way.
    series: Fast<Option<(Series, Horizon)>>,
    /// No horizon lies before this offset.
    checked: usize,
    /// The filters have nothing more to say before this offset.
    past_hit: usize,
    /// No landmark starts before this offset.
    clear: usize,
}

impl Finder {
    pub(crate) const NEW: Self =
        Self { found: None, series: Fast::new(None), checked: 0, past_hit: 0, clear: 0 };

    /// It writes far less than assigning [`Self::NEW`] would.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn reset(&mut self) {
        (self.found, self.checked, self.past_hit, self.clear) = (None, 0, 0, 0);
        if let Some(series) = self.series.get_mut() {
            *series = None;
        }
    }

    /// The next match, if it takes no attempt.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn take(&mut self, search: &SearchProgram, bytes: &[u8]) -> Option<Span> {
        if self.found.is_some() {
            return self.found.take();
        }
        let under_way = self.series.get_mut()?;
        let (series, horizon) = under_way.as_mut()?;
        // With a forged table, a match can end before it starts.
        let next = search
            .next(bytes.get(..horizon.needed)?, series)
            .filter(|span| span.start < horizon.offset && span.start <= span.end);
        if next.is_none() {
            *under_way = None;
        }
        next
    }

    /// Starts the ordinary search at `at`, if there is a horizon far enough from there. Gives that, where attempts go on.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn start(
        &mut self,
        program: &StreamProgram,
        input: Input<'_>,
        at: usize,
        by_trial: impl FnOnce(usize) -> Option<usize>,
    ) -> Option<usize> {
        let (bounds, series) = (program.bounds.get()?, self.series.get_mut()?);
        let (length, least) = (input.bytes.len(), self.checked.max(at + SHORTEST_STRETCH));
        // That search takes the first byte that it has for the first of the input, and its lanes take the rest of a
        // character for stray bytes.
        let context = if program.needs_context { input.floor + program.bytes_behind() } else { 0 };
        if input.floor > 0 && at < context || program.is_text && splits_character(input.bytes, at) {
            return None;
        }
        let horizon = match input.goes_on {
            false => Horizon { offset: length + 1, needed: length },
            true if least + 1 >= length => return None,
            true => {
                self.checked = length - 1;
                bounds.horizon(input.bytes, least, program.is_text).or_else(|| {
                    let offset =
                        by_trial(least).or_else(|| bounds.by_scarce_bytes(input.bytes, least))?;
                    Some(Horizon { offset, needed: length })
                })?
            }
        };
        *series = Some((Series::at(at), horizon));
        Some(horizon.offset)
    }

    /// The first places from `at` on at which a match may start, however the bytes go on.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn skip(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        bytes: &[u8],
        mut at: usize,
    ) -> Stretch {
        loop {
            if at >= self.past_hit
                && let Strategy::Tries(Tries { prefilter, .. })
                | Strategy::Unanchored(Unanchored { prefilter, .. }) = &search.strategy
                && let Some(candidate) = prefilter.next_in_part(bytes, at)
            {
                (at, self.past_hit) = (candidate.first, candidate.hit + 1);
            }
            let later = program.landmark.get().copied().flatten().and_then(|landmark| {
                landmark.skip(
                    bytes,
                    at..self.past_hit.max(at + 1),
                    &mut self.clear,
                    program.is_text,
                )
            });
            match later {
                Some(later) if later > at => at = later,
                _ if at < self.past_hit => return Stretch { from: at, until: self.past_hit - 1 },
                _ => return Stretch { from: at, until: usize::MAX },
            }
        }
    }
}
