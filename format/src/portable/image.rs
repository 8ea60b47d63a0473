//! The container of a compiled automaton. Each matcher and kernel declares its own part with `fields!`.
//!
//! An image is three byte strings. The *header* holds each [`Number`] and the place of each
//! [`Section`]; it is read during const evaluation and never reaches the binary. The *portable*
//! string is all that a small target keeps. The *fast* string serves the vector kernels, and any
//! of its sections may be empty. A target that has it leaves out the *small* sections, which end
//! the portable string. Integers are little-endian on every host and target.
//!
//! The header is a hash table with linear probing, so that fields need no central numbering. A
//! record is a key and two values, each a `u32`. Key 0 is an empty record.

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

/// FNV-1a, with the top bit set. The writer of an image refuses to use a key twice.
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

/// The key under which an image keeps a field of the image inside it at `part`.
pub const fn key_within(part: u32, key: u32) -> u32 {
    key ^ part >> 1
}
