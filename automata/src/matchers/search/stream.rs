//! What a stream needs to search for a regex, beside the image of its searcher.

use regular_dfa_format::search::partial::horizon::{
    DELIMITERS, FEW_DELIMITERS, MAX_SYMBOLS, MOST_SCARCE, SCARCE,
};
use regular_dfa_format::search::partial::landmark::LANDMARK;
use regular_dfa_format::search::partial::program::{
    DECODES, GROUPS_LOOK_AHEAD, IDENTITY, IS_ANCHORED, IS_TEXT, NEEDS_CONTEXT, SHARES_ENGINE,
    TRACKED,
};

use super::Engine;
use super::analysis::{Analysis, bytes_of_moves};
use super::engines::{Automata, Tables};
use super::prefilter::landmark::{self, LONG_COUNT};
use super::source::Source;
use crate::layout::image::bits;
use crate::layout::{Image, Plan};
use crate::matchers::budget::Budget;
use crate::matchers::endings::may_look_ahead;
use crate::models::expr::Pattern;
use crate::models::nfa::{Nfa, State};
use crate::models::symbols::Unit;
use crate::support::context::Caller;
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// The image of a `StreamProgram`, for the searcher with the image `search`.
pub fn image(language: &Language, search: &Image, (engine, plan): (Engine, Plan)) -> Result<Image> {
    // Few patterns search a stream, so this has a budget of its own, which `max_states` does not raise.
    let cx = &mut Context::new(Caller::Search, None, None);
    let (analysis, small) =
        (Analysis::new(language, false, cx)?, search.for_small_targets.as_deref());
    let is_shared =
        search.for_streams.is_some() && small.is_none_or(|small| small.for_streams.is_some());
    let engine = match engine {
        _ if is_shared => None,
        Engine::Simulation | Engine::SmallCache => Some(Automata::simulation(&analysis, cx)?),
        _ => own_engine(&analysis, cx),
    };
    let mut image = image_beside(search, engine.as_ref(), &analysis, plan)?;
    let pattern =
        language.pattern().filter(|_| plan != Plan::Portable && !analysis.is_anchored_at_start);
    if let Some(landmark) = pattern.and_then(|pattern| landmark::image(pattern, plan, cx)) {
        image.put_part(LANDMARK, &landmark);
    }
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
    let has_groups = language.pattern().is_some_and(|pattern| !pattern.groups.is_empty());
    image.put(IDENTITY, &[0]);
    image.set(SHARES_ENGINE, search.for_streams.is_some());
    image.put(TRACKED, search.for_streams.as_deref().unwrap_or_default());
    image.set(IS_TEXT, nfa.unit == Unit::Text);
    image.set(DECODES, nfa.unit == Unit::Text || nfa.has_unicode_look());
    image.set(NEEDS_CONTEXT, nfa.has_looks() || analysis.may_be_empty_in_text());
    image.set(IS_ANCHORED, analysis.is_anchored_at_start);
    image.set(GROUPS_LOOK_AHEAD, has_groups && may_look_ahead(nfa));
    // What a question reads counts as a part of the match.
    let (asks, length) = (
        nfa.has_questions(),
        language.pattern().and_then(|pattern| pattern.expr.lengths(Unit::Bytes).1),
    );
    image.set_bound(
        MAX_SYMBOLS,
        if asks { length.and_then(|length| length.checked_add(nfa.reach(false)?)) } else { length },
    );
    if plan == Plan::Portable {
        return Ok(image);
    }
    let is_delimiter =
        if asks { bytes_read(nfa) } else { inner_bytes(nfa) }.map(|is_inner| !is_inner);
    let delimiters = (0..=u8::MAX).filter_vec(|&byte| is_delimiter[usize::from(byte)]);
    image.put(
        DELIMITERS,
        &if delimiters.len() <= FEW_DELIMITERS {
            delimiters
        } else {
            bits(is_delimiter.into_iter())
        },
    );
    if let Some((most, is_scarce)) = language.pattern().filter(|_| !asks).and_then(scarce_bytes) {
        image.set(MOST_SCARCE, most);
        image.put(SCARCE, &bits(is_scarce.into_iter()));
    }
    Ok(image)
}

/// How many symbols a match can have that it does not repeat without a bound, and whether each byte starts
/// only such symbols. `None` where attempts are short without that, or where it bounds all symbols.
fn scarce_bytes(pattern: &Pattern) -> Option<(u32, [bool; 256])> {
    let (most, free) = pattern.expr.bounded_symbols();
    let is_scarce = std::array::from_fn(|byte| match byte {
        0x80.. if pattern.unit == Unit::Text => byte >= 0xC0 && free.is_ascii(),
        _ => !free.contains(byte as u32),
    });
    let is_useful = !free.is_empty() && is_scarce.contains(&true);
    (is_useful && (LONG_COUNT..u32::MAX).contains(&most)).then_some((most, is_scarce))
}

/// Whether a match can have each byte other than as its first or its last.
fn inner_bytes(nfa: &Nfa) -> [bool; 256] {
    let states = 0..nfa.states() as State;
    let reading = states.filter_vec(|&state| nfa.letter_moves(state).next().is_some());
    let targets = nfa.letter_moves_of(&reading).into_iter().map_vec(|m| m.1);
    let (has_read, reads_on) = (nfa.reached(targets, true), nfa.leads_to(reading));
    let mut inner =
        bytes_of_moves(nfa, &|from, to| has_read[from as usize] && reads_on[to as usize]);
    // Even a first or a last character has bytes that are neither.
    if nfa.unit == Unit::Text && !nfa.reads_only_ascii() {
        inner[0x80..].fill(true);
    }
    inner
}

/// Whether a match or any of its questions can read each byte.
fn bytes_read(nfa: &Nfa) -> [bool; 256] {
    nfa.questions().iter().fold(bytes_of_moves(nfa, &|_, _| true), |all, question| {
        let by_question = bytes_read(&question.body);
        std::array::from_fn(|byte| all[byte] || by_question[byte])
    })
}
