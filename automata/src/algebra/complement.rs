//! Complement: the words over an alphabet that a DFA rejects.
//!
//! Swapping accepting and other states is right only in a complete DFA. The product with the
//! one-state automaton of all words is that DFA: its dead half is the trap state.

use crate::algebra::product::{Operator, product};
use crate::models::dfa::Dfa;
use crate::models::symbols::SymbolSet;
use crate::{Context, Result};

/// The words over `universe` that `dfa` does not accept.
pub fn complement(dfa: &Dfa, universe: SymbolSet, cx: &mut Context) -> Result<Dfa> {
    let mut everything = Dfa::new(dfa.unit, vec![universe]);
    everything.starts.push(0);
    everything.add_edge(0, 0);
    everything.finish_state(1);
    product(&everything, dfa, Operator::Difference, cx)
}
