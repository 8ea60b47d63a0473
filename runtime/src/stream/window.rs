//! Which part of an input the buffer of a stream holds.
//!
//! The buffer has bytes that were given out, then from `start` to `end` those that wait, and then room.
//! Bytes move to the front only when room is asked for.
//!
//! Anchors and word boundaries need the character before `start`, its *context*. A reader that wants
//! it has it kept in the buffer. For any other it takes no room, and is only put aside, in case such a
//! reader comes next.

use core::ops::Range;

use crate::portable::target::VECTOR;
use crate::portable::utf8::is_continuation;

/// The most bytes of a character.
pub(super) const CONTEXT: usize = 4;

/// The order of the fields keeps their offsets small, which saves flash.
#[derive(Clone)]
#[repr(C)]
pub(super) struct Window {
    pub(super) is_closed: bool,
    /// Whether the last thing given out was a match of a regex.
    pub(super) is_after_match: bool,
    pub(super) start: usize,
    pub(super) end: usize,
    /// The bytes before `start` that stay in the buffer.
    pub(super) kept: usize,
    /// How far the bytes have moved to the front since a reader last looked.
    pub(super) moved: usize,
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
        is_after_match: false,
        start: 0,
        end: 0,
        kept: 0,
        moved: 0,
        aside: 0,
        item_length: 0,
        item_start: 0,
        origin: 0,
    };

    /// For another input. The last item keeps its span.
    #[inline(always)]
    pub(super) fn start_anew(&mut self) {
        (self.is_closed, self.is_after_match) = (false, false);
        (self.start, self.end, self.origin) = (0, 0, 0);
    }

    /// The buffer up to its room.
    #[inline(always)]
    pub(super) fn filled<'a>(&self, buffer: &'a [u8]) -> &'a [u8] {
        buffer.get(..self.end).unwrap_or_default()
    }

    #[inline(always)]
    pub(super) const fn waiting(&self) -> usize {
        self.end - self.start
    }

    /// Whether bytes wait, and no more can come until some are given out.
    #[inline(always)]
    pub(super) const fn is_stuck(&self, capacity: usize) -> bool {
        self.waiting() > 0 && (self.is_closed || self.waiting() + self.kept >= capacity)
    }

    /// Passes over the bytes up to an offset.
    #[inline(always)]
    pub(super) fn pass(&mut self, to: usize) {
        self.is_after_match &= to == self.start;
        self.start = to;
    }

    /// Gives out the bytes up to an offset as an item.
    #[inline(always)]
    pub(super) fn give(&mut self, to: usize) -> Range<usize> {
        let start = self.start;
        (self.item_start, self.item_length) = (self.origin.wrapping_add(start as u64), to - start);
        self.pass(to);
        start..to
    }

    /// Where the item lies that has just been given out.
    #[inline(always)]
    pub(super) const fn last_given(&self) -> Range<usize> {
        self.start - self.item_length..self.start
    }

    #[inline(always)]
    pub(super) const fn span(&self) -> Range<u64> {
        self.item_start..self.item_start.wrapping_add(self.item_length as u64)
    }

    /// Moves what is still needed to the front.
    #[inline(always)]
    pub(super) fn make_room(&mut self, buffer: &mut [u8]) {
        let by = self.start.saturating_sub(self.kept);
        let Some(bytes) = buffer.get_mut(..self.end).filter(|_| by > 0) else { return };
        let put_aside = |aside: u32, byte: u8| aside << 8 | u32::from(byte);
        if VECTOR {
            let last = bytes[..by].iter().skip(by.saturating_sub(CONTEXT));
            self.aside = last.copied().fold(self.aside, put_aside);
            bytes.copy_within(by.., 0);
        } else {
            // A call of `memmove` would take more flash than all the rest of a stream.
            for from in 0..bytes.len() {
                let byte = bytes[from];
                match bytes.get_mut(from.wrapping_sub(by)) {
                    Some(slot) => *slot = byte,
                    None => self.aside = put_aside(self.aside, byte),
                }
            }
        }
        (self.start, self.end) = (self.start - by, self.end - by);
        self.moved = self.moved.wrapping_add(by);
        self.origin = self.origin.wrapping_add(by as u64);
    }

    /// The bytes of the context, whether they are in the buffer or put aside.
    #[inline]
    fn context_length(&self, buffer: &[u8]) -> usize {
        let in_buffer = buffer.get(..self.start).unwrap_or_default().iter().rev().copied();
        let before = in_buffer.chain(self.aside.to_le_bytes()).take(CONTEXT - 1);
        let length = 1 + before.take_while(|&byte| is_continuation(byte)).count();
        self.origin.saturating_add(self.start as u64).min(length as u64) as usize
    }

    /// Whether it is not stuck. If so, it keeps any context and no more, unless that would leave no room.
    #[inline(always)]
    pub(super) fn can_wait(&mut self, buffer: &[u8], needs_context: bool) -> bool {
        let length = if needs_context { self.context_length(buffer) } else { 0 };
        let before =
            core::mem::replace(&mut self.kept, if length < buffer.len() { length } else { 0 });
        let is_stuck = self.is_stuck(buffer.len());
        if is_stuck {
            self.kept = before;
        }
        !is_stuck
    }

    /// The bytes of the context that have been put aside.
    #[inline(always)]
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
