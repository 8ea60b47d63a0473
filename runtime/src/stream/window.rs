//! Which part of an input the buffer of a stream holds.
//!
//! The buffer has bytes that were given out, then from `start` to `end` those that wait, and then room.
//! Bytes move to the front only when room is asked for.
//!
//! Anchors and word boundaries need the character before `start`, its *context*. A reader that wants
//! it has it kept in the buffer. For any other it takes no room, and is only put aside, in case such a
//! reader comes next. A look-behind can need more than a character, and has that only from the buffer.

use core::ops::Range;

use crate::portable::attempt::Input;
use crate::portable::target::{VECTOR, opaque};
use crate::portable::utf8::is_continuation;
use crate::questions::Questions;

/// The most bytes of a character.
pub(super) const CONTEXT: usize = 4;

/// The part of a buffer that a look-behind leaves to the bytes that wait, at the least.
const FREE_PART: usize = 8;

/// Whether a reader needs the context, and its questions if it has any.
pub(super) type Context = (bool, Option<&'static Questions>);

/// The order of the fields keeps their offsets small, which saves flash.
#[derive(Clone)]
#[repr(C)]
pub(super) struct Window {
    pub(super) is_closed: bool,
    /// Whether a regex has matched in this input.
    pub(super) has_matched: bool,
    pub(super) start: usize,
    pub(super) end: usize,
    /// How many of the bytes before `start` stay in the buffer.
    pub(super) kept: usize,
    /// The last bytes before the buffer, the latest in the lowest bits.
    aside: u32,
    item_length: usize,
    item_start: u64,
    /// The offset in the input of the buffer's first byte.
    pub(super) origin: u64,
}

impl Window {
    pub(super) const EMPTY: Self = Self {
        is_closed: false,
        has_matched: false,
        start: 0,
        end: 0,
        kept: 0,
        aside: 0,
        item_length: 0,
        item_start: 0,
        origin: 0,
    };

    /// For another input. The last item keeps its span.
    #[inline(always)]
    pub(super) fn start_anew(&mut self) {
        (self.is_closed, self.has_matched) = (false, false);
        (self.start, self.end, self.kept, self.origin) = (0, 0, 0, 0);
    }

    /// The buffer up to its room.
    #[inline(always)]
    pub(super) fn filled<'a>(&self, buffer: &'a [u8]) -> &'a [u8] {
        buffer.get(..self.end).unwrap_or_default()
    }

    /// The same as what has come of an input, which is text or not.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn input<'a>(&self, buffer: &'a [u8], is_text: bool) -> Input<'a> {
        Input {
            has_earlier: self.origin > 0,
            ..Input::new(self.filled(buffer), self.is_closed, is_text)
        }
    }

    #[inline(always)]
    pub(super) const fn waiting(&self) -> usize {
        self.end - self.start
    }

    /// The offset in the input of the first byte that waits.
    #[inline(always)]
    pub(super) const fn offset(&self) -> u64 {
        self.origin.wrapping_add(self.start as u64)
    }

    /// Whether bytes wait, and no more can come until some are given out.
    #[cfg_attr(optimised, inline(always))]
    pub(super) const fn is_stuck(&self, capacity: usize) -> bool {
        self.waiting() > 0 && (self.is_closed || self.waiting() >= capacity)
    }

    /// Gives out the bytes up to an offset as an item.
    #[inline(always)]
    pub(super) fn give(&mut self, to: usize) -> Range<usize> {
        (self.item_start, self.item_length) = (self.offset(), to - self.start);
        core::mem::replace(&mut self.start, to)..to
    }

    /// Where the item lies that has just been given out.
    #[inline(always)]
    pub(super) const fn last_given(&self) -> Range<usize> {
        let start = self.item_start.wrapping_sub(self.origin) as usize;
        start..start + self.item_length
    }

    #[inline(always)]
    pub(super) const fn span(&self) -> Range<u64> {
        self.item_start..self.item_start.wrapping_add(self.item_length as u64)
    }

    /// Moves what is still needed to the front.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn make_room(&mut self, buffer: &mut [u8]) {
        if self.start <= self.kept {
            return;
        }
        let (by, end) = (self.start - self.kept, self.end);
        (self.start, self.end) = (self.kept, end - by);
        self.origin = self.origin.wrapping_add(by as u64);
        let put_aside = |aside: u32, byte: u8| aside << 8 | u32::from(byte);
        if VECTOR && let Some(bytes) = buffer.get_mut(..end) {
            let last = bytes[..by].iter().skip(by.saturating_sub(CONTEXT));
            self.aside = last.copied().fold(self.aside, put_aside);
            return bytes.copy_within(by.., 0);
        }
        // `memmove` would take more flash than all the rest of a stream. An offset before the buffer
        // wraps round, and so is in none.
        let mut from = by.wrapping_sub(CONTEXT);
        while from != end {
            match (buffer.get(from).copied(), buffer.get_mut(from.wrapping_sub(by))) {
                (Some(byte), Some(slot)) => *slot = byte,
                (Some(byte), None) => self.aside = put_aside(self.aside, byte),
                (None, _) => {}
            }
            from = opaque(from.wrapping_add(1));
        }
    }

    /// Copies as many of the bytes as there is room for, and tells how many.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn append(&mut self, buffer: &mut [u8], bytes: &[u8]) -> usize {
        let before = self.end;
        if VECTOR && let Some(room) = buffer.get_mut(before..) {
            let taken = room.len().min(bytes.len());
            room[..taken].copy_from_slice(&bytes[..taken]);
            self.end += taken;
            return taken;
        }
        for &byte in bytes {
            let Some(slot) = buffer.get_mut(self.end) else { break };
            (*slot, self.end) = (byte, opaque(self.end + 1));
        }
        self.end - before
    }

    /// The bytes of the context, whether they are in the buffer or put aside.
    #[inline]
    fn context_length(&self, buffer: &[u8]) -> usize {
        let in_buffer = buffer.get(..self.start).unwrap_or_default().iter().rev().copied();
        let before = in_buffer.chain(self.aside.to_le_bytes()).take(CONTEXT - 1);
        let length = 1 + before.take_while(|&byte| is_continuation(byte)).count();
        self.offset().min(length as u64) as usize
    }

    /// The bytes before `start` that hold so many symbols, as far as the buffer has them and can spare them.
    #[inline]
    fn length_behind(&self, buffer: &[u8], questions: &Questions) -> usize {
        let before = buffer.get(..self.start).unwrap_or_default().iter().rev();
        let mut leads = before
            .take(questions.bytes_behind())
            .zip(1..)
            .filter(|(byte, _)| !is_continuation(**byte));
        let length = leads.nth(questions.reach_behind.saturating_sub(1)).map(|(_, length)| length);
        let most = buffer.len() - buffer.len().div_ceil(FREE_PART);
        length.unwrap_or(self.start.min(questions.bytes_behind())).min(most)
    }

    /// Whether it is not stuck. If so, it keeps any context and no more, unless that would leave no room.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn can_wait(&mut self, buffer: &[u8], (needs_context, questions): Context) -> bool {
        let length = if needs_context { self.context_length(buffer) } else { 0 };
        let length = questions.map_or(length, |own| length.max(self.length_behind(buffer, own)));
        let kept = if length < buffer.len() { length } else { 0 };
        let is_stuck = self.is_stuck(buffer.len() - kept);
        if !is_stuck {
            self.kept = kept;
        }
        !is_stuck
    }

    /// The bytes of the context that have been put aside.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn missing_context(&self, buffer: &[u8]) -> usize {
        match self.start {
            CONTEXT.. => 0,
            start => self.context_length(buffer).saturating_sub(start),
        }
    }

    /// Puts so many of those back before the other bytes. `None` if there is no room.
    #[cold]
    #[inline]
    pub(super) fn restore_context(&mut self, buffer: &mut [u8], missing: usize) -> Option<()> {
        let mut carried = self.aside;
        for slot in buffer.get_mut(..self.end + missing)? {
            let next = (carried >> (8 * (missing - 1))) as u8;
            carried = carried << 8 | u32::from(core::mem::replace(slot, next));
        }
        self.aside = self.aside.checked_shr(8 * missing as u32).unwrap_or(0);
        (self.start, self.end) = (self.start + missing, self.end + missing);
        self.origin = self.origin.wrapping_sub(missing as u64);
        Some(())
    }
}
