//! The subset construction, over the subsets that can be reached.
//!
//! It takes ε-closures itself, after each move. The targets of a move, before their closure, are
//! its *kernel*; kernels recur far more often than they differ, so each is closed only once.

use crate::conversions::closure::Closure;
use crate::conversions::prune::Pruner;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Nfa, State, Tag};
use crate::models::partition::{Partition, partition};
use crate::support::flat::{Buckets, Interner, List, Marks, filled};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// A DFA for the language of `nfa`, which has no looks.
///
/// It merges subsets that plainly have one future: those that differ only in states which neither
/// read nor accept or which others subsume, and those that hold a state which accepts whatever
/// follows.
pub fn determinize(nfa: &Nfa, cx: &mut Context) -> Result<Dfa> {
    Ok(Subsets::new(nfa, true, cx)?.explore(cx)?.0)
}

/// The construction as textbooks show it: every non-empty subset apart, with its sorted members.
pub fn determinize_with_subsets(nfa: &Nfa, cx: &mut Context) -> Result<(Dfa, Vec<Vec<State>>)> {
    let (dfa, subsets) = Subsets::new(nfa, false, cx)?.explore(cx)?;
    let mut members: Vec<_> = (0..dfa.states() as State).map_vec(|s| subsets.get(s).to_vec());
    for subset in members.iter_mut() {
        subset.sort_unstable();
    }
    Ok((dfa, members))
}

/// The moves of an NFA that read a symbol, over classes.
pub(crate) struct LetterMoves {
    /// The moves of state `s` are `first[s]..first[s + 1]`, in the order of `Nfa::letter_sets`.
    first: List,
    target: List,
}

impl LetterMoves {
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let (mut first, mut target) = (List::default(), List::default());
        first.push(0);
        for state in 0..nfa.states() as State {
            for (_, to) in nfa.letter_moves(state) {
                target.push(to);
            }
            first.push(target.len as u32);
        }
        Self { first, target }
    }

    /// Files the `value` of each target of `state` under the classes that lead there.
    #[inline(always)]
    pub(crate) fn scatter(
        &self,
        state: State,
        partition: &Partition,
        buckets: &mut Buckets,
        value: &mut impl FnMut(State) -> u32,
    ) {
        let mut edge = self.first.items[state as usize] as usize;
        while edge < self.first.items[state as usize + 1] as usize {
            let (classes, mut i) = (partition.classes_of(edge), 0);
            let value = value(self.target.items[edge]);
            while i < classes.len() {
                buckets.push(classes[i], value);
                i += 1;
            }
            edge += 1;
        }
    }
}

/// What a state does for the subsets that hold it.
const PASSING: u32 = 0;
const KEPT: u32 = 1;
const ABSORBING: u32 = 2;

struct Subsets<'a> {
    nfa: &'a Nfa,
    letters: LetterMoves,
    partition: Partition,
    closure: Closure,
    pruner: Option<Pruner<'a>>,
    role: Box<[u32]>,
    kernels: Interner,
    subset_of_kernel: List,
    subsets: Interner,
    marks: Marks,
    members: List,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, merge: bool, cx: &mut Context) -> Result<Self> {
        cx.charge(10 * nfa.size())?;
        let mut this = Self {
            nfa,
            letters: LetterMoves::new(nfa),
            partition: partition(&nfa.letter_sets(), cx)?,
            closure: Closure::new(nfa),
            pruner: merge.then(|| Pruner::new(nfa)),
            role: filled(KEPT, nfa.states()),
            kernels: Interner::new(),
            subset_of_kernel: List::default(),
            subsets: Interner::new(),
            marks: Marks::new(nfa.states()),
            members: List::default(),
        };
        if merge {
            this.assign_roles(cx)?;
        }
        Ok(this)
    }

    fn assign_roles(&mut self, cx: &mut Context) -> Result<()> {
        let tags = &self.nfa.tags[..];
        let one_tag = tags.iter().all(|&tag| tag <= 1);
        // Each test takes a closure, so stop testing before that costs more than it could save.
        let mut allowance = 8 * self.nfa.size();
        for (state, &tag) in tags.iter().enumerate() {
            let edges = self.letters.first.items[state]..self.letters.first.items[state + 1];
            if edges.is_empty() && tag == 0 {
                self.role[state] = PASSING;
            }
            for edge in edges.map(|edge| edge as usize) {
                let reads_all =
                    self.partition.classes_of(edge).len() == self.partition.classes.len();
                if one_tag && reads_all && allowance > 0 {
                    let after = self.closure.of(&[self.letters.target.items[edge]]);
                    let accepts = after.iter().any(|&s| tags[s as usize] != 0);
                    if accepts && self.closure.marks.contains(state as State) {
                        self.role[state] = ABSORBING;
                    }
                    allowance = allowance.saturating_sub(self.closure.work);
                    cx.charge(self.closure.work)?;
                }
            }
        }
        Ok(())
    }

    fn explore(mut self, cx: &mut Context) -> Result<(Dfa, Interner)> {
        let mut dfa = Dfa::new(self.nfa.unit, self.partition.classes.clone());
        let mut buckets = Buckets::new(dfa.classes.len());
        let mut kernel = List::default();
        let tags = &self.nfa.tags[..];
        dfa.starts.push(self.subset(&self.nfa.starts, cx)?);
        while dfa.states() < self.subsets.len() {
            let members = self.subsets.get(dfa.states() as State);
            let (mut best, mut i): (Tag, usize) = (0, 0);
            while i < members.len() {
                let tag = tags[members[i] as usize];
                if tag != 0 && (best == 0 || tag < best) {
                    best = tag;
                }
                let before = buckets.len();
                self.letters.scatter(members[i], &self.partition, &mut buckets, &mut |to| to);
                cx.charge(1 + 2 * (buckets.len() - before))?;
                i += 1;
            }
            buckets.sort_keys();
            for &class in buckets.keys.as_slice() {
                buckets.group(class, &mut kernel);
                if let Some(pruner) = &mut self.pruner {
                    pruner.prune(&mut kernel);
                }
                match self.subset(kernel.as_slice(), cx)? {
                    DEAD => {}
                    to => dfa.add_edge(class, to),
                }
            }
            buckets.clear();
            dfa.finish_state(best);
        }
        Ok((dfa, self.subsets))
    }

    /// The state for the closure of `kernel`.
    fn subset(&mut self, kernel: &[State], cx: &mut Context) -> Result<State> {
        cx.charge(16)?;
        self.marks.clear();
        self.members.len = 0;
        let mut i = 0;
        while i < kernel.len() {
            if self.marks.insert(kernel[i]) {
                self.members.push(kernel[i]);
            }
            i += 1;
        }
        let id = self.kernels.set(self.members.as_slice(), &self.marks) as usize;
        if id == self.subset_of_kernel.len {
            self.closure.of(kernel);
            cx.charge(20 + self.closure.work)?;
            let subset = self.keep_closure();
            self.subset_of_kernel.push(subset);
            cx.check_states(self.subsets.len())?;
        }
        Ok(self.subset_of_kernel.items[id])
    }

    /// The state for the closure just taken.
    fn keep_closure(&mut self) -> State {
        let (mut absorbing, mut i) = (DEAD, 0);
        self.members.len = 0;
        while i < self.closure.states.len {
            let state = self.closure.states.items[i];
            if self.role[state as usize] != PASSING {
                self.members.push(state);
            }
            if self.role[state as usize] == ABSORBING && state < absorbing {
                absorbing = state;
            }
            i += 1;
        }
        if absorbing != DEAD {
            // Every non-empty word is accepted from here, so only the verdict on ε is left to keep.
            let tags = &self.nfa.tags;
            let accepting =
                self.members.as_slice().iter().copied().find(|&s| tags[s as usize] != 0);
            self.closure.marks.clear();
            self.members.len = 0;
            for state in [absorbing].into_iter().chain(accepting) {
                if self.closure.marks.insert(state) {
                    self.members.push(state);
                }
            }
        }
        if self.members.len == 0 {
            return DEAD;
        }
        self.subsets.set(self.members.as_slice(), &self.closure.marks)
    }
}
