//! The tables of whole-input matching.

mod fixed;
mod lanes;
mod pairs;
mod plan;
mod shift;
mod stride;

use regular_dfa_format::dfa::STATE_COUNT;
use regular_dfa_format::portable::table::TEXT;

use crate::layout::{Image, Plan, choose_unit, table};
use crate::models::dfa::Dfa;
use crate::models::symbols::Unit;
use crate::{Context, Result};

/// The image of a `Dfa`.
pub fn image(minimal: &Dfa, plan: Plan, cx: &mut Context) -> Result<Image> {
    Ok(image_and_tags(minimal, plan, cx)?.0)
}

/// The image, and the tags of its accepting states from 1 on.
pub(super) fn image_and_tags(
    minimal: &Dfa,
    plan: Plan,
    cx: &mut Context,
) -> Result<(Image, Vec<u32>)> {
    let stepped = choose_unit(minimal, cx)?;
    let (grid, mut image) = table(&stepped, plan)?;
    image.set(TEXT, minimal.unit == Unit::Text);
    image.set(STATE_COUNT, minimal.states() as u32);
    plan::add_kernels(minimal, &grid, plan, &mut image);
    Ok((image, grid.tags))
}
