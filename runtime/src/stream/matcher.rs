//! What finds the items of a stream: a terminator, a type, a lexer or a regex.

use core::cell::Cell;

use super::rivals::{Origin, Rivals, Stepped, Trust};
use super::tracked::{Tracked, Tracks};
use crate::lexer::program::LexerProgram;
use crate::portable::image::has_bit;
use crate::portable::table::{DEAD, Table};
use crate::questions::{Oracle, Questions};
use crate::scan::{Asks, Automaton, Input, Stepper};
use crate::search::partial::Forward;
use crate::simulation::closure::{Closure, Reached};
use crate::simulation::program::Program;

/// The most states that ask which one step of a rival follows.
const MOST_GUESSES: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Matcher<'a> {
    /// Tells it from other readers.
    pub(super) identity: u32,
    pub(super) engine: Forward<'a>,
    pub(super) questions: Option<&'a Questions>,
    /// Whether its table accepts one symbol late.
    pub(super) is_late: bool,
    /// Whether it reads only whole characters.
    pub(super) decodes: bool,
    /// Whether an item depends on the character before it.
    pub(super) needs_context: bool,
    /// Whether it can read any distance past a match, or without finding one.
    pub(super) backs_up: bool,
    /// Whether the groups of a match can depend on the next symbol, where its end does not.
    pub(super) groups_look_ahead: bool,
    /// Whether a failed attempt takes all that it has read.
    pub(super) failures_consume: bool,
    pub(super) may_match_empty: bool,
}

impl<'a> Matcher<'a> {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn of_lexer(program: &'a LexerProgram) -> Self {
        Self {
            identity: program.dfa.identity(),
            engine: Forward::Table { dfa: &program.dfa, tracked: &[], lost: &[] },
            questions: program.questions,
            is_late: program.dfa.has_context,
            decodes: program.text,
            needs_context: program.dfa.has_context,
            backs_up: program.backs_up,
            groups_look_ahead: false,
            failures_consume: program.long_errors,
            may_match_empty: false,
        }
    }

    /// How many symbols before an item it may read.
    #[inline(always)]
    pub(super) fn reach_behind(&self) -> usize {
        self.questions.map_or(self.needs_context.into(), |questions| questions.reach_behind.max(1))
    }

    /// Its table, if it has one.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn table<'o, A: Asks>(
        &self,
        oracle: &'o A,
        may_restart: bool,
    ) -> Option<impl Tracks + use<'a, 'o, A>>
    where
        'a: 'o,
    {
        let Forward::Table { dfa, tracked, lost } = self.engine else { return None };
        Some(Tracked {
            dfa: Stepper {
                is_late: self.is_late,
                is_unanchored: !tracked.is_empty(),
                ..dfa.stepper::<0, _>(oracle)
            },
            goes_on: move |state: u32| {
                if tracked.is_empty() { state > dfa.terminal } else { has_bit(tracked, state) }
            },
            is_lost: move |state: u32| lost.get(state as usize) == Some(&1),
            may_restart,
        })
    }

    /// Takes a rival of a table over the symbol at `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn step_table(
        &self,
        Place { input, at, oracle, .. }: Place<'_>,
        origin: Origin,
        rivals: &mut Rivals,
    ) -> Stepped {
        let mut stepped = Stepped { has_matched: false, has_guessed: false };
        let (Forward::Table { dfa, .. }, Some(tracked)) =
            (self.engine, self.table(&(), matches!(origin, Origin::Fresh)))
        else {
            return stepped;
        };
        let (table, class) = (&dfa.table, dfa.table.classes.after(input.bytes, at).0);
        let first = match origin {
            Origin::State(state) => state,
            Origin::Fresh => tracked.enter(|| table.classes.before(input.bytes, at).0),
            Origin::Any => 1,
        };
        for state in first..if matches!(origin, Origin::Any) {
            table.states
        } else {
            first.saturating_add(1)
        } {
            let mut next = table.next(table.width, state, class);
            if let Some(oracle) = oracle {
                next = Some(oracle.settle(table, next, at))
                    .filter(|_| !oracle.is_unsure())
                    .unwrap_or(next);
            }
            stepped.has_guessed |= next >= table.states;
            stepped.has_matched = tracked.accepts(if self.is_late { next } else { state });
            let mut push = |next: u32| {
                // A match that is not late shows only in its state.
                if tracked.is_under_way(next) || !self.is_late && tracked.accepts(next) {
                    rivals.push(next);
                }
            };
            match self.questions {
                Some(_) if !each_answer(table, next, &mut { MOST_GUESSES }, &mut push) => {
                    rivals.leave_out()
                }
                Some(_) => {}
                None => push(next),
            }
        }
        stepped
    }
}

/// Where rivals take a step, and what may answer their questions.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub(super) input: Input<'a>,
    pub(super) at: usize,
    pub(super) trust: Trust,
    pub(super) oracle: Option<&'a Oracle<'a>>,
}

/// Shows each state that one which may ask can lead to, and tells whether there was enough `fuel` for all.
fn each_answer(table: &Table, state: u32, fuel: &mut usize, show: &mut dyn FnMut(u32)) -> bool {
    let Some([_, no, yes]) = table.question(state) else {
        show(if state < table.states { state } else { DEAD });
        return true;
    };
    *fuel = fuel.saturating_sub(1);
    *fuel > 0 && each_answer(table, no, fuel, show) && each_answer(table, yes, fuel, show)
}

/// Takes a rival of a simulation, which is a thread, over the symbol at a place.
#[inline]
pub(super) fn step_threads(
    program: &Program,
    closure: &mut Closure<'_>,
    place: Place<'_>,
    origin: Origin,
    rivals: &mut Rivals,
) -> Stepped {
    let (Place { input, at, trust, oracle }, mut has_matched) = (place, false);
    let guesses = &Guesses { oracle, has_guessed: Cell::new(false) };
    closure.move_to(program.classes.after(input.bytes, at).0, program.sides(input.bytes, at));
    let mut follow = |thread: u32| {
        closure.follow(thread, guesses, at, |reached| {
            match reached {
                Reached::Symbol { next, .. } => rivals.push(next),
                Reached::Match => has_matched = trust != Trust::Uncertain && !guesses.is_unsure(),
            }
            has_matched
        });
    };
    match origin {
        Origin::State(thread) => follow(thread),
        Origin::Fresh => follow(program.entry),
        Origin::Any => program.each_thread(follow),
    }
    Stepped { has_matched, has_guessed: guesses.is_unsure() }
}

/// Lets a thread pass each question that has no sure answer.
struct Guesses<'a> {
    oracle: Option<&'a Oracle<'a>>,
    has_guessed: Cell<bool>,
}

impl Asks for Guesses<'_> {
    fn holds(&self, question: u32, at: usize) -> bool {
        let answer = self
            .oracle
            .and_then(|oracle| Some(oracle.holds(question, at)).filter(|_| !oracle.is_unsure()));
        self.has_guessed.set(self.has_guessed.get() || answer.is_none());
        answer != Some(false)
    }

    fn is_unsure(&self) -> bool {
        self.has_guessed.get()
    }
}
