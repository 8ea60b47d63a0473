//! ε-removal: an NFA on the same states, without ε-moves.
//!
//! It can square the number of moves, so the macros go from the ε-NFA straight to subsets.

use crate::conversions::closure::Closure;
use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::SymbolSet;
use crate::support::gather::{Gather, grouped};
use crate::{Context, Result};

/// The textbook construction: `p` moves to `q` on `a` when `ε* a ε*` leads from `p` to `q`, and
/// accepts when its closure holds an accepting state.
pub fn remove_epsilon(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let mut closure = Closure::new(nfa);
    let mut result = nfa.without_moves();
    for from in 0..nfa.states() as State {
        let before = closure.of(&[from]).to_vec();
        let mut moves = Vec::new();
        for (symbols, to) in nfa.letter_moves_of(&before) {
            closure.of(&[to]).iter().map(|&after| (after, symbols)).push_to(&mut moves);
            cx.charge(20 * closure.work)?;
        }
        fill(&mut result, from, nfa, &before, moves, cx)?;
    }
    Ok(result)
}

/// The sparse variant, for simulation: closures are taken before a symbol only, and of the states
/// only a single start and the useful targets of symbols remain.
pub fn remove_epsilon_sparsely(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let mut closure = Closure::new(nfa);
    let mut result = nfa.without_moves();
    if nfa.starts.len() != 1 {
        result.starts = vec![result.add_state()];
    }
    let mut seen = vec![false; result.states()];
    let mut stack = vec![(result.starts[0], nfa.starts.clone())];
    while let Some((from, seeds)) = stack.pop() {
        if !std::mem::replace(&mut seen[from as usize], true) {
            let before = closure.of(&seeds);
            let moves = nfa.letter_moves_of(before).into_iter().map_vec(|(set, to)| (to, set));
            fill(&mut result, from, nfa, before, moves, cx)?;
            result.moves[from as usize].iter().map(|m| (m.to, vec![m.to])).push_to(&mut stack);
        }
    }
    Ok(result.trimmed())
}

/// Gives state `from` the acceptance of its closure, and `moves` merged by target.
fn fill(
    result: &mut Nfa,
    from: State,
    nfa: &Nfa,
    closure: &[State],
    moves: Vec<(State, &SymbolSet)>,
    cx: &mut Context,
) -> Result<()> {
    cx.charge(10 * closure.len() + 80 * moves.len())?;
    result.tags[from as usize] = closure.iter().any(|&s| nfa.tags[s as usize] != 0).into();
    for (to, mut sets) in grouped(&moves) {
        sets.dedup();
        let symbols = if let [only] = sets[..] {
            only.clone()
        } else {
            cx.charge(40 * sets.iter().map_sum(|set| set.ranges().len()))?;
            SymbolSet::union(sets)
        };
        result.add_move(from, Label::Symbols(symbols), to);
    }
    result.check_size()
}
