//! Writing the three byte strings of the runtime's `Image`.

use regular_dfa_runtime::portable::image::{Number, Section};

/// A compiled automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// A key and two values for each number and section.
    pub records: Vec<[u32; 3]>,
    /// The sections that every target needs. Its length is `table_bytes()`.
    pub portable: Vec<u8>,
    /// The sections for the vector kernels.
    pub fast: Vec<u8>,
}

impl Image {
    fn record(&mut self, key: u32, first: u32, second: u32) {
        assert!(self.records.iter().all(|record| record[0] != key), "a field is written twice");
        self.records.push([key, first, second]);
    }

    pub(crate) fn set(&mut self, number: Number, value: impl Into<u32>) {
        self.record(number.0, value.into(), 0);
    }

    pub(crate) fn put(&mut self, section: Section, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let string = if section.fast {
            self.fast.resize(self.fast.len().next_multiple_of(64), 0);
            &mut self.fast
        } else {
            &mut self.portable
        };
        let offset = string.len() as u32;
        string.extend_from_slice(bytes);
        self.record(section.key, offset, bytes.len() as u32);
    }

    /// Whether a section has any bytes.
    pub fn has(&self, section: Section) -> bool {
        self.records.iter().any(|record| record[0] == section.key)
    }

    /// The records as the runtime's hash table, which is kept half empty.
    pub fn header(&self) -> Vec<u8> {
        let mut slots = vec![[[0; 4]; 3]; 2 * self.records.len() + 1];
        for record in &self.records {
            let mut slot = record[0] as usize % slots.len();
            while slots[slot][0] != [0; 4] {
                slot = (slot + 1) % slots.len();
            }
            slots[slot] = record.map(u32::to_le_bytes);
        }
        slots.as_flattened().as_flattened().to_vec()
    }
}

/// Stores item `index` of an array of `width`-byte integers.
#[inline(always)]
pub(crate) fn write(bytes: &mut [u8], width: usize, index: usize, value: u32) {
    let mut byte = 0;
    while byte < width {
        bytes[index * width + byte] = (value >> (8 * byte)) as u8;
        byte += 1;
    }
}
