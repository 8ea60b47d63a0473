//! Cutting a stream into tokens.

use regular_dfa_format::lexer::scanner::SKIP;

use super::progress::{Overflow, Progress, reader_of};
use crate::lexer::Resumable;
use crate::lexer::scanner::Token;
use crate::portable::attempt::Attempt;

/// The state of a lexer's callbacks, if it has none.
#[diagnostic::on_unimplemented(
    message = "this lexer has `extras`, which a stream does not keep",
    note = "keep a `{Self}` of your own, and call `token_with(&mut extras)`"
)]
pub trait NoExtras: Default {}

impl NoExtras for () {}

impl Progress {
    /// Makes it the turn of a lexer.
    #[cfg_attr(optimised, inline(always))]
    pub fn start_lexing(
        &mut self,
        lexer: &Resumable<'_>,
        buffer: &mut [u8],
    ) -> Option<Result<(), Overflow>> {
        let context = (lexer.program.framed, lexer.program.questions());
        Some(
            self.resume_in_context(reader_of(lexer.program.table.cells), context, buffer)?
                .map(drop),
        )
    }

    /// The next token that is not skipped. It waits until [`Self::end_token`] is told its end.
    #[cfg_attr(optimised, inline(always))]
    pub fn token(
        &mut self,
        lexer: &Resumable<'_>,
        buffer: &[u8],
    ) -> Option<Result<Token, Overflow>> {
        let (window, attempt) = (&mut self.window, &mut self.attempt);
        let input = window.input(buffer, lexer.program.text);
        loop {
            let memo = lexer.program.questions().and_then(|_| self.finder.memo());
            let (end, is_item) = match lexer.token(attempt, input, (&mut self.failed, memo)) {
                Some((rule, range)) if rule == Some(SKIP) || attempt.is_overlong => {
                    *attempt = Attempt::at(range.end);
                    (range.end, rule != Some(SKIP))
                }
                Some(token) => return Some(Ok(token)),
                None => {
                    if window.can_wait(buffer, (lexer.program.framed, lexer.program.questions())) {
                        return None;
                    }
                    // Skipped text is no item, so it can have any length.
                    let is_item = lexer.may_be_item(attempt);
                    (attempt.release(window.end), is_item || !attempt.is_overlong)
                }
            };
            let is_new = is_item && !self.has_overflowed;
            self.has_overflowed = attempt.is_overlong && (is_item || self.has_overflowed);
            if is_new {
                window.give(end);
                return Some(Err(Overflow));
            }
            window.start = end;
        }
    }

    /// Goes on after a token, which is given out unless a callback has skipped it.
    #[cfg_attr(optimised, inline(always))]
    pub fn end_token(&mut self, end: usize, is_item: bool) {
        self.attempt = Attempt::at(end);
        if is_item {
            self.window.give(end);
        } else {
            self.window.start = end;
        }
    }
}
