//! Cutting a stream into frames at a terminator.
//!
//! A terminator is found as a search for its longest match would find it. But a frame is given as soon as
//! its terminator is certain to be there, and whichever call comes next passes over the rest of that.

use core::ops::Range;

use regular_dfa_format::parse::prefix::LONGEST_WORD;

use super::progress::{Overflow, Progress, Reader};
use crate::parse::prefix::{Form, PrefixProgram, Terminator};
use crate::portable::attempt::Attempt;
use crate::portable::steps;
use crate::portable::target::{VECTOR, opaque};

/// Where a frame lies in the buffer.
pub type Frame = Result<Range<usize>, Overflow>;

impl Progress {
    /// The next frame that is not empty.
    #[cfg_attr(optimised, inline(always))]
    pub fn frame(&mut self, terminator: Terminator, buffer: &[u8]) -> Option<Frame> {
        match terminator.form {
            Form::Word(word) => self.frame_before_word(terminator.identity, word, buffer),
            Form::Table(table) => {
                self.resume(terminator.identity, buffer)?;
                self.frame_before_match(table, buffer)
            }
        }
    }

    /// It compares the last bytes that it has read with the word, all at once.
    #[cfg_attr(optimised, inline(always))]
    fn frame_before_word(&mut self, reader: Reader, word: &[u8], buffer: &[u8]) -> Option<Frame> {
        let (first, unused) = (*word.first()?, 8 * LONGEST_WORD.checked_sub(word.len())?);
        let wanted = word.iter().fold(0, |all, &byte| all << 8 | u32::from(byte));
        // Bytes with which the word does not start.
        let blank = if first == 0 { u32::MAX } else { 0 };
        if self.turn_to(reader, buffer)? {
            (self.scanned, self.recent) = (0, blank);
        }
        loop {
            if VECTOR && self.scanned >= LONGEST_WORD {
                self.skip_to(word, self.window.filled(buffer));
            }
            steps::count(1);
            let this = opaque(&mut *self);
            let (start, mut length, mut overflows) = (this.window.start, this.scanned, false);
            if start + length < this.window.end {
                this.recent = this.recent << 8 | u32::from(*buffer.get(start + length)?);
                this.scanned += 1;
                if this.recent << unused != wanted << unused {
                    continue;
                }
                (this.recent, length) = (blank, this.scanned.wrapping_sub(word.len()));
            } else if length == 0 {
                return None;
            } else if !this.window.is_closed {
                overflows = (length >= buffer.len()).then_some(true)?;
            }
            // So many bytes are a frame, or a part of an overlong one. Only the first part is an item.
            let next = start + core::mem::take(&mut this.scanned);
            if !core::mem::replace(&mut this.has_overflowed, overflows) && length > 0 {
                let frame = this.window.give(start + length);
                this.window.start = next;
                return Some(if overflows { Err(Overflow) } else { Ok(frame) });
            }
            this.window.start = next;
        }
    }

    /// Skips to the next byte with which the word could end.
    #[cfg_attr(optimised, inline(always))]
    fn skip_to(&mut self, word: &[u8], bytes: &[u8]) -> Option<()> {
        let at = self.window.start + self.scanned;
        let rest = bytes.get(at..)?;
        let skipped = memchr::memchr(*word.last()?, rest).unwrap_or(rest.len());
        steps::count(skipped);
        self.recent = u32::from_be_bytes(*bytes.get(..at + skipped)?.last_chunk()?);
        self.scanned += skipped;
        Some(())
    }

    #[cfg_attr(optimised, inline(always))]
    fn frame_before_match(
        &mut self,
        terminator: &'static PrefixProgram,
        buffer: &[u8],
    ) -> Option<Frame> {
        loop {
            if self.unfinished.is_some() && !self.pass_terminator(terminator, buffer)? {
                self.attempt = Attempt::at(self.window.end);
                self.window.give(self.window.end);
                self.has_overflowed = true;
                return Some(Err(Overflow));
            }
            let has_overflowed = self.has_overflowed;
            if self.find(terminator, buffer) {
                let is_item = !has_overflowed && self.attempt.start > self.window.start;
                let frame = is_item.then(|| self.window.give(self.attempt.start));
                self.window.start = self.attempt.end;
                self.unfinished = Some((Self::finish_terminator, terminator));
                self.has_overflowed = false;
                match frame {
                    Some(frame) => return Some(Ok(frame)),
                    None => continue,
                }
            }
            if !self.window.is_stuck(buffer.len()) {
                return None;
            }
            let end = self.make_way();
            self.has_overflowed = !self.window.is_closed;
            if has_overflowed {
                self.window.start = end;
                return None;
            }
            let frame = self.window.give(end);
            return Some(if self.has_overflowed { Err(Overflow) } else { Ok(frame) });
        }
    }

    /// Passes over the rest of a terminator, and tells whether the buffer was large enough to see where that
    /// ends. `None` if it needs more input.
    #[inline]
    fn pass_terminator(&mut self, terminator: &PrefixProgram, buffer: &[u8]) -> Option<bool> {
        let is_settled = self.attempt_with(terminator, buffer);
        self.window.start = self.attempt.end;
        if !is_settled && !self.window.is_stuck(buffer.len()) {
            return None;
        }
        (self.attempt, self.unfinished) = (Attempt::at(self.attempt.end), None);
        Some(is_settled)
    }

    /// The same before another reader, which takes what waits as it is if the buffer is too small.
    #[inline]
    fn finish_terminator(&mut self, terminator: &PrefixProgram, buffer: &[u8]) -> Option<()> {
        self.follow_bytes();
        self.pass_terminator(terminator, buffer).map(drop)
    }
}
