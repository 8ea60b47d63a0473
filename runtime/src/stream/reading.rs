//! How far a stream has come, and how one kind of call hands over to another.
//!
//! A *reader* is a terminator, a parser, a lexer, a regex or `take`. The last one keeps its place in the
//! bytes that wait, and any other starts afresh at the first of them. So does the same one when the bytes have moved,
//! which costs no more than a few such moves do. Nothing that outlasts a move has an offset in it.

use super::attempts::{Attempts, Scene};
use super::items::StreamError;
use super::matcher::Matcher;
use super::window::Window;
use crate::lexer::program::LexerProgram;
use crate::search::partial::Finder;

/// In place of a reader: none has a place.
pub(super) const NOBODY: u32 = 0;

/// An item could not be settled within the buffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overflow;

/// Passes over the rest of a terminator, given the buffer. `None` if that needs more input.
pub(super) type Finish = fn(&mut Reading, &LexerProgram, &mut [u8]) -> Option<()>;

/// All that a stream has beside its buffer. On a small target it starts as zeros, so a static one takes no flash.
#[derive(Clone)]
#[repr(C)]
pub struct Reading {
    pub(super) window: Window,
    /// The address of its table, or the number of its terminator.
    pub(super) reader: u32,
    /// Of a terminator that is one word: the waiting bytes that have been looked through, and the
    /// last bytes that were read, the latest in the lowest bits.
    pub(super) scanned: usize,
    pub(super) recent: u32,
    /// A frame has been given whose terminator may go on. Only a program with such a terminator links
    /// the function.
    pub(super) unfinished: Option<(Finish, &'static LexerProgram)>,
    /// The input has ended. Only a program that ends one links the function.
    reopen: Option<fn(&mut Self) -> bool>,
    /// Bytes have been lost at some time. Only a program that can lose them links the function.
    cross_gap: Option<fn(&mut Self) -> bool>,
    pub(super) state: State,
}

/// Until a reader makes attempts, there is nothing to write.
#[derive(Clone)]
#[repr(u8)]
#[allow(clippy::large_enum_variant, reason = "there is no heap")]
pub(super) enum State {
    Idle,
    Scanning(Scanning),
}

#[derive(Clone)]
pub(super) struct Scanning {
    /// The low bits of the window's origin, for which the offsets here hold.
    origin: usize,
    pub(super) attempts: Attempts,
    pub(super) finder: Finder,
    /// The offset in the input at which an empty match is left out, as it follows another.
    pub(super) match_end: Option<u64>,
    /// What the questions of groups took for the end of the input.
    pub(super) guessed_end: usize,
}

impl Scanning {
    /// Whether the bytes have moved in the buffer since its last turn.
    #[inline(always)]
    pub(super) const fn has_moved(&self, window: &Window) -> bool {
        self.origin != window.origin as usize
    }
}

impl Reading {
    pub(super) const NEW: Self = Self {
        window: Window::EMPTY,
        reader: NOBODY,
        scanned: 0,
        recent: 0,
        unfinished: None,
        reopen: None,
        cross_gap: None,
        state: State::Idle,
    };

    /// Makes as much room as there can be, unless an input has ended of which bytes still wait.
    #[inline(always)]
    pub(super) fn make_room(&mut self, buffer: &mut [u8]) -> bool {
        // Firmware may have no room for a panic. It loses all bytes instead, and is told so.
        if cfg!(any(debug_assertions, not(target_os = "none"))) {
            assert!(
                !buffer.is_empty(),
                "a stream's buffer has no room: its length counts, so write `vec![0; n]` for `Vec::with_capacity(n)`"
            );
        }
        if self.reopen.is_some_and(|reopen| !reopen(self)) {
            return false;
        }
        self.window.make_room(buffer);
        true
    }

    #[inline(always)]
    pub(super) fn close(&mut self) {
        self.window.is_closed = true;
        self.reopen = Some(Self::start_anew);
    }

    /// Starts on another input, unless bytes of the last still wait.
    #[inline]
    fn start_anew(&mut self) -> bool {
        let is_drained = self.window.start_anew();
        if is_drained {
            (self.reader, self.unfinished, self.reopen) = (NOBODY, None, None);
            if let State::Scanning(scanning) = &mut self.state {
                scanning.match_end = None;
            }
        }
        is_drained
    }

    /// Notes that so many bytes came, and found no room.
    #[inline(always)]
    pub(super) fn lose(&mut self, count: usize) {
        self.window.lose(count);
        self.cross_gap = Some(Self::give_gap);
    }

    /// Once a reader has given all that it can: gives out the item across a gap, and tells whether there was one.
    #[inline(always)]
    pub(super) fn pass_gap(&mut self) -> bool {
        self.cross_gap.is_some_and(|cross_gap| cross_gap(self))
    }

    #[inline]
    fn give_gap(&mut self) -> bool {
        let has_gap = self.window.has_gap;
        if has_gap {
            (self.reader, self.unfinished) = (NOBODY, None);
            self.window.give_gap();
            self.window.close_gap();
        }
        has_gap
    }

    /// What a reader has given, or else the loss that it waits at.
    #[cfg_attr(optimised, inline(always))]
    pub fn or_lost<T, E>(
        &mut self,
        item: Option<Result<T, Overflow>>,
    ) -> Option<Result<T, StreamError<E>>> {
        match item {
            Some(item) => Some(item.map_err(|Overflow| StreamError::Overflow)),
            None => self.pass_gap().then_some(Err(StreamError::Lost)),
        }
    }

    /// Makes it the turn of a reader, and tells whether that has to start afresh. `None` if it has to
    /// wait for the end of a terminator.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn turn_to(&mut self, reader: u32, buffer: &mut [u8]) -> Option<bool> {
        if self.reader == reader {
            return Some(false);
        }
        if let Some((finish, terminator)) = self.unfinished {
            finish(self, terminator, buffer)?;
        }
        (self.reader, self.window.kept) = (reader, 0);
        Some(true)
    }

    /// Makes it the turn of a reader that makes attempts.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn turn<'a, 'b>(
        &'a mut self,
        matcher: &'a Matcher<'a>,
        buffer: &'b mut [u8],
    ) -> Option<(Scene<'a, 'b>, &'a mut Scanning)> {
        let is_new = self.turn_to(matcher.identity, buffer)?;
        if is_new && matches!(self.state, State::Idle) {
            self.state = State::Scanning(Scanning {
                origin: 0,
                attempts: Attempts::NEW,
                finder: Finder::NEW,
                match_end: None,
                guessed_end: 0,
            });
        }
        let (window, State::Scanning(scanning)) = (&mut self.window, &mut self.state) else {
            return None;
        };
        window.keep(matcher.reach_behind(), buffer);
        if is_new {
            scanning.attempts.rivals.reset(window.is_inside_item);
        }
        if is_new || scanning.has_moved(window) {
            scanning.origin = window.origin as usize;
            scanning.attempts.move_to(window.start);
            scanning.attempts.memo.clear();
            scanning.finder.reset();
        }
        Some((
            Scene { matcher, input: window.input(buffer, matcher.decodes), window, buffer },
            scanning,
        ))
    }
}
