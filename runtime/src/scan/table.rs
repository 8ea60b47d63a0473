//! A table as an [`Automaton`].

use regular_dfa_format::portable::table::{CONTEXT, FIRST_RESTART, RESTARTS, START, TERMINAL};

use super::automaton::{Asks, Automaton, Level};
use crate::kernels::runs::Runs;
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::table::Table;
use crate::portable::target::Fast;

/// A table, with what a scan has to know of its states.
#[derive(Clone, Copy)]
pub(crate) struct ScanTable {
    pub(crate) table: Table,
    /// The last state without moves.
    pub(crate) terminal: u32,
    pub(crate) start: u32,
    /// Whether the start state first reads the symbol next to the place where it starts.
    pub(crate) has_context: bool,
    first_restart: u32,
    restarts: u32,
    runs: Fast<Runs>,
}

impl ScanTable {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            table: Table::new(image),
            terminal: image.number(TERMINAL),
            start: image.number(START),
            has_context: image.flag(CONTEXT),
            first_restart: image.number(FIRST_RESTART),
            restarts: image.number(RESTARTS),
            runs: Fast::new(Runs::new(image)),
        }
    }

    /// The first state, beside a symbol of the class that `context` gives.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn enter(&self, width: u8, context: impl FnOnce() -> u8) -> u32 {
        if self.has_context { self.table.next(width, self.start, context()) } else { self.start }
    }

    /// What its states are known by in a memo.
    #[inline(always)]
    pub(crate) fn identity(&self) -> u32 {
        self.table.cells.as_ptr().addr() as u32
    }

    /// The table as a late and anchored automaton, whose cells have `WIDTH` bytes unless that is 0.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn stepper<'a, const WIDTH: u8, A>(
        &'a self,
        oracle: &'a A,
    ) -> Stepper<'a, WIDTH, A> {
        Stepper {
            dfa: self,
            oracle,
            identity: self.identity(),
            is_late: true,
            is_unanchored: false,
        }
    }
}

/// The flags stand beside the table so that a loop has them as constants.
pub(crate) struct Stepper<'a, const WIDTH: u8, A> {
    pub(crate) dfa: &'a ScanTable,
    pub(crate) oracle: &'a A,
    pub(crate) identity: u32,
    pub(crate) is_late: bool,
    pub(crate) is_unanchored: bool,
}

impl<const WIDTH: u8, A> Copy for Stepper<'_, WIDTH, A> {}

impl<const WIDTH: u8, A> Clone for Stepper<'_, WIDTH, A> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<const WIDTH: u8, A> Stepper<'_, WIDTH, A> {
    #[inline(always)]
    fn width(&self) -> u8 {
        if WIDTH == 0 { self.dfa.table.width } else { WIDTH }
    }
}

impl<const WIDTH: u8, A: Asks> Automaton for Stepper<'_, WIDTH, A> {
    const STRETCH: usize = 12;

    #[inline(always)]
    fn classes(&self) -> &Classes {
        &self.dfa.table.classes
    }

    #[inline(always)]
    fn identity(&self) -> u32 {
        self.identity
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        self.is_late
    }

    #[inline(always)]
    fn is_unanchored(&self) -> bool {
        self.is_unanchored
    }

    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, context: impl FnOnce() -> u8) -> u32 {
        self.dfa.enter(self.width(), context)
    }

    #[cfg_attr(optimised, inline(always))]
    fn next(&self, state: u32, class: u8, at: usize) -> u32 {
        let table = &self.dfa.table;
        self.oracle.settle(table, table.next(self.width(), state, class), at)
    }

    #[inline(always)]
    fn known(&self, state: u32, class: u8) -> Option<u32> {
        self.oracle.cell(&self.dfa.table, self.width(), state, class)
    }

    #[inline(always)]
    fn test(&self, level: Level) -> u32 {
        let dfa = self.dfa;
        match level {
            Level::Final => dfa.terminal,
            Level::Restarting if self.is_unanchored => {
                dfa.first_restart.wrapping_add(dfa.restarts).wrapping_sub(1)
            }
            _ => dfa.table.accepting,
        }
    }

    #[inline(always)]
    fn passes(&self, state: u32, last: u32) -> bool {
        state <= last
    }

    #[inline(always)]
    fn is_final(&self, state: u32) -> bool {
        state <= self.dfa.terminal
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        self.dfa.table.accepts(state)
    }

    #[inline(always)]
    fn restarts(&self, state: u32) -> bool {
        self.is_unanchored && state.wrapping_sub(self.dfa.first_restart) < self.dfa.restarts
    }

    /// The last byte of a run is left to the scan, which so notes where it ends.
    #[cfg_attr(optimised, inline(always))]
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize {
        self.dfa.runs.get().map_or(at, |runs| at.max(runs.skip(state, bytes, at) - 1))
    }

    #[inline(always)]
    fn is_unsure(&self) -> bool {
        self.oracle.is_unsure()
    }
}
