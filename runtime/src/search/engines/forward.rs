//! Making an attempt with any engine that reads forwards.

use core::cell::Cell;

use super::Owner;
use super::simulation::{Lazy, Simulation};
use super::table::{SearchTable, Stepper, Tables};
use super::tracked::{Shape, Tracked};
use crate::portable::attempt::{Attempt, Input, Phase};
use crate::portable::image::has_bit;
use crate::portable::linear::FailedStates;
use crate::portable::table::DEAD;
use crate::simulation::lazy::{FORWARD_START, GAVE_UP, LazyDfa, LazyParts};
use crate::simulation::open::{OpenThreads, Run};
use crate::simulation::program::Program;

#[derive(Clone, Copy)]
pub(in crate::search) enum Forward<'a> {
    /// If the tables are unanchored, with a bit for each state whose tracked threads go on.
    Table(&'a SearchTable, Option<&'a Tables>, &'a [u8]),
    Simulation(&'a Program, &'a Option<LazyParts>),
}

/// What a simulation keeps beside an attempt.
#[derive(Clone, Copy)]
pub(in crate::search) struct Simulating {
    /// Whose states the attempt and the failed ones are.
    owner: Owner,
    threads: OpenThreads,
}

impl<'a> Forward<'a> {
    #[inline(always)]
    pub(in crate::search) fn of_tables(tables: &'a Tables, tracked: &'a [u8]) -> Self {
        Self::Table(&tables.forward, Some(tables), tracked)
    }

    #[inline(always)]
    pub(in crate::search) fn of_simulation(simulation: &'a Simulation) -> Self {
        Self::Simulation(&simulation.program, &simulation.lazy)
    }

    /// Reads on. A simulation may also move the attempt to a later place, as `OpenThreads::run` says.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::search) fn run(
        self,
        shape: Shape,
        input: Input<'_>,
        (attempt, failed): (&mut Attempt, &mut FailedStates),
        simulating: &mut Simulating,
    ) {
        match self {
            Self::Table(table, tables, tracked) => {
                let goes_on = |state: u32| match tracked {
                    [] => state > table.terminal,
                    _ => has_bit(tracked, state),
                };
                let is_lost = |state: u32| tables.is_some_and(|own| own.has_lost_start(state));
                let dfa = Tracked { dfa: Stepper::<0>(table, tables), goes_on, is_lost, shape };
                attempt.run(&dfa, input, failed);
            }
            Self::Simulation(program, lazy) => {
                simulating.run((program, lazy), shape, input, attempt, failed);
            }
        }
    }
}

impl Simulating {
    pub(in crate::search) const NONE: Self =
        Self { owner: Owner::Nobody, threads: OpenThreads::NONE };

    #[inline(always)]
    pub(in crate::search) fn reset(&mut self) {
        self.owner = Owner::Nobody;
        self.threads.clear();
    }

    /// The lazy DFA runs, unless it gives up or the PikeVM has threads under way.
    #[inline]
    fn run(
        &mut self,
        (program, lazy): (&Program, &Option<LazyParts>),
        shape: Shape,
        input: Input<'_>,
        attempt: &mut Attempt,
        failed: &mut FailedStates,
    ) {
        let lazy = LazyDfa::new(program, lazy);
        if let Some(dfa) = lazy.filter(|_| self.owner != Owner::PikeVm) {
            self.hand_to(Owner::Cache(dfa.cache.generation), attempt, failed);
            let has_given_up = Cell::new(false);
            let goes_on = |state: u32| {
                has_given_up.set(has_given_up.get() || state == GAVE_UP);
                state != DEAD && state != GAVE_UP && dfa.has_tracked_threads(state)
            };
            let is_lost = |state: u32| state == GAVE_UP || dfa.has_lost_start(state);
            attempt.run(
                &Tracked { dfa: Lazy(dfa, FORWARD_START), goes_on, is_lost, shape },
                input,
                failed,
            );
            if !has_given_up.get() && dfa.cache.has_lasted() {
                return;
            }
        }
        self.hand_to(Owner::PikeVm, attempt, failed);
        let from = attempt.at;
        let run = Run { program, input, groups_look_ahead: shape.groups_look_ahead };
        self.threads.run(run, attempt, failed);
        if self.threads.is_empty() && failed.states().is_empty() {
            self.owner = Owner::Nobody;
        }
        if let Some(dfa) = lazy {
            dfa.cache.miss(attempt.at.max(attempt.end).saturating_sub(from));
        }
    }

    /// Forgets the states of any other owner. An overlong attempt cannot start again, and so ends.
    #[inline(always)]
    fn hand_to(&mut self, owner: Owner, attempt: &mut Attempt, failed: &mut FailedStates) {
        if core::mem::replace(&mut self.owner, owner) != owner {
            let is_overlong = attempt.is_overlong;
            *attempt = Attempt::at(attempt.start);
            if is_overlong {
                (attempt.phase, attempt.is_overlong) = (Phase::Settled, true);
            }
            failed.restart(0);
        }
    }
}
