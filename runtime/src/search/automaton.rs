//! Running a searcher's automata.
//!
//! They report a match one symbol late: a state accepts when a match ended just before the symbol
//! that led to it. That symbol is the context which `$` and `\b` need.

use crate::portable::image::{Image, fields};
use crate::portable::steps;
use crate::portable::table::{TERMINAL, Table};
use crate::portable::target::VECTOR;

fields! {
    /// 1 when a start state is first stepped over the symbol next to the place where it starts.
    CONTEXT: number,
}

/// No offset.
pub(crate) const NOWHERE: usize = usize::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Automaton {
    pub(crate) table: Table,
    pub(crate) terminal: u32,
    context: bool,
}

/// What a forward scan found.
pub(crate) struct Scan {
    /// The end of the last match, or [`NOWHERE`].
    pub(crate) end: usize,
    /// Where the last symbol that was read starts.
    pub(crate) reached: usize,
    /// The states before and after that symbol.
    pub(crate) previous: u32,
    pub(crate) last: u32,
}

impl Automaton {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            table: Table::new(image),
            terminal: image.number(TERMINAL),
            context: image.flag(CONTEXT),
        }
    }

    /// The state in which `start` begins to read forwards at `at`.
    #[inline(always)]
    pub(crate) fn enter(&self, width: u8, start: u32, haystack: &[u8], at: usize) -> u32 {
        if !self.context {
            return start;
        }
        self.table.next(width, start, self.table.classes.before(haystack, at).0)
    }

    /// Reads for as long as a match can go on; with `earliest`, only up to the first.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn forward(&self, start: u32, haystack: &[u8], from: usize, earliest: bool) -> Scan {
        let (table, stop) = (&self.table, self.stop(earliest));
        let (mut state, mut at, mut end) =
            (self.enter(table.width, start, haystack, from), from, NOWHERE);
        loop {
            let (class, length) = table.classes.after(haystack, at);
            let next = table.next(table.width, state, class);
            if table.accepts(next) {
                end = at;
            }
            if next <= stop || length == 0 {
                steps::count(1 + at - from);
                return Scan { end, reached: at, previous: state, last: next };
            }
            (state, at) = (next, at + length);
        }
    }

    /// The last of the states in which a scan stops.
    #[inline(always)]
    pub(crate) fn stop(&self, earliest: bool) -> u32 {
        if earliest { self.table.accepting } else { self.terminal }
    }

    /// The earliest start, not before `floor`, of a match that ends at `end`, or [`NOWHERE`].
    #[inline(always)]
    pub(crate) fn backward(&self, state: u32, haystack: &[u8], floor: usize, end: usize) -> usize {
        match self.table.width {
            1 if VECTOR => self.backward_by(1, state, haystack, floor, end),
            width => self.backward_by(width, state, haystack, floor, end),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn backward_by(
        &self,
        width: u8,
        mut state: u32,
        haystack: &[u8],
        floor: usize,
        end: usize,
    ) -> usize {
        let table = &self.table;
        if self.context {
            state = table.next(width, state, table.classes.after(haystack, end).0);
        }
        let (mut at, mut start) = (end, NOWHERE);
        loop {
            let (class, length) = table.classes.before(haystack, at);
            state = table.next(width, state, class);
            if table.accepts(state) {
                start = at;
            }
            if state <= self.terminal || length == 0 || at < floor + length {
                steps::count(1 + end - at);
                return start;
            }
            at -= length;
        }
    }
}
