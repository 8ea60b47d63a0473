//! Finding the values of a type without a terminator, and the runs of bytes between them.

use core::ops::Range;

use super::progress::{Overflow, Progress, reader_of};
use crate::parse::prefix::PrefixProgram;
use crate::portable::attempt::Attempt;
use crate::portable::utf8;

impl Progress {
    /// Gives out the next value or run of noise, and tells which bytes to parse for it.
    ///
    /// A run has the first symbol after it too, so that its error names a symbol that came. No word of the
    /// language starts where a run does, so parsing it fails.
    #[inline]
    pub fn value(
        &mut self,
        language: &PrefixProgram,
        buffer: &[u8],
    ) -> Option<Result<Range<usize>, Overflow>> {
        self.resume(reader_of(language.table.cells), buffer)?;
        let bytes = self.window.filled(buffer);
        loop {
            let has_value = self.find(language, buffer);
            let Attempt { start, is_overlong, .. } = self.attempt;
            if self.has_overflowed {
                self.window.start = start;
                self.has_overflowed = !has_value || is_overlong;
            } else if start > self.window.start && (has_value || self.window.is_closed) {
                let end = utf8::symbol_end(bytes, start, language.text).min(bytes.len());
                return Some(Ok(self.window.give(start).start..end));
            }
            if has_value && self.attempt_with(language, buffer) {
                let end = self.attempt.end;
                (self.attempt, self.has_overflowed) = (Attempt::at(end), false);
                if !is_overlong {
                    return Some(Ok(self.window.give(end)));
                }
                self.window.start = end;
            } else if !self.window.is_stuck(buffer.len()) {
                return None;
            } else if core::mem::replace(&mut self.has_overflowed, true) {
                let end = self.make_way();
                self.window.start = end;
            } else {
                let end = self.make_way();
                self.window.give(end);
                return Some(Err(Overflow));
            }
        }
    }
}
