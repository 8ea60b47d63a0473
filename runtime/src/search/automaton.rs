//! Running a searcher's automata.
//!
//! They report a match one symbol late: a state accepts when a match ended just before the symbol
//! that led to it. That symbol is the context which `$` and `\b` need.

use crate::kernels::runs::{Pace, Runs};
use crate::kernels::vector::Cpu;
use crate::portable::image::{Image, fields};
use crate::portable::steps;
use crate::portable::table::{TERMINAL, Table};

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
    pub(crate) fn forward(
        &self,
        width: u8,
        runs: Option<(Cpu, &Runs)>,
        start: u32,
        haystack: &[u8],
        from: usize,
        earliest: bool,
    ) -> Scan {
        let table = &self.table;
        let stop = if earliest { table.accepting } else { self.terminal };
        let (mut state, mut at, mut end) =
            (self.enter(width, start, haystack, from), from, NOWHERE);
        let mut pace = Pace::default();
        loop {
            let (class, length) = table.classes.after(haystack, at);
            let next = table.next(width, state, class);
            if table.accepts(next) {
                end = at;
            }
            if next <= stop || length == 0 {
                steps::count(1 + at - from);
                return Scan { end, reached: at, previous: state, last: next };
            }
            (state, at) = (next, at + length);
            // In an alphabet outside ASCII, most runs would be empty.
            if let Some((cpu, runs)) = runs
                && length == 1
                && let Some((after, accepts)) = runs.skip(cpu, state, haystack, at, &mut pace)
            {
                end = core::hint::select_unpredictable(
                    accepts & (after > at),
                    after.wrapping_sub(1),
                    end,
                );
                at = after;
            }
        }
    }

    /// The earliest start, not before `floor`, of a match that ends at `end`, or [`NOWHERE`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn backward(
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
