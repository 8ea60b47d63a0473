//! The product construction: two DFAs run side by side, over the pairs that can be reached.

use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::partition::partition_both;
use crate::support::flat::{Buckets, Interner, filled};
use crate::{Context, Result};

/// How the verdicts of two languages combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// `|`
    Union,
    /// `&`
    Intersection,
    /// `-`
    Difference,
    /// `^`
    SymmetricDifference,
}

impl Operator {
    /// The combined verdict.
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Self::Union => left || right,
            Self::Intersection => left && right,
            Self::Difference => left && !right,
            Self::SymmetricDifference => left != right,
        }
    }
}

/// The product of two DFAs over the same unit. Either half of a pair may be dead, which makes
/// both complete without storing their missing moves.
pub fn product(left: &Dfa, right: &Dfa, operator: Operator, cx: &mut Context) -> Result<Dfa> {
    let partition = partition_both(&left.classes, &right.classes, cx)?;
    let mut dfa = Dfa::new(left.unit, partition.classes.clone());
    let mut pairs = Interner::new();
    let (left_alone, right_alone) = (operator.apply(true, false), operator.apply(false, true));
    let pair = |p: State, q: State, pairs: &mut Interner| match (p != DEAD, q != DEAD) {
        (true, true) => pairs.sequence(&[p, q]),
        (true, false) if left_alone => pairs.sequence(&[p, q]),
        (false, true) if right_alone => pairs.sequence(&[p, q]),
        _ => DEAD,
    };
    dfa.starts.push(pair(left.start(), right.start(), &mut pairs));
    let mut used = Buckets::new(dfa.classes.len());
    let mut next = [filled(DEAD, dfa.classes.len()), filled(DEAD, dfa.classes.len())];
    while dfa.states() < pairs.len() {
        let &[p, q] = pairs.get(dfa.states() as State) else { break };
        for (side, source, state, offset) in [(0, left, p, 0), (1, right, q, left.classes.len())] {
            for (class, to) in source.edges(state) {
                for &part in partition.classes_of(offset + class as usize) {
                    next[side][part as usize] = to;
                    used.push(part, to);
                }
            }
        }
        cx.charge(30 + 12 * used.len())?;
        used.sort_keys();
        for &class in used.keys.as_slice() {
            let slot = class as usize;
            match pair(next[0][slot], next[1][slot], &mut pairs) {
                DEAD => {}
                to => dfa.add_edge(class, to),
            }
            (next[0][slot], next[1][slot]) = (DEAD, DEAD);
        }
        used.clear();
        dfa.finish_state(operator.apply(left.tag(p) != 0, right.tag(q) != 0).into());
        cx.check_states(pairs.len())?;
    }
    Ok(dfa)
}
