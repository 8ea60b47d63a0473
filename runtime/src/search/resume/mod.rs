//! Searching an input that may go on.
//!
//! Up to a `horizon`, that is the ordinary search with all its prefilters. The few bytes after it get an
//! attempt at each place that the filters leave, and the first that is open waits for more. A small target
//! only makes attempts.

mod asking;
pub mod horizon;
pub mod inside;
pub mod program;

use super::engines::{Forward, Simulating, Span};
use super::program::SearchProgram;
use super::series::Series;
use crate::portable::attempt::{Attempt, Input, Phase};
use crate::portable::linear::FailedStates;
use crate::portable::target::Fast;
use crate::portable::utf8::{splits_character, symbol_end};
use crate::questions::Memo;
use horizon::Horizon;
use inside::Inside;
pub use program::{StreamEngine, StreamProgram};

/// With fewer bytes than this before the horizon, the ordinary search takes longer to start than it saves.
const SHORTEST_STRETCH: usize = 16;
/// Where the prefilter skips fewer bytes than this, the engine reads so many before it is asked again.
const STRIDE: usize = 32;

/// What comes next in an input.
pub(crate) enum Found {
    Match(usize, usize),
    /// An attempt whose first bytes were released has ended at this offset.
    Overlong(usize),
    /// Up to this offset it cannot be told whether a match starts, as the bytes before those are gone.
    Undecided(usize),
    /// No match starts before this offset, and the rest needs more input.
    NoneBefore(usize),
}

/// What a search keeps from one call to the next, beside its attempt.
#[derive(Clone, Copy)]
pub(crate) struct Finder {
    /// The next match.
    found: Option<Span>,
    /// The ordinary search, while that is under way. The attempt then waits at the horizon.
    stretch: Fast<Option<(Series, Horizon)>>,
    /// No horizon lies before this offset.
    checked: usize,
    /// Up to this offset, the searcher's engine has found nothing more to skip.
    scanned: usize,
    inside: Fast<Inside>,
    simulating: Simulating,
}

impl Finder {
    pub(crate) const NONE: Self = Self {
        found: None,
        stretch: Fast::new(None),
        checked: 0,
        scanned: 0,
        inside: Fast::new(Inside::NONE),
        simulating: Simulating::NONE,
    };

    /// For another search. It writes far less than assigning [`Self::NONE`] would.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn reset(&mut self) {
        (self.found, self.checked, self.scanned) = (None, 0, 0);
        self.inside = Fast::new(Inside::NONE);
        self.end_stretch();
        self.simulating.reset();
    }

    #[cfg_attr(optimised, inline(always))]
    fn end_stretch(&mut self) {
        if let Some(stretch) = self.stretch.get_mut() {
            *stretch = None;
        }
    }

    /// That of the attempts of a regex or a lexer, until the next [`Self::reset`].
    #[inline(always)]
    pub(crate) fn memo(&mut self) -> Option<&mut Memo> {
        self.simulating.memo()
    }

    /// The next match, if it takes no attempt.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn take_found(&mut self, search: &SearchProgram, bytes: &[u8]) -> Option<Span> {
        if self.found.is_some() {
            return self.found.take();
        }
        let (series, horizon) = self.stretch.get_mut()?.as_mut()?;
        let next = search.next(bytes.get(..horizon.needed)?, series);
        // With a forged table, a match can end before it starts.
        let next = next.filter(|span| span.0 < horizon.offset && span.0 <= span.1);
        if next.is_none() {
            self.end_stretch();
        }
        next
    }

    /// Has a match come again.
    #[inline(always)]
    pub(crate) fn put_back(&mut self, start: usize, end: usize) {
        self.found = Some((start, end));
    }

    /// Follows the input, of which so many bytes have been dropped from the front. What was found
    /// after `start` is found again.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn move_back(&mut self, by: usize, attempt: &mut Attempt, start: usize) {
        self.checked = self.checked.saturating_sub(by);
        self.scanned = self.scanned.saturating_sub(by);
        if let Some(inside) = self.inside.get_mut() {
            inside.move_back(by);
        }
        if self.found.is_some() || matches!(self.stretch.get(), Some(Some(_))) {
            self.reset();
            *attempt = Attempt::at(start);
        }
    }

    /// As `Attempt::release`.
    #[inline(always)]
    pub(crate) fn release(&mut self, attempt: &mut Attempt, length: usize) -> usize {
        let end = attempt.release(length);
        if !attempt.is_overlong {
            self.simulating.reset();
        }
        end
    }

    /// Searches on. All before `start` has been given out.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn next(
        &mut self,
        (search, program): (&SearchProgram, &StreamProgram),
        input: Input<'_>,
        start: usize,
        (attempt, failed): (&mut Attempt, &mut FailedStates),
    ) -> Found {
        let is_inside = |at: usize| program.is_text && splits_character(input.bytes, at);
        loop {
            if let Some((start, end)) = self.take_found(search, input.bytes) {
                return Found::Match(start, end);
            }
            if attempt.phase == Phase::Fresh {
                let at = attempt.start.max(start);
                if at > input.complete || at > 0 && program.is_anchored {
                    *attempt = Attempt::at(at.max(input.complete));
                    return Found::NoneBefore(input.complete);
                }
                if let Some(horizon) = self.start_stretch((search, program), input, at) {
                    *attempt = Attempt::at(horizon);
                    continue;
                }
                let at = self.skip((search, program), input, at);
                if is_inside(at) {
                    self.found = search.matches_inside_characters().then_some((at, at));
                    *attempt = Attempt::at(at + 1);
                    continue;
                }
                *attempt = Attempt::at(at);
                if at == input.complete && search.min_length > 0 {
                    return Found::NoneBefore(at);
                }
            }
            match (engine(search, program), program.asking) {
                (Some(engine), None) => {
                    engine.run(program.shape, input, (attempt, failed), &mut self.simulating)
                }
                (Some(engine), Some(own)) => {
                    if (own.run)(own, engine, program.shape, input, (attempt, failed, self.memo()))
                    {
                        failed.restart(0);
                        return give_up(attempt, input, start);
                    }
                }
                (None, _) => return Found::NoneBefore(attempt.start),
            }
            let Attempt { start, end, .. } = *attempt;
            match attempt.phase {
                Phase::Fresh => {}
                Phase::Open => return Found::NoneBefore(start),
                Phase::Settled if attempt.is_overlong => {
                    *attempt = Attempt::at(attempt.overlong_end());
                    return Found::Overlong(attempt.start);
                }
                // The PikeVM has come to that place by itself.
                Phase::Settled if end == start && is_inside(start) => *attempt = Attempt::at(start),
                Phase::Settled => {
                    self.found = attempt.has_match().then_some((start, end));
                    *attempt = Attempt::at(end.max(start + 1));
                }
            }
        }
    }

    /// An offset from `at` on, before which no match starts however the input goes on. That saves attempts,
    /// each of which takes as long as an engine does for some ten bytes.
    #[cfg_attr(optimised, inline(always))]
    fn skip(
        &mut self,
        (search, program): (&SearchProgram, &StreamProgram),
        input: Input<'_>,
        mut at: usize,
    ) -> usize {
        let bytes = input.complete_bytes();
        let Some(inside) = self.inside.get_mut().filter(|_| !program.is_anchored) else {
            return at;
        };
        let landmark = program.landmark.get().copied().flatten();
        loop {
            at = inside.skip(search, landmark, bytes, at, program.is_text);
            let from = at;
            at = program.skip_to_first_byte(bytes, search.skip_to_candidate(bytes, at));
            if at < self.scanned || at + 2 * STRIDE > bytes.len() || at > from + STRIDE {
                break;
            }
            match search.restart_after(bytes, at, at + STRIDE) {
                Ok(restart) => at = restart,
                Err(reached) => {
                    self.scanned = reached;
                    break;
                }
            }
        }
        at
    }

    /// Starts the ordinary search if the horizon is far enough from `at`, and gives that.
    #[cfg_attr(optimised, inline(always))]
    fn start_stretch(
        &mut self,
        (search, program): (&SearchProgram, &StreamProgram),
        input: Input<'_>,
        at: usize,
    ) -> Option<usize> {
        let (bounds, stretch) = (program.bounds.get()?, self.stretch.get_mut()?);
        let (length, least) = (input.complete, self.checked.max(at + SHORTEST_STRETCH));
        // The ordinary search takes the first byte that it has for the first of the input, and its lanes take the
        // rest of a character for stray bytes.
        let is_cut = program.is_text && splits_character(input.bytes, at);
        if is_cut
            || input.has_earlier && program.questions().is_some_and(|own| at < own.bytes_behind())
        {
            return None;
        }
        let horizon = match input.is_closed {
            true => Horizon { offset: length + 1, needed: length },
            false if least + 1 >= length => return None,
            false => {
                self.checked = length - 1;
                bounds.horizon(input, least, program.is_text).or_else(|| {
                    let engine = engine(search, program).filter(|_| program.asking.is_none())?;
                    let by_trial = engine.horizon(program.shape, input, least);
                    let offset = by_trial.or_else(|| bounds.by_scarce_bytes(input, least))?;
                    Some(Horizon { offset, needed: length })
                })?
            }
        };
        stretch.insert((Series::new(), horizon)).0.at = at;
        Some(horizon.offset)
    }
}

/// Goes past the first symbol of an attempt that can never be settled. All before `given` has been given out.
#[cold]
#[inline]
fn give_up(attempt: &mut Attempt, input: Input<'_>, given: usize) -> Found {
    let start = attempt.start;
    if given < start || start == input.complete && !input.is_closed {
        *attempt = Attempt::at(start);
        return Found::NoneBefore(start);
    }
    *attempt = Attempt::at(symbol_end(input.bytes, start, input.is_text));
    Found::Undecided(attempt.start.min(input.complete))
}

/// `None` for a pattern that is too large for any engine that reads forwards. Nothing is then settled
/// past the horizon.
#[cfg_attr(optimised, inline(always))]
fn engine<'a>(search: &'a SearchProgram, program: &'a StreamProgram) -> Option<Forward<'a>> {
    match program.engine {
        Some(own) => Some(own.forward()),
        None => search.forward(program.tracked).filter(|_| program.shares_engine),
    }
}
