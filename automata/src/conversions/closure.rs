//! ε-closure: the states that can be reached without reading a symbol.

use crate::models::nfa::{Label, Nfa, State};
use crate::support::flat::{List, Marks};

/// Takes closures in one automaton, each in time proportional to its result.
///
/// Looks are followed like ε-moves, so resolve them first where they matter.
pub struct Closure {
    first: List,
    targets: List,
    pub(crate) marks: Marks,
    pub(crate) states: List,
    /// The states and moves that the last closure visited.
    pub(crate) work: usize,
}

impl Closure {
    /// Indexes the ε-moves.
    pub fn new(nfa: &Nfa) -> Self {
        let (mut first, mut targets) = (List::default(), List::default());
        first.push(0);
        for moves in &nfa.moves {
            for m in moves.iter().filter(|m| !matches!(m.label, Label::Symbols(_))) {
                targets.push(m.to);
            }
            first.push(targets.len as u32);
        }
        Self { first, targets, marks: Marks::new(nfa.states()), states: List::default(), work: 0 }
    }

    /// The closure of `seeds`, in no particular order.
    pub fn of(&mut self, seeds: &[State]) -> &[State] {
        self.marks.clear();
        self.states.len = 0;
        let mut i = 0;
        while i < seeds.len() {
            self.add(seeds[i]);
            i += 1;
        }
        (self.work, i) = (0, 0);
        while i < self.states.len {
            let state = self.states.items[i] as usize;
            let (mut edge, end) = (self.first.items[state], self.first.items[state + 1]);
            self.work += 1 + (end - edge) as usize;
            while edge < end {
                self.add(self.targets.items[edge as usize]);
                edge += 1;
            }
            i += 1;
        }
        self.states.as_slice()
    }

    /// The closure of `seeds`, ascending.
    pub fn sorted(&mut self, seeds: &[State]) -> Vec<State> {
        let mut states = self.of(seeds).to_vec();
        states.sort_unstable();
        states
    }

    #[inline(always)]
    fn add(&mut self, state: State) {
        if self.marks.insert(state) {
            self.states.push(state);
        }
    }
}
