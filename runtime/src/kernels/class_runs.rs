//! Searching for a repeated class, such as `\w+` or `\b[0-9a-f]{7,40}\b`, without an automaton.
//!
//! A bit for each of 64 bytes says whether it belongs to a member of the class. Matches are the
//! runs of ones that are long enough.

use regular_dfa_format::kernels::class_runs::{
    BLOCKER, BOUNDED, EACH_RUN, FEWEST, FIRST_LEAD, MEMBER, MEMBERS, MOST, WIDE,
};

use super::vector::{Cpu, Ends, Nibbles, Wide, vectorized};
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::{steps, utf8};

/// The masks by high nibble of second bytes.
const SECOND_BYTES: [u8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 0, 0, 0, 0];

/// The row of [`MEMBERS`] for characters of three bytes, and the masks by high nibble that pick the
/// first bytes which decide, and those which are members.
const THREE_BYTES: usize = 32;
const FIRST_OF_THREE: [[u8; 16]; 2] = [
    [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0],
    [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 0],
];

#[derive(Clone, Copy)]
pub(crate) struct RepeatedClass {
    members: &'static [u8],
    fewest: u32,
    most: u32,
    is_wide: bool,
    is_bounded: bool,
    takes_each_run: bool,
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
    /// The starts and the ends of the matches after the last one, if each run or each member is one.
    ahead: [u64; 2],
}

impl Block {
    pub(crate) const NONE: Self =
        Self { base: 0, length: 0, members: 0, starts: 0, leads: 0, ahead: [0; 2] };

    /// One that has only empty matches to give: a bit for each from `base` on.
    #[inline(always)]
    pub(crate) const fn of_places(base: usize, places: u64) -> Self {
        Self { base, ahead: [places; 2], ..Self::NONE }
    }

    /// The next of those.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn next_run(&mut self) -> Option<(usize, usize)> {
        let [starts, ends] = self.ahead;
        if ends == 0 {
            return None;
        }
        self.ahead = [starts & starts.wrapping_sub(1), ends & (ends - 1)];
        Some((
            self.base + starts.trailing_zeros() as usize,
            self.base + ends.trailing_zeros() as usize,
        ))
    }
}

vectorized! {
    /// The leftmost match from `at` on; with `earliest`, perhaps only its start. Without one, the
    /// end is `usize::MAX`.
    #[inline]
    pub(crate) fn find(cpu: Cpu, repeated: &RepeatedClass, classes: &Classes, haystack: &[u8], at: usize, earliest: bool, block: &mut Block) -> (usize, usize) {
        repeated.find(cpu, classes, haystack, at, earliest, block).unwrap_or((0, usize::MAX))
    }
}

vectorized! {
    /// Reads the block at an offset; or if it may skip, the first from there on in which a match may
    /// start, or else the last.
    #[inline(never)]
    fn load(cpu: Cpu, repeated: &RepeatedClass, classes: &Classes, haystack: &[u8], place: (usize, bool), block: &mut Block) -> Option<()> {
        let (mut base, may_skip) = place;
        loop {
            *block = repeated.block(cpu, classes, haystack, base)?;
            base += block.length;
            if !may_skip || (block.starts.trailing_zeros() as usize) < block.length || base >= haystack.len() {
                return Some(());
            }
        }
    }
}

/// Two vectors that hold the 64 bytes of a block, or as many as there are.
#[derive(Clone, Copy)]
struct Halves {
    vectors: [Wide; 2],
    /// How far the second lies after the first, and the block after the first.
    shifts: (usize, usize),
}

impl Halves {
    #[cfg_attr(optimised, inline(always))]
    fn new(cpu: Cpu, haystack: &[u8], base: usize) -> Option<Self> {
        let last = haystack.len().checked_sub(32)?;
        let (low, high) = (base.min(last), last.min(base + 32));
        let vectors = [
            cpu.load(haystack.get(low..)?.first_chunk()?),
            cpu.load(haystack.get(high..)?.first_chunk()?),
        ];
        Some(Self { vectors, shifts: (high - low, base - low) })
    }

    #[inline(always)]
    fn join(&self, low: u32, high: u32) -> u64 {
        (u64::from(low) | u64::from(high) << self.shifts.0) >> self.shifts.1
    }

    #[cfg_attr(optimised, inline(always))]
    fn within(&self, set: &Nibbles) -> u64 {
        self.join(!set.test(self.vectors[0]).zeros(), !set.test(self.vectors[1]).zeros())
    }

    /// The bytes that are `value` under `mask`.
    #[cfg_attr(optimised, inline(always))]
    fn equal(&self, cpu: Cpu, mask: u8, value: u8) -> u64 {
        let ([low, high], mask, value) = (self.vectors, cpu.splat(mask), cpu.splat(value));
        self.join(low.and(mask).equals(value).top_bits(), high.and(mask).equals(value).top_bits())
    }
}

impl RepeatedClass {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            members: image.section(MEMBERS),
            fewest: image.number(FEWEST),
            most: image.number(MOST),
            is_wide: image.flag(WIDE),
            is_bounded: image.flag(BOUNDED),
            takes_each_run: image.flag(EACH_RUN),
        }
    }

    /// The members after which a match ends, even if more follow.
    #[inline(always)]
    fn enough(&self, earliest: bool) -> usize {
        match (self.is_bounded, earliest) {
            (false, true) => self.fewest as usize,
            (false, false) if self.most < u32::MAX => self.most as usize,
            _ => usize::MAX,
        }
    }

    /// Whether a run of so many members is a match.
    #[cfg_attr(optimised, inline(always))]
    fn is_match(
        &self,
        classes: &Classes,
        haystack: &[u8],
        (start, end): (usize, usize),
        count: usize,
    ) -> bool {
        count >= self.fewest as usize
            && !(self.is_bounded
                && (self.most < u32::MAX && count > self.most as usize
                    || classes.before(haystack, start).0 <= BLOCKER
                    || classes.after(haystack, end).0 <= BLOCKER))
    }

    /// What [`find`] gives, a symbol at a time.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn find_plainly(
        &self,
        classes: &Classes,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
    ) -> Option<(usize, usize)> {
        let (mut start, mut count) = (at, 0);
        loop {
            steps::count(1);
            let (class, length) = classes.after(haystack, at);
            if class == MEMBER && length > 0 && count != self.enough(earliest) {
                count += 1;
            } else if self.is_match(classes, haystack, (start, at), count) {
                return Some((start, at));
            } else if length == 0 {
                return None;
            } else {
                (start, count) = (at + length, 0);
            }
            at += length;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn find(
        &self,
        cpu: Cpu,
        classes: &Classes,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
        block: &mut Block,
    ) -> Option<(usize, usize)> {
        let enough = self.enough(earliest);
        // The start of the run that `at` is in, and its members so far.
        let (mut start, mut count) = (at, 0);
        loop {
            if at.wrapping_sub(block.base) >= block.length && at < haystack.len() {
                load(cpu, self, classes, haystack, (at, count == 0), block)?;
                at = block.base;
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
                let is_bytes = at - start == count;
                let end = if is_bytes { start + enough } else { after(haystack, start, enough) };
                if self.most == 1 && end.wrapping_sub(block.base) < block.length {
                    let members = block.members & u64::MAX << ((end - block.base) % 64);
                    let inside = u64::MAX >> ((64 - block.length) % 64);
                    block.ahead = [members & block.leads, members << 1 & block.leads & inside];
                }
                return Some((start, end));
            }
            if self.is_match(classes, haystack, (start, at), count) {
                if self.takes_each_run && at.wrapping_sub(block.base) < block.length {
                    let members = block.members & u64::MAX << ((at - block.base) % 64);
                    block.ahead = [members & !(members << 1), !members & members << 1];
                }
                return Some((start, at));
            }
            count = 0;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn block(&self, cpu: Cpu, classes: &Classes, haystack: &[u8], base: usize) -> Option<Block> {
        let (halves, mut length) =
            (Halves::new(cpu, haystack, base), (haystack.len() - base).min(64));
        steps::count(length);
        let (mut members, mut unknown) = self.of_ascii(cpu, &halves, haystack, base)?;
        let mut leads = u64::MAX;
        while unknown != 0 && (self.is_wide || haystack.len() < 4) {
            let offset = unknown.trailing_zeros() as usize;
            let byte = *haystack.get(base + offset)?;
            // All characters with this first byte are looked up at once.
            if let Some(halves) = &halves
                && let Some([firsts, found]) = self.of_two_bytes(cpu, halves, byte)
            {
                (members, leads) = (members | found | found << 1, leads & !(firsts << 1));
                unknown &= !(firsts | firsts << 1);
                if firsts >> offset & 1 != 0 {
                    continue;
                }
            }
            // So are those of three bytes, where the first decides.
            if let (Some(halves), 0xE0..0xF0) = (&halves, byte)
                && let Some([firsts, found]) = self.of_three_bytes(cpu, halves)
            {
                (members, leads) = (members | (found * 7), leads & !(firsts * 6));
                unknown &= !(firsts * 7);
                if firsts >> offset & 1 != 0 {
                    continue;
                }
            }
            let (class, size) = classes.after(haystack, base + offset);
            if offset + size > length {
                length = offset;
                break;
            }
            let bits = ((1 << size) - 1) << offset;
            members |= core::hint::select_unpredictable(class == MEMBER, bits, 0);
            (leads, unknown) = (leads & !(bits & bits << 1), unknown & !bits);
        }
        members |= u64::MAX.unbounded_shl(length as u32);
        let (mut gaps, mut width) = (!members, 1);
        while width < self.fewest.min(32) {
            let step = width.min(self.fewest.min(32) - width);
            (gaps, width) = (gaps | gaps >> step, width + step);
        }
        Some(Block { base, length, members, starts: !gaps, leads, ahead: [0; 2] })
    }

    /// In the block at `base`: a bit for each member in ASCII, and one for each byte that this does not judge.
    #[cfg_attr(optimised, inline(always))]
    fn of_ascii(
        &self,
        cpu: Cpu,
        halves: &Option<Halves>,
        haystack: &[u8],
        base: usize,
    ) -> Option<(u64, u64)> {
        let set = Nibbles::load(cpu, self.members.first_chunk::<32>()?, 0);
        Some(if let Some(halves) = halves {
            (
                halves.within(&set),
                halves.join(halves.vectors[0].top_bits(), halves.vectors[1].top_bits()),
            )
        } else if let Some(ends) = Ends::new(haystack.len()) {
            let bytes = ends.load(cpu, haystack)?;
            (ends.spread(!set.test(bytes).zeros()) >> base, ends.spread(bytes.top_bits()) >> base)
        } else {
            (0, (1 << (haystack.len() - base).min(64)) - 1)
        })
    }

    /// Where the characters of two bytes start that have this first byte, and which of those are members.
    #[cfg_attr(optimised, inline(always))]
    fn of_two_bytes(&self, cpu: Cpu, halves: &Halves, first: u8) -> Option<[u64; 2]> {
        let row = 2 + usize::from(first.wrapping_sub(FIRST_LEAD));
        let masks = self.members.as_chunks().0.get(row).filter(|_| row < THREE_BYTES)?;
        let firsts = halves.equal(cpu, 0xFF, first) & halves.equal(cpu, 0xC0, 0x80) >> 1;
        Some([firsts, firsts & halves.within(&Nibbles::new(cpu, masks, &SECOND_BYTES)) >> 1])
    }

    /// The same for the characters of three bytes whose first byte decides.
    #[cfg_attr(optimised, inline(always))]
    fn of_three_bytes(&self, cpu: Cpu, halves: &Halves) -> Option<[u64; 2]> {
        let masks = self.members.as_chunks().0.get(THREE_BYTES)?;
        let seconds = halves.equal(cpu, 0xC0, 0x80);
        let whole = seconds >> 1 & seconds >> 2;
        let firsts = whole & halves.within(&Nibbles::new(cpu, masks, &FIRST_OF_THREE[0]));
        Some([firsts, whole & halves.within(&Nibbles::new(cpu, masks, &FIRST_OF_THREE[1]))])
    }
}

/// The offset that is `count` characters after `start`.
#[inline(never)]
fn after(haystack: &[u8], start: usize, count: usize) -> usize {
    let mut leads = (start..haystack.len()).filter(|&at| !utf8::is_continuation(haystack[at]));
    leads.nth(count).unwrap_or(haystack.len())
}
