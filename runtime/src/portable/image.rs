//! Reading the fields of an image. `regular_dfa_format::portable::image` describes the container.

use regular_dfa_format::portable::image::{Number, Section, Storage, key_within};

use super::statics::Statics;

/// Puts the fast string, whose large sections start at multiples of 64, on a cache line.
#[repr(C, align(64))]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// A compiled automaton. Any bytes are safe here.
pub struct Image<'a> {
    header: &'a [[u8; 12]],
    portable: &'static [u8],
    fast: &'static [u8],
    /// The key of the part of the header that this is, or 0.
    part: u32,
    pub(crate) statics: Option<Statics>,
}

impl<'a> Image<'a> {
    /// The fast string is empty on targets without vectors.
    pub const fn new(header: &'a [u8], portable: &'static [u8], fast: &'static [u8]) -> Self {
        Self { header: header.as_chunks().0, portable, fast, part: 0, statics: None }
    }

    /// The same, with memory for a lazy DFA.
    pub const fn with_statics(self, statics: Option<Statics>) -> Self {
        Self { statics, ..self }
    }

    const fn string(&self, section: Section) -> &'static [u8] {
        if matches!(section.storage, Storage::Fast) { self.fast } else { self.portable }
    }

    /// An image inside this one. If `part` is a fast section, so are all of its sections.
    pub(crate) const fn part(&self, part: Section) -> Self {
        // Most parts are absent, and then their fields need no search.
        let header = if self.has_part(part) { self.header } else { &[] };
        Self { header, portable: self.string(part), part: part.key, ..*self }
    }

    /// Whether there is an image at `part`.
    pub(crate) const fn has_part(&self, part: Section) -> bool {
        self.record(part.key).0 != 0
    }

    /// The two values under a key. Const evaluation is slow, above all at calls, so this makes few steps and no calls
    /// that it can spare.
    const fn record(&self, key: u32) -> (u32, u32) {
        macro_rules! word {
            ($a:ident $b:ident $c:ident $d:ident) => {
                $a as u32 | ($b as u32) << 8 | ($c as u32) << 16 | ($d as u32) << 24
            };
        }
        let (header, records) = (self.header, self.header.len());
        if records == 0 {
            return (0, 0);
        }
        let key = if self.part == 0 { key } else { key_within(self.part, key) };
        let first = (key % records as u32) as usize;
        let mut index = first;
        // The last byte of a key is never 0.
        while let [a, b, c, d @ 1..=u8::MAX, ..] = header[index] {
            if a == key as u8 && word!(a b c d) == key {
                let [.., a, b, c, d, e, f, g, h] = header[index];
                return (word!(a b c d), word!(e f g h));
            }
            index = (index + 1) % records;
            if index == first {
                break;
            }
        }
        (0, 0)
    }

    pub(crate) const fn number(&self, number: Number) -> u32 {
        self.record(number.0).0
    }

    pub(crate) const fn flag(&self, number: Number) -> bool {
        self.record(number.0).0 != 0
    }

    /// An upper bound. It is stored as one more, so that an absent one reads as `usize::MAX`.
    pub(crate) const fn bound(&self, number: Number) -> usize {
        (self.number(number) as usize).wrapping_sub(1)
    }

    pub(crate) const fn section(&self, section: Section) -> &'static [u8] {
        let (offset, length) = self.record(section.key);
        // An empty section must not point into the string, or it would keep it in the binary.
        if length > 0
            && let Some((_, tail)) = self.string(section).split_at_checked(offset as usize)
            && let Some((section, _)) = tail.split_at_checked(length as usize)
        {
            return section;
        }
        &[]
    }

    /// A section as records of `N` bytes.
    pub(crate) const fn records<const N: usize>(&self, section: Section) -> &'static [[u8; N]] {
        match self.section(section) {
            [] => &[],
            bytes => bytes.as_chunks().0,
        }
    }
}

/// Item `index` of an array of `width`-byte integers, or 0 past its end.
#[cfg_attr(optimised, inline(always))]
pub(crate) const fn read(bytes: &[u8], width: u8, index: usize) -> u32 {
    match width {
        1 if index < bytes.len() => bytes[index] as u32,
        2 if index < bytes.len() / 2 => u16::from_le_bytes(bytes.as_chunks().0[index]) as u32,
        4 if index < bytes.len() / 4 => u32::from_le_bytes(bytes.as_chunks().0[index]),
        _ => past_the_end(),
    }
}

/// `cold` keeps this case out of the line of a matcher's loop.
#[cold]
#[inline(always)]
const fn past_the_end() -> u32 {
    0
}

/// Whether a set, with a bit for each number, has one.
#[inline(always)]
pub(crate) fn has_bit(set: &[u8], number: u32) -> bool {
    let at = number as usize / 8;
    at < set.len() && set[at] >> (number % 8) & 1 != 0
}
