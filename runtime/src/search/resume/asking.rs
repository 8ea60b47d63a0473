//! Attempts for a regex with questions. One is open for as long as a question of its is.

use crate::portable::attempt::{ACCEPTED, Attempt, Input, Phase};
use crate::portable::linear::FailedStates;
use crate::questions::{Memo, Oracle, Questions};
use crate::search::engines::asking::run_attempt;
use crate::search::engines::{Forward, Shape};
use crate::simulation::pikevm::{AskingVm, asking_vm};

type Run = fn(
    &AskingAttempts,
    Forward<'_>,
    Shape,
    Input<'_>,
    (&mut Attempt, &mut FailedStates, Option<&mut Memo>),
) -> bool;

pub(super) struct AskingAttempts {
    pub(super) questions: &'static Questions,
    pikevm: Option<AskingVm>,
    /// As `Forward::run`. It tells whether the attempt can never be settled, since it needs bytes that the stream
    /// has dropped.
    pub(super) run: Run,
}

impl AskingAttempts {
    #[inline]
    pub(super) const fn new(engine: Forward<'_>, questions: &'static Questions) -> Self {
        match engine {
            Forward::Table(..) => Self { questions, pikevm: None, run: Self::by_table },
            Forward::Simulation(program, _) => {
                Self { questions, pikevm: Some(asking_vm(program)), run: Self::by_pikevm }
            }
        }
    }

    #[inline]
    fn by_table(
        &self,
        engine: Forward<'_>,
        shape: Shape,
        input: Input<'_>,
        (attempt, failed, memo): (&mut Attempt, &mut FailedStates, Option<&mut Memo>),
    ) -> bool {
        let Forward::Table(own, ..) = engine else { return false };
        let oracle = &Oracle::of_part(self.questions, input, memo);
        run_attempt((own, shape), (input, oracle), attempt, failed);
        oracle.has_lost_context()
    }

    /// It keeps no threads, and reads the waiting bytes again.
    #[inline]
    fn by_pikevm(
        &self,
        engine: Forward<'_>,
        _: Shape,
        input: Input<'_>,
        (attempt, failed, memo): (&mut Attempt, &mut FailedStates, Option<&mut Memo>),
    ) -> bool {
        let (Forward::Simulation(program, _), Some(pikevm)) = (engine, self.pikevm) else {
            return false;
        };
        let oracle = &Oracle::of_part(self.questions, input, memo);
        let text = input.complete_bytes();
        let found = pikevm(program, (text, oracle), attempt.start, false, failed);
        *attempt = Attempt::at(found.map_or_else(|next| next, |span| span.0));
        if let Ok((_, end)) = found {
            (attempt.phase, attempt.accepted, attempt.end) = (Phase::Settled, ACCEPTED, end);
        } else if oracle.is_unsure() {
            attempt.phase = Phase::Open;
            failed.restart(0);
        }
        oracle.has_lost_context()
    }
}
