//! The engines for a pattern with questions: its tables, or else the PikeVM.

use super::scan::{self, Level, Scanned};
use super::table::{SearchTable, Stepper, Tables};
use super::tracked::{Shape, Tracked};
use super::{Goal, Job, Outcome, Simulation};
use crate::portable::attempt::{Attempt, Input};
use crate::portable::linear::FailedStates;
use crate::portable::table::{DEAD, Table};
use crate::portable::target::VECTOR;
use crate::questions::asking::Asking;
use crate::questions::{Asks, Oracle};
use crate::simulation::pikevm::AskingVm;

/// As `Engine::search`.
#[cfg_attr(optimised, inline(always))]
pub(in crate::search) fn by_tables<const WIDTH: u8>(
    tables: &Tables,
    (haystack, oracle): (&[u8], &Oracle<'_>),
    (from, until): (usize, usize),
    job: &mut Job,
) -> Outcome {
    let forward = Asking {
        dfa: &Stepper::<WIDTH>(&tables.forward, Some(tables)),
        table: &tables.forward.table,
        oracle,
    };
    let scan = scan::forward(&forward, haystack, from, until, job);
    tables.outcome(&scan, until, job, || {
        let backward = Asking {
            dfa: &Stepper::<0>(&tables.backward, None),
            table: &tables.backward.table,
            oracle,
        };
        let (state, start, _) = scan::backward(&backward, haystack, scan.start, scan.end, false);
        (state != DEAD).then_some(start)
    })
}

/// The same with an anchored table, on which no try can read far and fail.
#[inline]
pub(in crate::search) fn by_tries(
    tables: &Tables,
    text: (&[u8], &Oracle<'_>),
    (from, until): (usize, usize),
    goal: Goal,
) -> Outcome {
    let job = &mut Job::of_a_try(goal);
    let try_at = |at| by_tables::<0>(tables, text, (at, usize::MAX), job).span();
    let is_hopeless = |at: usize| VECTOR && dies_at_once(&tables.forward, text, at);
    match (from..=until.min(text.0.len())).filter(|&at| !is_hopeless(at)).find_map(try_at) {
        None if until < text.0.len() => Outcome::restart(until + 1),
        found => Outcome::of(found),
    }
}

/// Whether a try fails on steps that are one load each. Most do, and to start a scan takes longer.
#[cfg_attr(optimised, inline(always))]
fn dies_at_once(own: &SearchTable, (haystack, oracle): (&[u8], &Oracle<'_>), at: usize) -> bool {
    let (table, classes) = (&own.table, own.table.classes.quick());
    let mut state = own.enter(table.width, || table.classes.before(haystack, at).0);
    for &byte in haystack.get(at..).unwrap_or_default() {
        match oracle.cell(table, table.width, state, classes[usize::from(byte)]) {
            Some(next) if next > table.accepting => state = next,
            next => return next == Some(DEAD),
        }
    }
    false
}

/// As `Engine::search`, for a pattern without small tables.
#[inline]
pub(in crate::search) fn by_pikevm(
    (simulation, pikevm): (&Simulation, AskingVm),
    text: (&[u8], &Oracle<'_>),
    (mut from, until): (usize, usize),
    job: &mut Job,
) -> Outcome {
    loop {
        let failed = job.failed.get_or_insert(FailedStates::NONE);
        match pikevm(&simulation.program, text, from, job.goal == Goal::Earliest, failed) {
            Ok(span) => return Outcome::of(Some(span)),
            Err(next) if next > text.0.len() => return Outcome::NO_MATCH,
            Err(next) if next > until => return Outcome::restart(next),
            Err(next) => from = next,
        }
    }
}

/// As `Attempt::run`, with a table that tries one place.
#[cfg_attr(optimised, inline(always))]
pub(in crate::search) fn run_attempt(
    (own, shape): (&SearchTable, Shape),
    (input, oracle): (Input<'_>, &Oracle<'_>),
    attempt: &mut Attempt,
    failed: &mut FailedStates,
) {
    let dfa = Asking { dfa: &Stepper::<0>(own, None), table: &own.table, oracle };
    let (goes_on, is_lost) = (|state: u32| state > own.terminal, |_| false);
    attempt.run(&Tracked { dfa, goes_on, is_lost, shape }, input, failed);
}

impl<const WIDTH: u8> Scanned for Asking<'_, Stepper<'_, WIDTH>> {
    const STRETCH: usize = Stepper::<WIDTH>::STRETCH;

    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, context: impl FnOnce() -> u8) -> u32 {
        self.dfa.enter(context)
    }

    #[cfg_attr(optimised, inline(always))]
    fn known(&self, state: u32, class: u8) -> Option<u32> {
        let table @ &Table { width, .. } = self.table;
        self.oracle.cell(table, if WIDTH == 0 { width } else { WIDTH }, state, class)
    }

    #[inline(always)]
    fn test(&self, level: Level) -> u32 {
        self.dfa.test(level)
    }

    #[inline(always)]
    fn passes(&self, state: u32, test: u32) -> bool {
        self.dfa.passes(state, test)
    }

    #[inline(always)]
    fn restarts(&self, state: u32) -> bool {
        self.dfa.restarts(state)
    }

    #[cfg_attr(optimised, inline(always))]
    fn skip(&self, state: u32, haystack: &[u8], at: usize) -> usize {
        self.dfa.skip(state, haystack, at)
    }
}
