//! The container of a compiled automaton. What is in it belongs to the code that reads it: each
//! matcher and kernel declares its own part with `fields!`.
//!
//! An [`Image`] is three byte strings. The *header* holds each [`Number`] and the place of each
//! [`Section`]; it is read during const evaluation and never reaches the binary. The *portable*
//! string is all that a small target keeps. The *fast* string serves the vector kernels, and any
//! of its sections may be empty. A target that has it leaves out the *small* sections, which end
//! the portable string. Integers are little-endian on every host and target.
//!
//! The header is a hash table with linear probing, so that fields need no central numbering. A
//! record is a key and two values, each a `u32`. Key 0 is an empty record.

use super::statics::Statics;

/// The key of a scalar in the header. One that is absent is 0.
#[derive(Clone, Copy, Debug)]
pub struct Number(pub u32);

/// A run of bytes in one of the strings. One that is absent is empty.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    /// The key of its offset and length in the header.
    pub key: u32,
    /// Where it lies.
    pub storage: Storage,
}

/// Which targets keep a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// All.
    Portable,
    /// Those without vectors.
    Small,
    /// Those with vectors.
    Fast,
}

fields! {
    /// The length of the whole portable string.
    TABLE_BYTES: number,
}

/// Declares fields of the image, each a `number`, or a `portable`, `small` or `fast` section.
macro_rules! fields {
    ($($(#[$doc:meta])* $name:ident: $kind:ident,)*) => {$(
        $crate::portable::image::fields!(@$kind $(#[$doc])* $name
            $crate::portable::image::key(concat!(module_path!(), stringify!($name))));
    )*};
    (@number $(#[$doc:meta])* $name:ident $key:expr) => {
        $(#[$doc])*
        pub const $name: $crate::portable::image::Number = $crate::portable::image::Number($key);
    };
    (@$kind:ident $(#[$doc:meta])* $name:ident $key:expr) => {
        $(#[$doc])*
        pub const $name: $crate::portable::image::Section =
            $crate::portable::image::Section::$kind($key);
    };
}

pub(crate) use fields;

/// FNV-1a, and never 0. The writer of an image refuses to use a key twice.
pub(crate) const fn key(name: &str) -> u32 {
    let (mut hash, mut rest) = (0x811C_9DC5_u32, name.as_bytes());
    while let [byte, tail @ ..] = rest {
        (hash, rest) = ((hash ^ *byte as u32).wrapping_mul(0x0100_0193), tail);
    }
    hash | 1 << 31
}

impl Section {
    pub(crate) const fn portable(key: u32) -> Self {
        Self { key, storage: Storage::Portable }
    }

    pub(crate) const fn small(key: u32) -> Self {
        Self { key, storage: Storage::Small }
    }

    pub(crate) const fn fast(key: u32) -> Self {
        Self { key, storage: Storage::Fast }
    }
}

/// Puts the fast string, whose large sections start at multiples of 64, on a cache line.
#[repr(C, align(64))]
pub struct Aligned<const N: usize>(pub [u8; N]);

/// A compiled automaton. Any bytes are safe here.
pub struct Image<'a> {
    header: &'a [u8],
    portable: &'static [u8],
    fast: &'static [u8],
    /// The key of the part of the header that this is, or 0.
    part: u32,
    pub(crate) statics: Option<Statics>,
}

/// The key under which an image keeps a field of the image inside it at `part`.
pub const fn key_within(part: u32, key: u32) -> u32 {
    key ^ part >> 1
}

impl<'a> Image<'a> {
    /// The fast string is empty on targets without vectors.
    pub const fn new(header: &'a [u8], portable: &'static [u8], fast: &'static [u8]) -> Self {
        Self { header, portable, fast, part: 0, statics: None }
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
        Self { portable: self.string(part), part: part.key, ..*self }
    }

    /// Whether there is an image at `part`.
    pub(crate) const fn has_part(&self, part: Section) -> bool {
        self.record(part.key).0 != 0
    }

    /// The two values under a key. It indexes plainly, since const evaluation is slow at calls.
    const fn record(&self, key: u32) -> (u32, u32) {
        let key = key_within(self.part, key);
        let (h, records) = (self.header, self.header.len() / 12);
        let mut tried = 0;
        while tried < records {
            let i = 12 * (((key % records as u32) as usize + tried) % records);
            macro_rules! word {
                ($at:expr) => {
                    h[$at] as u32
                        | (h[$at + 1] as u32) << 8
                        | (h[$at + 2] as u32) << 16
                        | (h[$at + 3] as u32) << 24
                };
            }
            match word!(i) {
                0 => break,
                found if found == key => return (word!(i + 4), word!(i + 8)),
                _ => tried += 1,
            }
        }
        (0, 0)
    }

    pub(crate) const fn number(&self, number: Number) -> u32 {
        self.record(number.0).0
    }

    pub(crate) const fn flag(&self, number: Number) -> bool {
        self.number(number) != 0
    }

    /// An upper bound. It is stored as one more, so that an absent one reads as `usize::MAX`.
    pub(crate) const fn bound(&self, number: Number) -> usize {
        (self.number(number) as usize).wrapping_sub(1)
    }

    pub(crate) const fn section(&self, section: Section) -> &'static [u8] {
        let bytes = self.string(section);
        let (offset, length) = self.record(section.key);
        // An empty section must not point into the string, or it would keep it in the binary.
        if length > 0
            && let Some((_, tail)) = bytes.split_at_checked(offset as usize)
            && let Some((section, _)) = tail.split_at_checked(length as usize)
        {
            return section;
        }
        &[]
    }

    /// A section as records of `N` bytes.
    pub(crate) const fn records<const N: usize>(&self, section: Section) -> &'static [[u8; N]] {
        self.section(section).as_chunks().0
    }
}

/// Item `index` of an array of `width`-byte integers, or 0 past its end.
#[inline(always)]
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
    set.get(number as usize / 8).is_some_and(|byte| byte >> (number % 8) & 1 != 0)
}
