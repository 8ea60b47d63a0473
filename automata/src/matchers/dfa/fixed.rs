//! Tables for the fixed-length kernel.
//!
//! They describe the shortest words. Over text those are the ASCII words of that length, since
//! any other word has more bytes. So `\d{4}` is settled here for four bytes of input, and by the
//! table for longer input.
//!
//! Where all words pass through one state, they are cut into *segments*. A segment has a few
//! paths, each a set of bytes at every position, and is independent of the others: a date's two
//! paths for the month and three for the day make three alternatives, not six.

use regular_dfa_format::kernels::fixed::{
    FIXED, FIXED_ENDS_HIGH, FIXED_ENDS_LOW, FIXED_LENGTH, FIXED_RANGES, fixed_offset,
};

use crate::layout::image::Image;
use crate::models::dfa::Dfa;
use crate::models::nfa::State;
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;

const LENGTHS: std::ops::RangeInclusive<usize> = 4..=256;
/// The lanes that the kernel can split into segments.
const SEGMENT_LANES: usize = 64;
const MAX_PATHS: usize = 12;
const MAX_RANGES: usize = 8;

type Path = Vec<SymbolSet>;

pub(super) fn write(dfa: &Dfa, image: &mut Image) {
    let Some(segments) = segments(dfa) else { return };
    let alternatives = segments.iter().map_max(Vec::len).unwrap_or(0);
    let word =
        |index: usize| segments.iter().flat_map(|paths| &paths[index % paths.len()]).gather();
    let words: Vec<Vec<&SymbolSet>> = (0..alternatives).map_vec(word);
    let (length, vectors) = (words[0].len(), words[0].len().div_ceil(16));
    let ranges = words
        .iter()
        .map_max(|word| word.iter().map_max(|set| set.ranges().len()))
        .flatten()
        .unwrap_or(0);
    // More than two range tests a byte would be no faster than the table.
    if ranges > MAX_RANGES
        || alternatives * vectors * ranges > 2 * length
        || alternatives > 1 && length > SEGMENT_LANES
    {
        return;
    }
    // The position that each lane tests. One that repeats an earlier lane's tests nothing.
    let mut next = 0;
    let mut position = |lane: usize| {
        let own = fixed_offset(length, lane / 16, lane % 16) == next;
        next += usize::from(own);
        own.then(|| next - 1)
    };
    let lanes: Vec<Option<usize>> = (0..16 * vectors).map_vec(&mut position);
    let mut tests = Vec::new();
    for word in &words {
        for test in 0..vectors * ranges {
            let (vector, range) = (&lanes[16 * (test / ranges)..][..16], test % ranges);
            let bounds = vector.iter().map(|lane| {
                lane.map_or([0, 0xFF], |at| word[at].ranges()[range % word[at].ranges().len()])
            });
            bounds.clone().map(|[first, _]| 0x80_u8.wrapping_sub(first as u8)).push_to(&mut tests);
            bounds.map(|[first, last]| 0x80 ^ (last - first) as u8).push_to(&mut tests);
        }
    }
    let (mut ends, mut end) = (0_u64, 0);
    for paths in &segments {
        end += paths[0].len();
        ends |= lanes[..lanes.len().min(SEGMENT_LANES)]
            .iter()
            .position(|&lane| lane == Some(end - 1))
            .map_or(0, |lane| 1 << lane);
    }
    image.set(FIXED_LENGTH, length as u32);
    image.set(FIXED_RANGES, ranges as u32);
    image.set(FIXED_ENDS_LOW, ends as u32);
    image.set(FIXED_ENDS_HIGH, (ends >> 32) as u32);
    image.put(FIXED, &tests);
}

/// The segments of the words of single bytes, if those all have one length and few paths.
fn segments(dfa: &Dfa) -> Option<Vec<Vec<Path>>> {
    let length = dfa.shortest_length().filter(|&length| LENGTHS.contains(&(length as usize)))?;
    let single = SymbolSet::range(0, if dfa.unit == Unit::Text { 0x7F } else { 0xFF });
    let (mut segments, mut paths) = (Vec::new(), vec![(Path::new(), dfa.start())]);
    for _ in 0..length {
        for (path, state) in std::mem::take(&mut paths) {
            for (to, classes) in dfa.classes_by_target(state) {
                let parts: Vec<_> =
                    classes.iter().map_vec(|&c| dfa.classes[c as usize].intersect(&single));
                let bytes = SymbolSet::union(&parts);
                if !bytes.is_empty() {
                    paths.push(([&path[..], &[bytes]].concat(), to));
                }
            }
        }
        let state: State = paths.first().filter(|_| paths.len() <= MAX_PATHS)?.1;
        if paths.iter().all(|path| path.1 == state) {
            segments.push(paths.iter().map_vec(|path| path.0.clone()));
            paths = vec![(Path::new(), state)];
        }
    }
    let (rest, state) = &paths[0];
    (rest.is_empty() && dfa.tag(*state) != 0 && dfa.edges(*state).len() == 0).then_some(segments)
}
