//! Searching for a repeated class, such as `\w+` or `\b[0-9a-f]{7,40}\b`, without an automaton.
//!
//! A bit for each of 64 bytes says whether it belongs to a member of the class. Matches are the
//! runs of ones that are long enough.

use super::NibbleSet;
use super::vector::{Cpu, Ends, Nibbles};
use crate::portable::classes::Classes;
use crate::portable::image::{Image, fields};
use crate::portable::{steps, utf8};

fields! {
    /// The `NibbleSet` of the members in ASCII.
    MEMBERS: fast,
    /// The fewest members of a match, at least 1.
    FEWEST: number,
    /// The most; `u32::MAX` for no bound.
    MOST: number,
    /// 1 when some member is outside ASCII.
    WIDE: number,
    /// 1 when a match must have neither a member nor a symbol of [`BLOCKER`] beside it.
    BOUNDED: number,
}

/// The class of the members.
pub const MEMBER: u8 = 0;
/// The class of the other symbols that make no boundary with them.
pub const BLOCKER: u8 = 1;

#[derive(Clone, Copy)]
pub(crate) struct Spans {
    members: Option<&'static NibbleSet>,
    fewest: u32,
    most: u32,
    is_wide: bool,
    is_bounded: bool,
}

/// What is known of `length` bytes from `base` on. Each mask has ones beyond them.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    base: usize,
    length: usize,
    members: u64,
    /// Where enough members may follow.
    starts: u64,
    /// The first byte of each symbol.
    leads: u64,
}

impl Block {
    pub(crate) const NONE: Self = Self { base: 0, length: 0, members: 0, starts: 0, leads: 0 };
}

impl Spans {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            members: image.section(MEMBERS).first_chunk(),
            fewest: image.number(FEWEST),
            most: image.number(MOST),
            is_wide: image.flag(WIDE),
            is_bounded: image.flag(BOUNDED),
        }
    }

    pub(crate) const fn is_empty(&self) -> bool {
        self.members.is_none()
    }

    /// The leftmost match from `at` on; with `earliest`, perhaps only its start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(
        &self,
        cpu: Cpu,
        classes: &Classes,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        block: &mut Block,
    ) -> Option<(usize, usize)> {
        let fewest = self.fewest as usize;
        let most = if self.most == u32::MAX { usize::MAX } else { self.most as usize };
        let enough = match (self.is_bounded, earliest) {
            (true, _) => usize::MAX,
            (false, true) => fewest,
            (false, false) => most,
        };
        // The start of the run that `at` is in, and its members so far.
        let (mut start, mut count) = (at, 0);
        loop {
            if at.wrapping_sub(block.base) >= block.length && at < haystack.len() {
                *block = self.block(cpu, classes, haystack, at)?;
            }
            if at < haystack.len() {
                let end = block.base + block.length;
                if count == 0 {
                    at += (block.starts >> ((at - block.base) % 64)).trailing_zeros() as usize;
                    if at >= end {
                        at = end;
                        continue;
                    }
                    start = at;
                }
                let offset = (at - block.base) % 64;
                let length = ((!block.members >> offset).trailing_zeros() as usize).min(end - at);
                count +=
                    (block.leads >> offset).unbounded_shl(64 - length as u32).count_ones() as usize;
                at += length;
                if at == end && count < enough {
                    continue;
                }
            } else if count == 0 {
                return None;
            }
            if count > enough {
                return Some((start, after(haystack, start, enough, at - start == count)));
            }
            let blocks = |class: u8| class <= BLOCKER;
            if count >= fewest
                && !(self.is_bounded
                    && (count > most
                        || blocks(classes.before(haystack, start).0)
                        || blocks(classes.after(haystack, at).0)))
            {
                return Some((start, at));
            }
            count = 0;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn block(&self, cpu: Cpu, classes: &Classes, haystack: &[u8], base: usize) -> Option<Block> {
        let set = Nibbles::load(cpu, self.members?, 0);
        let mut length = (haystack.len() - base).min(64);
        steps::count(length);
        let (mut members, unknown) = if let Some(last) = haystack.len().checked_sub(32) {
            let (low, high) = (base.min(last), last.min(base + 32));
            let a = cpu.load(haystack.get(low..)?.first_chunk()?);
            let b = cpu.load(haystack.get(high..)?.first_chunk()?);
            let join =
                |a: u32, b: u32| (u64::from(a) | u64::from(b) << (high - low)) >> (base - low);
            (join(!set.test(a).zeros(), !set.test(b).zeros()), join(a.top_bits(), b.top_bits()))
        } else if let Some(ends) = Ends::new(haystack.len()) {
            let bytes = ends.load(cpu, haystack)?;
            (ends.spread(!set.test(bytes).zeros()) >> base, ends.spread(bytes.top_bits()) >> base)
        } else {
            (0, (1 << length) - 1)
        };
        let mut leads = u64::MAX;
        if unknown != 0 && (self.is_wide || haystack.len() < 4) {
            let found;
            (found, leads, length) = decode(classes, haystack, base, length, unknown);
            members |= found;
        }
        members |= u64::MAX.unbounded_shl(length as u32);
        let (mut gaps, mut width) = (!members, 1);
        while width < self.fewest.min(32) {
            let step = width.min(self.fewest.min(32) - width);
            (gaps, width) = (gaps | gaps >> step, width + step);
        }
        Some(Block { base, length, members, starts: !gaps, leads })
    }
}

/// Looks up the `unknown` bytes. Gives the members among them, the leads, and the length up to a
/// character that the block would cut.
#[inline]
fn decode(
    classes: &Classes,
    haystack: &[u8],
    base: usize,
    length: usize,
    mut unknown: u64,
) -> (u64, u64, usize) {
    let (mut members, mut leads) = (0, u64::MAX);
    while unknown != 0 {
        let offset = unknown.trailing_zeros() as usize;
        let (class, size) = classes.after(haystack, base + offset);
        if offset + size > length {
            return (members, leads, offset);
        }
        let bits = ((1 << size) - 1) << offset;
        members |= core::hint::select_unpredictable(class == MEMBER, bits, 0);
        leads &= !(bits & bits << 1);
        unknown &= !bits;
    }
    (members, leads, length)
}

/// The offset that is `count` symbols after `start`.
#[inline]
fn after(haystack: &[u8], start: usize, count: usize, is_bytes: bool) -> usize {
    let mut leads = (start..haystack.len()).filter(|&at| !utf8::is_continuation(haystack[at]));
    if is_bytes { start + count } else { leads.nth(count).unwrap_or(haystack.len()) }
}
