//! Intersection of NFAs, for `regular_nfa!`, whose operands may have no DFA of usable size.

use crate::conversions::remove_epsilon::remove_epsilon_sparsely;
use crate::models::nfa::{Label, Nfa};
use crate::support::flat::Interner;
use crate::{Context, Result};

/// The reachable pairs of states, which move when both halves can read the same symbol.
pub fn intersect(left: &Nfa, right: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let (left, right) = (remove_epsilon_sparsely(left, cx)?, remove_epsilon_sparsely(right, cx)?);
    let mut nfa = Nfa::new(left.unit);
    let mut pairs = Interner::new();
    if let (&[p], &[q]) = (&left.starts[..], &right.starts[..]) {
        nfa.starts.push(pairs.sequence(&[p, q]));
    }
    while nfa.states() < pairs.len() {
        let from = nfa.add_state();
        let &[p, q] = pairs.get(from) else { continue };
        nfa.tags[from as usize] = left.tags[p as usize].min(right.tags[q as usize]);
        for (a, p) in left.letter_moves(p) {
            for (b, q) in right.letter_moves(q) {
                cx.charge(60 + 5 * (a.ranges().len() + b.ranges().len()))?;
                let both = a.intersect(b);
                if !both.is_empty() {
                    nfa.add_move(from, Label::Symbols(both), pairs.sequence(&[p, q]));
                }
            }
        }
        nfa.check_size()?;
    }
    Ok(nfa)
}
