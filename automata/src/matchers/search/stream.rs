//! What a stream needs to search for a regex, beside the image of its searcher.

use regular_dfa_runtime::search::resume::horizon::{FEW_STOPS, MAX_LENGTH, STOPS};
use regular_dfa_runtime::search::resume::program::{
    DECODES, GROUPS_LOOK_AHEAD, IDENTITY, IS_ANCHORED, IS_TEXT, NEEDS_CONTEXT, SHARES_ENGINE,
    TRACKED,
};

use super::analysis::Analysis;
use super::engines::{Automata, Tables};
use super::source::Source;
use crate::layout::image::bits;
use crate::layout::{Image, Plan};
use crate::matchers::budget::Budget;
use crate::matchers::endings::may_look_ahead;
use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// The image of a `StreamProgram`, for the searcher with the image `search`.
pub fn image(language: &Language, search: &Image, plan: Plan, cx: &mut Context) -> Result<Image> {
    let (analysis, small) =
        (Analysis::new(language, false, cx)?, search.for_small_targets.as_deref());
    let is_shared =
        search.for_streams.is_some() && small.is_none_or(|own| own.for_streams.is_some());
    let engine = if is_shared { None } else { own_engine(&analysis, cx) };
    let mut image = image_beside(search, engine.as_ref(), &analysis, plan)?;
    if let Some(small) = small {
        let small = image_beside(small, engine.as_ref(), &analysis, Plan::Portable)?;
        image.for_small_targets = Some(Box::new(small));
    }
    Ok(image)
}

/// For a searcher that cannot read forwards. A pattern that is too large for this still builds.
fn own_engine(analysis: &Analysis<'_>, cx: &mut Context) -> Option<Automata> {
    let size = analysis.language.pattern()?.expr.size();
    let tables = |budget: Budget, cx: &mut Context| {
        let anchored = Tables::anchored(&Source::of(analysis, budget, cx).ok()?, cx);
        anchored.ok()?.map(Automata::Tables)
    };
    tables(Budget::for_size(size, cx), cx)
        .or_else(|| Automata::simulation(analysis, cx).ok())
        .or_else(|| tables(Budget::LARGE, cx))
}

fn image_beside(
    search: &Image,
    engine: Option<&Automata>,
    analysis: &Analysis<'_>,
    plan: Plan,
) -> Result<Image> {
    let (nfa, language) = (analysis.nfa, analysis.language);
    let mut image = match (&search.for_streams, engine) {
        (None, Some(engine)) => Image { cache_words: 0, ..engine.image(plan)? },
        _ => Image::default(),
    };
    let has_groups = language.pattern().is_some_and(|own| !own.groups.is_empty());
    image.put(IDENTITY, &[0]);
    image.set(SHARES_ENGINE, search.for_streams.is_some());
    image.put(TRACKED, search.for_streams.as_deref().unwrap_or_default());
    image.set(IS_TEXT, nfa.unit == Unit::Text);
    image.set(DECODES, nfa.unit == Unit::Text || nfa.has_unicode_look());
    image.set(NEEDS_CONTEXT, !nfa.looks().is_empty() || analysis.may_be_empty_in_text());
    image.set(IS_ANCHORED, analysis.is_anchored_at_start);
    image.set(GROUPS_LOOK_AHEAD, has_groups && may_look_ahead(nfa));
    image.set_bound(MAX_LENGTH, analysis.max_length);
    if plan != Plan::Portable {
        let stops = stops(nfa);
        let list = stops.iter().map(|byte| byte as u8).gather();
        let set = bits((0..256).map(|byte| stops.contains(byte)));
        image.put(STOPS, if list.len() <= FEW_STOPS { &list } else { &set });
    }
    Ok(image)
}

/// The bytes that a match can have only as its first or its last.
fn stops(nfa: &Nfa) -> SymbolSet {
    let reading =
        (0..nfa.states() as State).filter(|&state| nfa.letter_moves(state).next().is_some());
    let reading = reading.gather();
    let reads_on = nfa.leads_to(reading.clone());
    let mut is_after_symbol = vec![false; nfa.states()];
    let mut stack = reading.iter().flat_map(|&from| nfa.letter_moves(from)).map(|m| m.1).gather();
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_after_symbol[state as usize], true) {
            nfa.moves[state as usize].iter().map(|m| m.to).push_to(&mut stack);
        }
    }
    let mut is_inside = [false; 256];
    for (from, m) in nfa.all_moves() {
        let Label::Symbols(symbols) = &m.label else { continue };
        let is_text = nfa.unit == Unit::Text;
        // Even a first or a last character has bytes that are neither.
        if is_text && !symbols.is_ascii() {
            is_inside[0x80..].fill(true);
        }
        if is_after_symbol[from as usize] && reads_on[m.to as usize] {
            let last = if is_text { 0x7F } else { 0xFF };
            for range in symbols.ranges().iter().take_while(|range| range[0] <= last) {
                is_inside[range[0] as usize..=range[1].min(last) as usize].fill(true);
            }
        }
    }
    SymbolSet::of((0..256).filter(|&byte| !is_inside[byte as usize]))
}
