//! The engine whose DFAs are tables.

use regular_dfa_format::portable::table::{START, TERMINAL};
use regular_dfa_format::search::engines::table::{
    BACKWARD, CONTEXT, FIRST_RESTART, LOST_STARTS, RESTARTS,
};

use super::scan::{self, Level, Scan, Scanned};
use super::{Goal, Job, Outcome, Span};
use crate::kernels::runs::Runs;
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::table::{Automaton, DEAD, Table};
use crate::portable::target::{Fast, VECTOR};

/// The table of a DFA that searches in either direction.
#[derive(Clone, Copy)]
pub(crate) struct SearchTable {
    pub(crate) table: Table,
    pub(crate) terminal: u32,
    start: u32,
    context: bool,
}

impl SearchTable {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            table: Table::new(image),
            terminal: image.number(TERMINAL),
            start: image.number(START),
            context: image.flag(CONTEXT),
        }
    }

    /// The first state, beside a symbol of the class that `context` gives.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn enter(&self, width: u8, context: impl FnOnce() -> u8) -> u32 {
        if self.context { self.table.next(width, self.start, context()) } else { self.start }
    }

    /// Of an automaton without looks: whether it dies from `at` on, within so many symbols and before it accepts.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn dies_within(&self, symbols: usize, haystack: &[u8], mut at: usize) -> bool {
        let mut state = self.start;
        for _ in 0..symbols {
            let (class, length) = self.table.classes.after(haystack, at);
            (state, at) = (self.table.next(self.table.width, state, class), at + length);
            if state <= self.table.accepting {
                break;
            }
        }
        state == DEAD
    }

    /// Of a backward automaton: the first start, not before `floor`, of a match that ends at `end`; or
    /// with `earliest`, any. And whether the automaton died before it came to `floor`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn start_of(
        &self,
        haystack: &[u8],
        floor: usize,
        end: usize,
        earliest: bool,
    ) -> (Option<usize>, bool) {
        let (state, start, is_done) = match self.table.width {
            1 if VECTOR => {
                scan::backward(&Stepper::<1>(self, None), haystack, floor, end, earliest)
            }
            _ => scan::backward(&Stepper::<0>(self, None), haystack, floor, end, earliest),
        };
        ((state != DEAD).then_some(start), is_done)
    }
}

type Search = fn(&Tables, &[u8], usize, usize, &mut Job) -> Outcome;

#[derive(Clone, Copy)]
pub(in crate::search) struct Tables {
    pub(super) forward: SearchTable,
    first_restart: u32,
    restarts: u32,
    last_restart: u32,
    lost: &'static [u8],
    pub(super) backward: SearchTable,
    runs: Fast<Runs>,
    /// Chosen during const evaluation, so that a program links only the loop that it runs.
    search: Fast<Search>,
}

impl Tables {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        let forward = SearchTable::new(image);
        Self {
            first_restart: image.number(FIRST_RESTART),
            restarts: image.number(RESTARTS),
            last_restart: image
                .number(FIRST_RESTART)
                .wrapping_add(image.number(RESTARTS))
                .wrapping_sub(1),
            lost: image.section(LOST_STARTS),
            backward: SearchTable::new(&image.part(BACKWARD)),
            runs: Fast::new(Runs::new(image)),
            search: Fast::new(match forward.table.width {
                1 => Self::search_by::<1>,
                2 => Self::search_by::<2>,
                _ => Self::search_by::<4>,
            }),
            forward,
        }
    }

    #[inline(always)]
    pub(in crate::search) fn classes(&self) -> &Classes {
        &self.forward.table.classes
    }

    /// The bytes of a cell of the forward automaton.
    #[inline(always)]
    pub(in crate::search) const fn width(&self) -> u8 {
        self.forward.table.width
    }

    /// Whether the match of an accepting state is not from the last restart.
    #[inline(always)]
    pub(super) fn has_lost_start(&self, state: u32) -> bool {
        self.lost.get(state as usize) == Some(&1)
    }

    /// As `Engine::search`.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn search(
        &self,
        haystack: &[u8],
        from: usize,
        until: usize,
        job: &mut Job,
    ) -> Outcome {
        match self.search.get() {
            Some(search) => search(self, haystack, from, until, job),
            None => self.search_by::<0>(haystack, from, until, job),
        }
    }

    /// Of an anchored automaton: the match that starts at `at`. Firmware needs less code for that.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn try_at(&self, haystack: &[u8], at: usize, goal: Goal) -> Option<Span> {
        let job = &mut Job::of_a_try(goal);
        if VECTOR {
            return self.search(haystack, at, usize::MAX, job).span();
        }
        let scan = scan::forward(&Stepper::<0>(&self.forward, None), haystack, at, usize::MAX, job);
        (scan.accepted != DEAD).then_some((scan.start, scan.end))
    }

    #[cfg_attr(optimised, inline(always))]
    fn search_by<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        from: usize,
        until: usize,
        job: &mut Job,
    ) -> Outcome {
        let scan =
            scan::forward(&Stepper::<WIDTH>(&self.forward, Some(self)), haystack, from, until, job);
        self.outcome(&scan, until, job, || {
            self.backward.start_of(haystack, scan.start, scan.end, false).0
        })
    }

    /// What a forward scan comes to. `read_back` finds a start that it has lost.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn outcome(
        &self,
        scan: &Scan,
        until: usize,
        job: &Job,
        read_back: impl FnOnce() -> Option<usize>,
    ) -> Outcome {
        if scan.accepted == DEAD {
            return if scan.start > until {
                Outcome::restart(scan.start)
            } else {
                Outcome::NO_MATCH
            };
        }
        if job.goal != Goal::Earliest && self.has_lost_start(scan.accepted) {
            return Outcome::of(Some((read_back().unwrap_or(scan.end), scan.end)));
        }
        Outcome::of(Some((scan.start, scan.end)))
    }
}

/// A table whose cells have `WIDTH` bytes, unless that is 0; and if it reads forwards, its engine.
pub(super) struct Stepper<'a, const WIDTH: u8>(
    pub(super) &'a SearchTable,
    pub(super) Option<&'a Tables>,
);

impl<const WIDTH: u8> Stepper<'_, WIDTH> {
    #[inline(always)]
    fn width(&self) -> u8 {
        if WIDTH == 0 { self.0.table.width } else { WIDTH }
    }
}

impl<const WIDTH: u8> Automaton for Stepper<'_, WIDTH> {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        &self.0.table.classes
    }

    #[cfg_attr(optimised, inline(always))]
    fn next(&self, state: u32, class: u8) -> u32 {
        self.0.table.next(self.width(), state, class)
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        self.0.table.accepts(state)
    }
}

impl<const WIDTH: u8> Scanned for Stepper<'_, WIDTH> {
    const STRETCH: usize = 12;

    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, context: impl FnOnce() -> u8) -> u32 {
        self.0.enter(self.width(), context)
    }

    #[inline(always)]
    fn known(&self, state: u32, class: u8) -> Option<u32> {
        self.0.table.cell(self.width(), state, class)
    }

    #[inline(always)]
    fn test(&self, level: Level) -> u32 {
        match (level, self.1) {
            (Level::Final, _) => self.0.terminal,
            (Level::Restarting, Some(own)) => own.last_restart,
            _ => self.0.table.accepting,
        }
    }

    #[inline(always)]
    fn passes(&self, state: u32, last: u32) -> bool {
        state <= last
    }

    #[inline(always)]
    fn is(&self, state: u32, level: Level) -> bool {
        state <= self.test(level)
    }

    #[inline(always)]
    fn restarts(&self, state: u32) -> bool {
        self.1.is_some_and(|own| state.wrapping_sub(own.first_restart) < own.restarts)
    }

    /// The last byte of a run is left to the scan, which so notes where it ends.
    #[cfg_attr(optimised, inline(always))]
    fn skip(&self, state: u32, haystack: &[u8], at: usize) -> usize {
        let runs = self.1.and_then(|own| own.runs.get());
        runs.map_or(at, |runs| at.max(runs.skip(state, haystack, at) - 1))
    }
}
