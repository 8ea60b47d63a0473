//! Tables for skipping: self-loops, and the part of an automaton that forgets its past.

use regular_dfa_format::kernels::NibbleSet;
use regular_dfa_format::kernels::loops::{LOOP_INDEX, LOOPS};

use super::grid::Grid;
use super::image::Image;
use crate::models::nfa::State;
use crate::support::flat::{Interner, List, Marks, filled};
use crate::support::gather::Gather;

/// A self-loop on fewer bytes is seldom taken for long.
pub(crate) const LOOP_BYTES: usize = 8;
/// The most symbols that a forgetful part may remember.
const MAX_MEMORY: u8 = 32;
const MAX_ENTRIES: usize = 64;
/// Ways out of a self-loop that are tried for a way straight back.
const MAX_TRIPS: usize = 4;
/// Cells that the search for a forgetful part may read.
const EFFORT: usize = 400_000;

/// Which states get an entry.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// Those with a self-loop on at least this many bytes.
    pub(crate) loop_bytes: usize,
    /// Those of a part that forgets.
    pub(crate) forgetful: bool,
}

pub(crate) fn write(grid: &Grid<'_>, wanted: Wanted, image: &mut Image) {
    let (mut known, mut entries) = (Interner::new(), Vec::new());
    let mut add = |sets: [Vec<u8>; 3], memory: u8| {
        let mut key = vec![memory.into(), sets[0].len() as u32, sets[1].len() as u32];
        for set in &sets {
            key.append(&mut set.iter().map_vec(|&class| class.into()));
        }
        let entry = known.sequence(&key) as usize;
        if entry == entries.len() && entry < MAX_ENTRIES {
            let sets = sets.iter().map_vec(|classes| nibble_set(grid, classes));
            entries.push([sets.as_flattened(), &[memory]].concat());
        }
        if entry < MAX_ENTRIES { entry as u8 + 1 } else { 0 }
    };
    let mut index = vec![0; grid.states];
    let sizes = grid.classes.sizes();
    let leading = |from: State, to: State| -> Vec<u8> {
        grid.dfa.edges(from).filter_map_vec(|edge| (edge.1 == to).then_some(edge.0 as u8))
    };
    let size = |classes: &[u8]| classes.iter().map_sum(|&class| sizes[usize::from(class)]);
    let mut seeds = if wanted.forgetful { seeds(grid) } else { Vec::new() }.into_iter();
    // A part that remembers one symbol and leaves out some classes is only a self-loop's way in.
    if let Some((states, classes, memory)) = seeds.find_map(|seed| forgetful_part(grid, seed))
        && (memory > 1 || classes.len() == grid.dfa.classes.len())
    {
        let entry = add([classes, Vec::new(), Vec::new()], memory);
        for &state in states.as_slice().iter() {
            index[state as usize] = entry;
        }
    }
    for (state, &old) in (1..).zip(&grid.order) {
        let (first, end) = grid.dfa.span(old);
        if index[state] != 0 || !grid.dfa.target.items[first..end].contains(&old) {
            continue;
        }
        let staying = leading(old, old);
        if size(&staying) >= wanted.loop_bytes {
            // Classes are in the order of their bytes, so an escape comes before a UTF-8 lead.
            let is_other = |&(_, to): &(u32, State)| to != old && grid.dfa.question(to).is_none();
            let mut others = grid.dfa.edges(old).filter_vec(is_other);
            others.truncate(MAX_TRIPS);
            index[state] = match others.iter().find(|&&(_, via)| size(&leading(via, old)) > 0) {
                Some(&(_, via)) => add([staying, leading(old, via), leading(via, old)], 0),
                None => add([staying, Vec::new(), Vec::new()], 0),
            };
        }
    }
    if !entries.is_empty() {
        image.put(LOOP_INDEX, &index);
        image.put(LOOPS, &entries.concat());
    }
}

/// The bytes of some classes. The form holds eight distinct rows of 16; further ones are left
/// out, which only makes the kernel stop more often.
pub(super) fn nibble_set(grid: &Grid<'_>, classes: &[u8]) -> NibbleSet {
    let mut included = [false; 256];
    for &class in classes.iter() {
        included[usize::from(class)] = true;
    }
    let (mut set, mut rows) = ([0; 32], Vec::new());
    for (high, row) in grid.classes.of_bytes.as_chunks::<16>().0.iter().enumerate() {
        // A bit for each low nibble.
        let row = (0..16).map_sum(|low| u32::from(included[usize::from(row[low])]) << low);
        if row != 0 && !rows.contains(&row) && rows.len() < 8 {
            for (low, mask) in set[..16].iter_mut().enumerate() {
                *mask |= ((row >> low & 1) as u8) << rows.len();
            }
            rows.push(row);
        }
        set[16 + high] = rows.iter().position(|known| *known == row).map_or(0, |bit| 1 << bit);
    }
    set
}

/// Where long input may spend its time: the start, and the state with the most ways in.
fn seeds(grid: &Grid<'_>) -> Vec<State> {
    let mut ways_in = filled(0, grid.dfa.states());
    for &to in grid.dfa.target.as_slice().iter() {
        ways_in[to as usize] += 1;
    }
    let mut seeds = grid.starts.clone();
    if let Some((_, busiest)) = (0..grid.order.len())
        .map_max(|index| (ways_in[grid.order[index] as usize] as usize, index + 1))
    {
        seeds.push(busiest as State);
    }
    seeds.dedup();
    seeds
}

/// The states that `seed` reaches by the ASCII classes that it has moves on, or by all of them,
/// if none of those dies there and the last few symbols decide the state.
fn forgetful_part(grid: &Grid<'_>, seed: State) -> Option<(List, Vec<u8>, u8)> {
    [0x100, 0x80].into_iter().find_map(|end| {
        let mut classes = grid.classes.below(end);
        classes.retain(|&class| grid.next(seed, class) != 0);
        let states = closed_part(grid, seed, &classes)?;
        let memory = memory(grid, &states, &classes).filter(|_| !classes.is_empty())?;
        Some((states, classes, memory))
    })
}

fn closed_part(grid: &Grid<'_>, seed: State, classes: &[u8]) -> Option<List> {
    let (mut states, mut seen) = (List::default(), Marks::new(grid.states));
    seen.insert(seed);
    states.push(seed);
    let mut cell = 0;
    while cell < states.len * classes.len() {
        let next = grid.next(states.items[cell / classes.len()], classes[cell % classes.len()]);
        if next == 0 || cell > EFFORT {
            return None;
        }
        if seen.insert(next) {
            states.push(next);
        }
        cell += 1;
    }
    Some(states)
}

/// The least `k` such that any `k` symbols take all of `states` to one state. Round `k` merges
/// the states that no `k` symbols tell apart.
fn memory(grid: &Grid<'_>, states: &List, classes: &[u8]) -> Option<u8> {
    // Each state points at one that it was merged with, and only roots are looked at again.
    let mut merged: Box<[State]> = (0..grid.states as State).gather().into();
    let (mut roots, mut row) = (states.clone(), filled(0, classes.len()));
    for round in 0..=MAX_MEMORY {
        if roots.len == 1 {
            return Some(round);
        }
        let (mut rows, mut kept, mut joins) = (Interner::new(), List::default(), List::default());
        for &state in roots.as_slice() {
            let mut i = 0;
            while i < classes.len() {
                row[i] = grid.next(state, classes[i]);
                while merged[row[i] as usize] != row[i] {
                    row[i] = merged[row[i] as usize];
                }
                i += 1;
            }
            let group = rows.sequence(&row) as usize;
            if group == kept.len {
                kept.push(state);
            }
            joins.push(kept.items[group]);
        }
        if kept.len == roots.len {
            break;
        }
        roots
            .as_slice()
            .iter()
            .zip(joins.as_slice())
            .for_each(|(&state, &root)| merged[state as usize] = root);
        roots = kept;
    }
    None
}
