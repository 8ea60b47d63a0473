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
use crate::portable::target::VECTOR;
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
}

impl SearchProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        let strategy = match image.number(STRATEGY) {
            kind if kind == Kind::Literal as u32 => Strategy::Literal(Literal::new(image)),
            kind if kind == Kind::ClassRuns as u32 => Strategy::ClassRuns(ClassRuns::new(image)),
            kind if kind == Kind::Anchored as u32 => Strategy::Anchored(Anchored::new(image)),
            kind if kind == Kind::ReverseAnchored as u32 => {
                Strategy::ReverseAnchored(ReverseAnchored::new(image))
            }
            kind if kind == Kind::Unanchored as u32 => Strategy::Unanchored(Unanchored::new(image)),
            _ => Strategy::Tries(Tries::new(image)),
        };
        Self {
            strategy,
            min_length: image.number(MIN_LENGTH) as usize,
            empty_in_text: image.flag(EMPTY_IN_TEXT),
            empty_inside: image.flag(EMPTY_INSIDE),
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
        match VECTOR {
            _ if self.rules_out(haystack, from) => None,
            true => self.find_apart(haystack, from, memory),
            false => self.find(haystack, from, memory),
        }
    }

    /// What is worth inlining at each call.
    #[inline(always)]
    fn rules_out(&self, haystack: &[u8], from: usize) -> bool {
        let min_length = if VECTOR { self.min_length } else { 0 };
        haystack.len().checked_sub(from).is_none_or(|length| length < min_length)
            || matches!(&self.strategy, Strategy::Anchored(own) if own.rules_out(haystack, from))
    }

    /// Firmware has the search inlined, and so links only what its pattern needs.
    #[inline(always)]
    fn first_possible(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        if VECTOR {
            self.first_apart(haystack, from, goal)
        } else {
            self.find(haystack, from, &mut Memory::new(goal))
        }
    }

    #[inline(never)]
    fn first_apart(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        self.find(haystack, from, &mut Memory::new(goal))
    }

    #[inline(never)]
    fn find_apart(&self, haystack: &[u8], from: usize, memory: &mut Memory) -> Option<Span> {
        self.find(haystack, from, memory)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, haystack: &[u8], mut from: usize, memory: &mut Memory) -> Option<Span> {
        // An automaton that steps through the bytes of text can match the empty word inside a
        // character. Such a match does not count, and may have hidden one that was under way.
        let is_inside = |at: usize| self.empty_in_text && splits_character(haystack, at);
        loop {
            while is_inside(from) {
                if self.empty_inside {
                    return Some((from, from));
                }
                from += 1;
            }
            let span = match &self.strategy {
                Strategy::Literal(own) => own.find(haystack, from, memory),
                Strategy::ClassRuns(own) => own.find(haystack, from, memory),
                Strategy::Anchored(own) => own.find(haystack, from, memory),
                Strategy::ReverseAnchored(own) => own.find(haystack, from, memory),
                Strategy::Tries(own) => own.find(haystack, from, memory),
                Strategy::Unanchored(own) => own.find(haystack, from, memory),
            }?;
            match memory.job.goal {
                _ if !is_inside(span.1) => return Some(span),
                Goal::Earliest => memory.job.goal = Goal::Leftmost,
                _ => from = span.1,
            }
        }
    }
}
