//! Maps from symbols to classes that trade size for a single lookup. Each gives `None` for what
//! it does not cover.

use crate::format::{Image, MULTIBYTE, Section};

pub(crate) struct Direct {
    pub(super) bytes: Option<&'static [u8; 256]>,
    pub(super) two_bytes: Option<&'static [u8; 32 * 256]>,
    blocks: &'static [[u8; 2]],
    leaves: &'static [[u8; 64]],
}

impl Direct {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            bytes: image.section(Section::ByteClasses).first_chunk(),
            two_bytes: image.section(Section::TwoBytes).first_chunk(),
            blocks: image.records(Section::Blocks),
            leaves: image.records(Section::Leaves),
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

/// The place of a character of two bytes in [`Section::TwoBytes`].
#[inline(always)]
pub(super) fn two_byte_index(lead: u8, second: u8) -> usize {
    usize::from(lead % 32) << 8 | usize::from(second)
}
