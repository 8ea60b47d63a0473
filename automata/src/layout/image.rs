//! Writing the three byte strings of the runtime's `format::Image`.

use regular_dfa_runtime::format::{HEADER_BYTES, Number, Section};

/// A compiled automaton.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// The numbers, and where the sections are.
    pub header: Vec<u8>,
    /// The sections that every target needs. Its length is `table_bytes()`.
    pub portable: Vec<u8>,
    /// The sections for the vector kernels.
    pub fast: Vec<u8>,
}

impl Image {
    pub(super) fn new() -> Self {
        Self { header: vec![0; HEADER_BYTES], portable: Vec::new(), fast: Vec::new() }
    }

    pub(super) fn set(&mut self, number: Number, value: impl Into<u32>) {
        self.header.as_chunks_mut().0[number.slot()] = value.into().to_le_bytes();
    }

    pub(super) fn put(&mut self, section: Section, bytes: &[u8]) {
        let string = if section.is_fast() {
            self.fast.resize(self.fast.len().next_multiple_of(64), 0);
            &mut self.fast
        } else {
            &mut self.portable
        };
        let slots = self.header.as_chunks_mut().0;
        slots[section.slot()] = (string.len() as u32).to_le_bytes();
        slots[section.slot() + 1] = (bytes.len() as u32).to_le_bytes();
        string.extend_from_slice(bytes);
    }

    /// Whether a section has any bytes.
    pub fn has(&self, section: Section) -> bool {
        self.header.as_chunks().0[section.slot() + 1] != [0; 4]
    }
}

/// Stores item `index` of an array of `width`-byte integers.
#[inline(always)]
pub(super) fn write(bytes: &mut [u8], width: usize, index: usize, value: u32) {
    let mut byte = 0;
    while byte < width {
        bytes[index * width + byte] = (value >> (8 * byte)) as u8;
        byte += 1;
    }
}
