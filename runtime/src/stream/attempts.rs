//! Finding the next match of a terminator, or of a type without one.

use super::progress::Progress;
use crate::parse::prefix::PrefixProgram;
use crate::portable::attempt::{Attempt, Input};

impl Progress {
    /// Makes attempts at one place after another, and tells whether it has come to one with a match.
    #[inline]
    pub(super) fn find(&mut self, language: &PrefixProgram, buffer: &[u8]) -> bool {
        let input = self.input(language, buffer);
        while self.attempt.start < input.complete || self.attempt.is_overlong {
            if !self.attempt_with(language, buffer) || self.attempt.has_match() {
                return self.attempt.has_match();
            }
            let first = language.table.classes.after(input.bytes, self.attempt.start).1;
            let next = self.attempt.start + if self.attempt.is_overlong { 0 } else { first };
            self.attempt = Attempt::at(next);
        }
        false
    }

    /// Runs the attempt, and tells whether it is settled.
    #[inline]
    pub(super) fn attempt_with(&mut self, language: &PrefixProgram, buffer: &[u8]) -> bool {
        let input = self.input(language, buffer);
        self.attempt.run(language, input, &mut self.failed)
    }

    #[inline(always)]
    fn input<'a>(&self, language: &PrefixProgram, buffer: &'a [u8]) -> Input<'a> {
        self.window.input(buffer, language.text)
    }

    /// An offset past `start` up to which the attempts can do without the bytes.
    #[inline]
    pub(super) fn make_way(&mut self) -> usize {
        match self.attempt.start > self.window.start {
            true => self.attempt.start,
            false => self.attempt.release(self.window.end),
        }
    }
}
