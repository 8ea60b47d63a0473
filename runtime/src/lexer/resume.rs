//! Finding the next token of an input that may go on.

use super::scanner::{LexerProgram, Token};
use crate::portable::attempt::{Anchored, Attempt, Input};
use crate::portable::classes::Classes;
use crate::portable::image::has_bit;
use crate::portable::linear::FailedStates;
use crate::portable::table::Automaton;
use crate::portable::utf8;
use crate::questions::asking::Asking;
use crate::questions::{Memo, Oracle};

/// A lexer's table, with what only input in pieces needs.
#[derive(Clone, Copy)]
pub struct Resumable<'a> {
    /// The table.
    pub program: &'a LexerProgram,
    /// A bit for each state from which a rule can be reached that is not skipped.
    pub before_items: &'a [u8],
    /// As `Anchored::groups_look_ahead`.
    pub groups_look_ahead: bool,
    /// Whether the groups of any rule ask questions.
    pub groups_ask: bool,
}

impl Resumable<'_> {
    /// The token or skipped text of an attempt, if that is settled. Of an overlong one it is the last part.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn token(
        &self,
        attempt: &mut Attempt,
        input: Input<'_>,
        (failed, memo): (&mut FailedStates, Option<&mut Memo>),
    ) -> Option<Token> {
        // An error covers a whole character.
        if attempt.start >= input.complete && !attempt.is_overlong {
            return None;
        }
        let Some(questions) = self.program.questions() else {
            return attempt.run(self, input, failed).then(|| self.settled(self, attempt, input));
        };
        let oracle = &Oracle::of_part(questions, input, memo);
        let dfa = &Asking { dfa: self, table: &self.program.table, oracle };
        let is_settled = attempt.run(dfa, input, failed);
        if oracle.has_lost_context() {
            attempt.give_up(
                utf8::symbol_end(input.bytes, attempt.start, input.is_text).min(input.complete),
            );
            failed.restart(0);
        }
        (is_settled || oracle.has_lost_context()).then(|| self.settled(dfa, attempt, input))
    }

    #[cfg_attr(optimised, inline(always))]
    fn settled(&self, dfa: &impl Automaton, attempt: &Attempt, input: Input<'_>) -> Token {
        let (rule, start) = (self.program.tag(attempt.accepted), attempt.start);
        match attempt.end > start {
            _ if attempt.is_overlong => (rule, start..attempt.overlong_end()),
            true => (rule, start..attempt.end),
            // No rule accepts the empty word, but a forged table may.
            false => (None, start..self.program.error_end(dfa, input.bytes, start)),
        }
    }

    /// Whether an open attempt can still become anything but skipped text.
    #[inline(always)]
    pub(crate) fn may_be_item(&self, attempt: &Attempt) -> bool {
        has_bit(self.before_items, attempt.state)
    }
}

impl Automaton for Resumable<'_> {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        &self.program.table.classes
    }

    #[inline(always)]
    fn next(&self, state: u32, class: u8) -> u32 {
        Automaton::next(&self.program.table, state, class)
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        self.program.table.accepts(state)
    }
}

impl Anchored for Resumable<'_> {
    #[inline(always)]
    fn enter(&self, bytes: &[u8], at: usize) -> u32 {
        self.program.enter(bytes, at)
    }

    #[inline(always)]
    fn is_final(&self, state: u32) -> bool {
        state <= self.program.terminal
    }

    #[inline(always)]
    fn backs_up(&self) -> bool {
        self.program.backs_up
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        self.program.framed
    }

    #[inline(always)]
    fn groups_look_ahead(&self) -> bool {
        self.groups_look_ahead
    }

    /// The last byte of a run is left to the attempt, which so notes where it ends.
    #[cfg_attr(optimised, inline(always))]
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize {
        let rest = bytes.get(at..).unwrap_or_default();
        let run = self.program.loops.get().map_or(0, |loops| loops.run_length(state, rest));
        at + run.saturating_sub(1)
    }
}
