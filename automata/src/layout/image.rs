//! Writing the three byte strings of the runtime's `Image`.

use regular_dfa_format::portable::image::{Number, Section, Storage, TABLE_BYTES, key_within};
use regular_dfa_format::questions::QUESTIONS;

/// A number, or the place of a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Record {
    key: u32,
    /// The number; or the section's offset in its storage, and its length.
    pub values: [u32; 2],
    storage: Option<Storage>,
}

/// A compiled automaton.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    /// What the header holds.
    pub records: Vec<Record>,
    /// The sections that every target needs.
    pub portable: Vec<u8>,
    /// Those that follow them on a target without vectors.
    pub small: Vec<u8>,
    /// The sections for the vector kernels.
    pub fast: Vec<u8>,
    /// The words of static memory for a lazy DFA.
    pub cache_words: usize,
    /// What a target without vectors gets in place of all this, if that is less.
    pub for_small_targets: Option<Box<Self>>,
    /// If a stream can run this automaton, the set of its states that it needs for that, a bit each. That is
    /// in none of the strings, so that other programs do not link it.
    pub for_streams: Option<Vec<u8>>,
}

impl Image {
    fn record(&mut self, key: u32, values: [u32; 2], storage: Option<Storage>) {
        assert!(self.records.iter().all(|record| record.key != key), "a field is written twice");
        self.records.push(Record { key, values, storage });
    }

    pub(crate) fn set(&mut self, number: Number, value: impl Into<u32>) {
        if let value @ 1.. = value.into() {
            self.record(number.0, [value, 0], None);
        }
    }

    /// Sets what the runtime's `Image::bound` reads.
    pub(crate) fn set_bound(&mut self, number: Number, bound: Option<u32>) {
        self.set(number, bound.map_or(0, |most| most.wrapping_add(1)));
    }

    pub(crate) fn put(&mut self, Section { key, storage }: Section, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let length = bytes.len() as u32;
        let same = self.records.iter().find(|record| {
            record.storage == Some(storage)
                && record.values[1] == length
                && self.bytes(record) == bytes
        });
        if let Some(&Record { values, .. }) = same {
            return self.record(key, values, Some(storage));
        }
        let string = match storage {
            Storage::Portable => &mut self.portable,
            Storage::Small => &mut self.small,
            Storage::Fast => {
                // Only records that are loaded as vectors gain from alignment.
                let alignment = match bytes.len() {
                    length if !length.is_multiple_of(16) => 2,
                    ..1024 => 16,
                    _ => 64,
                };
                self.fast.resize(self.fast.len().next_multiple_of(alignment), 0);
                &mut self.fast
            }
        };
        let offset = string.len() as u32;
        string.extend_from_slice(bytes);
        self.record(key, [offset, length], Some(storage));
    }

    fn bytes(&self, record: &Record) -> &[u8] {
        let string = match record.storage {
            Some(Storage::Small) => &self.small,
            Some(Storage::Fast) => &self.fast,
            _ => &self.portable,
        };
        &string[record.values[0] as usize..][..record.values[1] as usize]
    }

    /// Stores another image, which has no parts of its own, at `part`.
    pub(crate) fn put_part(&mut self, part: Section, inner: &Self) {
        self.record(part.key, [1, 0], None);
        for record in &inner.records {
            let key = key_within(part.key, record.key);
            match (record.storage, part.storage) {
                (None, _) => self.record(key, record.values, None),
                (Some(Storage::Small), Storage::Fast) => {}
                (Some(_), storage @ Storage::Fast) | (Some(storage), _) => {
                    self.put(Section { key, storage }, inner.bytes(record));
                }
            }
        }
    }

    /// The static data on a target without vectors.
    pub fn table_bytes(&self) -> usize {
        let image = self.without_vectors();
        image.portable.len() + image.small.len()
    }

    /// The image whose header and sections such a target uses.
    pub fn without_vectors(&self) -> &Self {
        self.for_small_targets.as_deref().unwrap_or(self)
    }

    /// Whether it has questions, on any target.
    pub fn asks(&self) -> bool {
        self.has(QUESTIONS) || self.without_vectors().has(QUESTIONS)
    }

    /// Whether a section has any bytes.
    pub fn has(&self, section: Section) -> bool {
        self.records.iter().any(|record| record.key == section.key)
    }

    /// Those bytes, unless it is a part.
    pub fn section(&self, section: Section) -> Option<&[u8]> {
        let record = self.records.iter().find(|record| record.key == section.key)?;
        record.storage.map(|_| self.bytes(record))
    }

    /// The records as the runtime's hash table, which is kept half empty.
    pub fn header(&self) -> Vec<u8> {
        let mut slots = vec![[[0; 4]; 3]; 2 * self.records.len() + 3];
        let size =
            Record { key: TABLE_BYTES.0, values: [self.table_bytes() as u32, 0], storage: None };
        let mut records = self.records.clone();
        records.push(size);
        for &Record { key, values: [mut first, second], storage } in &records {
            if storage == Some(Storage::Small) {
                first = first.wrapping_add(self.portable.len() as u32);
            }
            let mut slot = key as usize % slots.len();
            while slots[slot][0] != [0; 4] {
                slot = (slot + 1) % slots.len();
            }
            slots[slot] = [key.to_le_bytes(), first.to_le_bytes(), second.to_le_bytes()];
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

/// An array of `width`-byte integers.
pub(crate) fn integers(values: &[u32], width: usize) -> Vec<u8> {
    let mut bytes = vec![0; values.len() * width];
    for (index, &value) in values.iter().enumerate() {
        write(&mut bytes, width, index, value);
    }
    bytes
}

/// A set as the runtime's `has_bit` reads it, from whether each number is in it.
pub(crate) fn bits(members: impl Iterator<Item = bool>) -> Vec<u8> {
    let mut set = Vec::new();
    for (number, is_member) in members.enumerate() {
        set.resize(number / 8 + 1, 0);
        set[number / 8] |= u8::from(is_member) << (number % 8);
    }
    set
}
