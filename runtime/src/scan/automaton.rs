//! What the loops read, and what they run.

use regular_dfa_format::portable::classes::MULTIBYTE;
use regular_dfa_format::questions::AT_A_PLACE;

use crate::portable::classes::Classes;
use crate::portable::table::{DEAD, Table};

/// A text, or as much as there is of it.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    /// It does not end inside a symbol.
    pub(crate) bytes: &'a [u8],
    /// Whether more may come.
    pub(crate) goes_on: bool,
    /// The first offset at which the symbol before it is known.
    pub(crate) floor: usize,
}

impl<'a> Input<'a> {
    #[inline(always)]
    pub(crate) const fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, goes_on: false, floor: 0 }
    }
}

/// Kinds of state. Each holds those before it.
#[derive(Clone, Copy)]
pub(crate) enum Level {
    /// Nothing can follow.
    Final,
    Accepting,
    Restarting,
}

/// A DFA. State 0 is [`DEAD`].
///
/// A function that is not inlined is lent a copy of one. The caller's loop can then keep the original in registers.
pub(crate) trait Automaton: Copy {
    /// After so many bytes of steps that are one load each, a scan tries to [`skip`](Self::skip).
    const STRETCH: usize = usize::MAX;

    fn classes(&self) -> &Classes;

    /// Tells its states from those of other automata in a memo. It is not 0.
    fn identity(&self) -> u32;

    /// Whether a state accepts when a match ended *before* the symbol that led to it. Such a DFA also reads the edge.
    fn is_late(&self) -> bool;

    /// Whether any state [`restarts`](Self::restarts).
    fn is_unanchored(&self) -> bool;

    /// The first state, beside a symbol of the class that `context` gives.
    fn enter(&self, context: impl FnOnce() -> u8) -> u32;

    /// The next state, for a symbol that is read from the offset `at`.
    fn next(&self, state: u32, class: u8, at: usize) -> u32;

    /// The next state, unless that takes more than a load. It does on the class of a byte to decode.
    fn known(&self, state: u32, class: u8) -> Option<u32>;

    /// A test for the [`known`](Self::known) states up to a level. A loop works out its tests once.
    fn test(&self, level: Level) -> u32;

    fn passes(&self, state: u32, test: u32) -> bool;

    fn is_final(&self, state: u32) -> bool;

    fn accepts(&self, state: u32) -> bool;

    /// Whether all threads that are older than the last symbol have died.
    fn restarts(&self, state: u32) -> bool;

    /// A later offset from which `state` comes to the same, or `at`.
    #[inline(always)]
    fn skip(&self, _state: u32, _bytes: &[u8], at: usize) -> usize {
        at
    }

    /// Whether it has asked what a part of an input cannot tell. The last state that it gave then means nothing.
    #[inline(always)]
    fn is_unsure(&self) -> bool {
        false
    }
}

/// What answers the questions of an automaton: those look-arounds that the symbols beside a place do not decide.
pub(crate) trait Asks {
    /// Whether the question with this number holds at an offset.
    fn holds(&self, question: u32, at: usize) -> bool;

    /// Whether any answer was a guess.
    fn is_unsure(&self) -> bool;

    /// Whether one was a guess that no later input can mend.
    #[inline(always)]
    fn has_lost_context(&self) -> bool {
        false
    }

    #[inline(always)]
    fn has_questions(&self) -> bool
    where
        Self: Sized,
    {
        true
    }

    /// The state that `state` leads to, once it has asked what it has to at an offset.
    #[inline(always)]
    fn settle(&self, table: &Table, state: u32, at: usize) -> u32
    where
        Self: Sized,
    {
        if self.has_questions() && state >= table.states {
            ask(self, table, state, at)
        } else {
            state
        }
    }

    /// The next state, unless the class has no column or the move asks.
    #[inline(always)]
    fn cell(&self, table: &Table, width: u8, state: u32, class: u8) -> Option<u32>
    where
        Self: Sized,
    {
        let next = table.cell(width, state, class)?;
        // The records of the states that ask may lie where the column of that class would.
        if self.has_questions() && (class == MULTIBYTE || next >= table.states) {
            None
        } else {
            Some(next)
        }
    }
}

#[inline(never)]
fn ask(oracle: &impl Asks, table: &Table, mut state: u32, at: usize) -> u32 {
    for _ in 0..AT_A_PLACE {
        let Some([question, no, yes]) = table.question(state) else { break };
        state = if oracle.holds(question, at) { yes } else { no };
        if state < table.states {
            return state;
        }
    }
    DEAD
}

/// For an automaton without questions. It compiles to nothing.
impl Asks for () {
    #[inline(always)]
    fn holds(&self, _: u32, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn is_unsure(&self) -> bool {
        false
    }

    #[inline(always)]
    fn has_questions(&self) -> bool {
        false
    }
}
