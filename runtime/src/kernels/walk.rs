//! The plain table, a symbol at a time.

use core::hint::select_unpredictable;

use regular_dfa_format::portable::classes::DECODER;

use super::Progress;
use super::vector::Narrow;
use crate::portable::direct::Direct;
use crate::portable::table::{DEAD, Table};
use crate::portable::utf8;

/// Reads symbols up to the first that is fatal, malformed or cut off.
#[cfg_attr(optimised, inline(always))]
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

#[cfg_attr(optimised, inline(always))]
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
    let mut at;
    (state, at) = blocks::<WIDTH>(table, state, input, DEAD);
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

/// Reads blocks of characters of one and two bytes, up to one that enters a state up to `stop`. With
/// their starts in a mask, no step waits for the length of the one before.
#[inline]
pub(crate) fn blocks<const WIDTH: u8>(
    table: &Table,
    mut state: u32,
    input: &[u8],
    stop: u32,
) -> Progress {
    let Some(&Direct { bytes: Some(classes), short: Some(short), .. }) = table.classes.direct()
    else {
        return (state, 0);
    };
    let mut at = 0;
    while let Some(block) = input.get(at..).and_then(<[u8]>::first_chunk::<65>)
        && let Some((mut starts, length)) = short_characters(block)
    {
        let mut next = state;
        while starts != 0 {
            let offset = starts.trailing_zeros() as usize % 64;
            let (first, second) = (block[offset], block[offset + 1]);
            let class = select_unpredictable(
                first >= 0x80,
                short.class(first, second),
                classes[usize::from(first)],
            );
            (next, starts) = (table.next(WIDTH, next, class), starts & (starts - 1));
            if next <= stop {
                return (state, at);
            }
        }
        (state, at) = (next, at + length);
    }
    (state, at)
}

/// A bit for the start of each character in the first 63 or 64 bytes, and that length; if they are
/// all well-formed, and of one or two bytes.
#[inline]
fn short_characters(block: &[u8; 65]) -> Option<(u64, usize)> {
    let (mut high, mut leads, mut seconds) = (0, 0, 0);
    for (index, part) in block.as_chunks().0.iter().enumerate() {
        let (bytes, bits) = (Narrow::load(part), |lanes: u16| u64::from(lanes) << (16 * index));
        high |= bits(bytes.top_bits());
        leads |= bits(!bytes.outside(0xC2, 0xDF).top_bits());
        seconds |= bits(!bytes.outside(0x80, 0xBF).top_bits());
    }
    let is_cut = leads & 1 << 63;
    (high == leads | seconds && leads << 1 == seconds)
        .then_some((!seconds & !is_cut, 64 - usize::from(is_cut != 0)))
}
