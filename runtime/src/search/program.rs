//! What a searcher points to: a strategy, and the one place that dispatches on it.

use super::engines::{Goal, Span};
use super::memory::Memory;
use super::strategies::anchored::Anchored;
use super::strategies::class_runs::ClassRuns;
use super::strategies::literal::Literal;
use super::strategies::reverse_anchored::ReverseAnchored;
use super::strategies::tries::Tries;
use super::strategies::unanchored::Unanchored;
use crate::portable::image::{Image, fields};
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8::splits_character;

fields! {
    /// A [`Kind`].
    STRATEGY: number,
    /// No match has fewer bytes.
    MIN_LENGTH: number,
    /// 1 when the automata read characters, and may match the empty word.
    EMPTY_IN_TEXT: number,
    /// 1 when that matches inside a character too. This is so only for a pattern over bytes, whose
    /// automata are then never asked about such a place.
    EMPTY_INSIDE: number,
}

/// Which strategy an image has.
#[allow(missing_docs)]
pub enum Kind {
    Tries,
    Literal,
    ClassRuns,
    Anchored,
    ReverseAnchored,
    Unanchored,
}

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
    min_length: usize,
    empty_in_text: bool,
    empty_inside: bool,
    /// Chosen during const evaluation, so that a call loads only what its strategy needs. Firmware
    /// has the search inlined instead, and so links only what its pattern needs.
    entries: Fast<(First, Next)>,
}

type First = fn(&SearchProgram, &[u8], usize, Goal) -> Option<Span>;
type Next = fn(&SearchProgram, &[u8], usize, &mut Memory) -> Option<Span>;

/// In place of a [`Kind`], whichever the program has.
const ANY: u32 = u32::MAX;

impl SearchProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        macro_rules! among {
            ($($name:ident)*) => {
                match image.number(STRATEGY) {
                    $(kind if kind == Kind::$name as u32 => {
                        (Strategy::$name($name::new(image)), Self::entries::<{ Kind::$name as u32 }>())
                    })*
                    _ => (Strategy::Tries(Tries::new(image)), Self::entries::<{ Kind::Tries as u32 }>()),
                }
            };
        }
        let (strategy, entries) = among!(Literal ClassRuns Anchored ReverseAnchored Unanchored);
        Self {
            strategy,
            min_length: image.number(MIN_LENGTH) as usize,
            empty_in_text: image.flag(EMPTY_IN_TEXT),
            empty_inside: image.flag(EMPTY_INSIDE),
            entries: Fast::new(entries),
        }
    }

    const fn entries<const KIND: u32>() -> (First, Next) {
        (
            |this, haystack, from, goal| {
                this.dispatch::<KIND>(haystack, from, &mut Memory::new(goal))
            },
            Self::dispatch::<KIND>,
        )
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn dispatch<const KIND: u32>(
        &self,
        haystack: &[u8],
        from: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        let is = |kind: Kind| KIND == ANY || KIND == kind as u32;
        match &self.strategy {
            Strategy::Literal(own) if is(Kind::Literal) => own.find(haystack, from, memory),
            Strategy::ClassRuns(own) if is(Kind::ClassRuns) => own.find(haystack, from, memory),
            Strategy::Anchored(own) if is(Kind::Anchored) => own.find(haystack, from, memory),
            Strategy::ReverseAnchored(own) if is(Kind::ReverseAnchored) => {
                own.find(haystack, from, memory)
            }
            Strategy::Tries(own) if is(Kind::Tries) => own.find(haystack, from, memory),
            Strategy::Unanchored(own) if is(Kind::Unanchored) => own.find(haystack, from, memory),
            _ => None,
        }
    }

    /// Whether a match starts at `from` or later.
    #[inline(always)]
    pub(super) fn is_match(&self, haystack: &[u8], from: usize) -> bool {
        if self.rules_out(haystack, from) {
            return false;
        }
        let verdict = match &self.strategy {
            Strategy::Anchored(own) => own.verdict(haystack),
            Strategy::Unanchored(own) => own.verdict(haystack, from),
            _ => None,
        };
        verdict.unwrap_or_else(|| self.first_possible(haystack, from, Goal::Earliest).is_some())
    }

    /// A search on its own.
    #[inline(always)]
    pub(super) fn first(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        if self.rules_out(haystack, from) {
            None
        } else {
            self.first_possible(haystack, from, goal)
        }
    }

    /// One of a series of searches.
    #[inline(always)]
    pub(super) fn next(&self, haystack: &[u8], from: usize, memory: &mut Memory) -> Option<Span> {
        match self.entries.get() {
            _ if self.rules_out(haystack, from) => None,
            Some((_, next)) if !self.empty_in_text => next(self, haystack, from, memory),
            _ => self.between_characters(haystack, from, memory),
        }
    }

    /// What is worth inlining at each call.
    #[inline(always)]
    fn rules_out(&self, haystack: &[u8], from: usize) -> bool {
        let min_length = if VECTOR { self.min_length } else { 0 };
        haystack.len().checked_sub(from).is_none_or(|length| length < min_length)
            || matches!(&self.strategy, Strategy::Anchored(own) if own.rules_out(haystack, from))
    }

    #[inline(always)]
    fn first_possible(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        match self.entries.get() {
            Some((first, _)) if !self.empty_in_text => first(self, haystack, from, goal),
            Some(_) => self.first_between_characters(haystack, from, goal),
            None => self.between_characters(haystack, from, &mut Memory::new(goal)),
        }
    }

    #[inline(never)]
    fn first_between_characters(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        self.between_characters(haystack, from, &mut Memory::new(goal))
    }

    /// An automaton that steps through the bytes of text can match the empty word inside a character.
    /// Such a match does not count, and may have hidden one that was under way.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn between_characters(
        &self,
        haystack: &[u8],
        mut from: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        loop {
            while self.is_inside(haystack, from) {
                if self.empty_inside {
                    return Some((from, from));
                }
                from += 1;
            }
            let span = match self.entries.get() {
                Some((_, next)) => next(self, haystack, from, memory),
                None => self.dispatch::<ANY>(haystack, from, memory),
            }?;
            match memory.job.goal {
                _ if !self.is_inside(haystack, span.1) => return Some(span),
                Goal::Earliest => memory.job.goal = Goal::Leftmost,
                _ => from = span.1,
            }
        }
    }

    #[inline(always)]
    fn is_inside(&self, haystack: &[u8], at: usize) -> bool {
        self.empty_in_text && splits_character(haystack, at)
    }
}
