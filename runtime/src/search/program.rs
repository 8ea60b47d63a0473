//! What a searcher points to: a strategy, and the one place that dispatches on it.

use regular_dfa_format::search::program::{
    EMPTY_IN_TEXT, EMPTY_INSIDE, IS_WHOLE, Kind, MIN_LENGTH, SHORT_FIND, SHORT_IS_MATCH, STRATEGY,
};

use super::engines::shuffle::ShuffleDfa;
use super::engines::{Engine, Goal, Outcome, Span, Tables};
use super::prefilter::{Prefilter, ReverseInner};
use super::series::Series;
use super::strategies::anchored::Anchored;
use super::strategies::class_runs::ClassRuns;
use super::strategies::literal::Literal;
use super::strategies::reverse_anchored::ReverseAnchored;
use super::strategies::tries::Tries;
use super::strategies::unanchored::Unanchored;
use crate::portable::image::Image;
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8::splits_character;
use crate::questions::Questions;

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
pub(super) enum Strategy {
    Literal(Literal),
    ClassRuns(ClassRuns),
    Anchored(Anchored),
    ReverseAnchored(ReverseAnchored),
    Tries(Tries),
    Unanchored(Unanchored),
}

/// What a `Searcher` points to.
pub struct SearchProgram {
    pub(super) strategy: Strategy,
    min_length: u32,
    is_whole: bool,
    empty_in_text: bool,
    empty_inside: bool,
    /// Firmware has the search inlined instead, and so links only what its pattern needs.
    entries: Fast<Entries>,
}

/// Chosen during const evaluation, so that a call loads only what its strategy needs.
#[derive(Clone, Copy)]
struct Entries {
    short_is_match: ShuffleDfa,
    short_find: ShuffleDfa,
    first: fn(&SearchProgram, &[u8], usize, Goal) -> Outcome,
    next: fn(&SearchProgram, &[u8], &mut Series) -> Outcome,
}

/// In place of a [`Kind`], whichever the program has.
const ANY: u32 = u32::MAX;

impl SearchProgram {
    /// Reads an image, with what has been read from it apart.
    #[inline]
    pub const fn new(
        image: &Image<'_>,
        inner: &'static Option<ReverseInner>,
        questions: Option<&'static Questions>,
    ) -> Self {
        let prefilter = Prefilter::new(image, inner.as_ref());
        macro_rules! among {
            ($($name:ident => $strategy:expr,)*) => {
                match image.number(STRATEGY) {
                    $(kind if kind == Kind::$name as u32 => (Strategy::$name($strategy), Self::entries::<{ Kind::$name as u32 }>(image)),)*
                    _ => (Strategy::Tries(Tries { prefilter, tables: Tables::new(image, questions) }), Self::entries::<{ Kind::Tries as u32 }>(image)),
                }
            };
        }
        let (strategy, entries) = among! {
            Literal => Literal(prefilter),
            ClassRuns => ClassRuns::new(image),
            Anchored => Anchored::new(image, Engine::new(image, questions)),
            ReverseAnchored => ReverseAnchored::new(image),
            Unanchored => Unanchored::new(image, prefilter, Engine::new(image, questions)),
        };
        Self {
            strategy,
            min_length: image.number(MIN_LENGTH),
            is_whole: image.flag(IS_WHOLE),
            empty_in_text: image.flag(EMPTY_IN_TEXT),
            empty_inside: image.flag(EMPTY_INSIDE),
            entries: Fast::new(entries),
        }
    }

    const fn entries<const KIND: u32>(image: &Image<'_>) -> Entries {
        let may_be_empty = !image.flag(MIN_LENGTH);
        Entries {
            short_is_match: ShuffleDfa::new(&image.part(SHORT_IS_MATCH)),
            short_find: ShuffleDfa::new(&image.part(SHORT_FIND)),
            first: if may_be_empty {
                Self::first_by::<KIND, true>
            } else {
                Self::first_by::<KIND, false>
            },
            next: if may_be_empty {
                Self::next_apart::<KIND, true>
            } else {
                Self::next_apart::<KIND, false>
            },
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn dispatch<const KIND: u32>(
        &self,
        haystack: &[u8],
        from: usize,
        goal: Goal,
        series: &mut Series,
    ) -> Option<Span> {
        let is = |kind: Kind| KIND == ANY || KIND == kind as u32;
        match &self.strategy {
            Strategy::Literal(literal) if is(Kind::Literal) => {
                literal.find(haystack, from, &mut series.turns)
            }
            Strategy::ClassRuns(runs) if is(Kind::ClassRuns) => {
                runs.find(haystack, from, goal, series)
            }
            Strategy::Anchored(anchored) if is(Kind::Anchored) => {
                anchored.find(haystack, from, goal, &mut series.memory)
            }
            Strategy::ReverseAnchored(reverse) if is(Kind::ReverseAnchored) => {
                reverse.find(haystack, from, goal)
            }
            Strategy::Tries(tries) if is(Kind::Tries) => tries.find(haystack, from, goal, series),
            Strategy::Unanchored(general) if is(Kind::Unanchored) => {
                general.find(haystack, from, goal, series)
            }
            _ => None,
        }
    }

    /// Whether a match starts at `from` or later.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        if self.rules_out(haystack, from) {
            return false;
        }
        let verdict =
            self.entries.get().and_then(|entries| entries.short_is_match.is_match(haystack, from));
        verdict.unwrap_or_else(|| self.by_strategy(haystack, from, Goal::Earliest).is_some())
    }

    /// A search on its own.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn first(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        if self.rules_out(haystack, from) {
            return None;
        }
        // The shuffles of `find` read on past the earliest end.
        let short = if goal == Goal::Earliest { None } else { self.by_shuffles(haystack, from) };
        short.unwrap_or_else(|| self.by_strategy(haystack, from, goal))
    }

    /// The next match of a series.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next(&self, haystack: &[u8], series: &mut Series) -> Option<Span> {
        if let Some(span) = series.found_ahead() {
            return Some(span);
        }
        match self.entries.get() {
            _ if self.rules_out(haystack, series.at) => Outcome::NO_MATCH,
            Some(entries) => (entries.next)(self, haystack, series),
            None => self.next_by::<ANY, true>(haystack, series),
        }
        .span()
    }

    #[inline(always)]
    pub(crate) const fn may_match_empty(&self) -> bool {
        self.min_length == 0
    }

    /// Whether there is an empty match between any two bytes of a character.
    #[inline(always)]
    pub(crate) const fn matches_inside_characters(&self) -> bool {
        self.empty_in_text && self.empty_inside
    }

    /// What is worth inlining at each call.
    #[cfg_attr(optimised, inline(always))]
    fn rules_out(&self, haystack: &[u8], from: usize) -> bool {
        let min_length = if VECTOR { self.min_length as usize } else { 0 };
        from > haystack.len()
            || haystack.len() - from < min_length
            || matches!(&self.strategy, Strategy::Anchored(anchored) if anchored.rules_out(haystack, from))
    }

    /// What a shuffle DFA finds, if there is one that can tell.
    #[cfg_attr(optimised, inline(always))]
    fn by_shuffles(&self, haystack: &[u8], from: usize) -> Option<Option<Span>> {
        match self.entries.get()? {
            Entries { short_is_match, .. } if self.is_whole => Some(
                short_is_match
                    .is_match(haystack, from)?
                    .then_some(Span { start: 0, end: haystack.len() }),
            ),
            Entries { short_find, .. } => short_find.find(haystack, from),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn by_strategy(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        match self.entries.get() {
            Some(entries) => (entries.first)(self, haystack, from, goal).span(),
            // As `first_by` does. An `Outcome` on the way would cost flash.
            None => self.find::<ANY, true>(haystack, goal, &mut Series::at(from)),
        }
    }

    /// Inlined, this would be in a binary once for each call, and not once for each strategy.
    #[inline(never)]
    fn first_by<const KIND: u32, const MAY_BE_EMPTY: bool>(
        &self,
        haystack: &[u8],
        from: usize,
        goal: Goal,
    ) -> Outcome {
        Outcome::of(self.find::<KIND, MAY_BE_EMPTY>(haystack, goal, &mut Series::at(from)))
    }

    /// It is in a binary once for each strategy. Firmware has `next_by` inlined instead.
    #[inline(never)]
    fn next_apart<const KIND: u32, const MAY_BE_EMPTY: bool>(
        &self,
        haystack: &[u8],
        series: &mut Series,
    ) -> Outcome {
        self.next_by::<KIND, MAY_BE_EMPTY>(haystack, series)
    }

    #[cfg_attr(optimised, inline(always))]
    fn next_by<const KIND: u32, const MAY_BE_EMPTY: bool>(
        &self,
        haystack: &[u8],
        series: &mut Series,
    ) -> Outcome {
        loop {
            let found = self.find::<KIND, MAY_BE_EMPTY>(haystack, Goal::Next, series);
            let Series { at, after_match, passes_characters, .. } = series;
            let Some(Span { start, end }) = found else {
                *at = usize::MAX;
                return Outcome::NO_MATCH;
            };
            if MAY_BE_EMPTY && *passes_characters && splits_character(haystack, end) {
                (*at, *after_match) = (end + 1, false);
                continue;
            }
            // An empty match right after another is left out.
            if !MAY_BE_EMPTY || end > *at || !*after_match {
                // After an empty match, the same would be found again.
                (*at, *after_match) = if start >= end { (end + 1, false) } else { (end, true) };
                if KIND == Kind::Unanchored as u32 && MAY_BE_EMPTY {
                    series.take_places(haystack);
                }
                return Outcome::of(found);
            }
            (*at, *after_match) = (*at + 1, false);
            if *at > haystack.len() {
                return Outcome::NO_MATCH;
            }
        }
    }

    /// An automaton that steps through the bytes of text can match the empty word inside a character.
    /// Such a match does not count, and may have hidden one that was under way.
    #[cfg_attr(optimised, inline(always))]
    fn find<const KIND: u32, const MAY_BE_EMPTY: bool>(
        &self,
        haystack: &[u8],
        mut goal: Goal,
        series: &mut Series,
    ) -> Option<Span> {
        let mut from = series.at;
        let is_inside =
            |at: usize| MAY_BE_EMPTY && self.empty_in_text && splits_character(haystack, at);
        loop {
            while is_inside(from) {
                if self.empty_inside {
                    return Some(Span { start: from, end: from });
                }
                from += 1;
            }
            let span = self.dispatch::<KIND>(haystack, from, goal, series)?;
            match goal {
                _ if !is_inside(span.end) => return Some(span),
                Goal::Earliest => goal = Goal::Leftmost,
                _ => from = span.end,
            }
        }
    }
}
