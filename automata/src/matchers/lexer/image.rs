//! The tables of a lexer.

use regular_dfa_runtime::lexer::{SKIP, TAGS};
use regular_dfa_runtime::portable::table::TEXT;

use super::restarts;
use crate::layout::grid::Grid;
use crate::layout::loops::{self, LOOP_BYTES};
use crate::layout::{Image, Plan, choose_unit, table};
use crate::models::dfa::Dfa;
use crate::models::symbols::Unit;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The least work allowed for lowering a lexer, as states for `Context::attempt`.
const LOWERING_EFFORT: usize = 250;

/// The image of a lexer, from the DFA that `lexer::combine` made. Rules from index `variants` on
/// are skipped.
pub fn image(minimal: &Dfa, variants: usize, plan: Plan, cx: &mut Context) -> Result<Image> {
    let stepped = choose_unit(minimal, cx)?;
    let (grid, mut image) = table(&stepped, plan)?;
    image.set(TEXT, minimal.unit == Unit::Text);
    let variant = |&tag: &u32| if tag as usize > variants { SKIP } else { tag as u16 - 1 };
    image.put(TAGS, &grid.tags.iter().map(variant).flat_map(u16::to_le_bytes).gather());
    if plan == Plan::Best {
        add_kernels(minimal, &grid, variants, &mut image, cx);
    }
    Ok(image)
}

/// The kernels of a lexer whose rules from index `variants` on are skipped.
fn add_kernels(
    minimal: &Dfa,
    grid: &Grid<'_>,
    variants: usize,
    image: &mut Image,
    cx: &mut Context,
) {
    loops::write(grid, loops::Wanted { loop_bytes: LOOP_BYTES, forgetful: false }, image);
    // Batches step through bytes. They take the longest characters that add few states: all of
    // them, those of two bytes, or only ASCII.
    let states = minimal.states();
    let lowered = [(4, 2 * states + 16), (2, states + 200), (1, states)].into_iter().find_map(
        |(bytes, most)| {
            cx.attempt(most.max(LOWERING_EFFORT), |cx| restarts::Lowered::new(minimal, bytes, cx))
                .filter(|lowered| lowered.fits(most, variants))
        },
    );
    if let Some(lowered) = lowered {
        lowered.write(variants, image);
    }
}
