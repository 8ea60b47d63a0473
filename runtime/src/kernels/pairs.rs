//! Short input to an automaton too large to shuffle: two bytes a step, without vectors.
//!
//! The table's type alone proves every index in range, so the loop has no other branch than its
//! end. It inlines into the caller.

use regular_dfa_format::kernels::pairs::{PAIR_OFFSETS, PAIR_SIZES, PAIRS};

use crate::portable::image::Image;

type Offsets = [[[u8; 2]; 256]; 2];

#[derive(Clone, Copy)]
pub(crate) struct Pairs {
    offsets: Option<&'static Offsets>,
    cells: &'static [u8],
}

impl Pairs {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            offsets: image.records(PAIR_OFFSETS).as_chunks().0.first_chunk(),
            cells: image.section(PAIRS),
        }
    }

    /// The state after all of `input`, dead or not, if there is a table.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn last_state(&self, state: u32, input: &[u8]) -> Option<u32> {
        const SMALL: usize = PAIR_SIZES[0] + 256;
        const LARGE: usize = PAIR_SIZES[1] + 256;
        match self.cells.first_chunk::<LARGE>() {
            Some(cells) => Some(last_state(self.offsets?, cells, state, input)),
            None => {
                Some(last_state(self.offsets?, self.cells.first_chunk::<SMALL>()?, state, input))
            }
        }
    }
}

#[cfg_attr(optimised, inline(always))]
fn last_state<const N: usize>(
    [first, second]: &Offsets,
    cells: &[u8; N],
    state: u32,
    input: &[u8],
) -> u32 {
    let offset = |offsets: &[[u8; 2]; 256], byte: u8| {
        usize::from(u16::from_le_bytes(offsets[usize::from(byte)]))
    };
    let step = |state: u8, offset: usize| cells[offset % (N - 256)..][usize::from(state)];
    let Some(&head) = input.first() else { return state };
    // An odd byte goes first. Offset 0 leaves the state as it is, which saves a branch.
    let odd = input.len() % 2;
    let mut state = step(state as u8, odd * offset(first, head));
    for &[a, b] in input[odd..].as_chunks().0 {
        state = step(state, offset(first, a) + offset(second, b));
    }
    u32::from(state)
}
