//! Which starts a failed try rules out.
//!
//! If `\w+@` fails at the start of a word, it fails everywhere in that word: a match after a `\w`
//! would also be one with it. Call such a class *absorbed*. A state is *covered* if only absorbed
//! classes lead to it, and then a try that dies there need not be repeated from any place it passed.

use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::support::flat::Interner;
use crate::support::gather::Gather;

/// The cells that the proofs for one automaton may compare.
const EFFORT: usize = 20_000;

/// For each state of a searcher's automaton, which has no overflow, whether it is covered.
pub(super) fn covered(dfa: &Dfa, context: bool) -> Vec<bool> {
    // The state in which a try starts after a symbol of each class.
    let entered =
        if context { dfa.row(dfa.start()) } else { vec![dfa.start(); dfa.classes.len()].into() };
    let mut starts = entered.to_vec();
    starts.sort_unstable();
    starts.dedup();
    let (rows, mut effort) = (starts.iter().map(|&start| dfa.row(start)).gather(), EFFORT);
    let absorbed = (0..dfa.classes.len())
        .map(|class| {
            rows.iter().all(|row| matches_too(dfa, row[class], entered[class], &mut effort))
        })
        .gather();
    // Each state is visited as covered, and once more if it turns out not to be.
    let mut verdicts: Vec<Option<bool>> = vec![None; dfa.states()];
    let mut stack =
        starts.iter().filter(|&&start| start != DEAD).map(|&start| (start, true)).gather();
    while let Some((state, is_covered)) = stack.pop().filter(|_| absorbed.contains(&true)) {
        if verdicts[state as usize].is_none_or(|known| known && !is_covered) {
            verdicts[state as usize] = Some(is_covered);
            dfa.edges(state)
                .map(|(class, to)| (to, is_covered && absorbed[class as usize]))
                .push_to(&mut stack);
        }
    }
    verdicts.into_iter().map(|verdict| verdict == Some(true)).gather()
}

/// Whether `left` finds a match no later than `right` does, whatever follows.
fn matches_too(dfa: &Dfa, left: State, right: State, effort: &mut usize) -> bool {
    let (mut pairs, mut next) = (Interner::new(), 0);
    pairs.sequence(&[left, right]);
    while next < pairs.len() {
        let &[left, right] = pairs.get(next as u32) else { return false };
        next += 1;
        if right == DEAD || left == right || dfa.tag(left) != 0 {
            continue;
        }
        if left == DEAD || dfa.tag(right) != 0 || *effort < dfa.classes.len() {
            return false;
        }
        *effort -= dfa.classes.len();
        let row = dfa.row(left);
        for (class, to) in dfa.edges(right) {
            pairs.sequence(&[row[class as usize], to]);
        }
    }
    true
}
