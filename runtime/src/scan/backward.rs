//! Reading backwards, with a late DFA.

use core::hint::select_unpredictable;

use super::automaton::{Automaton, Level};
use crate::portable::steps;
use crate::portable::table::DEAD;
use crate::portable::target::VECTOR;

/// What a backward scan has found.
#[derive(Clone, Copy)]
pub(crate) struct Start {
    /// The last accepting state, or [`DEAD`], and where its match starts.
    pub(crate) accepted: u32,
    pub(crate) at: usize,
    /// Whether no earlier match could follow.
    pub(crate) is_settled: bool,
}

impl Start {
    #[inline(always)]
    pub(crate) const fn offset(self) -> Option<usize> {
        if self.accepted == DEAD { None } else { Some(self.at) }
    }
}

/// Reads from `state` at `end` back to a match that starts at `floor` or later: the longest, or else the first.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn backward(
    dfa: &impl Automaton,
    bytes: &[u8],
    mut state: u32,
    floor: usize,
    end: usize,
    is_earliest: bool,
) -> Start {
    let (classes, mut at, mut found) = (dfa.classes(), end, (DEAD, end));
    let (quick, stop) =
        (classes.quick(), dfa.test(if is_earliest { Level::Accepting } else { Level::Final }));
    loop {
        // The inner loop, for the steps that are one load each.
        while VECTOR
            && at > floor
            && at - 1 < bytes.len()
            && let Some(next) = dfa.known(state, quick[bytes[at - 1] as usize])
            && !dfa.passes(next, stop)
        {
            found = select_unpredictable(dfa.accepts(next), (next, at), found);
            (state, at) = (next, at - 1);
        }
        let (class, length) = classes.before(bytes, at);
        state = dfa.next(state, class, at);
        if dfa.accepts(state) {
            found = (state, at);
        }
        let is_settled = dfa.is_final(state);
        if is_settled || is_earliest && found.0 != DEAD || length == 0 || at < floor + length {
            steps::count(1 + end - at);
            return Start { accepted: found.0, at: found.1, is_settled };
        }
        at -= length;
    }
}
