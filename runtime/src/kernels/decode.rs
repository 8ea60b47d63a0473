//! A batch of text as the lanes of a search read it: a byte for each byte, with the class of each character.

use regular_dfa_format::kernels::decode::{CONTINUED, DECODED, UniformLeads};

use super::restarts::{BATCH, batch_length};
use super::vector::{Cpu, Wide, outside, vectorized};
use crate::portable::classes::Classes;
use crate::portable::direct::Short;
use crate::portable::utf8;

/// Fills `copy` for the first batch of a text, which may be longer.
#[inline]
pub(crate) fn decode(
    (classes, leads): (&Classes, &UniformLeads),
    text: &[u8],
    copy: &mut [u8; BATCH],
) {
    let short = classes.direct().and_then(|direct| direct.short);
    // A batch needs the bytes that its last character ends with.
    let text = text.get(..batch_length(text.len()) + 3).unwrap_or(text);
    let by_vectors = Cpu::detect().zip(short).zip(text.first_chunk());
    if !by_vectors
        .is_some_and(|((cpu, short), text)| whole_batch(cpu, classes, (short, leads), text, copy))
    {
        one_by_one(classes, text, copy);
    }
}

#[inline]
fn one_by_one(classes: &Classes, text: &[u8], copy: &mut [u8; BATCH]) {
    let mut next = 0;
    for (at, (&byte, slot)) in text.iter().zip(copy).enumerate() {
        *slot = if byte < 0x80 { byte } else { CONTINUED };
        if byte >= 0x80 && at >= next {
            let (class, length) = classes.at(text, at, byte);
            (*slot, next) = (DECODED.wrapping_add(class), at + length);
        }
    }
}

vectorized! {
    /// Whether there was no stray byte. Otherwise `copy` is of no use.
    #[inline]
    fn whole_batch(cpu: Cpu, classes: &Classes, tables: (Short, &UniformLeads), text: &[u8; BATCH + 3], copy: &mut [u8; BATCH]) -> bool {
        blocks(cpu, classes, tables, text, copy) == Some(true)
    }
}

#[cfg_attr(optimised, inline(always))]
fn blocks(
    cpu: Cpu,
    classes: &Classes,
    (short, uniform): (Short, &UniformLeads),
    text: &[u8; BATCH + 3],
    copy: &mut [u8; BATCH],
) -> Option<bool> {
    let mut atoms = [0; 64];
    atoms.iter_mut().zip(short.classes).for_each(|(to, from)| *to = *from);
    // The bytes that have to go on with a character, from the present block on.
    let (mut expected, mut is_text) = (0_u128, true);
    for (index, block) in copy.as_chunks_mut::<64>().0.iter_mut().enumerate() {
        let rest = text.get(64 * index..)?;
        let bytes = rest.first_chunk()?;
        let (pairs, mut longer) = (!outside(bytes, 0xC2, 0xDF), outside(bytes, 0, 0xDF));
        let mut triples = 0;
        for (half, to) in block.as_chunks_mut::<32>().0.iter_mut().enumerate() {
            let (text, leads) =
                (rest.get(32 * half..)?.first_chunk()?, (pairs >> (32 * half)) as u32);
            let decoded = with_pairs(cpu, (short, &atoms), text, leads)?;
            triples |= u64::from(with_triples(cpu, uniform, text.first_chunk()?, decoded, to))
                << (32 * half);
        }
        expected |= u128::from(pairs | triples) << 1 | u128::from(triples) << 2;
        let later = outside(bytes, 0, 0x7F) & !pairs & !longer;
        longer &= !triples;
        let is_lead = later & outside(bytes, 0x80, 0xBF);
        while longer != 0 {
            let at = longer.trailing_zeros() as usize;
            let (code, length) = utf8::multibyte(rest.get(at..at + 4)?)?;
            block[at % 64] = DECODED.wrapping_add(classes.of_code_point(code));
            expected |= u128::from((1_u8 << length) - 2) << at;
            longer &= longer - 1;
        }
        is_text &= later == expected as u64 && is_lead == 0;
        expected >>= 64;
    }
    Some(
        is_text
            && (0..2).all(|at| expected >> at & 1 == 0 || utf8::is_continuation(text[BATCH + at])),
    )
}

/// Of 32 bytes and the next: the first of each character of two bytes is decoded, and any other outside ASCII is
/// [`CONTINUED`]. A text has few different first bytes, and each picks the table for its second.
#[cfg_attr(optimised, inline(always))]
fn with_pairs(
    cpu: Cpu,
    (short, atoms): (Short, &[u8; 64]),
    text: &[u8; 33],
    mut leads: u32,
) -> Option<Wide> {
    let (first, second) = (cpu.load(text.first_chunk()?), cpu.load(text.last_chunk()?));

    let mut keys = cpu.splat(0);
    while leads != 0 {
        let lead = text[leads.trailing_zeros() as usize % 32];
        let has_lead = first.equals(cpu.splat(lead));
        let table = short.keys.as_chunks().0.get(usize::from(lead) % 32)?;
        keys = keys.or(look_up(cpu, table, 0x80, second).and(has_lead));
        leads &= !has_lead.top_bits();
    }
    let classes = if short.has_atoms() { look_up(cpu, atoms, 0, keys) } else { keys };
    Some(at_leads(cpu, first, classes))
}

/// Bytes as they are decoded, given the classes at the first bytes of characters of two.
#[cfg_attr(optimised, inline(always))]
fn at_leads(cpu: Cpu, bytes: Wide, classes: Wide) -> Wide {
    const IS_WIDE: [u8; 16] = [0, 0, 0, 0, 0, 0, 0, 0, 255, 255, 255, 255, 255, 255, 255, 255];
    const IS_NO_PAIR: [u8; 16] =
        [255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, DECODED, DECODED, 255, 255];
    let (is_wide, is_no_pair) = (cpu.table(&IS_WIDE), cpu.table(&IS_NO_PAIR));
    let nibbles = bytes.high_nibbles();
    bytes.or(is_wide.lookup(nibbles)).and(classes.or(is_no_pair.lookup(nibbles)))
}

/// Adds the characters of three bytes whose first byte decides to what is `decoded`, and stores that. It gives a bit for each of them.
#[cfg_attr(optimised, inline(always))]
fn with_triples(
    cpu: Cpu,
    uniform: &UniformLeads,
    text: &[u8; 32],
    decoded: Wide,
    to: &mut [u8; 32],
) -> u32 {
    let known = cpu.table(uniform).lookup_from(cpu.splat(0xE0), cpu.load(text));
    let unknown = known.equals(cpu.splat(0));
    *to = decoded.and(known.or(unknown)).bytes();
    !unknown.top_bits()
}

/// The entry of each of the bytes from `first` on, and 0 for the others.
#[cfg_attr(optimised, inline(always))]
fn look_up(cpu: Cpu, table: &[u8; 64], first: u8, bytes: Wide) -> Wide {
    let mut found = cpu.splat(0);
    for (part, index) in table.as_chunks().0.iter().zip(0..) {
        found = found.or(cpu.table(part).lookup_from(cpu.splat(first + 16 * index), bytes));
    }
    found
}
