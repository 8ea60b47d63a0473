//! A set of patterns: one automaton for all where that is small and faster, and else a searcher
//! for each.

use regular_dfa_format::portable::table::CONTEXT;
use regular_dfa_format::set::{FIRST_MEMBER, MEMBERS, WHOLE_CHARACTERS};

use crate::algebra::regular_operations::union;
use crate::conversions::alphabet::Alphabet;
use crate::conversions::determinize_threads::{Mode, Order, determinize};
use crate::conversions::minimize::minimize;
use crate::layout::image::integers;
use crate::layout::{Image, Plan, table};
use crate::matchers::budget::Budget;
use crate::matchers::search::Search;
use crate::models::symbols::Unit;
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// Estimated cycles for a byte of the joint automaton, and for starting one search.
const STEP_COST: f64 = 5.0;
const CALL_COST: f64 = 25.0;
/// The bytes of a typical haystack.
const LINE: f64 = 60.0;
/// With so many patterns, one pass is faster whatever they are.
pub const MANY: usize = 12;

/// Whether one pass is estimated to be faster than these searches in turn.
pub fn wants_one_pass(searches: &[Search]) -> bool {
    searches.iter().map_sum(|search| CALL_COST + LINE * search.cost())
        > CALL_COST + LINE * STEP_COST
}

/// The image of the joint automaton of some regexes over one unit, if it is small.
pub fn joint(members: &[Language], plan: Plan, cx: &mut Context) -> Option<Image> {
    let most = cx.max_states();
    cx.attempt(most, |cx| image(members, plan, cx)).flatten()
}

fn image(members: &[Language], plan: Plan, cx: &mut Context) -> Result<Option<Image>> {
    let mut parts = Vec::new();
    for (tag, member) in (1..).zip(members) {
        parts.push((member.written(cx)?, tag));
    }
    let Some(unit) = parts.first().map(|part| part.0.unit) else { return Ok(None) };
    if parts
        .iter()
        .any(|part| part.0.unit != unit || part.0.decodes_for_looks() || part.0.has_questions())
        || parts.len() > usize::from(u16::MAX)
    {
        return Ok(None);
    }
    let size = members.iter().filter_map(Language::pattern).map_sum(|pattern| pattern.expr.size());
    let (nfa, budget) =
        (union(unit, &parts, cx)?, Budget::for_size(2 * size + 64 * members.len(), cx));
    let alphabet = Alphabet::new(&nfa, cx)?;
    let mut effort = budget.effort(alphabet.partition.classes.len(), cx);
    effort.work = effort.work.min(20_000_000);
    let explored = determinize(
        &nfa,
        &alphabet,
        Mode { order: Order::All, anchored: false, backwards: false },
        effort,
        cx,
    )?;
    if !explored.complete {
        return Ok(None);
    }
    let dfa = minimize(&explored.dfa, cx)?;
    if !budget.holds(&dfa) {
        return Ok(None);
    }
    let (grid, mut image) = table(&dfa, plan)?;
    let (mut first, mut numbers) = (vec![0_u32], Vec::new());
    for &tag in &grid.tags {
        explored
            .sets
            .get(tag)
            .iter()
            .map(|&tag| (tag as u16 - 1).to_le_bytes())
            .push_to(&mut numbers);
        first.push(numbers.len() as u32);
    }
    image.put(FIRST_MEMBER, &integers(&first, 4));
    image.put(MEMBERS, numbers.as_flattened());
    image.set(CONTEXT, alphabet.has_looks);
    image.set(WHOLE_CHARACTERS, members.iter().any(|member| member.unit() == Unit::Text));
    Ok(Some(image))
}
