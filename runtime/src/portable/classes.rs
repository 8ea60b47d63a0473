//! The map from input symbols to the classes that an automaton tells apart.

use crate::portable::direct::Direct;
use crate::portable::image::{Image, fields, read};
use crate::portable::target::Fast;
use crate::portable::utf8::{self, Decoded, Partial};

fields! {
    /// [`WINDOW`], [`OFFSET`], [`RANGES`] or [`DECODER`].
    CLASS_FORM: number,
    /// The first byte under [`WINDOW`] and [`OFFSET`].
    WINDOW_START: number,
    /// The map from symbols to classes, in the form that [`CLASS_FORM`] names.
    CLASSES: portable,
    /// For [`DECODER`]: `u16` pairs of a page (code point / 256) and the index of its first
    /// entry in [`CLASSES`]. Pages without entries are left out.
    PAGES: portable,
}

/// A class for each byte from [`WINDOW_START`] on, wrapping round after 255. The last
/// serves all further bytes.
pub const WINDOW: u8 = 0;
/// No map: a class is the distance of its one byte from [`WINDOW_START`].
pub const OFFSET: u8 = 3;
/// Pairs of a last byte and the class up to it, ascending.
pub const RANGES: u8 = 1;
/// Symbols are decoded from UTF-8. Pairs of a code point's low byte and the class from there on.
pub const DECODER: u8 = 2;
/// In `BYTE_CLASSES`, a byte to decode first. No decoded class has this number.
pub const MULTIBYTE: u8 = 255;

pub(crate) struct Classes {
    pub(crate) form: u8,
    window_start: u8,
    map: &'static [u8],
    pages: &'static [u8],
    pub(crate) direct: Fast<Direct>,
}

/// What one more byte of a stream amounts to.
pub(crate) enum Symbol {
    Class(u8),
    Unfinished(Partial),
    Invalid,
}

impl Classes {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            form: image.number(CLASS_FORM) as u8,
            window_start: image.number(WINDOW_START) as u8,
            map: image.section(CLASSES),
            pages: image.section(PAGES),
            direct: Fast::new(Direct::new(image)),
        }
    }

    /// The class of a byte that is a symbol by itself.
    ///
    /// `form` is `self.form`. Callers that know it as a constant leave the other forms unlinked.
    #[inline(always)]
    const fn of_byte(&self, form: u8, byte: u8) -> u8 {
        if let Some(direct) = self.direct.get()
            && let Some(class) = direct.of_byte(byte)
        {
            return class;
        }
        if form == DECODER {
            return if byte < 0x80 { self.of_code_point(byte as u32) } else { MULTIBYTE };
        }
        if form == RANGES {
            let mut ranges = self.map;
            while let [last, class, rest @ ..] = ranges {
                if byte <= *last {
                    return *class;
                }
                ranges = rest;
            }
            return u8::MAX;
        }
        let offset = byte.wrapping_sub(self.window_start);
        match self.map {
            [window @ .., _] if form != OFFSET => {
                self.map
                    [if (offset as usize) < window.len() { offset as usize } else { window.len() }]
            }
            _ => offset,
        }
    }

    #[inline(always)]
    pub(crate) const fn of_code_point(&self, code: u32) -> u8 {
        if let Some(direct) = self.direct.get()
            && let Some(class) = direct.of_code_point(code)
        {
            return class;
        }
        self.of_entry(entry_of(self.pages, self.map, code))
    }

    /// The entries of the decoder that an unfinished character can still fall into.
    #[inline(always)]
    pub(crate) const fn entries(&self, partial: Partial) -> (usize, usize) {
        let (first, last) = partial.completions();
        if first > last {
            return (0, 0);
        }
        (entry_of(self.pages, self.map, first), entry_of(self.pages, self.map, last) + 1)
    }

    #[inline(always)]
    pub(crate) const fn of_entry(&self, entry: usize) -> u8 {
        read(self.map, 1, entry.wrapping_mul(2) | 1) as u8
    }

    /// Takes the next byte of a stream.
    #[inline(always)]
    pub(crate) const fn push(&self, form: u8, partial: Partial, byte: u8) -> Symbol {
        if form != DECODER {
            return Symbol::Class(self.of_byte(form, byte));
        }
        match partial.push(byte) {
            Decoded::CodePoint(code) => Symbol::Class(self.of_code_point(code)),
            Decoded::Partial(partial) => Symbol::Unfinished(partial),
            Decoded::Invalid => Symbol::Invalid,
        }
    }

    /// The class and length of the symbol at `at`, whose first byte is `byte`. A byte that is
    /// not part of a character has the class `invalid`.
    #[inline(always)]
    pub(crate) fn at(&self, input: &[u8], at: usize, byte: u8, invalid: u8) -> (u8, usize) {
        if let Some(direct) = self.direct.get()
            && let Some(class) = direct.of_two_bytes(input, at, byte)
        {
            return (class, 2);
        }
        self.symbol(byte, invalid, || utf8::multibyte(input.get(at..)?))
    }

    /// Like [`Self::at`], for the symbol that ends at `at` with `byte`.
    #[inline(always)]
    pub(crate) fn before(&self, input: &[u8], at: usize, byte: u8, invalid: u8) -> (u8, usize) {
        self.symbol(byte, invalid, || utf8::multibyte_before(input, at))
    }

    #[inline(always)]
    fn symbol(
        &self,
        byte: u8,
        invalid: u8,
        decode: impl FnOnce() -> Option<(u32, usize)>,
    ) -> (u8, usize) {
        if byte < 0x80 || self.form != DECODER {
            return (self.of_byte(self.form, byte), 1);
        }
        match decode() {
            Some((code, length)) => (self.of_code_point(code), length),
            None => (invalid, 1),
        }
    }
}

/// The index of the last entry of the decoder at or before `code`.
const fn entry_of(pages: &[u8], entries: &[u8], code: u32) -> usize {
    let page = code >> 8;
    let (mut low, mut high) = (0, pages.len() / 4);
    while high - low > 1 {
        let middle = (low + high) / 2;
        if read(pages, 2, 2 * middle) <= page { low = middle } else { high = middle }
    }
    // The list ends with a page that no code point reaches, so each real page has a successor.
    let mut end = read(pages, 2, 2 * low + 3) as usize;
    if read(pages, 2, 2 * low) == page {
        let mut start = read(pages, 2, 2 * low + 1) as usize;
        while start < end {
            let middle = (start + end) / 2;
            if read(entries, 1, 2 * middle) <= code & 0xFF {
                start = middle + 1
            } else {
                end = middle
            }
        }
    }
    end.saturating_sub(1)
}
