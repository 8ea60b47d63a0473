//! The search loop.
//!
//! A filter proposes candidates, and an anchored automaton tries each. That finds both ends of a
//! match in one pass, but failed tries can read the same text again and again. So they are
//! counted, and once they have cost too much a *sweep* takes over: one unanchored pass to the end
//! of the first match, and one backwards to its start. A pattern has no sweep only when a failed
//! try is bounded in length, so a search is linear either way.
//!
//! All three automata share one table. They report a match one symbol late: a state accepts when
//! a match ended just before the symbol that led to it. That symbol is the context which `$` and
//! `\b` need.

use super::Searcher;
use crate::kernels::filter::{Filter, Window};
use crate::portable::image::{Image, fields};
use crate::portable::table::{DEAD, Table};
use crate::portable::table::{START, TERMINAL, TEXT};
use crate::portable::target::Fast;
use crate::portable::utf8;

fields! {
    /// The class of a byte that is not part of a character.
    INVALID_CLASS: number,
    /// The class that stands for either end of the haystack.
    EDGE_CLASS: number,
    /// 1 when the start state depends on the symbol before it.
    CONTEXT: number,
    /// 1 when [`PREFIX`] is the only match.
    LITERAL: number,
    /// 1 when a match can only start at offset 0.
    ANCHORED: number,
    /// The start of the automaton that finds where the first match ends, if any.
    SWEEP_START: number,
    /// The start of the automaton that reads a match backwards.
    REVERSE_START: number,
    /// A literal that every match starts with.
    PREFIX: portable,
}

/// What a [`Searcher`] points to.
pub struct SearchProgram {
    table: Table,
    filter: Fast<Filter>,
    prefix: &'static [u8],
    /// Absent without a prefix, so that only a pattern which has one links the substring search.
    find_prefix: Option<FindPrefix>,
    start: u32,
    sweep_start: u32,
    reverse_start: u32,
    terminal: u32,
    invalid: u8,
    edge: u8,
    literal: bool,
    context: bool,
    anchored: bool,
    text: bool,
}

type FindPrefix = fn(&[u8], &[u8]) -> Option<usize>;

/// What starting a try costs, in bytes of a sweep.
const TRY_COST: usize = 4;
/// What failed tries may cost before the ground that they cover counts.
const ALLOWANCE: usize = 128;

impl SearchProgram {
    /// Reads an image.
    pub const fn new(image: &Image<'_>) -> Self {
        let prefix = image.section(PREFIX);
        Self {
            table: Table::new(image),
            filter: Fast::new(Filter::new(image)),
            prefix,
            find_prefix: if prefix.is_empty() { None } else { Some(memchr::memmem::find) },
            start: image.number(START),
            sweep_start: image.number(SWEEP_START),
            reverse_start: image.number(REVERSE_START),
            terminal: image.number(TERMINAL),
            invalid: image.number(INVALID_CLASS) as u8,
            edge: image.number(EDGE_CLASS) as u8,
            literal: image.flag(LITERAL),
            context: image.flag(CONTEXT),
            anchored: image.flag(ANCHORED),
            text: image.flag(TEXT),
        }
    }

    /// The user's handle on this program.
    pub const fn handle(&'static self) -> Searcher {
        Searcher(self)
    }

    /// The leftmost match at or after `from`. With `earliest`, only its existence is right.
    #[inline(always)]
    pub(super) fn find(
        &self,
        haystack: &[u8],
        from: usize,
        window: &mut Fast<Window>,
        earliest: bool,
    ) -> Option<(usize, usize)> {
        if self.literal {
            return self.find_literal(haystack, from, window);
        }
        match self.table.width {
            1 => self.find_with::<1>(haystack, from, window, earliest),
            2 => self.find_with::<2>(haystack, from, window, earliest),
            _ => self.find_with::<4>(haystack, from, window, earliest),
        }
    }

    /// A single word needs no automaton.
    #[inline]
    fn find_literal(
        &self,
        haystack: &[u8],
        mut at: usize,
        window: &mut Fast<Window>,
    ) -> Option<(usize, usize)> {
        while at < haystack.len() {
            (at, _) = self.candidates(haystack, at, window)?;
            if memchr::arch::all::is_prefix(haystack.get(at..)?, self.prefix) {
                return Some((at, at + self.prefix.len()));
            }
            at += 1;
        }
        None
    }

    #[inline]
    fn find_with<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        from: usize,
        window: &mut Fast<Window>,
        earliest: bool,
    ) -> Option<(usize, usize)> {
        let mut at = from;
        let mut wasted: usize = 0;
        while at <= haystack.len() && !(self.anchored && at > 0) {
            let last;
            (at, last) = self.candidates(haystack, at, window)?;
            while at <= last {
                if !(self.text && utf8::splits_character(haystack, at)) {
                    if self.sweep_start != DEAD && wasted > ALLOWANCE + (at - from) {
                        return self.sweep::<WIDTH>(haystack, at, earliest);
                    }
                    match self.forward::<WIDTH>(self.start, haystack, at, earliest) {
                        Ok(end) => return Some((at, end)),
                        Err(reached) => wasted = wasted.saturating_add(reached - at + TRY_COST),
                    }
                }
                at += 1;
            }
        }
        None
    }

    /// The next run of offsets, first and last, where a match may start.
    #[inline(always)]
    fn candidates(
        &self,
        haystack: &[u8],
        at: usize,
        window: &mut Fast<Window>,
    ) -> Option<(usize, usize)> {
        if let (Some(filter), Some(window)) = (self.filter.get(), window.get_mut())
            && let Some(found) = filter.candidates(haystack, at, window)
        {
            return found;
        }
        let skipped = match self.find_prefix {
            Some(find) => find(haystack.get(at..)?, self.prefix)?,
            None => 0,
        };
        Some((at + skipped, at + skipped))
    }

    #[inline(never)]
    fn sweep<const WIDTH: u8>(
        &self,
        haystack: &[u8],
        mut from: usize,
        mut earliest: bool,
    ) -> Option<(usize, usize)> {
        loop {
            let end = self.forward::<WIDTH>(self.sweep_start, haystack, from, earliest).ok()?;
            // A text pattern that steps through bytes can match the empty word inside a character.
            if !(self.text && utf8::splits_character(haystack, end)) {
                return Some((self.backward::<WIDTH>(haystack, from, end), end));
            }
            if !core::mem::take(&mut earliest) {
                from = end + 1;
            }
        }
    }

    /// The end of the match that the automaton finds from `at`, or else how far it read.
    #[inline(always)]
    fn forward<const WIDTH: u8>(
        &self,
        start: u32,
        haystack: &[u8],
        mut at: usize,
        earliest: bool,
    ) -> Result<usize, usize> {
        let table = &self.table;
        let mut state = start;
        if self.context {
            state = table.next(WIDTH, state, self.before(haystack, at).0);
        }
        let stop = if earliest { table.accepting } else { self.terminal };
        let mut end = usize::MAX;
        loop {
            let (class, length) = self.after(haystack, at);
            state = table.next(WIDTH, state, class);
            if table.accepts(state) {
                end = at;
            }
            if state <= stop || length == 0 {
                return if end == usize::MAX { Err(at) } else { Ok(end) };
            }
            at += length;
        }
    }

    /// The earliest start, not before `from`, of a match that ends at `end`.
    fn backward<const WIDTH: u8>(&self, haystack: &[u8], from: usize, end: usize) -> usize {
        let table = &self.table;
        let mut state = self.reverse_start;
        if self.context {
            state = table.next(WIDTH, state, self.after(haystack, end).0);
        }
        let (mut at, mut start) = (end, end);
        loop {
            let (class, length) = self.before(haystack, at);
            state = table.next(WIDTH, state, class);
            if table.accepts(state) {
                start = at;
            }
            if state <= self.terminal || length == 0 || at < from + length {
                return start;
            }
            at -= length;
        }
    }

    /// The class and length of the symbol that starts at `at`. The edge has no length.
    #[inline(always)]
    fn after(&self, haystack: &[u8], at: usize) -> (u8, usize) {
        match haystack.get(at) {
            Some(&byte) => self.table.classes.at(haystack, at, byte, self.invalid),
            None => (self.edge, 0),
        }
    }

    /// The class and length of the symbol that ends at `at`.
    #[inline(always)]
    fn before(&self, haystack: &[u8], at: usize) -> (u8, usize) {
        match haystack.get(at.wrapping_sub(1)) {
            Some(&byte) => self.table.classes.before(haystack, at, byte, self.invalid),
            None => (self.edge, 0),
        }
    }
}
