//! An automaton whose table has states that ask, as one that has none.

use super::oracle::{Asks, Oracle};
use crate::portable::attempt::Anchored;
use crate::portable::classes::Classes;
use crate::portable::table::{Automaton, Table};

pub(crate) struct Asking<'a, D> {
    pub(crate) dfa: &'a D,
    /// That of `dfa`.
    pub(crate) table: &'a Table,
    pub(crate) oracle: &'a Oracle<'a>,
}

impl<D: Automaton> Automaton for Asking<'_, D> {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        self.dfa.classes()
    }

    #[inline(always)]
    fn next(&self, state: u32, class: u8) -> u32 {
        self.dfa.next(state, class)
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        self.dfa.accepts(state)
    }

    #[cfg_attr(optimised, inline(always))]
    fn next_at(&self, state: u32, class: u8, at: usize) -> u32 {
        self.oracle.settle(self.table, self.dfa.next(state, class), at)
    }

    #[inline(always)]
    fn is_unsure(&self) -> bool {
        self.oracle.is_unsure()
    }
}

impl<D: Anchored> Anchored for Asking<'_, D> {
    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, bytes: &[u8], at: usize) -> u32 {
        self.dfa.enter(bytes, at)
    }

    #[inline(always)]
    fn is_final(&self, state: u32) -> bool {
        self.dfa.is_final(state)
    }

    #[inline(always)]
    fn backs_up(&self) -> bool {
        self.dfa.backs_up()
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        self.dfa.is_late()
    }

    #[inline(always)]
    fn groups_look_ahead(&self) -> bool {
        self.dfa.groups_look_ahead()
    }

    #[inline(always)]
    fn skip(&self, state: u32, bytes: &[u8], at: usize) -> usize {
        self.dfa.skip(state, bytes, at)
    }
}
