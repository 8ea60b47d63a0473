//! The automata of a searcher.
//!
//! `choose` picks one of the `strategies` from an `analysis` of the pattern. A strategy has a
//! `prefilter` and `engines`. The runtime's `search` has files of the same names that run them.

mod analysis;
mod choose;
mod engines;
mod prefilter;
mod source;
mod strategies;
pub mod stream;

use regular_dfa_format::search::program::{
    EMPTY_IN_TEXT, EMPTY_INSIDE, IS_WHOLE, MIN_LENGTH, SHORT_FIND, SHORT_IS_MATCH,
};

use crate::layout::{Image, Plan};
use crate::matchers::budget::Budget;
use crate::{Context, Language, Result};
use analysis::Analysis;
use choose::{Choice, choose};

/// The cache of [`Engine::SmallCache`].
const SMALL_CACHE_WORDS: usize = 1_400;

/// Everything that a searcher runs.
pub struct Search {
    choice: Choice,
    engine: Engine,
    is_whole: bool,
    min_length: u32,
    empty_in_text: bool,
    empty_inside: bool,
}

/// Which engine runs. A macro asks for the first, and tests run them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// The one that suits the pattern.
    Best,
    /// The unanchored DFA, or for groups the tagged one, wherever there can be one.
    Table,
    /// The same, without the states that tell where a match starts.
    SmallTable,
    /// The simulation.
    Simulation,
    /// The same, with a lazy DFA that has room for only a few states.
    SmallCache,
}

impl Engine {
    pub(crate) fn limit_cache(self, image: &mut Image) {
        if self == Self::SmallCache {
            image.cache_words = image.cache_words.min(SMALL_CACHE_WORDS);
        }
    }
}

/// Builds a searcher: leftmost-first for a lone regex, unless `longest`, and else leftmost-longest.
pub fn build(language: &Language, longest: bool, cx: &mut Context) -> Result<Search> {
    build_with(language, longest, Engine::Best, cx)
}

/// Like [`build`], with a choice of engine.
pub fn build_with(
    language: &Language,
    longest: bool,
    engine: Engine,
    cx: &mut Context,
) -> Result<Search> {
    let (analysis, pattern) = (Analysis::new(language, longest, cx)?, language.pattern());
    let size = pattern.map_or(analysis.nfa.states(), |pattern| pattern.expr.size());
    let choice = match engine {
        // What is too large to simulate can still have a DFA within the limits.
        Engine::Best => choose(&analysis, Budget::for_size(size, cx), cx)
            .or_else(|error| choose(&analysis, Budget::ALL, cx).map_err(|_| error)),
        Engine::Table | Engine::SmallTable => {
            choose::unanchored(&analysis, engine == Engine::Table, cx)
        }
        Engine::Simulation | Engine::SmallCache => choose(&analysis, Budget::NONE, cx),
    }?;
    let is_held_as_text = language.unit() != analysis.nfa.unit;
    Ok(Search {
        choice,
        engine,
        is_whole: analysis.is_whole(),
        min_length: analysis.min_length,
        empty_in_text: analysis.may_be_empty_in_text(),
        empty_inside: is_held_as_text && pattern.is_some_and(|own| own.expr.is_always_nullable()),
    })
}

impl Search {
    /// Whether a match is the whole haystack.
    pub fn is_whole(&self) -> bool {
        self.is_whole
    }

    /// Estimated cycles for each byte of a haystack.
    pub(crate) fn cost(&self) -> f64 {
        self.choice.strategy.cost()
    }
}

/// If the tables of small targets have more than `most` bytes, gives those the first slower engine that
/// fits, or else the smallest.
pub fn shrink(
    image: &mut Image,
    most: usize,
    language: &Language,
    longest: bool,
    cx: &mut Context,
) {
    for engine in [Engine::SmallTable, Engine::Simulation] {
        let build = |cx: &mut Context| {
            self::image(&build_with(language, longest, engine, cx)?, Plan::Portable)
        };
        if image.table_bytes() > most
            && let Some(small) = cx.attempt(cx.max_states(), build)
            && small.table_bytes() < image.table_bytes()
        {
            image.for_small_targets = Some(Box::new(small));
        }
    }
}

/// The image of a `Searcher`.
pub fn image(search: &Search, plan: Plan) -> Result<Image> {
    let Choice { strategy, short_is_match, short_find, for_small_targets } = &search.choice;
    let mut image = for_small_targets
        .as_ref()
        .filter(|_| plan == Plan::Portable)
        .unwrap_or(strategy)
        .image(plan)?;
    for (part, dfa) in [(SHORT_IS_MATCH, short_is_match), (SHORT_FIND, short_find)] {
        dfa.iter().filter(|_| plan != Plan::Portable).for_each(|dfa| image.put_part(part, dfa));
    }
    image.set(IS_WHOLE, search.is_whole);
    image.set(MIN_LENGTH, search.min_length);
    image.set(EMPTY_IN_TEXT, search.empty_in_text);
    image.set(EMPTY_INSIDE, search.empty_inside);
    search.engine.limit_cache(&mut image);
    if plan != Plan::Portable && for_small_targets.is_some() {
        image.for_small_targets = Some(Box::new(self::image(search, Plan::Portable)?));
    }
    Ok(image)
}
