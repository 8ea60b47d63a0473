//! Finding the next token.
//!
//! There are three ways, and each leaves to the next what it is not sure of: a batch over a long
//! input, generated code, and the plain table.

use core::ops::Range;

pub use regular_dfa_format::lexer::scanner::SKIP;

use super::program::{LexerProgram, Token};
use crate::kernels::restarts::BATCH;
use crate::portable::steps;
use crate::scan::{BatchOrMemo, Input};

/// Generated code. From an offset, it passes skipped text and gives a rule with the start and end
/// of its token; or [`SKIP`], and the start of a token that it leaves to the table.
pub type Code = fn(&[u8], usize) -> (u16, usize, usize);

/// How far lexing has come.
#[derive(Clone)]
pub struct Scanner {
    /// Where the next token starts, whenever the batch has none to give.
    at: usize,
    pub(super) memory: BatchOrMemo,
    /// Tokens to take in another way before a batch is tried again.
    wait: u8,
}

/// A token this long is skipped through faster than a batch steps through it.
const LONG_TOKEN: usize = 96;

impl Scanner {
    /// At an offset. A constant would fill the room for a batch with zeros.
    #[cfg_attr(optimised, inline(always))]
    pub const fn at(at: usize) -> Self {
        Self { at, memory: BatchOrMemo::Neither, wait: 0 }
    }

    /// Goes on from a later offset, which a token may not have ended at.
    #[cfg_attr(optimised, inline(always))]
    pub fn move_to(&mut self, at: usize) {
        self.at = at;
        if let Some(batch) = self.memory.batch() {
            batch.pause();
        }
    }

    /// The next token, if a batch has it. A long input gets one.
    #[cfg_attr(optimised, inline(always))]
    pub fn batched(
        &mut self,
        program: &LexerProgram,
        has_code: bool,
        input: &[u8],
    ) -> Option<(u16, Range<usize>)> {
        let restarts = program.restarts.get().filter(|restarts| !restarts.is_empty())?;
        if has_code && input.len() < BATCH {
            return None;
        }
        let mut resumed = false;
        loop {
            let from = self.at;
            if let Some(token) = self.memory.batch().and_then(|batch| batch.next(&mut self.at)) {
                return Some(token);
            }
            // A batch that gave up where it was resumed has met a token that it cannot take.
            let is_stuck = resumed && self.at == from;
            resumed = self.at < input.len()
                && self.wait == 0
                && !is_stuck
                && self.memory.make_batch()?.resume(self.at, |events| {
                    restarts.fill::<{ u8::MAX }>(
                        program.first_row(input, self.at),
                        input.get(self.at..)?,
                        events,
                    )
                });
            if !resumed {
                return None;
            }
        }
    }

    /// The next token or skipped text, when [`Self::batched`] has none.
    #[cfg_attr(optimised, inline(always))]
    pub fn single(
        &mut self,
        program: &LexerProgram,
        code: Option<Code>,
        input: &[u8],
    ) -> Option<Token> {
        if self.at >= input.len() {
            return None;
        }
        let mut token = Token { rule: Some(SKIP), range: self.at..self.at };
        // Code knows nothing of the memo.
        if let Some(code) = code.filter(|_| {
            !(program.backs_up
                && self.memory.memo().is_some_and(|memo| memo.has(program.dfa.identity())))
        }) {
            let (rule, start, end) = code(input, self.at);
            steps::count(end - self.at);
            token = Token { rule: Some(rule), range: start..end };
        }
        let start = token.range.start;
        if token.rule == Some(SKIP) && start < input.len() {
            token = match code {
                Some(_) if program.questions.is_none() => {
                    rarely_by_table(program, input, start, &mut self.memory)
                }
                _ => by_table(program, input, start, &mut self.memory),
            };
        }
        self.at = token.range.end;
        if program.restarts.get().is_some_and(|restarts| !restarts.is_empty())
            && (code.is_none() || input.len() >= BATCH)
        {
            self.wait = if self.at - start >= LONG_TOKEN { 6 } else { self.wait.saturating_sub(1) };
        }
        Some(token)
    }
}

/// Kept apart from generated code, so that its loop stays small.
#[cold]
#[inline(never)]
fn rarely_by_table(
    program: &LexerProgram,
    input: &[u8],
    start: usize,
    memory: &mut BatchOrMemo,
) -> Token {
    by_table(program, input, start, memory)
}

#[cfg_attr(optimised, inline(always))]
fn by_table(program: &LexerProgram, input: &[u8], start: usize, memory: &mut BatchOrMemo) -> Token {
    program.token(input, &program.scan(Input::whole(input), start, false, memory))
}
