//! Tables for skipping runs inside a match.

use regular_dfa_format::kernels::runs::{RUN_INDEX, RUN_SETS};

use super::grid::Grid;
use super::image::Image;
use super::loops::nibble_set;
use crate::models::nfa::State;
use crate::support::gather::Gather;

const MAX_SETS: usize = 32;
/// Runs of fewer bytes than this, such as digits or spaces, tend to be too short to skip.
const RUN_BYTES: usize = 20;

/// A state gets a set for the bytes on which it stays, if `is_plain` allows to pass through it unseen.
pub(crate) fn write(grid: &Grid<'_>, is_plain: &dyn Fn(State) -> bool, image: &mut Image) {
    let (dfa, sizes) = (grid.dfa, grid.classes.sizes());
    let (mut index, mut known, mut sets) = (vec![0], Vec::<Vec<u8>>::new(), Vec::new());
    for &state in &grid.order {
        let mut entry = 0;
        if is_plain(state) {
            let classes =
                dfa.edges(state).filter_map_vec(|edge| (edge.1 == state).then_some(edge.0 as u8));
            let is_wide = classes.iter().map_sum(|&class| sizes[usize::from(class)]) >= RUN_BYTES;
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
