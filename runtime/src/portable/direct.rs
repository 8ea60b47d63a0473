//! Maps from symbols to classes that trade size for a single lookup. Each gives `None` for what
//! it does not cover.

use crate::portable::classes::MULTIBYTE;
use crate::portable::image::{Image, fields};

fields! {
    /// The class of each byte. Under `DECODER`, bytes outside ASCII have [`MULTIBYTE`].
    BYTE_CLASSES: fast,
    /// For `DECODER`: the `u16` leaf of each block of 64 code points, from 0 up.
    BLOCKS: fast,
    /// For `DECODER`: 64 classes a leaf.
    LEAVES: fast,
    /// For `DECODER`: classes at `(first byte % 32) * 256 + second byte` for characters of two
    /// bytes, else [`MULTIBYTE`]. No character has row 0, which repeats [`BYTE_CLASSES`].
    TWO_BYTES: fast,
}

#[derive(Clone, Copy)]
pub(crate) struct Direct {
    pub(crate) bytes: Option<&'static [u8; 256]>,
    pub(crate) two_bytes: Option<&'static [u8; 32 * 256]>,
    blocks: &'static [[u8; 2]],
    leaves: &'static [[u8; 64]],
}

impl Direct {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            bytes: image.section(BYTE_CLASSES).first_chunk(),
            two_bytes: image.section(TWO_BYTES).first_chunk(),
            blocks: image.records(BLOCKS),
            leaves: image.records(LEAVES),
        }
    }

    #[inline(always)]
    pub(crate) const fn of_byte(&self, byte: u8) -> Option<u8> {
        match self.bytes {
            Some(classes) => Some(classes[byte as usize]),
            None => None,
        }
    }

    /// The class of a character of two bytes at `at`, whose first is `lead`.
    #[inline(always)]
    pub(crate) fn of_two_bytes(&self, input: &[u8], at: usize, lead: u8) -> Option<u8> {
        let classes = self.two_bytes.filter(|_| matches!(lead, 0xC2..0xE0))?;
        Some(classes[two_byte_index(lead, *input.get(at + 1)?)]).filter(|&class| class != MULTIBYTE)
    }

    #[inline(always)]
    pub(crate) const fn of_code_point(&self, code: u32) -> Option<u8> {
        let block = code as usize / 64;
        if block < self.blocks.len() {
            let leaf = u16::from_le_bytes(self.blocks[block]) as usize;
            if leaf < self.leaves.len() {
                return Some(self.leaves[leaf][code as usize % 64]);
            }
        }
        None
    }
}

/// The place of a character of two bytes in [`TWO_BYTES`].
#[inline(always)]
pub(crate) fn two_byte_index(lead: u8, second: u8) -> usize {
    usize::from(lead % 32) << 8 | usize::from(second)
}
