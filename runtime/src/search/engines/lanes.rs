//! Many matches close together, found as a lexer finds its tokens.
//!
//! The table is the forward automaton, made to go on after each match. A match is its one token,
//! and each restart ends some skipped text.

use crate::kernels::restarts::{BATCH, Restarts};
use crate::kernels::vector::Narrow;
use crate::portable::classes::{Classes, DECODER};
use crate::portable::image::{Image, fields, read};

fields! {
    /// For each class, the `u16` row in which to start after a symbol of it.
    ENTRY_ROWS: fast,
}

/// Under a decoder, the table reads this plus its class for the first byte of a character outside
/// ASCII.
pub const DECODED: u8 = 0x80;
/// And it reads this for the other bytes, which changes nothing.
pub const CONTINUED: u8 = 0xFF;

#[derive(Clone, Copy)]
pub(in crate::search) struct Lanes {
    restarts: Restarts,
    entry_rows: &'static [u8],
    /// Only a program that has lanes links it.
    pub(in crate::search) fill: Fill,
}

/// Writes the events from an offset on, and gives their number. The classes are the automaton's.
type Fill = fn(&Lanes, &Classes, &[u8], usize, &mut [u8; BATCH]) -> Option<usize>;

impl Lanes {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Option<Self> {
        match image.section(ENTRY_ROWS) {
            [] => None,
            entry_rows => Some(Self { restarts: Restarts::new(image), entry_rows, fill }),
        }
    }
}

#[inline]
fn fill(
    lanes: &Lanes,
    classes: &Classes,
    haystack: &[u8],
    at: usize,
    events: &mut [u8; BATCH],
) -> Option<usize> {
    let row = read(lanes.entry_rows, 2, classes.before(haystack, at).0.into()) as usize;
    let (rest, decoded) = (haystack.get(at..)?, &mut None);
    let mut input = rest.get(..BATCH).unwrap_or(rest);
    if classes.form == DECODER && !input.is_ascii() {
        input = decode(classes, rest, decoded.insert([0; BATCH + 4]))?.get(..input.len())?;
    }
    crate::portable::steps::count(input.len());
    lanes.restarts.fill(row, input, events)
}

/// Copies a batch of text, with each character outside ASCII as the table reads it.
#[inline]
fn decode<'a>(classes: &Classes, text: &[u8], copy: &'a mut [u8; BATCH + 4]) -> Option<&'a [u8]> {
    let stray = DECODED.wrapping_add(classes.at(&[0x80], 0, 0x80).0);
    for (to, &byte) in copy.iter_mut().zip(text) {
        *to = if byte < 0x80 { byte } else { stray };
    }
    let mut put = |at: usize| {
        let (class, length) = classes.at(text, at, *text.get(at)?);
        let (first, others) = copy.get_mut(at..at + length)?.split_first_mut()?;
        *first = DECODED.wrapping_add(class);
        others.iter_mut().take(3).for_each(|byte| *byte = CONTINUED);
        Some(())
    };
    // With the first bytes in a mask, no branch depends on what lies between them.
    let (blocks, rest) = text.get(..BATCH).unwrap_or(text).as_chunks::<64>();
    for (index, block) in blocks.iter().enumerate() {
        let mut leads = 0;
        for (index, part) in block.as_chunks().0.iter().enumerate() {
            leads |= u64::from(!Narrow::load(part).outside(0xC2, 0xF4).top_bits()) << (16 * index);
        }
        while leads != 0 {
            put(64 * index + leads.trailing_zeros() as usize)?;
            leads &= leads - 1;
        }
    }
    for (at, _) in (64 * blocks.len()..).zip(rest).filter(|entry| *entry.1 >= 0xC2) {
        put(at)?;
    }
    Some(copy)
}
