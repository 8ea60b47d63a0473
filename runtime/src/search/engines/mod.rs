//! What reads a haystack for a strategy. An engine knows nothing of strategies or prefilters.
//!
//! Its automata report a match one symbol late: a state accepts when a match ended just before the
//! symbol that led to it. That symbol is the context which `$` and `\b` need.
//!
//! The forward automaton is unanchored, and still finds both ends of most matches in one pass. A
//! state *restarts* if all threads that are older than the last symbol have died, and the scan
//! keeps the last such place. Only a match whose start is *lost*, as it belongs to a thread that
//! began later than that, needs the backward scan.

pub(super) mod asking;
mod forward;
pub mod lanes;
pub mod look_around_lanes;
mod scan;
pub mod shuffle;
mod simulation;
pub mod table;
mod tracked;

use crate::portable::image::Image;
use crate::portable::linear::{Allowance, FailedStates};
use crate::portable::target::Fast;
pub(super) use forward::{Forward, Simulating};
pub(super) use simulation::Simulation;
pub(super) use table::Tables;
pub(super) use tracked::Shape;

/// The start and end of a match.
pub(super) type Span = (usize, usize);

/// What the caller wants to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// The end of any match. The start of the span means nothing.
    Earliest,
    /// The leftmost match.
    Leftmost,
    /// The same, as one of a series.
    Next,
}

/// A search, and what an engine keeps for the next in the same haystack.
#[derive(Clone, Copy)]
pub(super) struct Job {
    pub(super) goal: Goal,
    allowance: Allowance,
    failed: Option<FailedStates>,
    owner: Owner,
}

/// In a simulation, whose failed states a job has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Nobody,
    PikeVm,
    /// The lazy DFA, in this generation of its cache.
    Cache(Fast<u32>),
}

impl Job {
    #[cfg_attr(optimised, inline(always))]
    pub(super) const fn new(goal: Goal) -> Self {
        Self { goal, allowance: Allowance::FIRST, failed: None, owner: Owner::Nobody }
    }

    /// For one try of an anchored table. None can read far past its match, so a series needs no care.
    #[inline(always)]
    fn of_a_try(goal: Goal) -> Self {
        Self::new(if goal == Goal::Earliest { goal } else { Goal::Leftmost })
    }

    /// Forgets the failed states of any other owner.
    #[cfg_attr(optimised, inline(always))]
    fn hand_to(&mut self, owner: Owner) {
        if self.owner != owner {
            (self.owner, self.failed) = (owner, None);
        }
    }

    /// Drops what scans have learnt of the haystack.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn forget(&mut self) {
        (self.owner, self.failed) = (Owner::Nobody, None);
    }

    /// Whether a scan has read far past its match, over text that is still to come.
    #[inline(always)]
    pub(super) const fn has_overshot(&self) -> bool {
        self.failed.is_some()
    }
}

/// A match, or an offset before which none starts. An enum would not be returned in registers.
#[derive(Clone, Copy)]
pub(super) struct Outcome(usize, usize);

impl Outcome {
    pub(super) const NO_MATCH: Self = Self::restart(usize::MAX);

    #[inline(always)]
    pub(super) const fn restart(at: usize) -> Self {
        Self(at, usize::MAX)
    }

    #[inline(always)]
    pub(super) fn of(span: Option<Span>) -> Self {
        span.map_or(Self::NO_MATCH, |(start, end)| Self(start, end))
    }

    #[inline(always)]
    pub(super) fn span(self) -> Option<Span> {
        (self.1 != usize::MAX).then_some((self.0, self.1))
    }

    /// Without a match, where to search on.
    #[inline(always)]
    pub(super) fn next(self) -> Option<usize> {
        (self.0 != usize::MAX).then_some(self.0)
    }
}

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
pub(super) enum Engine {
    Tables(Tables),
    Simulation(Simulation),
}

impl Engine {
    #[inline]
    pub(super) const fn new(image: &Image<'_>) -> Self {
        match Simulation::new(image) {
            Some(simulation) => Self::Simulation(simulation),
            None => Self::Tables(Tables::new(image)),
        }
    }

    /// For attempts, with the `tracked` states of a table.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn forward<'a>(&'a self, tracked: &'a [u8]) -> Forward<'a> {
        match self {
            Self::Tables(tables) => Forward::of_tables(tables, tracked),
            Self::Simulation(simulation) => Forward::of_simulation(simulation),
        }
    }

    /// Searches from `from`, up to a match or to the first restart after `until`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn search(
        &self,
        haystack: &[u8],
        from: usize,
        until: usize,
        job: &mut Job,
    ) -> Outcome {
        match self {
            Self::Tables(tables) => tables.search(haystack, from, until, job),
            Self::Simulation(simulation) => {
                (simulation.search)(simulation, haystack, from, until, job)
            }
        }
    }
}
