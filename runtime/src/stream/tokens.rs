//! Cutting a stream into tokens.

use regular_dfa_format::lexer::scanner::SKIP;

use super::attempts::{Attempt, Step};
use super::matcher::Matcher;
use super::reading::{Overflow, Reading, Scanning};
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
        let (ref mut scene, Scanning { attempts, .. }) = self.turn(matcher, buffer)?;
        loop {
            let Attempt { step, scan } = attempts.run(scene, usize::MAX);
            let (bytes, window) = (scene.input.bytes, &mut *scene.window);
            let is_item = match step {
                Step::Matched | Step::Failed => {
                    let token = lexer.program.token(bytes, &scan);
                    attempts.move_to(token.range.end);
                    if token.rule != Some(SKIP)
                        && let Some(item) = make(token, bytes, window.origin)
                    {
                        window.give(attempts.scan.start);
                        return Some(Ok(item));
                    }
                    false
                }
                Step::Waits | Step::Open { .. } => return None,
                // Skipped text is no item, so it can have any length.
                Step::Released => has_bit(lexer.before_items, scan.state),
                Step::Finished => lexer.program.rule(scan.accepted) != Some(SKIP),
                Step::Dropped => true,
            };
            let is_first_part = window.drop_to(attempts.scan.start, is_item);
            window.is_inside_item &= !attempts.rivals.is_in_step();
            if is_first_part {
                return Some(Err(Overflow));
            }
        }
    }
}
