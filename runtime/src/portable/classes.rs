//! The map from input symbols to the classes that an automaton tells apart.

use regular_dfa_format::portable::classes::{
    CLASS_FORM, CLASSES, DECODER, EDGE_CLASS, INVALID_CLASS, LAST_CLASS, MULTIBYTE, OFFSET, PAGES,
    RANGES, WINDOW_START,
};

use crate::portable::direct::Direct;
use crate::portable::image::{Image, read};
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8::{self, Decoded, Partial};

#[derive(Clone, Copy)]
pub(crate) struct Classes {
    pub(crate) form: u8,
    window_start: u8,
    invalid: u8,
    pub(crate) edge: u8,
    /// The highest class that a symbol or the edge can have.
    pub(crate) last: u8,
    map: &'static [u8],
    pages: &'static [u8],
    direct: Fast<Direct>,
}

/// What one more byte of a stream amounts to.
pub(crate) enum Symbol {
    Class(u8),
    Unfinished(Partial),
    Invalid,
}

/// A cursor over code points where the classes are direct, and else over entries of the decoder.
pub(crate) struct Completions {
    first: usize,
    next: usize,
    last: usize,
}

impl Completions {
    /// The next class. One may come more than once.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn next(&mut self, classes: &Classes) -> Option<u8> {
        while let Some(direct) = classes.direct()
            && self.next > self.first
            && self.next <= self.last
            && self.next.is_multiple_of(64)
            && direct.repeats(self.next / 64)
        {
            self.next += 64;
        }
        if self.next > self.last {
            return None;
        }
        self.next += 1;
        Some(match classes.direct() {
            Some(_) => classes.of_code_point(self.next as u32 - 1),
            None => classes.of_entry(self.next - 1),
        })
    }
}

impl Classes {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            form: image.number(CLASS_FORM) as u8,
            window_start: image.number(WINDOW_START) as u8,
            invalid: image.number(INVALID_CLASS) as u8,
            edge: image.number(EDGE_CLASS) as u8,
            last: image.number(LAST_CLASS) as u8,
            map: image.section(CLASSES),
            pages: image.section(PAGES),
            direct: Fast::new(Direct::new(image)),
        }
    }

    /// The class of a byte that is a symbol by itself.
    ///
    /// `form` is `self.form`. Callers that know it as a constant leave the other forms unlinked.
    #[cfg_attr(optimised, inline(always))]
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

    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn of_code_point(&self, code: u32) -> u8 {
        if let Some(direct) = self.direct.get()
            && let Some(class) = direct.of_code_point(code)
        {
            return class;
        }
        self.of_entry(entry_of(self.pages, self.map, code))
    }

    /// The classes that an unfinished character can still fall into.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn completions(&self, partial: Partial) -> Completions {
        let (first, last) = partial.completions();
        let (first, last) = match self.direct() {
            _ if first > last => (1, 0),
            Some(_) => (first as usize, last as usize),
            None => (entry_of(self.pages, self.map, first), entry_of(self.pages, self.map, last)),
        };
        Completions { first, next: first, last }
    }

    /// Whether `at` lies inside a symbol.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn cuts(&self, input: &[u8], at: usize) -> bool {
        // Where code is not dear, the usual case saves a call.
        let may_cut = !VECTOR || input.get(at).is_some_and(|&byte| utf8::is_continuation(byte));
        may_cut && self.form == DECODER && utf8::splits_character(input, at)
    }

    /// The direct maps, if the target and the image have them.
    #[inline(always)]
    pub(crate) const fn direct(&self) -> Option<&Direct> {
        match self.direct.get() {
            Some(direct) if direct.bytes.is_some() => Some(direct),
            _ => None,
        }
    }

    /// Whether a block of 64 code points surely has the classes of the one before it.
    pub(crate) const fn repeats(&self, block: u32) -> bool {
        match self.direct() {
            Some(direct) => direct.repeats(block as usize),
            None => {
                entry_of(self.pages, self.map, 64 * block.saturating_sub(1))
                    == entry_of(self.pages, self.map, 64 * block + 63)
            }
        }
    }

    #[inline(always)]
    const fn of_entry(&self, entry: usize) -> u8 {
        read(self.map, 1, entry.wrapping_mul(2) | 1) as u8
    }

    /// Takes the next byte of a stream.
    #[cfg_attr(optimised, inline(always))]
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

    /// The class and length of the symbol at `at`, whose first byte is `byte`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn at(&self, input: &[u8], at: usize, byte: u8) -> (u8, usize) {
        if byte < 0x80 || self.form != DECODER {
            return (self.of_byte(self.form, byte), 1);
        }
        match self.of_two_bytes(input, at, byte) {
            Some(class) => (class, 2),
            None => self.decode(input, at),
        }
    }

    /// The class of a character of two bytes at `at`, if there is one and it takes one load.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn of_two_bytes(&self, input: &[u8], at: usize, lead: u8) -> Option<u8> {
        self.direct.get()?.of_two_bytes(input, at, lead)
    }

    /// The classes of the bytes that need no closer look, and [`MULTIBYTE`] for the others.
    #[inline(always)]
    pub(crate) fn quick(&self) -> &'static [u8; 256] {
        match self.direct.get() {
            Some(Direct { bytes: Some(classes), .. }) => classes,
            _ => &[MULTIBYTE; 256],
        }
    }

    /// The class and length of the symbol that starts at `at`. The edge has no length.
    ///
    /// Where there are direct maps, all else is a call. A loop would otherwise take longer to load
    /// its many tables than to read a short match.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn after(&self, input: &[u8], at: usize) -> (u8, usize) {
        match input.get(at) {
            Some(&byte) if !VECTOR => self.at(input, at, byte),
            Some(&byte) => match self.quick()[usize::from(byte)] {
                MULTIBYTE => self.at_apart(input, at, byte),
                class => (class, 1),
            },
            None => (self.edge, 0),
        }
    }

    #[cold]
    #[inline(never)]
    fn at_apart(&self, input: &[u8], at: usize, byte: u8) -> (u8, usize) {
        self.at(input, at, byte)
    }

    /// The class and length of the symbol that ends at `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn before(&self, input: &[u8], at: usize) -> (u8, usize) {
        match input.get(at.wrapping_sub(1)) {
            Some(&byte) if !VECTOR => self.ending(input, at, byte),
            Some(&byte) => match self.quick()[usize::from(byte)] {
                MULTIBYTE => self.ending_apart(input, at, byte),
                class => (class, 1),
            },
            None => (self.edge, 0),
        }
    }

    #[cold]
    #[inline(never)]
    fn ending_apart(&self, input: &[u8], at: usize, byte: u8) -> (u8, usize) {
        self.ending(input, at, byte)
    }

    #[cfg_attr(optimised, inline(always))]
    fn ending(&self, input: &[u8], at: usize, byte: u8) -> (u8, usize) {
        if byte < 0x80 || self.form != DECODER {
            return (self.of_byte(self.form, byte), 1);
        }
        if let (Some(direct), Some(&lead)) = (self.direct.get(), input.get(at.wrapping_sub(2)))
            && let Some(class) = direct.of_two_bytes(input, at - 2, lead)
        {
            return (class, 2);
        }
        match utf8::lead_before(input, at).map(|lead| (lead, self.decode(input, lead))) {
            Some((lead, (class, length))) if lead + length == at => (class, length),
            _ => (self.invalid, 1),
        }
    }

    /// Not inlined, since each loop would otherwise hold a copy for a rare case.
    #[inline(never)]
    fn decode(&self, input: &[u8], at: usize) -> (u8, usize) {
        match input.get(at..).and_then(utf8::multibyte) {
            Some((code, length)) => (self.of_code_point(code), length),
            None => (self.invalid, 1),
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
