//! Tables for the kernel that walks several places of the input at once, and a measure of how
//! well its guesses would do.

use regular_dfa_format::kernels::lanes::{GUESSES, LANE_WARM_UP};

use crate::layout::grid::Grid;
use crate::layout::image::Image;
use crate::layout::image::integers;
use crate::models::nfa::State;
use crate::support::flat::{List, filled, mix};
use crate::support::gather::{Gather, sorted_by};

/// The length of the random walk that stands in for real input.
const WALK: usize = 96 * LANE_WARM_UP;

pub(super) struct Guesses {
    /// For each class, the state that the walk most often reached by it.
    by_class: Box<[State]>,
    /// The walk: a class, and the state after it.
    steps: Vec<(u8, State)>,
}

impl Guesses {
    pub(super) fn new(grid: &Grid<'_>) -> Self {
        let steps = random_walk(grid);
        let sorted = sorted_by(&sorted_by(&steps, &|step| step.1), &|step| step.0.into());
        let (mut by_class, mut votes) = (filled(0, 256), filled(0, 256));
        for run in sorted.chunk_by(|a, b| a == b) {
            let (class, state) = (usize::from(run[0].0), run[0].1);
            if run.len() as u32 > votes[class] {
                (by_class[class], votes[class]) = (state, run.len() as u32);
            }
        }
        Self { by_class, steps }
    }

    /// The share of places in the walk at which a lane would start in the right state.
    pub(super) fn rate(&self, grid: &Grid<'_>) -> f64 {
        let is_right = |piece: &&[(u8, State)]| {
            let guess = piece.iter().fold(grid.starts[0], |state, &(class, _)| {
                match grid.next(state, class) {
                    0 => self.by_class[usize::from(class)],
                    next => next,
                }
            });
            guess == piece[LANE_WARM_UP - 1].1
        };
        self.steps.chunks_exact(LANE_WARM_UP).filter_count(is_right) as f64
            / (WALK / LANE_WARM_UP) as f64
    }

    pub(super) fn write(&self, grid: &Grid<'_>, image: &mut Image) {
        let mut values = [0; 512];
        for (byte, &class) in grid.classes.of_bytes.iter().enumerate() {
            values[byte] = u32::from(class) * grid.states as u32;
            values[256 + byte] = self.by_class[usize::from(class)];
        }
        image.put(GUESSES, &integers(&values, 4));
    }
}

/// A seeded walk over single bytes that avoids the states from which every word soon ends, since
/// long input does not go there. It is short if there are no others.
fn random_walk(grid: &Grid<'_>) -> Vec<(u8, State)> {
    let classes = grid.classes.below(0x100);
    let (mut steps, mut live) = (Vec::<(u8, State)>::new(), List::default());
    let mut dead_end = vec![false; grid.states];
    dead_end[0] = true;
    for turn in 0..2 * WALK as u32 {
        let state = steps.last().map_or(grid.starts[0], |step| step.1);
        live.len = 0;
        let (classes, dead_end_of, mut i) = (&classes[..], &dead_end[..], 0);
        while i < classes.len() {
            if !dead_end_of[grid.next(state, classes[i]) as usize] {
                live.push(classes[i] as u32);
            }
            i += 1;
        }
        if live.len > 0 && steps.len() < WALK {
            let class = live.items[mix(turn) as usize % live.len] as u8;
            steps.push((class, grid.next(state, class)));
        } else if steps.len() == WALK || steps.pop().is_none() {
            break;
        } else {
            dead_end[state as usize] = true;
        }
    }
    steps
}
