//! How far a stream has come, and how one kind of call hands over to another.
//!
//! A *reader* is a terminator, a parser, a lexer, a regex or `take`. The last one keeps its place in the
//! bytes that wait, and any other starts afresh at the first of them.

use super::window::{CONTEXT, Context, Window};
use crate::parse::prefix::PrefixProgram;
use crate::portable::attempt::Attempt;
use crate::portable::linear::FailedStates;
use crate::search::resume::Finder;

/// Tells readers apart: the address of a table, or the number of a terminator.
pub(super) type Reader = u32;

/// No reader has a place.
pub(super) const NOBODY: Reader = 0;

#[inline(always)]
pub(super) fn reader_of(table: &[u8]) -> Reader {
    table.as_ptr().addr() as Reader
}

/// An item could not be settled within the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

/// Passes over the rest of a terminator, given the buffer. `None` if that needs more input.
pub(super) type Finish = fn(&mut Progress, &PrefixProgram, &[u8]) -> Option<()>;

/// All that a stream has beside its buffer. On a small target it starts as zeros, so a static one takes no flash.
#[derive(Clone)]
#[repr(C)]
pub struct Progress {
    /// Whether the item under way has been given as an overflow, so that the rest of it is passed over.
    pub(super) has_overflowed: bool,
    pub(super) window: Window,
    pub(super) reader: Reader,
    /// Of a terminator that is one word: the waiting bytes that have been looked through, and the
    /// last bytes that were read, the latest in the lowest bits.
    pub(super) scanned: usize,
    pub(super) recent: u32,
    /// A frame has been given whose terminator may go on. Only a program with such a terminator links
    /// the function.
    pub(super) unfinished: Option<(Finish, &'static PrefixProgram)>,
    /// The input has ended. Only a program that ends one links the function.
    reopen: Option<fn(&mut Self) -> bool>,
    /// The low bits of the window's origin, as it was when the offsets of the attempt were right.
    pub(super) known_origin: usize,
    /// The offset in the input at which the last match of a regex ended.
    pub(super) match_end: u64,
    pub(super) attempt: Attempt,
    pub(super) failed: FailedStates,
    pub(super) finder: Finder,
}

impl Progress {
    pub(super) const NONE: Self = Self {
        has_overflowed: false,
        window: Window::EMPTY,
        reader: NOBODY,
        scanned: 0,
        recent: 0,
        unfinished: None,
        reopen: None,
        known_origin: 0,
        match_end: 0,
        attempt: Attempt::at(0),
        failed: FailedStates::NONE,
        finder: Finder::NONE,
    };

    /// Makes as much room as there can be, unless an input has ended of which bytes still wait.
    #[inline(always)]
    pub(super) fn make_room(&mut self, buffer: &mut [u8]) -> bool {
        if self.reopen.is_some_and(|reopen| !reopen(self)) {
            return false;
        }
        self.window.make_room(buffer);
        true
    }

    /// `Stream::close`.
    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.window.is_closed = true;
        self.reopen = Some(Self::start_anew);
    }

    /// Starts on another input, unless bytes of the last still wait.
    #[inline]
    fn start_anew(&mut self) -> bool {
        let is_drained = self.window.waiting() == 0;
        if is_drained {
            self.window.start_anew();
            (self.reader, self.unfinished, self.reopen) = (NOBODY, None, None);
        }
        is_drained
    }

    /// `Stream::feed`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn feed(&mut self, buffer: &mut [u8], bytes: &[u8]) -> usize {
        if bytes.is_empty() || !self.make_room(buffer) {
            return 0;
        }
        self.window.append(buffer, bytes)
    }

    /// Makes it the turn of a reader, and tells whether that has to start afresh. `None` if it has to
    /// wait for the end of a terminator.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn turn_to(&mut self, reader: Reader, buffer: &[u8]) -> Option<bool> {
        if self.reader == reader {
            return Some(false);
        }
        if let Some((finish, terminator)) = self.unfinished {
            finish(self, terminator, buffer)?;
        }
        (self.reader, self.has_overflowed, self.window.kept) = (reader, false, 0);
        Some(true)
    }

    /// The same for a reader that makes attempts, whose offsets it brings up to date. It tells how far
    /// those have moved, unless they start afresh.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn resume(&mut self, reader: Reader, buffer: &[u8]) -> Option<Option<usize>> {
        if self.turn_to(reader, buffer)? {
            self.restart();
            return Some(None);
        }
        Some(Some(self.follow_bytes()))
    }

    #[cfg_attr(optimised, inline(always))]
    fn restart(&mut self) {
        (self.attempt, self.known_origin) =
            (Attempt::at(self.window.start), self.window.origin as usize);
        self.has_overflowed = false;
        self.failed.restart(0);
    }

    /// Brings the offsets of the attempt up to date, and tells how far the bytes have moved to the front.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn follow_bytes(&mut self) -> usize {
        let origin = self.window.origin as usize;
        let moved = origin.wrapping_sub(core::mem::replace(&mut self.known_origin, origin));
        if moved > 0 {
            self.attempt.move_back(moved);
            self.failed.move_back(moved);
        }
        moved
    }

    /// As [`Self::resume`], for a reader that may need the character before its first byte, or more for its
    /// questions. If there is no room to put that character back, the next byte is given as an overflow.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn resume_in_context(
        &mut self,
        reader: Reader,
        (needs_context, questions): Context,
        buffer: &mut [u8],
    ) -> Option<Result<Option<usize>, Overflow>> {
        let moved = self.resume_after_character(reader, needs_context, buffer)?;
        if let (Ok(moved), Some(questions)) = (moved, questions) {
            self.window.kept = questions.bytes_behind();
            match moved {
                Some(0) => {}
                // Carrying states on from before the waiting bytes could ask about text that is gone.
                Some(by) => {
                    self.finder.memo()?.move_back(by, self.window.start);
                    self.failed.restart(0);
                }
                None => self.finder.reset(),
            }
        }
        Some(moved)
    }

    #[cfg_attr(optimised, inline(always))]
    fn resume_after_character(
        &mut self,
        reader: Reader,
        needs_context: bool,
        buffer: &mut [u8],
    ) -> Option<Result<Option<usize>, Overflow>> {
        let moved = self.resume(reader, buffer)?;
        if !needs_context {
            return Some(Ok(moved));
        }
        // Until it waits for input, it is not worth finding out how long that character is.
        self.window.kept = CONTEXT;
        let missing = self.window.missing_context(buffer);
        if missing == 0 {
            return Some(Ok(moved));
        }
        if self.window.restore_context(buffer, missing).is_some() {
            self.restart();
            return Some(Ok(None));
        }
        (self.reader, self.window.kept) = (NOBODY, 0);
        (self.window.waiting() > 0).then(|| {
            self.window.give(self.window.start + 1);
            Err(Overflow)
        })
    }
}
