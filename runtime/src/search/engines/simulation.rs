//! The engine for a pattern without small tables: the lazy DFA, and the PikeVM where that gives up.

use super::scan::{self, Level, Scanned};
use super::{Goal, Job, Outcome, Owner};
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::linear::FailedStates;
use crate::portable::table::{Automaton, DEAD};
use crate::portable::target::Fast;
use crate::simulation::lazy::{
    ACCEPTS, BACKWARD_START, FORWARD_START, GAVE_UP, LazyDfa, LazyParts, RESTARTS,
};
use crate::simulation::pikevm::{PikeVm, pikevm};
use crate::simulation::program::Program;

type StartOf = fn(&Simulation, &[u8], usize, usize, bool) -> Option<Option<usize>>;

#[derive(Clone, Copy)]
pub(in crate::search) struct Simulation {
    pub(in crate::search) program: Program,
    pub(super) lazy: Option<LazyParts>,
    pikevm: PikeVm,
    /// Only a program that simulates links these two.
    pub(in crate::search) start_of: StartOf,
    pub(in crate::search) search: fn(&Self, &[u8], usize, usize, &mut Job) -> Outcome,
}

impl Simulation {
    /// `None` if the image has no program.
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Option<Self> {
        let Some(program) = Program::new(image) else { return None };
        let lazy = LazyParts::new(image, &program);
        Some(Self {
            program,
            lazy,
            pikevm: pikevm(&program),
            start_of: Self::start_of,
            search: Self::search,
        })
    }

    /// As `SearchTable::start_of`, if the lazy DFA can tell.
    #[inline]
    fn start_of(
        &self,
        haystack: &[u8],
        floor: usize,
        end: usize,
        earliest: bool,
    ) -> Option<Option<usize>> {
        let dfa = Lazy(LazyDfa::new(&self.program, &self.lazy)?, BACKWARD_START);
        let (state, start, _) = scan::backward(&dfa, haystack, floor, end, earliest);
        (state != GAVE_UP && dfa.0.cache.has_lasted()).then_some((state != DEAD).then_some(start))
    }

    /// As `Engine::search`.
    #[inline]
    fn search(&self, haystack: &[u8], mut from: usize, until: usize, job: &mut Job) -> Outcome {
        loop {
            let lazy = LazyDfa::new(&self.program, &self.lazy);
            if let Some(dfa) = lazy.filter(|_| job.owner != Owner::PikeVm) {
                job.hand_to(Owner::Cache(Fast::new(dfa.cache.generation)));
                match self.search_lazily(dfa, haystack, from, until, job) {
                    _ if !dfa.cache.has_lasted() => {}
                    Ok(outcome) => return outcome,
                    Err(restart) => from = restart,
                }
            }
            job.hand_to(Owner::PikeVm);
            let failed = job.failed.get_or_insert(FailedStates::NONE);
            let found =
                (self.pikevm)(&self.program, haystack, from, job.goal == Goal::Earliest, failed);
            if failed.states().is_empty() {
                job.forget();
            }
            if let Some(dfa) = lazy {
                dfa.cache.miss(found.map_or_else(|next| next, |span| span.1).saturating_sub(from));
            }
            match found {
                Ok(span) => return Outcome::of(Some(span)),
                Err(next) if next > haystack.len() => return Outcome::NO_MATCH,
                Err(next) if next > until => return Outcome::restart(next),
                Err(next) => from = next,
            }
        }
    }

    /// If it gives up, it tells where it last restarted.
    #[cfg_attr(optimised, inline(always))]
    fn search_lazily(
        &self,
        dfa: LazyDfa<'_>,
        haystack: &[u8],
        from: usize,
        until: usize,
        job: &mut Job,
    ) -> Result<Outcome, usize> {
        let scan = scan::forward(&Lazy(dfa, FORWARD_START), haystack, from, until, job);
        let start = match scan.accepted {
            DEAD if scan.start > until => return Ok(Outcome::restart(scan.start)),
            DEAD => return Ok(Outcome::NO_MATCH),
            GAVE_UP => None,
            state if job.goal != Goal::Earliest && dfa.has_lost_start(state) => {
                self.start_of(haystack, scan.start, scan.end, false).flatten()
            }
            _ => Some(scan.start),
        };
        Ok(Outcome::of(Some((start.ok_or(scan.start)?, scan.end))))
    }
}

/// With the start state of its direction.
pub(super) struct Lazy<'a>(pub(super) LazyDfa<'a>, pub(super) u32);

impl Automaton for Lazy<'_> {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        self.0.classes()
    }

    #[inline(always)]
    fn next(&self, state: u32, class: u8) -> u32 {
        self.0.next(state, class)
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        self.0.accepts(state)
    }
}

impl Scanned for Lazy<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, context: impl FnOnce() -> u8) -> u32 {
        self.0.enter(self.1, context())
    }

    #[cfg_attr(optimised, inline(always))]
    fn known(&self, state: u32, class: u8) -> Option<u32> {
        self.0.known(state, class)
    }

    #[inline(always)]
    fn test(&self, level: Level) -> u32 {
        [0, ACCEPTS, ACCEPTS | RESTARTS][level as usize]
    }

    #[inline(always)]
    fn passes(&self, state: u32, flags: u32) -> bool {
        state & flags != 0
    }

    #[inline(always)]
    fn restarts(&self, state: u32) -> bool {
        state & RESTARTS != 0
    }
}
