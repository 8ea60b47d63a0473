//! The plain table, a symbol at a time.

use core::hint::select_unpredictable;

use super::Progress;
use crate::portable::classes::DECODER;
use crate::portable::direct::Direct;
use crate::portable::table::{DEAD, Table};
use crate::portable::utf8;

/// Reads symbols up to the first that is fatal, malformed or cut off.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn walk(table: &Table, state: u32, input: &[u8]) -> Progress {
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
    let Some(classes) = table.classes.direct().and_then(|direct| direct.bytes) else {
        return (state, 0);
    };
    for (at, &byte) in input.iter().enumerate() {
        match table.next(WIDTH, state, classes[usize::from(byte)]) {
            DEAD => return (state, at),
            next => state = next,
        }
    }
    (state, input.len())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn characters<const WIDTH: u8>(table: &Table, mut state: u32, input: &[u8]) -> Progress {
    let Some(&Direct { bytes: Some(classes), short: Some(short), .. }) = table.classes.direct()
    else {
        return (state, 0);
    };
    let mut rest = input;
    loop {
        let (class, after) = match *rest {
            [byte @ ..0x80, ref after @ ..] => (classes[usize::from(byte)], after),
            [lead @ 0xC2..0xE0, second @ 0x80..0xC0, ref after @ ..] => {
                (short.class(lead, second), after)
            }
            [] => break,
            _ => match utf8::multibyte(rest) {
                Some((code, length)) => (table.classes.of_code_point(code), &rest[length..]),
                None => break,
            },
        };
        match table.next(WIDTH, state, class) {
            DEAD => break,
            next => (state, rest) = (next, after),
        }
    }
    (state, input.len() - rest.len())
}

/// Reads characters of one and two bytes without a branch on which it is. In a long text of a
/// two-byte alphabet, that branch would be mispredicted twice a word.
pub(crate) fn mixed(table: &Table, state: u32, input: &[u8]) -> Progress {
    match table.width {
        1 => mixed_with::<1>(table, state, input),
        2 => mixed_with::<2>(table, state, input),
        _ => (state, 0),
    }
}

fn mixed_with<const WIDTH: u8>(table: &Table, mut state: u32, input: &[u8]) -> Progress {
    let Some(&Direct { bytes: Some(classes), short: Some(short), .. }) = table.classes.direct()
    else {
        return (state, 0);
    };
    let mut at = 0;
    while at + 1 < input.len() {
        let (first, second) = (input[at], input[at + 1]);
        let is_lead = first >= 0xC2;
        let class =
            select_unpredictable(is_lead, short.class(first, second), classes[usize::from(first)]);
        let next = table.next(WIDTH, state, class);
        if next != DEAD && (first < 0xE0) & (!is_lead | utf8::is_continuation(second)) {
            (state, at) = (next, at + 1 + usize::from(is_lead));
        } else if let Some((code, length)) = utf8::multibyte(&input[at..])
            && let next @ 1.. = table.next(WIDTH, state, table.classes.of_code_point(code))
        {
            (state, at) = (next, at + length);
        } else {
            break;
        }
    }
    (state, at)
}
