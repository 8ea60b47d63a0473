//! What finds the items of a stream: a terminator, a type, a lexer or a regex.

use super::tracked::{Tracked, Tracks};
use crate::lexer::program::LexerProgram;
use crate::portable::image::has_bit;
use crate::portable::steps;
use crate::portable::table::DEAD;
use crate::portable::target::VECTOR;
use crate::questions::Questions;
use crate::scan::{Asks, Automaton, Stepper};
use crate::search::partial::Forward;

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

    /// An offset from `at` on, before which every attempt would fail on its first byte.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next_start(&self, bytes: &[u8], mut at: usize) -> usize {
        let Some(dfa) = self.table(&(), true).filter(|_| VECTOR && self.questions.is_none()) else {
            return at;
        };
        let (classes, from) = (dfa.classes(), at);
        while let Some(&byte) = bytes.get(at)
            && (byte.is_ascii() || !self.decodes)
            && dfa.next(dfa.enter(|| classes.before(bytes, at).0), classes.after(bytes, at).0, at)
                == DEAD
        {
            at += 1;
        }
        steps::count(at - from);
        at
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
}
