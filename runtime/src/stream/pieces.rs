//! Cutting a stream into the matches of a regex and what lies between them.

use core::ops::Range;

use super::progress::{Progress, reader_of};
use crate::portable::target::VECTOR;
use crate::search::SearchProgram;
use crate::search::resume::{Found, StreamProgram};

/// Which piece the last bytes given out are.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Between,
    Match,
    Overflow,
}

impl Progress {
    /// Gives out the next piece. `USER` only leaves compiling this to the programs that call it.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn piece<const USER: usize>(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<(Kind, Range<usize>)> {
        let is_current = self.reader == reader_of(program.identity)
            && self.known_origin == self.window.origin as usize;
        if VECTOR
            && is_current
            && let Some((start, end)) = self.finder.take_found(search, buffer)
        {
            if end > self.window.start {
                return Some(self.give_up_to_match(start, end));
            }
            self.finder.put_back(start, end);
        }
        // A small target has it inlined, and so links only what its pattern needs.
        let kind = match VECTOR {
            true => self.piece_apart::<USER>(search, program, buffer),
            false => self.piece_by_attempts(search, program, buffer),
        };
        Some((kind?, self.window.last_given()))
    }

    #[inline(never)]
    fn piece_apart<const USER: usize>(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Kind> {
        self.piece_by_attempts(search, program, buffer)
    }

    #[cfg_attr(optimised, inline(always))]
    fn give_up_to_match(&mut self, start: usize, end: usize) -> (Kind, Range<usize>) {
        if start > self.window.start {
            self.finder.put_back(start, end);
            return (Kind::Between, self.window.give(start));
        }
        let range = self.window.give(end);
        (self.window.has_matched, self.match_end) = (true, self.window.offset());
        (Kind::Match, range)
    }

    #[inline(always)]
    fn is_after_match(&self) -> bool {
        self.window.has_matched && self.match_end == self.window.offset()
    }

    #[cfg_attr(optimised, inline(always))]
    fn piece_by_attempts(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Kind> {
        let context = (program.needs_context, program.questions());
        match self.resume_in_context(reader_of(program.identity), context, buffer)? {
            Ok(Some(0)) => {}
            Ok(Some(moved)) => self.finder.move_back(moved, &mut self.attempt, self.window.start),
            Ok(None) => self.finder.reset(),
            Err(_) => return Some(Kind::Overflow),
        }
        let input = self.window.input(buffer, program.decodes);
        loop {
            let (start, place) = (self.window.start, (&mut self.attempt, &mut self.failed));
            let (kind, end) = match self.finder.next((search, program), input, start, place) {
                // An empty match right after another is left out.
                Found::Match(_, end) if end == start && self.is_after_match() => continue,
                Found::Match(start, end) => return Some(self.give_up_to_match(start, end).0),
                Found::Overlong(end) if end == start => continue,
                Found::Overlong(end) | Found::Undecided(end) => (Kind::Overflow, end),
                Found::NoneBefore(end) if end > start => (Kind::Between, end),
                Found::NoneBefore(_) => {
                    if self.window.can_wait(buffer, context) {
                        return None;
                    }
                    (Kind::Overflow, self.finder.release(&mut self.attempt, self.window.end))
                }
            };
            self.window.give(end);
            return Some(kind);
        }
    }
}
