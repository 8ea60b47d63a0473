//! The plain table, a symbol at a time.

use super::Progress;
use crate::format::{DECODER, MULTIBYTE};
use crate::table::{DEAD, Table};

/// Reads symbols up to the first that is fatal, malformed or cut off.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn walk(table: &Table, state: u32, input: &[u8]) -> Progress {
    match (table.classes.form == DECODER, table.width) {
        (false, 1) => bytes::<1>(table, state, input),
        (false, 2) => bytes::<2>(table, state, input),
        (false, _) => bytes::<4>(table, state, input),
        (true, 1) => characters::<1>(table, state, input),
        (true, 2) => characters::<2>(table, state, input),
        (true, _) => characters::<4>(table, state, input),
    }
}

#[inline]
fn bytes<const WIDTH: u8>(table: &Table, mut state: u32, input: &[u8]) -> Progress {
    let Some(classes) = table.classes.of_bytes else { return (state, 0) };
    for (at, &byte) in input.iter().enumerate() {
        match table.next(WIDTH, state, classes[usize::from(byte)]) {
            DEAD => return (state, at),
            next => state = next,
        }
    }
    (state, input.len())
}

#[inline]
fn characters<const WIDTH: u8>(table: &Table, mut state: u32, input: &[u8]) -> Progress {
    let mut at = 0;
    while let Some(&byte) = input.get(at) {
        let (class, length) = table.classes.at(input, at, byte, MULTIBYTE);
        match table.next(WIDTH, state, class) {
            DEAD => break,
            next => state = next,
        }
        at += length;
    }
    (state, at)
}
