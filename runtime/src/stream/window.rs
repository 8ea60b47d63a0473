//! Which part of an input the buffer of a stream holds.
//!
//! The buffer has bytes that were given out, then from `start` to `end` those that wait, and then room. Bytes move to the
//! front only when room is asked for. Where bytes were lost there is a *gap* at `end`, and those that came later lie
//! between that and `filled`.
//!
//! Anchors and word boundaries need the character before `start`, its *context*. A reader that wants
//! it has it kept in the buffer. For any other it takes no room, and is only put aside, in case such a
//! reader comes next. A look-behind can need more than a character, and has that only from the buffer.

use core::mem::{replace, take};
use core::ops::Range;

use crate::portable::target::{VECTOR, opaque};
use crate::portable::utf8::{complete_length, is_continuation};
use crate::scan::Input;

/// The most bytes of a character.
const CHARACTER: usize = 4;
/// The part of a buffer that a look-behind leaves to the bytes that wait, at the least.
const FREE_PART: usize = 8;

/// The order of the fields keeps their offsets small, which saves flash.
#[derive(Clone)]
#[repr(C)]
pub(super) struct Window {
    pub(super) is_closed: bool,
    pub(super) has_gap: bool,
    /// Whether the first waiting byte may lie inside an item that has been given as an error.
    pub(super) is_inside_item: bool,
    pub(super) start: usize,
    pub(super) end: usize,
    filled: usize,
    /// How many of the bytes before `start` stay in the buffer.
    pub(super) kept: usize,
    /// The bytes of the gap, and those of the next input that were lost while this one was closed.
    lost: usize,
    lost_of_next: usize,
    /// The last bytes before the buffer, the latest in the lowest bits.
    aside: u32,
    item_length: usize,
    item_start: u64,
    /// What to add to an offset in the buffer for that in the input.
    pub(super) origin: u64,
    /// The offset in the input at which the last gap ended.
    gap_end: u64,
}

impl Window {
    pub(super) const EMPTY: Self = Self {
        is_closed: false,
        has_gap: false,
        is_inside_item: false,
        start: 0,
        end: 0,
        filled: 0,
        kept: 0,
        lost: 0,
        lost_of_next: 0,
        aside: 0,
        item_length: 0,
        item_start: 0,
        origin: 0,
        gap_end: 0,
    };

    /// Starts on another input, if all of this one has been given out. The last item keeps its span.
    #[inline]
    pub(super) fn start_anew(&mut self) -> bool {
        let is_drained = self.start == self.filled && self.lost == 0;
        if is_drained {
            let lost = self.lost_of_next;
            *self = Self {
                item_start: self.item_start,
                item_length: self.item_length,
                has_gap: lost > 0,
                lost,
                ..Self::EMPTY
            };
        }
        is_drained
    }

    /// The buffer up to its room, or to a gap.
    #[inline(always)]
    pub(super) fn bytes<'a>(&self, buffer: &'a [u8]) -> &'a [u8] {
        buffer.get(..self.end).unwrap_or_default()
    }

    /// Whether the input goes on after those.
    #[inline(always)]
    pub(super) const fn goes_on(&self) -> bool {
        !self.is_closed | self.has_gap
    }

    /// Those bytes, for a reader that `decodes` characters or not.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn input<'a>(&self, buffer: &'a [u8], decodes: bool) -> Input<'a> {
        let (bytes, goes_on) = (self.bytes(buffer), self.goes_on());
        let bytes = if decodes && goes_on {
            bytes.get(..complete_length(bytes)).unwrap_or_default()
        } else {
            bytes
        };
        // The first bytes may be the rest of a character.
        let is_cut = |&&byte: &&u8| decodes && is_continuation(byte);
        let first = self.gap_end.saturating_sub(self.origin) as usize;
        let cut = || bytes.iter().skip(first).take(CHARACTER - 1).take_while(is_cut).count();
        Input { bytes, goes_on, floor: if self.origin == 0 { 0 } else { first + cut() + 1 } }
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

    /// Gives out the bytes up to an offset as an item.
    #[inline(always)]
    pub(super) fn give(&mut self, to: usize) -> Range<usize> {
        debug_assert!(self.start <= to && to <= self.end && self.end <= self.filled);
        (self.item_start, self.item_length) = (self.offset(), to - self.start);
        replace(&mut self.start, to)..to
    }

    /// Passes the end of an item at an offset. It gives that out, unless it is empty or has been given as an error.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn give_whole(&mut self, to: usize) -> Option<Range<usize>> {
        let item = (!take(&mut self.is_inside_item) && to > self.start).then(|| self.give(to));
        self.start = to;
        item
    }

    /// Drops the bytes up to an offset. If they are the first part of an item, this gives them out and tells so, since one
    /// error stands for all of it.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn drop_to(&mut self, to: usize, is_item: bool) -> bool {
        let (to, is_first_part) = (to.min(self.end), is_item && !self.is_inside_item);
        if is_first_part {
            self.give(to);
        }
        (self.start, self.is_inside_item) = (to, self.is_inside_item || is_item);
        is_first_part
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
        let (by, filled) = (self.start - self.kept, self.filled);
        (self.start, self.end, self.filled) = (self.kept, self.end - by, filled - by);
        self.origin = self.origin.wrapping_add(by as u64);
        let put_aside = |aside: u32, byte: u8| aside << 8 | u32::from(byte);
        if VECTOR && let Some(bytes) = buffer.get_mut(..filled) {
            let last = bytes[..by].iter().skip(by.saturating_sub(CHARACTER));
            self.aside = last.copied().fold(self.aside, put_aside);
            return bytes.copy_within(by.., 0);
        }
        // `memmove` would take more flash than all the rest of a stream. An offset before the buffer
        // wraps round, and so is in none.
        let mut from = by.wrapping_sub(CHARACTER);
        while from != filled {
            match (buffer.get(from).copied(), buffer.get_mut(from.wrapping_sub(by))) {
                (Some(byte), Some(slot)) => *slot = byte,
                (Some(byte), None) => self.aside = put_aside(self.aside, byte),
                (None, _) => {}
            }
            from = opaque(from.wrapping_add(1));
        }
    }

    #[inline(always)]
    pub(super) fn room<'a>(&self, buffer: &'a mut [u8]) -> &'a mut [u8] {
        buffer.get_mut(self.filled..).unwrap_or_default()
    }

    /// Adds so many bytes of the room to the input.
    #[inline(always)]
    pub(super) fn advance(&mut self, count: usize) {
        debug_assert!(self.has_gap || self.end == self.filled);
        self.filled += count;
        if !self.has_gap {
            self.end = self.filled;
        }
    }

    /// Copies as many of the bytes as there is room for, and tells how many.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn append(&mut self, buffer: &mut [u8], bytes: &[u8]) -> usize {
        let mut taken = 0;
        if VECTOR {
            let room = self.room(buffer);
            taken = room.len().min(bytes.len());
            room[..taken].copy_from_slice(&bytes[..taken]);
        } else {
            while let (Some(&byte), Some(slot)) =
                (bytes.get(taken), buffer.get_mut(self.filled + taken))
            {
                (*slot, taken) = (byte, opaque(taken + 1));
            }
        }
        self.advance(taken);
        taken
    }

    /// Notes that so many bytes came, and found no room. There is only one gap, so what came after an earlier one is lost too.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn lose(&mut self, count: usize) {
        if self.is_closed {
            self.lost_of_next = self.lost_of_next.wrapping_add(count);
        } else {
            self.lost = self.lost.wrapping_add(count + self.filled - self.end);
            (self.filled, self.has_gap) = (self.end, true);
        }
    }

    /// Gives out the bytes that wait and those of the gap as one item.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn give_gap(&mut self) {
        debug_assert!(self.has_gap);
        let lost = take(&mut self.lost);
        self.give(self.end);
        (self.item_length, self.origin) =
            (self.item_length.wrapping_add(lost), self.origin.wrapping_add(lost as u64));
        (self.gap_end, self.is_inside_item) = (self.offset(), true);
    }

    /// Goes on with the bytes after the gap, once that has been given out.
    #[inline(always)]
    pub(super) fn close_gap(&mut self) {
        (self.end, self.has_gap) = (self.filled, false);
    }

    /// Gives out so many bytes, or fewer if no more can come. A gap that it has passed stays in front of the bytes, for the next reader to report.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn take(&mut self, count: usize, capacity: usize) -> Option<Range<usize>> {
        if self.lost > 0 && self.waiting() == 0 && count > 0 {
            self.give_gap();
            return Some(0..0);
        }
        let there = if self.lost > 0 { self.end } else { self.filled } - self.start;
        if there < count && (there == 0 || self.lost == 0 && !self.is_closed && there < capacity) {
            return None;
        }
        let to = self.start + count.min(there);
        self.end = self.end.max(to);
        Some(self.give(to))
    }

    /// The bytes of the context, whether they are in the buffer or put aside.
    #[inline]
    fn context_length(&self, buffer: &[u8]) -> usize {
        let in_buffer = buffer.get(..self.start).unwrap_or_default().iter().rev().copied();
        let before = in_buffer.chain(self.aside.to_le_bytes()).take(CHARACTER - 1);
        let length = 1 + before.take_while(|&byte| is_continuation(byte)).count();
        self.offset().min(length as u64) as usize
    }

    /// Keeps so many symbols before `start` in the buffer, and puts the first back if it has been put aside.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn keep(&mut self, symbols: usize, buffer: &mut [u8]) {
        // Until the reader waits for input, it is not worth finding out how long those are.
        self.kept = symbols.saturating_mul(CHARACTER);
        if symbols > 0 && self.start < CHARACTER && self.gap_end <= self.origin {
            self.restore_context(buffer);
        }
    }

    #[inline]
    fn restore_context(&mut self, buffer: &mut [u8]) -> Option<()> {
        let missing =
            self.context_length(buffer).checked_sub(self.start).filter(|&missing| missing > 0)?;
        let mut carried = self.aside;
        for slot in buffer.get_mut(..self.filled + missing)? {
            let next = (carried >> (8 * (missing - 1))) as u8;
            carried = carried << 8 | u32::from(replace(slot, next));
        }
        self.aside = self.aside.checked_shr(8 * missing as u32).unwrap_or(0);
        (self.start, self.end, self.filled) =
            (self.start + missing, self.end + missing, self.filled + missing);
        self.origin = self.origin.wrapping_sub(missing as u64);
        Some(())
    }

    /// Whether a reader can wait for more bytes beside those that it has. If so, it keeps so many symbols before `start`
    /// and no more, as far as the buffer can spare them.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn can_wait(&mut self, symbols: usize, buffer: &[u8]) -> bool {
        let mut kept = if symbols > 0 { self.context_length(buffer) } else { 0 };
        if symbols > 1 {
            let before = buffer
                .get(..self.start)
                .unwrap_or_default()
                .iter()
                .rev()
                .take(symbols.saturating_mul(CHARACTER));
            let mut leads = before.clone().zip(1..).filter(|(byte, _)| !is_continuation(**byte));
            let length = leads.nth(symbols - 1).map_or(before.len(), |(_, length)| length);
            kept = kept.max(length.min(buffer.len() - buffer.len().div_ceil(FREE_PART)));
        }
        let kept = if kept < buffer.len() { kept } else { 0 };
        let can_wait =
            self.waiting() == 0 || self.goes_on() && self.waiting() + kept < buffer.len();
        if can_wait {
            self.kept = kept;
        }
        can_wait
    }
}
