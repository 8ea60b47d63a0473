//! Cutting a stream into frames at a terminator, or into values and the noise between them.
//!
//! A terminator is found as a search for its longest match would find it. But a frame is given as soon as
//! its terminator is certain to be there, and whichever call comes next passes over the rest of that.

use core::ops::Range;

use regular_dfa_format::parse::prefix::LONGEST_WORD;

use super::attempts::Step;
use super::matcher::Matcher;
use super::reading::{Overflow, Reading};
use crate::lexer::program::LexerProgram;
use crate::parse::prefix::{Form, Terminator};
use crate::portable::target::{VECTOR, opaque};
use crate::portable::{steps, utf8};
use crate::scan::Scan;

/// Where a frame lies in the buffer.
pub type Frame = Result<Range<usize>, Overflow>;

impl Reading {
    /// The next frame that is not empty.
    #[cfg_attr(optimised, inline(always))]
    pub fn frame(&mut self, terminator: Terminator, buffer: &mut [u8]) -> Option<Frame> {
        match terminator.form {
            Form::Word(word) => self.frame_before_word(terminator.identity, word, buffer),
            Form::Table(table) => self.cut(table, Some(terminator.identity), buffer),
        }
    }

    /// It compares the last bytes that it has read with the word, all at once.
    #[cfg_attr(optimised, inline(always))]
    fn frame_before_word(&mut self, reader: u32, word: &[u8], buffer: &mut [u8]) -> Option<Frame> {
        let (first, unused) = (*word.first()?, 8 * LONGEST_WORD.checked_sub(word.len())?);
        let wanted = word.iter().fold(0, |all, &byte| all << 8 | u32::from(byte));
        // Bytes with which the word does not start.
        let blank = if first == 0 { u32::MAX } else { 0 };
        if self.turn_to(reader, buffer)? {
            (self.scanned, self.recent) = (0, blank);
        }
        loop {
            if VECTOR && self.scanned >= LONGEST_WORD {
                self.skip_to(word, self.window.bytes(buffer));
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
            } else if this.window.goes_on() {
                overflows = (length >= buffer.len()).then_some(true)?;
            }
            // So many bytes are a frame, or a part of an overlong one. Only the first part is an item.
            let next = start + core::mem::take(&mut this.scanned);
            if !core::mem::replace(&mut this.window.is_inside_item, overflows) && length > 0 {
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

    /// Gives out the next run of bytes between the longest matches of a language. If that is no `terminator`, it gives the
    /// matches too. A run then has the first symbol after it as well, so that its error names a symbol that came.
    #[cfg_attr(optimised, inline(always))]
    pub fn cut(
        &mut self,
        language: &'static LexerProgram,
        terminator: Option<u32>,
        buffer: &mut [u8],
    ) -> Option<Frame> {
        let plain = Matcher::of_lexer(language);
        let matcher = &Matcher { identity: terminator.unwrap_or(plain.identity), ..plain };
        let mut turn = self.turn(matcher, buffer)?;
        let frame = loop {
            let attempts = &mut turn.scanning.attempts;
            let (step, scan @ Scan { start, end, .. }) =
                (attempts.run(matcher, turn.input, usize::MAX), attempts.scan);
            let (is_in_step, window) = (attempts.rivals.is_in_step(), &mut *turn.window);
            let has_match = is_in_step && step != Step::Finished && scan.has_match() && end > start;
            if has_match || step == Step::Open && !turn.input.goes_on {
                let (start, is_whole) =
                    (start.min(window.end), !core::mem::take(&mut window.is_inside_item));
                if is_whole && start > window.start {
                    let run = window.give(start);
                    if terminator.is_none() {
                        break Some(Ok(run.start
                            ..utf8::symbol_end(turn.input.bytes, start, language.text)
                                .min(window.end)));
                    } else if step == Step::Matched {
                        window.start = end;
                        attempts.move_to(end);
                    }
                    break Some(Ok(run));
                }
                window.start = start;
            }
            let (end, is_item) = match step {
                Step::Matched if has_match => {
                    attempts.move_to(end);
                    if terminator.is_none() {
                        break Some(Ok(window.give(end)));
                    }
                    (end, false)
                }
                Step::Matched | Step::Failed => {
                    attempts.move_to(utf8::symbol_end(turn.input.bytes, start, language.text));
                    continue;
                }
                Step::Open if turn.can_wait(matcher) => break None,
                Step::Open | Step::Blind if start > turn.window.start => (start, true),
                Step::Open | Step::Blind => {
                    let end = turn.release(matcher);
                    (end, terminator.is_none() || turn.scanning.attempts.rivals.first().is_none())
                }
                Step::Finished => {
                    turn.scanning.attempts.move_to(end);
                    turn.window.is_inside_item = false;
                    (end, false)
                }
                Step::Dropped => (turn.dropped_end(), true),
            };
            if is_item && turn.window.drop_part(end) {
                break Some(Err(Overflow));
            }
            turn.window.start = end;
        };
        if terminator.is_some() {
            let attempts = &turn.scanning.attempts;
            let is_open = !turn.window.is_inside_item
                && (attempts.scan.has_match() || attempts.rivals.first().is_some());
            self.unfinished = is_open.then_some((Self::finish_terminator, language));
        }
        frame
    }

    /// Passes over the rest of a terminator before another reader. If the buffer is too small to see where it ends, that is
    /// where it has last matched.
    #[inline]
    fn finish_terminator(&mut self, terminator: &LexerProgram, buffer: &mut [u8]) -> Option<()> {
        let matcher = &Matcher { identity: self.reader, ..Matcher::of_lexer(terminator) };
        let mut turn = self.turn(matcher, buffer)?;
        let step = turn.scanning.attempts.run(matcher, turn.input, usize::MAX);
        if step == Step::Open
            && turn.input.goes_on
            && !turn.window.has_gap
            && turn.can_wait(matcher)
        {
            return None;
        }
        match turn.scanning.attempts.scan {
            _ if step == Step::Open && turn.window.has_gap => turn.window.start = turn.window.end,
            scan if scan.has_match() => turn.window.start = scan.end,
            _ => turn.window.is_inside_item = true,
        }
        self.unfinished = None;
        Some(())
    }
}
