//! Cutting a stream into the matches of a regex and what lies between them.

use super::progress::{Progress, reader_of};
use crate::portable::attempt::Input;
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
    /// Gives out the next piece.
    #[inline(always)]
    pub(super) fn piece(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Kind> {
        let is_current = self.reader == reader_of(program.identity)
            && self.origin == self.window.origin as usize;
        if is_current
            && let Some((start, end)) = self.finder.found_ahead(search, self.window.filled(buffer))
            && end > self.window.start
        {
            return Some(self.give_up_to_match(start, end));
        }
        self.piece_by_attempts(search, program, buffer)
    }

    #[inline(always)]
    fn give_up_to_match(&mut self, start: usize, end: usize) -> Kind {
        if start > self.window.start {
            self.window.give(start);
            return Kind::Between;
        }
        self.finder.forget_match();
        self.window.give(end);
        (self.window.has_matched, self.match_end) = (true, self.window.offset());
        Kind::Match
    }

    #[inline(always)]
    fn is_after_match(&self) -> bool {
        self.window.has_matched && self.match_end == self.window.offset()
    }

    // A small target has it inlined, and so links only what its pattern needs.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piece_by_attempts(
        &mut self,
        search: &SearchProgram,
        program: &StreamProgram,
        buffer: &mut [u8],
    ) -> Option<Kind> {
        match self.resume_in_context(reader_of(program.identity), program.needs_context, buffer)? {
            Ok(Some(0)) => {}
            Ok(Some(moved)) => self.finder.move_back(moved, &mut self.attempt, self.window.start),
            Ok(None) => self.finder.reset(),
            Err(_) => return Some(Kind::Overflow),
        }
        let input = Input::new(self.window.filled(buffer), self.window.is_closed, program.decodes);
        loop {
            let (start, place) = (self.window.start, (&mut self.attempt, &mut self.failed));
            let (kind, end) = match self.finder.next((search, program), input, start, place) {
                // An empty match right after another is left out.
                Found::Match(_, end) if end == start && self.is_after_match() => {
                    self.finder.forget_match();
                    continue;
                }
                Found::Match(start, end) => return Some(self.give_up_to_match(start, end)),
                Found::Overlong(end) if end == start => continue,
                Found::Overlong(end) => (Kind::Overflow, end),
                Found::NoneBefore(end) if end > start => (Kind::Between, end),
                Found::NoneBefore(_) => {
                    if self.window.can_wait(buffer, program.needs_context) {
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
