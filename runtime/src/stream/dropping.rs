//! Taking the `rivals` over bytes that a stream drops.

use core::cell::Cell;
use core::ops::Range;

use super::matcher::Matcher;
use super::rivals::{Origin, Rivals, Stepped, Trust};
use super::tracked::Tracks;
use crate::portable::classes::Classes;
use crate::portable::table::Table;
use crate::portable::utf8::{is_continuation, splits_character};
use crate::scan::{Asks, Automaton, Input};
use crate::search::partial::Forward;
use crate::simulation::closure::{Closure, Reached};
use crate::simulation::program::Program;
use crate::simulation::scratch::scratch;

/// The most states that ask which one step of a rival follows.
const MOST_GUESSES: usize = 64;

pub(super) struct Dropping<'a, A> {
    pub(super) matcher: Matcher<'a>,
    pub(super) input: Input<'a>,
    pub(super) oracle: &'a A,
    pub(super) range: Range<usize>,
}

impl<A: Asks> Dropping<'_, A> {
    /// Gives where it has stopped: at the end of the range or of a character that this cuts, or where the stream is in step.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn run(self, rivals: &mut Rivals) -> usize {
        match self.matcher.engine {
            Forward::Table { dfa, .. } => self.walk(
                &dfa.table.classes,
                rivals,
                #[inline(always)]
                |at, origin, trust, rivals| self.step_table(&dfa.table, at, origin, trust, rivals),
            ),
            Forward::Simulation(simulation) => self.by_threads(&simulation.program, rivals),
            Forward::None => {
                rivals.reset(true);
                self.input.bytes.len()
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn walk(
        &self,
        classes: &Classes,
        rivals: &mut Rivals,
        mut step: impl FnMut(usize, Origin, Trust, &mut Rivals) -> Stepped,
    ) -> usize {
        let (matcher, Input { bytes, floor, .. }, mut at) =
            (&self.matcher, self.input, self.range.start);
        while let Some(&byte) = bytes.get(at) {
            let is_inside = matcher.decodes && splits_character(bytes, at);
            if at >= self.range.end && !is_inside {
                break;
            }
            // Without the start of its character, or the context that it needs, a state would mean nothing.
            if rivals.is_unknown() && matcher.decodes && is_continuation(byte)
                || matcher.needs_context && at < floor
            {
                rivals.reset(true);
                at += 1;
            } else if rivals.step(
                matcher.failures_consume,
                #[inline(always)]
                |origin, trust, rivals| step(at, origin, trust, rivals),
            ) {
                at += classes.after(bytes, at).1;
            } else if !is_inside {
                break;
            }
        }
        at
    }

    #[cfg_attr(optimised, inline(always))]
    fn step_table(
        &self,
        table: &Table,
        at: usize,
        origin: Origin,
        trust: Trust,
        rivals: &mut Rivals,
    ) -> Stepped {
        let (matcher, bytes, oracle, mut stepped) =
            (&self.matcher, self.input.bytes, self.oracle, Stepped::default());
        let Some(tracked) = matcher.table(&(), matches!(origin, Origin::Fresh)) else {
            return stepped;
        };
        let (first, last) = match origin {
            Origin::State(state) => (state, state),
            Origin::Fresh => [tracked.enter(|| table.classes.before(bytes, at).0); 2].into(),
            Origin::Any => (1, table.states.saturating_sub(1)),
        };
        for state in first..last.saturating_add(1) {
            let mut next = table.next(table.width, state, table.classes.after(bytes, at).0);
            if trust.may_ask {
                let answered = oracle.settle(table, next, at);
                next = if oracle.is_unsure() { next } else { answered };
            }
            stepped.has_matched = tracked.accepts(if matcher.is_late { next } else { state });
            stepped.has_guessed = oracle.has_questions() && next >= table.states;
            // A match that is not late shows only in its state.
            let (tracked, is_late) = (&tracked, matcher.is_late);
            let lives =
                move |next: u32| tracked.is_under_way(next) || !is_late && tracked.accepts(next);
            if !stepped.has_guessed && lives(next) {
                rivals.push(next);
            } else if stepped.has_guessed
                && !push_each_answer(table, next, &lives, &mut { MOST_GUESSES }, rivals)
            {
                rivals.leave_out();
            }
        }
        stepped
    }

    #[inline]
    fn by_threads(self, program: &Program, rivals: &mut Rivals) -> usize {
        let (bytes, mut end) = (self.input.bytes, self.range.start);
        scratch(program.states)(&mut |stack, stamps| {
            let mut closure = Closure::new(program, stack, stamps);
            end = self.walk(&program.classes, rivals, |at, origin, trust, rivals| {
                let (guesses, mut has_matched) =
                    (&Guesses { oracle: self.oracle, trust, has_guessed: Cell::new(false) }, false);
                closure.move_to(program.classes.after(bytes, at).0, program.sides(bytes, at));
                let mut follow = |thread: u32| {
                    closure.follow(thread, guesses, at, |reached| {
                        match reached {
                            Reached::Symbol { next, .. } => rivals.push(next),
                            Reached::Match => {
                                has_matched = trust.is_certain && !guesses.is_unsure()
                            }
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
            });
        });
        end
    }
}

/// Pushes each state that `lives` of those that one which asks can lead to. Tells whether there was enough `fuel` for all.
fn push_each_answer(
    table: &Table,
    state: u32,
    lives: &dyn Fn(u32) -> bool,
    fuel: &mut usize,
    rivals: &mut Rivals,
) -> bool {
    let Some([_, answers @ ..]) = table.question(state) else {
        if lives(state) {
            rivals.push(state);
        }
        return true;
    };
    *fuel = fuel.saturating_sub(1);
    *fuel > 0 && answers.iter().all(|&next| push_each_answer(table, next, lives, fuel, rivals))
}

/// Lets a thread pass each question that has no sure answer.
struct Guesses<'a, A> {
    oracle: &'a A,
    trust: Trust,
    has_guessed: Cell<bool>,
}

impl<A: Asks> Asks for Guesses<'_, A> {
    fn holds(&self, question: u32, at: usize) -> bool {
        let answer = self.trust.may_ask && self.oracle.holds(question, at);
        let is_guess = !self.trust.may_ask || self.oracle.is_unsure();
        self.has_guessed.set(self.has_guessed.get() || is_guess);
        answer || is_guess
    }

    fn is_unsure(&self) -> bool {
        self.has_guessed.get()
    }
}
