//! What a searcher points to: a strategy, and the one place that dispatches on it.

use regular_dfa_format::search::program::{
    EMPTY_IN_TEXT, EMPTY_INSIDE, IS_WHOLE, Kind, MIN_LENGTH, SHORT_FIND, SHORT_IS_MATCH, STRATEGY,
};

use super::engines::shuffle::ShuffleDfa;
use super::engines::{Forward, Goal, Job, Outcome, Span};
use super::prefilter::{Candidate, ReverseInner};
use super::series::{Memory, Series};
use super::strategies::anchored::Anchored;
use super::strategies::class_runs::ClassRuns;
use super::strategies::literal::Literal;
use super::strategies::look_around::LookAround;
use super::strategies::reverse_anchored::ReverseAnchored;
use super::strategies::tries::Tries;
use super::strategies::unanchored::Unanchored;
use crate::portable::image::Image;
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8::splits_character;
use crate::questions::room::Room;

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
enum Strategy {
    Literal(Literal),
    ClassRuns(ClassRuns),
    Anchored(Anchored),
    ReverseAnchored(ReverseAnchored),
    Tries(Tries),
    Unanchored(Unanchored),
    LookAround(&'static LookAround),
}

/// What a `Searcher` points to.
pub struct SearchProgram {
    strategy: Strategy,
    pub(super) min_length: u32,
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
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>, inner: &'static Option<ReverseInner>) -> Self {
        macro_rules! among {
            ($($name:ident $arguments:tt)*) => {
                match image.number(STRATEGY) {
                    $(kind if kind == Kind::$name as u32 => {
                        (Strategy::$name($name::new $arguments), Self::entries::<{ Kind::$name as u32 }>(image))
                    })*
                    _ => (Strategy::Tries(Tries::new(image)), Self::entries::<{ Kind::Tries as u32 }>(image)),
                }
            };
        }
        let (strategy, entries) = among!(
            Literal(image) ClassRuns(image) Anchored(image) ReverseAnchored(image)
            Unanchored(image, inner.as_ref())
        );
        Self {
            strategy,
            min_length: image.number(MIN_LENGTH),
            is_whole: image.flag(IS_WHOLE),
            empty_in_text: image.flag(EMPTY_IN_TEXT),
            empty_inside: image.flag(EMPTY_INSIDE),
            entries: Fast::new(entries),
        }
    }

    /// The same, for an image that may have that strategy.
    #[inline]
    pub const fn looking_around(self, image: &Image<'_>, own: &'static LookAround) -> Self {
        if image.number(STRATEGY) != Kind::LookAround as u32 {
            return self;
        }
        let entries = Fast::new(Self::entries::<{ Kind::LookAround as u32 }>(image));
        Self { strategy: Strategy::LookAround(own), entries, ..self }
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
        job: &mut Job,
        (memory, room): (&mut Memory, Option<&mut Room>),
    ) -> Option<Span> {
        let is = |kind: Kind| KIND == ANY || KIND == kind as u32;
        match &self.strategy {
            Strategy::Literal(own) if is(Kind::Literal) => own.find(haystack, from, memory),
            Strategy::ClassRuns(own) if is(Kind::ClassRuns) => {
                own.find(haystack, from, job, memory)
            }
            Strategy::Anchored(own) if is(Kind::Anchored) => own.find(haystack, from, job),
            Strategy::ReverseAnchored(own) if is(Kind::ReverseAnchored) => {
                own.find(haystack, from, job)
            }
            Strategy::Tries(own) if is(Kind::Tries) => own.find(haystack, from, job, memory),
            Strategy::Unanchored(own) if is(Kind::Unanchored) => {
                own.find(haystack, from, job, memory)
            }
            Strategy::LookAround(own) if is(Kind::LookAround) => {
                (own.find)(own, haystack, from, job, (memory, room)).span()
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
            self.entries.get().and_then(|own| own.short_is_match.is_match(haystack, from));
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

    /// Its engine, if that reads forwards. `tracked` is as for `Engine::forward`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn forward<'a>(&'a self, tracked: &'a [u8]) -> Option<Forward<'a>> {
        match &self.strategy {
            Strategy::Literal(_) | Strategy::ClassRuns(_) => None,
            Strategy::Anchored(own) => Some(own.engine.forward(tracked)),
            Strategy::ReverseAnchored(ReverseAnchored::Table(_)) => None,
            Strategy::ReverseAnchored(ReverseAnchored::Simulation(own)) => {
                Some(Forward::of_simulation(own))
            }
            Strategy::Tries(own) => Some(Forward::of_tables(&own.tables, tracked)),
            Strategy::Unanchored(own) => Some(own.engine.forward(tracked)),
            Strategy::LookAround(own) => Some(own.engine.forward(tracked)),
        }
    }

    /// An offset from `at` on, before which no match starts however the haystack goes on.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn skip_to_candidate(&self, haystack: &[u8], at: usize) -> usize {
        match &self.strategy {
            Strategy::Tries(Tries { prefilter, .. })
            | Strategy::Unanchored(Unanchored { prefilter, .. }) => {
                prefilter.skip_in_part(haystack, at)
            }
            _ => at,
        }
    }

    /// The same by a place inside a match, if it has a filter for one.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn inner_candidate(&self, haystack: &[u8], at: usize) -> Option<Candidate> {
        let Strategy::Unanchored(own) = &self.strategy else { return None };
        own.prefilter.inner_in_part(haystack, at)
    }

    /// The same, where its engine first restarts after `until`. Without that, how far it has read.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn restart_after(
        &self,
        haystack: &[u8],
        at: usize,
        until: usize,
    ) -> Result<usize, usize> {
        let Strategy::Unanchored(own) = &self.strategy else { return Err(usize::MAX) };
        let outcome = own.engine.search(haystack, at, until, &mut Job::new(Goal::Earliest));
        match outcome.span() {
            Some((_, end)) => Err(end),
            // At the end, threads die that more bytes could keep alive.
            None => {
                outcome.next().filter(|&restart| restart < haystack.len()).ok_or(haystack.len())
            }
        }
    }

    /// Whether there is an empty match between any two bytes of a character.
    #[inline(always)]
    pub(super) const fn matches_inside_characters(&self) -> bool {
        self.empty_in_text && self.empty_inside
    }

    /// What is worth inlining at each call.
    #[cfg_attr(optimised, inline(always))]
    fn rules_out(&self, haystack: &[u8], from: usize) -> bool {
        let min_length = if VECTOR { self.min_length as usize } else { 0 };
        from > haystack.len()
            || haystack.len() - from < min_length
            || matches!(&self.strategy, Strategy::Anchored(own) if own.rules_out(haystack, from))
    }

    /// What a shuffle DFA finds, if there is one that can tell.
    #[cfg_attr(optimised, inline(always))]
    fn by_shuffles(&self, haystack: &[u8], from: usize) -> Option<Option<Span>> {
        match self.entries.get()? {
            Entries { short_is_match, .. } if self.is_whole => {
                Some(short_is_match.is_match(haystack, from)?.then_some((0, haystack.len())))
            }
            Entries { short_find, .. } => short_find.find(haystack, from),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn by_strategy(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        match self.entries.get() {
            Some(entries) => (entries.first)(self, haystack, from, goal).span(),
            // As `first_by` does. An `Outcome` on the way would cost flash.
            None => self.find::<ANY, true>(
                haystack,
                from,
                &mut Job::new(goal),
                (&mut { Memory::EMPTY }, None),
            ),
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
        let memory = &mut { Memory::EMPTY };
        Outcome::of(self.find::<KIND, MAY_BE_EMPTY>(
            haystack,
            from,
            &mut Job::new(goal),
            (memory, None),
        ))
    }

    /// Likewise. Firmware has `next_by` inlined instead.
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
        if KIND == Kind::Unanchored as u32
            && let Strategy::Unanchored(own) = &self.strategy
            && let found @ Some(_) = own.next_by_lanes(haystack, series)
        {
            return Outcome::of(found);
        }
        loop {
            let Series { at, after_match, passes_characters, job, memory, room, .. } = series;
            let Some((start, end)) =
                self.find::<KIND, MAY_BE_EMPTY>(haystack, *at, job, (memory, Some(room)))
            else {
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
                if KIND == Kind::LookAround as u32 && MAY_BE_EMPTY {
                    series.take_places(haystack);
                }
                return Outcome::of(Some((start, end)));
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
        mut from: usize,
        job: &mut Job,
        (memory, mut room): (&mut Memory, Option<&mut Room>),
    ) -> Option<Span> {
        let is_inside =
            |at: usize| MAY_BE_EMPTY && self.empty_in_text && splits_character(haystack, at);
        loop {
            while is_inside(from) {
                if self.empty_inside {
                    return Some((from, from));
                }
                from += 1;
            }
            let span = self.dispatch::<KIND>(haystack, from, job, (memory, room.as_deref_mut()))?;
            match job.goal {
                _ if !is_inside(span.1) => return Some(span),
                Goal::Earliest => job.goal = Goal::Leftmost,
                _ => from = span.1,
            }
        }
    }
}
