//! Tables for the fixed-length kernel.
//!
//! They describe the shortest words as a few paths, each a set of bytes at every position. Over
//! text those are the ASCII words of that length, since any other word has more bytes. So `\d{4}`
//! is settled here for four bytes of input, and by the table for longer input.

use regular_dfa_runtime::format::{Number, Section, fixed_offset};

use super::image::Image;
use crate::dfa::Dfa;
use crate::nfa::State;
use crate::symbols::{SymbolSet, Unit};

const LENGTHS: std::ops::RangeInclusive<usize> = 4..=256;
const MAX_PATHS: usize = 16;
/// More range tests than this, for each byte of a word, would be no faster than the table.
const TESTS_PER_BYTE: usize = 2;

pub(super) fn write(dfa: &Dfa, image: &mut Image) {
    let Some(paths) = paths(dfa) else { return };
    let length = paths[0].len();
    let vectors = length.div_ceil(16);
    let ranges = paths.iter().flatten().map(|set| set.ranges().len()).max().unwrap_or(0);
    if !LENGTHS.contains(&length)
        || ranges > 8
        || paths.len() * vectors * ranges > TESTS_PER_BYTE * length
    {
        return;
    }
    let mut tests = Vec::new();
    for path in &paths {
        for (vector, range) in
            (0..vectors).flat_map(|vector| (0..ranges).map(move |range| (vector, range)))
        {
            let lanes: [[u32; 2]; 16] = std::array::from_fn(|lane| {
                let own = path[fixed_offset(length, vector, lane)].ranges();
                own[range % own.len()]
            });
            tests.extend(lanes.map(|[first, _]| first as u8));
            tests.extend(lanes.map(|[first, last]| (last - first) as u8));
        }
    }
    image.set(Number::FixedLength, length as u32);
    image.set(Number::FixedRanges, ranges as u32);
    image.put(Section::Fixed, &tests);
}

/// The paths of single bytes, if they are few and all accept at one length and end there.
fn paths(dfa: &Dfa) -> Option<Vec<Vec<SymbolSet>>> {
    let depths = dfa.depths();
    let length = depths[(0..dfa.states()).find(|&state| dfa.tag(state as State) != 0)?] as usize;
    if !LENGTHS.contains(&length) {
        return None;
    }
    let single = SymbolSet::range(0, if dfa.unit == Unit::Text { 0x7F } else { 0xFF });
    let mut paths = vec![(Vec::new(), dfa.start())];
    for _ in 0..length {
        for (path, state) in std::mem::take(&mut paths) {
            for (classes, to) in dfa.classes_by_target(state) {
                let parts: Vec<_> =
                    classes.iter().map(|&c| dfa.classes[c as usize].intersect(&single)).collect();
                let bytes = SymbolSet::union(&parts);
                if !bytes.is_empty() {
                    paths.push(([&path[..], &[bytes]].concat(), to));
                }
            }
        }
        if paths.is_empty() || paths.len() > MAX_PATHS {
            return None;
        }
    }
    let ends = |&(_, state): &(_, State)| dfa.tag(state) != 0 && dfa.edges(state).len() == 0;
    paths.iter().all(ends).then(|| paths.into_iter().map(|(path, _)| path).collect())
}
