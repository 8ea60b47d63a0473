//! The one Unicode map that all patterns share, on targets with vectors.
//!
//! An *atom* is a set of characters that the common classes, such as `\w`, `\d` and `\p{Lu}`, do
//! not tell apart. A pattern stores a class for each atom, and its own classes only for the blocks
//! of 64 characters where that is not enough. Atom 0 holds what is never looked up here: ASCII,
//! and the numbers that are no characters.
//!
//! The example `atoms` of `regular-dfa-syntax` writes the file. It holds the atoms of the first
//! 2,048 code points; the index of each page of 4,096; the indices, 64 `u16` leaves each; and the
//! leaves, 64 atoms each.

/// No atom has this number or a higher one.
pub const ATOMS: usize = 64;

const PAGES_AT: usize = 2048;
const INDICES_AT: usize = PAGES_AT + 272;
#[cfg(not(target_pointer_width = "16"))]
const FILE: &[u8] = include_bytes!("atoms.bin");
/// A target of 16 bits never reads the map, and could not hold it.
#[cfg(target_pointer_width = "16")]
const FILE: &[u8] = &[0; INDICES_AT];
const LEAVES_AT: usize = {
    let (mut page, mut indices) = (PAGES_AT, 0);
    while page < INDICES_AT {
        if FILE[page] as usize == indices {
            indices += 1;
        }
        page += 1;
    }
    INDICES_AT + 128 * indices
};

static MAP: [u8; FILE.len()] = *FILE.first_chunk().unwrap();

/// The atoms of the characters of up to two bytes.
pub const fn short() -> Option<&'static [u8; 2048]> {
    MAP.first_chunk()
}

/// The number of the leaf of a block of 64 code points.
#[inline(always)]
pub const fn leaf_of(block: usize) -> usize {
    // Past the last character lies what lies in the first block: nothing to look up.
    let block = if block < 272 * 64 { block } else { 0 };
    let at = INDICES_AT + 128 * MAP[PAGES_AT + block / 64] as usize + 2 * (block % 64);
    if at + 1 < FILE.len() { MAP[at] as usize | (MAP[at + 1] as usize) << 8 } else { 0 }
}

/// The atom at an offset in a leaf.
#[inline(always)]
pub const fn atom(leaf: usize, offset: usize) -> u8 {
    let at = LEAVES_AT + 64 * leaf + offset;
    if at < FILE.len() { MAP[at] } else { 0 }
}
