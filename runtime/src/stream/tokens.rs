//! Cutting a stream into tokens.

use regular_dfa_format::lexer::scanner::SKIP;

use super::attempts::Step;
use super::matcher::Matcher;
use super::reading::{Overflow, Reading};
use crate::lexer::Streamed;
use crate::lexer::program::Token;
use crate::portable::image::has_bit;

/// The state of a lexer's callbacks, if it has none.
#[diagnostic::on_unimplemented(
    message = "this lexer has `extras`, which a stream does not keep",
    note = "keep a `{Self}` of your own, and call `token_with(&mut extras)`"
)]
pub trait NoExtras: Default {}

impl NoExtras for () {}

impl Reading {
    /// The next token for which `make` gives an item. That sees it in the buffer, with the offset of the buffer in the input.
    #[cfg_attr(optimised, inline(always))]
    pub fn token<'a, T>(
        &mut self,
        lexer: &Streamed<'_>,
        buffer: &'a mut [u8],
        mut make: impl FnMut(Token, &'a [u8], u64) -> Option<T>,
    ) -> Option<Result<T, Overflow>> {
        let matcher = &Matcher {
            groups_look_ahead: lexer.groups_look_ahead,
            ..Matcher::of_lexer(lexer.program)
        };
        let mut turn = self.turn(matcher, buffer)?;
        loop {
            let step = turn.scanning.attempts.run(matcher, turn.input, usize::MAX);
            let scan = turn.scanning.attempts.scan;
            let (end, is_item) = match step {
                Step::Matched | Step::Failed => {
                    let token = lexer.program.token(turn.input.bytes, &scan);
                    let end = token.range.end;
                    turn.scanning.attempts.move_to(end);
                    if token.rule != Some(SKIP)
                        && let Some(item) = make(token, turn.input.bytes, turn.window.origin)
                    {
                        turn.window.give(end);
                        return Some(Ok(item));
                    }
                    turn.window.start = end;
                    continue;
                }
                Step::Open if turn.can_wait(matcher) => return None,
                Step::Open | Step::Blind => {
                    // Skipped text is no item, so it can have any length.
                    let end = turn.release(matcher);
                    let is_skipped = step == Step::Open
                        && turn.scanning.attempts.rivals.first().is_some()
                        && !has_bit(lexer.before_items, scan.state);
                    (end, !is_skipped)
                }
                Step::Finished => {
                    turn.scanning.attempts.move_to(scan.end);
                    (scan.end, lexer.program.rule(scan.accepted) != Some(SKIP))
                }
                Step::Dropped => (turn.dropped_end(), true),
            };
            let is_new = is_item && turn.window.drop_part(end);
            turn.window.start = end;
            turn.window.is_inside_item &= !turn.scanning.attempts.rivals.is_in_step();
            if is_new {
                return Some(Err(Overflow));
            }
        }
    }
}
