//! PCRE2's rule for a loop: a round that reads nothing is its last.
//!
//! The regex crate skips such a round instead. The words are the same, but on `aa` the group of `(a*)*` is
//! `aa` there and empty in PCRE2. A pattern with look-around follows PCRE2.
//!
//! Each round starts in a copy of the states that it can reach without reading. The copy leaves the loop where
//! the original would go round again. So no cycle of ε-moves is left.

use crate::models::nfa::{Label, Nfa, State};
use crate::support::flat::Interner;
use crate::{Context, Result};

/// The states of a loop whose body can read nothing.
pub(super) struct Loop {
    /// Each round starts here. It has no move yet.
    pub(super) head: State,
    /// The entry and the exit of the body.
    pub(super) first: State,
    pub(super) after: State,
    /// What follows the loop.
    pub(super) exit: State,
}

/// Each of the loops comes before those inside it.
pub(super) fn end_on_empty_rounds(nfa: &mut Nfa, loops: &[Loop], cx: &mut Context) -> Result<()> {
    for own in loops.iter().rev() {
        let (mut originals, offset) = (Interner::new(), nfa.states() as State);
        let copy = |state: State, nfa: &Nfa, originals: &mut Interner| match state {
            _ if state == own.after => own.exit,
            _ if nfa.letter_moves(state).next().is_some() => state,
            _ => offset + originals.sequence(&[state]),
        };
        nfa.add_move(own.head, Label::Epsilon, copy(own.first, nfa, &mut originals));
        while nfa.states() < offset as usize + originals.len() {
            let state = nfa.add_state();
            let original = originals.get(state - offset)[0];
            nfa.set_note(state, nfa.note(original));
            for m in nfa.moves[original as usize].clone() {
                cx.charge(40)?;
                nfa.add_move(state, m.label, copy(m.to, nfa, &mut originals));
            }
            nfa.check_size()?;
        }
    }
    Ok(())
}
