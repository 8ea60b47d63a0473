//! Tables for skipping: self-loops, and the part of an automaton that forgets its past.

use regular_dfa_runtime::format::{NibbleSet, Section};

use super::grid::Grid;
use super::image::Image;
use crate::flat::{Interner, List, Marks, filled};
use crate::nfa::State;

/// A self-loop on fewer bytes is seldom taken for long.
const MIN_LOOP_BYTES: usize = 8;
/// The most symbols that a forgetful part may remember.
const MAX_MEMORY: u8 = 32;
const MAX_ENTRIES: usize = 64;
/// Cells that the search for a forgetful part may read.
const EFFORT: usize = 400_000;

pub(super) fn write(grid: &Grid<'_>, image: &mut Image) {
    let mut entries: Vec<[u8; 33]> = Vec::new();
    let mut index = vec![0; grid.states];
    let mut add = |classes: &[u8], memory: u8| {
        let mut entry = [memory; 33];
        entry[..32].copy_from_slice(&nibble_set(grid, classes));
        if !entries.contains(&entry) && entries.len() < MAX_ENTRIES {
            entries.push(entry);
        }
        entries.iter().position(|known| *known == entry).map_or(0, |at| at as u8 + 1)
    };
    let mut sizes = [0; 256];
    grid.classes.of_bytes.iter().for_each(|&class| sizes[usize::from(class)] += 1);
    if let Some((states, classes, memory)) =
        seeds(grid).into_iter().find_map(|seed| forgetful_part(grid, seed))
    {
        let entry = add(&classes, memory);
        states.as_slice().iter().for_each(|&state| index[state as usize] = entry);
    }
    let (mut classes, mut last) = (Vec::new(), (Vec::new(), 0));
    for (state, &old) in (1..).zip(&grid.order) {
        classes.clear();
        classes
            .extend(grid.dfa.edges(old).filter(|&(_, to)| to == old).map(|(class, _)| class as u8));
        let bytes: usize = classes.iter().map(|&class| sizes[usize::from(class)]).sum();
        if index[state] == 0 && bytes >= MIN_LOOP_BYTES {
            if classes != last.0 {
                last = (classes.clone(), add(&classes, 0));
            }
            index[state] = last.1;
        }
    }
    if !entries.is_empty() {
        image.put(Section::LoopIndex, &index);
        image.put(Section::Loops, entries.as_flattened());
    }
}

/// The bytes of some classes. The form holds eight distinct rows of 16; further ones are left
/// out, which only makes the kernel stop more often.
pub(super) fn nibble_set(grid: &Grid<'_>, classes: &[u8]) -> NibbleSet {
    let mut included = [false; 256];
    classes.iter().for_each(|&class| included[usize::from(class)] = true);
    let (mut set, mut rows) = ([0; 32], Vec::new());
    for (high, row) in grid.classes.of_bytes.as_chunks::<16>().0.iter().enumerate() {
        let row = row.map(|class| included[usize::from(class)]);
        if row != [false; 16] && !rows.contains(&row) && rows.len() < 8 {
            (0..16).filter(|&low| row[low]).for_each(|low| set[low] |= 1 << rows.len());
            rows.push(row);
        }
        set[16 + high] = rows.iter().position(|known| *known == row).map_or(0, |bit| 1 << bit);
    }
    set
}

/// Where long input may spend its time: the start, and the state with the most ways in.
fn seeds(grid: &Grid<'_>) -> Vec<State> {
    let mut ways_in = filled(0, grid.dfa.states());
    grid.dfa.target.as_slice().iter().for_each(|&to| ways_in[to as usize] += 1);
    let busiest = (1..).zip(&grid.order).max_by_key(|&(_, &old)| ways_in[old as usize]);
    let mut seeds: Vec<State> =
        grid.starts.iter().copied().chain(busiest.map(|(state, _)| state)).collect();
    seeds.dedup();
    seeds
}

/// The states that `seed` reaches by the ASCII classes that it has moves on, or by all of them,
/// if none of those dies there and the last few symbols decide the state.
fn forgetful_part(grid: &Grid<'_>, seed: State) -> Option<(List, Vec<u8>, u8)> {
    [0x100, 0x80].into_iter().find_map(|end| {
        let mut classes = grid.classes.of_bytes[..end].to_vec();
        classes.sort_unstable();
        classes.dedup();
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
    let mut merged: Box<[State]> = (0..grid.states as State).collect();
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
