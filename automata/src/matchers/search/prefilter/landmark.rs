//! Choosing a stream's *landmark*: a rare part of every match, within a known distance of its start.

use std::borrow::Cow;

use regular_dfa_format::search::partial::landmark::{DISTANCE, LANDMARK_SYMBOLS};

use super::branches::{tail_chances, without_looks};
use crate::Context;
use crate::conversions::thompson::thompson;
use crate::layout::{Image, Plan, table};
use crate::matchers::budget::Budget;
use crate::matchers::search::source::Source;
use crate::models::expr::{Expr, Pattern};
use crate::models::symbols::Unit;
use crate::support::gather::Gather;

/// Behind a shorter count, attempts fail soon enough by themselves.
pub(in crate::matchers::search) const LONG_COUNT: u32 = 8;
/// For its automaton.
const BUDGET: Budget = Budget(16 << 10);

struct Landmark {
    part: Expr,
    /// The most symbols of a match before it.
    distance: u32,
    /// The share of places at which it starts.
    chance: f64,
}

/// The image of a landmark, if a pattern has one behind a long count.
pub(in crate::matchers::search) fn image(
    pattern: &Pattern,
    plan: Plan,
    cx: &mut Context,
) -> Option<Image> {
    if !pattern.expr.contains(&|part| matches!(part, Expr::Repeat { max: Some(LONG_COUNT..), .. }))
    {
        return None;
    }
    let Landmark { part, distance, .. } = rarest(&pattern.expr)?;
    if distance < LONG_COUNT || part.is_nullable() {
        return None;
    }
    let mut image = cx.attempt(cx.max_states(), |cx| {
        let nfa = Cow::Owned(thompson(&part, pattern.unit, cx)?);
        let dfa = Source::new(nfa, BUDGET, cx)?.first_states(cx)?;
        dfa.map(|dfa| Ok(table(&dfa, plan)?.1)).transpose()
    })??;
    image.set(DISTANCE, distance);
    Some(image)
}

/// Of the rarest parts, the first.
fn rarest(expr: &Expr) -> Option<Landmark> {
    let factors = expr.factors();
    let (mut best, mut distance) = (None::<Landmark>, 0_u32);
    for (index, &chance) in tail_chances(&factors).iter().enumerate() {
        if best.as_ref().is_none_or(|best| chance < best.chance) {
            let first = factors[index..].iter().take(LANDMARK_SYMBOLS);
            let part = Expr::Concat(first.map_vec(|factor| without_looks(factor)));
            best = Some(Landmark { part, distance, chance });
        }
        if let Some(within) = rarest_within(factors[index])
            && let Some(distance) = distance.checked_add(within.distance)
            && best.as_ref().is_none_or(|best| within.chance < best.chance)
        {
            best = Some(Landmark { distance, ..within });
        }
        match factors[index].lengths(Unit::Bytes).1.and_then(|length| distance.checked_add(length))
        {
            Some(next) => distance = next,
            None => break,
        }
    }
    best
}

/// In each branch of a union, or in the first round of a repetition.
fn rarest_within(factor: &Expr) -> Option<Landmark> {
    match factor {
        Expr::Repeat { body, min: 1.., .. } => rarest(body),
        Expr::Union(branches) => {
            let (mut parts, mut distance, mut chance) = (Vec::new(), 0, 0.0);
            for branch in branches {
                let landmark = rarest(branch)?;
                (distance, chance) = (landmark.distance.max(distance), chance + landmark.chance);
                parts.push(landmark.part);
            }
            Some(Landmark { part: Expr::Union(parts), distance, chance })
        }
        _ => None,
    }
}
