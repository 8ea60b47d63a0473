//! A decoder's classes in terms of the Unicode map that all patterns share.

use std::sync::OnceLock;

use regular_dfa_format::portable::atoms::{ATOMS, atom, leaf_of};
use regular_dfa_format::portable::direct::{ATOM_CLASSES, BLOCKS, LEAVES, SHORT};

use super::image::Image;
use crate::support::flat::{Interner, List, filled};
use crate::support::gather::Gather;

const END: u32 = 0x11_0000;

/// The first code point and the atom of each run, from the end of ASCII, and then [`END`].
fn atom_runs() -> &'static [u32] {
    static RUNS: OnceLock<List> = OnceLock::new();
    let runs = RUNS.get_or_init(|| {
        let (mut runs, mut last, mut uniform) = (List::default(), u8::MAX, usize::MAX);
        for block in 2..END as usize / 64 {
            let (leaf, before) = (leaf_of(block), runs.len);
            let mut offset = if leaf == uniform { 64 } else { 0 };
            while offset < 64 {
                if atom(leaf, offset) != last {
                    last = atom(leaf, offset);
                    runs.push((64 * block + offset) as u32);
                    runs.push(last.into());
                }
                offset += 1;
            }
            uniform = if runs.len == before { leaf } else { usize::MAX };
        }
        runs.push(END);
        runs
    });
    runs.as_slice()
}

/// Calls `piece` with the first code point, the end, the atom and the class of each stretch that
/// has one of both. `runs` start at 0, and their last starts at or before [`END`].
fn pieces(runs: &[(u32, u8)], piece: &mut dyn FnMut(u32, u32, usize, u8)) {
    let (atoms, mut a, mut r, mut at) = (atom_runs(), 0, 0, 0x80);
    while at < END {
        while r + 1 < runs.len() && runs[r + 1].0 <= at {
            r += 1;
        }
        let end = if r + 1 < runs.len() && runs[r + 1].0 < atoms[a + 2] {
            runs[r + 1].0
        } else {
            atoms[a + 2]
        };
        piece(at, end, atoms[a + 1] as usize, runs[r].1);
        a += if end == atoms[a + 2] { 2 } else { 0 };
        at = end;
    }
}

/// Gives each atom the class that most of its characters have, and writes a leaf for each block
/// where that is wrong for some. `none` is the class of what is no character.
pub(super) fn write(runs: &[(u32, u8)], none: u8, image: &mut Image) {
    let (mut votes, mut classes) = (filled(0, 256 * ATOMS), [none; ATOMS]);
    pieces(runs, &mut |first, end, atom, class| {
        let votes = &mut votes[256 * atom..];
        votes[class as usize] += end - first;
        if votes[class as usize] > votes[classes[atom] as usize] {
            classes[atom] = class;
        }
    });
    let mut own = List::default();
    pieces(runs, &mut |first, end, atom, class| {
        if class != classes[atom] {
            for block in first / 64..end.div_ceil(64) {
                if own.as_slice().last() != Some(&block) {
                    own.push(block);
                }
            }
        }
    });
    let (mut blocks, mut leaves, mut known) = (Vec::new(), Vec::new(), Interner::new());
    for &block in own.as_slice() {
        let leaf = leaf(runs, block);
        let words: Vec<u32> = leaf.as_chunks().0.iter().map_vec(|&bytes| u32::from_le_bytes(bytes));
        let number = known.sequence(&words) as u16 + 1;
        if known.len() > leaves.len() / 64 {
            leaves.extend_from_slice(&leaf);
        }
        blocks.resize(2 * block as usize, 0);
        blocks.extend_from_slice(&number.to_le_bytes());
    }
    if own.as_slice().first().is_some_and(|&block| block < 32) {
        image.put(SHORT, (0..32).map_vec(|block| leaf(runs, block)).as_flattened());
    }
    image.put(ATOM_CLASSES, &classes);
    image.put(BLOCKS, &blocks);
    image.put(LEAVES, &leaves);
}

/// The classes of a block of 64 code points.
fn leaf(runs: &[(u32, u8)], block: u32) -> [u8; 64] {
    let (mut leaf, base) = ([0; 64], 64 * block);
    let from = runs.partition_point(|run| run.0 <= base) - 1;
    for &(first, class) in runs[from..].iter().take_while(|run| run.0 < base + 64) {
        leaf[first.saturating_sub(base) as usize..].fill(class);
    }
    leaf
}
