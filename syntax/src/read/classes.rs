//! From regex-syntax's classes to sets of symbols, and to their bytes.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::symbols::SymbolSet;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Result};

/// The characters of a class that is written in this crate.
pub(super) fn class(pattern: &str) -> SymbolSet {
    match regex_syntax::parse(pattern).map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => symbols_of(&class),
        _ => unreachable!("{pattern} is not a class"),
    }
}

pub(super) fn symbols_of(class: &Class) -> SymbolSet {
    match class {
        Class::Bytes(class) => {
            SymbolSet::from_ranges(class.iter().map_vec(|r| [r.start().into(), r.end().into()]))
        }
        Class::Unicode(class) => {
            let mut ranges = Vec::new();
            for [first, last] in class.iter().map(|r| [u32::from(r.start()), u32::from(r.end())]) {
                if first < 0xD800 && last > 0xDFFF {
                    ranges.extend_from_slice(&[[first, 0xD7FF], [0xE000, last]]);
                } else {
                    ranges.push([first, last]);
                }
            }
            SymbolSet::from_ranges(ranges)
        }
    }
}

/// Some characters inside a pattern over bytes. `bytes` gives the expression of a set of those.
pub(super) fn encodings(
    characters: &SymbolSet,
    bytes: &dyn Fn(SymbolSet) -> Expr,
    cx: &mut Context,
) -> Result<Expr> {
    cx.charge(200 * characters.ranges().len())?;
    let mut sequences = Vec::new();
    for range in characters.ranges() {
        if let [Some(first), Some(last)] = range.map(char::from_u32) {
            Utf8Sequences::new(first, last).push_to(&mut sequences);
        }
    }
    Ok(trie(&sequences.iter().map_vec(Utf8Sequence::as_slice), bytes))
}

/// The union of ascending sequences of bytes, in which those that start alike share their start.
fn trie(sequences: &[&[Utf8Range]], bytes: &dyn Fn(SymbolSet) -> Expr) -> Expr {
    let (mut last_bytes, mut branches) = (Vec::new(), Vec::new());
    for alike in sequences.chunk_by(|a, b| a[0] == b[0]) {
        let [first, last] = [alike[0][0].start, alike[0][0].end].map(u32::from);
        if alike[0].len() == 1 {
            last_bytes.push([first, last]);
        } else {
            let rest = trie(&alike.iter().map_vec(|sequence| &sequence[1..]), bytes);
            branches.push(Expr::Concat(vec![bytes(SymbolSet::range(first, last)), rest]));
        }
    }
    let last = bytes(SymbolSet::from_ranges(last_bytes));
    if branches.is_empty() { last } else { Expr::Union([vec![last], branches].concat()) }
}
