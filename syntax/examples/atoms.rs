//! Writes the Unicode map that all patterns share. `format/src/portable/atoms.rs` gives its form.
//!
//! `cargo run -p regular-dfa-syntax --example atoms > format/src/portable/atoms.bin`
//!
//! Any map gives right answers. One from an older Unicode only makes patterns a little larger.

use std::collections::HashMap;
use std::error::Error;
use std::hash::Hash;
use std::io::Write;

use regex_syntax::hir::{Class, HirKind};

/// The classes that patterns name most. The last two are what `(?i)s` and `(?i)k` add to ASCII.
const CLASSES: &str = r"\w \d \s \pL \p{Lu} \p{Ll} \pM \pN \pP \pS \pZ \pC \p{Alphabetic} \p{XID_Start}
    \p{XID_Continue} [\x00-\x7F] [\x{10000}-\x{10FFFF}] [sſ--s] [k\x{212A}--k]";

/// A number for each item, and the distinct items in the order of their numbers.
fn number<T: Copy + Eq + Hash>(items: impl Iterator<Item = T>) -> (Vec<usize>, Vec<T>) {
    let (mut known, mut distinct) = (HashMap::new(), Vec::new());
    let numbers = items.map(|item| {
        *known.entry(item).or_insert_with(|| {
            distinct.push(item);
            distinct.len() - 1
        })
    });
    (numbers.collect(), distinct)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut signatures = vec![0_u32; 0x11_0000];
    for (bit, class) in CLASSES.split_whitespace().enumerate() {
        let ranges: Vec<(char, char)> = match regex_syntax::parse(class)?.into_kind() {
            HirKind::Class(Class::Unicode(class)) => {
                class.iter().map(|r| (r.start(), r.end())).collect()
            }
            HirKind::Literal(literal) => {
                std::str::from_utf8(&literal.0)?.chars().map(|c| (c, c)).collect()
            }
            _ => return Err(format!("{class} is not a class").into()),
        };
        for (first, last) in ranges {
            signatures[first as usize..=last as usize]
                .iter_mut()
                .for_each(|bits| *bits |= 1 << bit);
        }
    }
    // Streams decode surrogates, which must be in no class. All of ASCII is looked up elsewhere.
    signatures[0xD800..0xE000].fill(u32::MAX);
    signatures[..0x80].fill(u32::MAX);
    let (atoms, distinct) = number(signatures.into_iter());
    assert!(distinct.len() <= 64, "{} atoms", distinct.len());
    let (blocks, leaves) = number(atoms.chunks(64));
    let (pages, indices) = number(blocks.chunks(64));
    let mut bytes: Vec<u8> = atoms[..2048].iter().chain(&pages).map(|&value| value as u8).collect();
    bytes.extend(indices.concat().into_iter().flat_map(|leaf| (leaf as u16).to_le_bytes()));
    bytes.extend(leaves.concat().into_iter().map(|atom| atom as u8));
    Ok(std::io::stdout().write_all(&bytes)?)
}
