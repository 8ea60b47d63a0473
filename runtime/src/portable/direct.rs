//! Maps from symbols to classes that trade size for speed, on targets with vectors.

use regular_dfa_format::portable::atoms;
use regular_dfa_format::portable::direct::{ATOM_CLASSES, BLOCKS, BYTE_CLASSES, LEAVES, SHORT};

use super::image::{Image, read};
use super::utf8::is_continuation;

/// Stands for the classes of atoms where a table holds classes already.
static SAME: [u8; 256] = {
    let (mut same, mut byte) = ([0; 256], 0);
    while byte < 256 {
        same[byte] = byte as u8;
        byte += 1;
    }
    same
};

#[derive(Clone, Copy)]
pub(crate) struct Direct {
    pub(crate) bytes: Option<&'static [u8; 256]>,
    pub(crate) short: Option<Short>,
    atoms: &'static [u8],
    blocks: &'static [u8],
    leaves: &'static [u8],
}

/// The classes of the characters of two bytes.
#[derive(Clone, Copy)]
pub(crate) struct Short {
    pub(crate) keys: &'static [u8; 2048],
    /// That of each key.
    pub(crate) classes: &'static [u8],
}

impl Short {
    /// Whether its keys are atoms. Otherwise they are the classes.
    #[inline(always)]
    pub(crate) const fn has_atoms(self) -> bool {
        self.classes.len() <= atoms::ATOMS
    }

    /// The class of a well-formed character, and anything for other bytes.
    #[inline(always)]
    pub(crate) const fn class(self, lead: u8, second: u8) -> u8 {
        let key = self.keys[(lead as usize % 32) << 6 | (second as usize % 64)];
        read(self.classes, 1, key as usize) as u8
    }
}

impl Direct {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        let atoms = image.section(ATOM_CLASSES);
        Self {
            bytes: image.section(BYTE_CLASSES).first_chunk(),
            short: match (image.section(SHORT).first_chunk(), atoms::short()) {
                (Some(keys), _) => Some(Short { keys, classes: &SAME }),
                (None, Some(keys)) if !atoms.is_empty() => Some(Short { keys, classes: atoms }),
                _ => None,
            },
            atoms,
            blocks: image.section(BLOCKS),
            leaves: image.section(LEAVES),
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
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn of_two_bytes(&self, input: &[u8], at: usize, lead: u8) -> Option<u8> {
        match (self.short, lead) {
            (Some(short), 0xC2..0xE0) if at + 1 < input.len() && is_continuation(input[at + 1]) => {
                Some(short.class(lead, input[at + 1]))
            }
            _ => None,
        }
    }

    #[inline(always)]
    const fn own_leaf(&self, block: usize) -> usize {
        if block < self.blocks.len() / 2 { read(self.blocks, 2, block) as usize } else { 0 }
    }

    /// `None` without a decoder.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn of_code_point(&self, code: u32) -> Option<u8> {
        let (block, offset) = (code as usize / 64, code as usize % 64);
        if self.short.is_none() {
            return None;
        }
        Some(match self.own_leaf(block) {
            _ if code < 0x80 => return self.of_byte(code as u8),
            0 => read(self.atoms, 1, atoms::atom(atoms::leaf_of(block), offset) as usize),
            leaf => read(self.leaves, 1, 64 * (leaf - 1) + offset),
        } as u8)
    }

    /// Whether a block outside ASCII surely has the classes of the one before it.
    pub(crate) const fn repeats(&self, block: usize) -> bool {
        let own = self.own_leaf(block);
        block > 2
            && own == self.own_leaf(block - 1)
            && (own != 0 || atoms::leaf_of(block) == atoms::leaf_of(block - 1))
    }
}
