//! Dropping the states of a subset that add no word to it.
//!
//! After `@` in `.+@.{1,17}`, a subset would hold a position in the count for each `@` seen, and
//! there are 2¹⁷ such sets. The position with the most copies left accepts all that the others do,
//! so it alone is kept. [`Rank`] tells which that is.

use crate::models::nfa::{Nfa, Rank, State};
use crate::support::flat::{List, Marks, NONE, filled};

/// The clear bit above each rank. Subtracting a greater rank borrows it.
const GUARDS: u64 = 1 << (Rank::BITS - 1) | 1 << (2 * Rank::BITS - 1) | 1 << (3 * Rank::BITS - 1);

/// Takes the states of one subset in turn.
pub(crate) struct Pruner<'a> {
    ranks: &'a [Rank],
    /// The families that have a state so far, and the last of each as an index into `links`.
    seen: Marks,
    last: Box<[u32]>,
    /// Pairs of a state and the index of the one before it in its family.
    links: List,
}

impl<'a> Pruner<'a> {
    pub(crate) fn new(nfa: &'a Nfa) -> Self {
        let families = nfa.families() as usize;
        let (seen, last) = (Marks::new(families), filled(NONE, families));
        Self { ranks: &nfa.ranks, seen, last, links: List::default() }
    }

    /// Starts another subset.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.seen.clear();
        self.links.len = 0;
    }

    /// Whether no state admitted before subsumes this one.
    #[inline(always)]
    pub(crate) fn admit(&mut self, state: State) -> bool {
        state as usize >= self.ranks.len()
            || self.ranks[state as usize].family == NONE
            || self.admit_ranked(state)
    }

    fn admit_ranked(&mut self, state: State) -> bool {
        let Rank { family, copies } = self.ranks[state as usize];
        let mut head = if self.seen.insert(family) { NONE } else { self.last[family as usize] };
        let mut link = head;
        while link != NONE {
            let other = self.ranks[self.links.items[link as usize] as usize].copies;
            if ((copies | GUARDS) - other) & GUARDS == GUARDS {
                return false;
            }
            let before = self.links.items[link as usize + 1];
            // What this state subsumes need not be compared with again.
            if link == head && ((other | GUARDS) - copies) & GUARDS == GUARDS {
                head = before;
            }
            link = before;
        }
        self.last[family as usize] = self.links.len as u32;
        self.links.push(state);
        self.links.push(head);
        true
    }

    /// Prunes states whose order does not matter: from one end, and then from the other.
    pub(crate) fn prune(&mut self, states: &mut List) {
        if self.ranks.is_empty() || states.len < 2 {
            return;
        }
        for _ in 0..2 {
            self.clear();
            let (mut kept, mut i) = (0, 0);
            while i < states.len {
                if self.admit(states.items[i]) {
                    states.items[kept] = states.items[i];
                    kept += 1;
                }
                i += 1;
            }
            states.len = kept;
            states.items[..kept].reverse();
        }
    }
}
