//! Cutting a stream into frames at a terminator, or into values and the noise between them.
//!
//! A terminator is found as a search for its longest match would find it. But a frame is given as soon as
//! its terminator is certain to be there, and whichever call comes next passes over the rest of that.

use core::ops::Range;

use regular_dfa_format::parse::prefix::LONGEST_WORD;

use super::attempts::{Attempt, Step};
use super::matcher::Matcher;
use super::reading::{Overflow, Reading, Scanning};
use crate::lexer::program::LexerProgram;
use crate::parse::prefix::{Form, Terminator};
use crate::portable::target::{VECTOR, opaque};
use crate::portable::{steps, utf8};
use crate::scan::Input;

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
        let (plain, is_value) = (Matcher::of_lexer(language), terminator.is_none());
        let matcher = &Matcher { identity: terminator.unwrap_or(plain.identity), ..plain };
        let (ref mut scene, Scanning { attempts, .. }) = self.turn(matcher, buffer)?;
        let frame = loop {
            let Attempt { step, scan } = attempts.run(scene, usize::MAX);
            let (Input { bytes, goes_on, .. }, window) = (scene.input, &mut *scene.window);
            let after_start = utf8::symbol_end(bytes, scan.start, language.text);
            // A run ends where a match has begun, or with the input.
            let has_match = attempts.rivals.is_in_step() && attempts.scan.has_nonempty_match();
            let ends_run = has_match || step == (Step::Open { is_blind: false }) && !goes_on;
            let run = if ends_run { window.give_whole(scan.start.min(bytes.len())) } else { None };
            let is_item = match (step, run) {
                (_, Some(run)) if is_value => {
                    break Some(Ok(run.start..after_start.min(window.end)));
                }
                (Step::Matched, run) if has_match => {
                    attempts.move_to(scan.end);
                    let item = if is_value { Some(window.give(scan.end)) } else { run };
                    window.start = scan.end;
                    let Some(item) = item else { continue };
                    break Some(Ok(item));
                }
                (_, Some(run)) => break Some(Ok(run)),
                (Step::Matched | Step::Failed, _) => {
                    attempts.move_to(matcher.next_start(bytes, after_start));
                    continue;
                }
                (Step::Waits, _) => break None,
                (Step::Open { is_blind: false }, _) if scene.can_wait() => break None,
                (Step::Open { .. }, _) => scan.start > scene.window.start,
                (Step::Released, _) => is_value,
                (Step::Dropped, _) => true,
                (Step::Finished, _) => {
                    scene.window.is_inside_item = false;
                    false
                }
            };
            if scene.window.drop_to(attempts.scan.start, is_item) {
                break Some(Err(Overflow));
            }
        };
        if !is_value {
            let is_open = !scene.window.is_inside_item
                && (attempts.scan.has_match() || attempts.rivals.first().is_some());
            self.unfinished = is_open.then_some((Self::finish_terminator, language));
        }
        frame
    }

    /// Passes over the rest of a terminator before another reader. If that cannot be seen, it ends where it has last matched.
    #[inline]
    fn finish_terminator(&mut self, terminator: &LexerProgram, buffer: &mut [u8]) -> Option<()> {
        let matcher = &Matcher { identity: self.reader, ..Matcher::of_lexer(terminator) };
        let (ref mut scene, Scanning { attempts, .. }) = self.turn(matcher, buffer)?;
        loop {
            let Attempt { step, scan } = attempts.run(scene, usize::MAX);
            let window = &mut *scene.window;
            match step {
                Step::Released if scan.has_nonempty_match() => {
                    window.start = scan.end;
                    continue;
                }
                Step::Waits if window.has_gap => window.start = window.end,
                Step::Waits if window.goes_on() => return None,
                _ if scan.has_match() => window.start = scan.end,
                _ => window.is_inside_item = true,
            }
            break;
        }
        self.unfinished = None;
        Some(())
    }
}
