//! Making an attempt with any engine that reads forwards.

use core::cell::Cell;

use super::Owner;
use super::simulation::{Lazy, Simulation};
use super::table::{SearchTable, Stepper, Tables};
use super::tracked::{Shape, Tracked};
use crate::portable::attempt::{Anchored, Attempt, Input, Phase};
use crate::portable::image::has_bit;
use crate::portable::linear::FailedStates;
use crate::portable::table::DEAD;
use crate::portable::target::Fast;
use crate::questions::Memo;
use crate::simulation::lazy::{FORWARD_START, GAVE_UP, LazyDfa, LazyParts};
use crate::simulation::open::{OpenThreads, Run};
use crate::simulation::program::Program;

/// How far before the end of the input a horizon is tried.
const TRIAL: usize = 128;
/// Trying it for one state takes about as long as attempts on so many bytes do.
const BYTES_A_STATE: usize = 16;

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
    kept: Kept,
}

/// A matcher that asks questions keeps no threads, so its memo takes their room.
#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "that is what it is for")]
enum Kept {
    Nothing,
    Threads(OpenThreads),
    Memo(Memo),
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

    /// A place near the end of the input and after `least`, if every attempt that is under way there is
    /// settled by the end, whatever its state.
    #[inline]
    pub(in crate::search) fn horizon(
        self,
        shape: Shape,
        input: Input<'_>,
        least: usize,
    ) -> Option<usize> {
        let Self::Table(table, tables, tracked) = self else { return None };
        let (dfa, states) = (tracked_table(table, tables, tracked, shape), table.table.states);
        let mut at = input.complete.checked_sub(TRIAL)?;
        while table.table.classes.cuts(input.bytes, at) {
            at += 1;
        }
        let input = Input { bytes: input.bytes.get(..input.complete)?, ..input };
        let is_settled = |state: u32| Attempt::in_state(state, at).read(&dfa, input, &mut None);
        let pays = at.checked_sub(least)? / BYTES_A_STATE >= states as usize;
        (pays && (1..states).all(is_settled)).then_some(at)
    }

    /// Reads on. A simulation may also move the attempt to a later place, as `OpenThreads::run` says.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn run(
        self,
        shape: Shape,
        input: Input<'_>,
        (attempt, failed): (&mut Attempt, &mut FailedStates),
        simulating: &mut Simulating,
    ) {
        match self {
            Self::Table(table, tables, tracked) => {
                attempt.run(&tracked_table(table, tables, tracked, shape), input, failed);
            }
            Self::Simulation(program, lazy) => {
                simulating.run((program, lazy), shape, input, attempt, failed);
            }
        }
    }
}

#[inline(always)]
fn tracked_table<'a>(
    table: &'a SearchTable,
    tables: Option<&'a Tables>,
    tracked: &'a [u8],
    shape: Shape,
) -> impl Anchored + 'a {
    let goes_on = move |state: u32| match tracked {
        [] => state > table.terminal,
        _ => has_bit(tracked, state),
    };
    let is_lost = move |state: u32| tables.is_some_and(|own| own.has_lost_start(state));
    Tracked { dfa: Stepper::<0>(table, tables), goes_on, is_lost, shape }
}

impl Simulating {
    pub(in crate::search) const NONE: Self = Self { owner: Owner::Nobody, kept: Kept::Nothing };

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn reset(&mut self) {
        (self.owner, self.kept) = (Owner::Nobody, Kept::Nothing);
    }

    /// The memo, which is made if there is none.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn memo(&mut self) -> Option<&mut Memo> {
        if !matches!(self.kept, Kept::Memo(_)) {
            self.kept = Kept::Memo(Memo::NONE);
        }
        if let Kept::Memo(memo) = &mut self.kept { Some(memo) } else { None }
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
            self.hand_to(Owner::Cache(Fast::new(dfa.cache.generation)), attempt, failed);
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
        if !matches!(self.kept, Kept::Threads(_)) {
            self.kept = Kept::Threads(OpenThreads::NONE);
        }
        let Kept::Threads(threads) = &mut self.kept else { return };
        threads.run(run, attempt, failed);
        if threads.is_empty() && failed.states().is_empty() {
            self.owner = Owner::Nobody;
        }
        if let Some(dfa) = lazy {
            dfa.cache.miss(attempt.at.max(attempt.end).saturating_sub(from));
        }
    }

    /// Forgets the states of any other owner. An overlong attempt cannot start again, and so ends.
    #[cfg_attr(optimised, inline(always))]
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
