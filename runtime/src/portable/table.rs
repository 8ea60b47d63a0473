//! The transition table and its portable step.
//!
//! Cells are stored a class at a time. Finding a class's column does not depend on the state, so
//! only one addition and one load lie between a state and the next, and cells hold plain state
//! numbers at the narrowest width.
//!
//! State 0 is dead. Accepting states come next, those without moves first, so one comparison
//! finds either kind.
//!
//! A move that depends on a look-around leads to a state that *asks* whether that holds. Such states are
//! numbered from [`STATES`] on and have no cells. Instead [`CELLS`] ends with a dead column, and then from the
//! last back three `u32` values for each: its question, and its next state after a no and after a yes.

use regular_dfa_format::portable::classes::DECODER;
use regular_dfa_format::portable::table::{ACCEPTING, CELL_WIDTH, CELLS, STATES};

use crate::portable::classes::{Classes, Symbol};
use crate::portable::image::{Image, read};
use crate::portable::utf8::Partial;

pub(crate) const DEAD: u32 = 0;

#[derive(Clone, Copy)]
pub(crate) struct Table {
    pub(crate) classes: Classes,
    pub(crate) cells: &'static [u8],
    pub(crate) states: u32,
    pub(crate) accepting: u32,
    pub(crate) width: u8,
}

/// A place in a stream: a state, and the character that the stream stopped inside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cursor {
    pub(crate) state: u32,
    pub(crate) partial: Partial,
}

impl Cursor {
    #[inline(always)]
    pub(crate) const fn at(state: u32) -> Self {
        Self { state, partial: Partial::NONE }
    }
}

impl Table {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            classes: Classes::new(image),
            cells: image.section(CELLS),
            states: image.number(STATES),
            accepting: image.number(ACCEPTING),
            width: image.number(CELL_WIDTH) as u8,
        }
    }

    #[inline(always)]
    pub(crate) const fn accepts(&self, state: u32) -> bool {
        state.wrapping_sub(1) < self.accepting
    }

    /// `width` is `self.width`. Callers that know it as a constant get a loop without the choice.
    #[inline(always)]
    pub(crate) const fn next(&self, width: u8, state: u32, class: u8) -> u32 {
        let column = (class as usize).wrapping_mul(self.states as usize);
        read(self.cells, width, column.wrapping_add(state as usize))
    }

    /// Like [`Self::next`], but `None` for a class without a column. It finds the column first, so
    /// that a step waits only for the load of the last.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn cell(&self, width: u8, state: u32, class: u8) -> Option<u32> {
        let bytes = if width == 0 { 1 } else { width as usize };
        let first = class as usize * self.states as usize * bytes;
        if first > self.cells.len() {
            return None;
        }
        let column = &self.cells[first..];
        if (state as usize) < column.len() / bytes {
            Some(read(column, width, state as usize))
        } else {
            None
        }
    }

    /// The record of a state that asks.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn question(&self, state: u32) -> Option<[u32; 3]> {
        let record = self
            .cells
            .as_rchunks::<12>()
            .1
            .iter()
            .nth_back(state.checked_sub(self.states)? as usize)?;
        Some([read(record, 4, 0), read(record, 4, 1), read(record, 4, 2)])
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn step(&self, form: u8, width: u8, cursor: Cursor, byte: u8) -> Cursor {
        match self.classes.push(form, cursor.partial, byte) {
            Symbol::Class(class) => Cursor::at(self.next(width, cursor.state, class)),
            Symbol::Unfinished(partial) => Cursor { state: cursor.state, partial },
            Symbol::Invalid => Cursor::at(DEAD),
        }
    }

    /// Whether no continuation is accepted. Every state but the dead one leads to acceptance,
    /// so it remains to try the ways of finishing a character.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn is_dead(&self, cursor: Cursor) -> bool {
        if self.classes.form != DECODER || cursor.partial.is_none() {
            return cursor.state == DEAD;
        }
        let mut completions = self.classes.completions(cursor.partial);
        while let Some(class) = completions.next(&self.classes) {
            if self.next(self.width, cursor.state, class) != DEAD {
                return false;
            }
        }
        true
    }
}
