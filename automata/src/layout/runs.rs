//! Tables for skipping runs inside a match.

use regular_dfa_runtime::kernels::runs::{RUN_INDEX, RUN_SETS};

use super::grid::Grid;
use super::image::Image;
use super::loops::nibble_set;
use crate::models::dfa::Dfa;
use crate::models::nfa::State;
use crate::support::gather::Gather;

const MAX_SETS: usize = 32;
/// Runs of fewer bytes than this, such as digits or spaces, tend to be too short to skip.
const RUN_BYTES: usize = 20;

/// A state gets a set if its bytes lead to a state that has the same moves, and that `is_plain`
/// allows to pass through unseen.
pub(crate) fn write(grid: &Grid<'_>, is_plain: &dyn Fn(State) -> bool, image: &mut Image) {
    let (dfa, sizes) = (grid.dfa, grid.classes.sizes());
    let (mut index, mut known, mut sets) = (vec![0], Vec::<Vec<u8>>::new(), Vec::new());
    for &state in &grid.order {
        let mut entry = 0;
        if let Some(to) = twin(dfa, state).filter(|&to| is_plain(to)) {
            let classes =
                dfa.edges(state).filter(|edge| edge.1 == to).map(|edge| edge.0 as u8).gather();
            let is_wide =
                classes.iter().map(|&class| sizes[usize::from(class)]).sum::<usize>() >= RUN_BYTES;
            if is_wide && known.len() < MAX_SETS && !known.contains(&classes) {
                sets.push(nibble_set(grid, &classes));
                known.push(classes.clone());
            }
            if let Some(set) = known.iter().position(|known| *known == classes) {
                entry = set as u8 + 1;
            }
        }
        index.push(entry);
    }
    if !sets.is_empty() {
        image.put(RUN_INDEX, &index);
        image.put(RUN_SETS, sets.as_flattened());
    }
}

/// A target of `state` that has the same moves as it, and so a self-loop.
fn twin(dfa: &Dfa, state: State) -> Option<State> {
    let (first, end) = dfa.span(state);
    let mut edge = first;
    while edge < end {
        let to = dfa.target.items[edge];
        let (other, other_end) = dfa.span(to);
        if other_end - other == end - first
            && dfa.target.items[other + edge - first] == to
            && dfa.target.items[other..other_end] == dfa.target.items[first..end]
            && dfa.class.items[other..other_end] == dfa.class.items[first..end]
        {
            return Some(to);
        }
        edge += 1;
    }
    None
}
