//! The ε-closure of threads, depth first, which keeps their order of preference.

use crate::conversions::alphabet::{Alphabet, Place, Unanswered};
use crate::conversions::determinize::LetterMoves;
use crate::conversions::prune::Pruner;
use crate::models::nfa::{Nfa, Note, State};
use crate::support::flat::{Buckets, List, Marks, NONE};

/// Which threads go on when one accepts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    /// Those before it.
    First,
    /// Those before it, and those that follow with the same label.
    Longest,
    /// None.
    Earliest,
    /// All.
    All,
}

/// States of an NFA with a label each, the most preferred first.
#[derive(Default)]
pub(crate) struct Threads {
    pub(crate) flags: u32,
    pub(crate) states: List,
    pub(crate) labels: List,
}

impl Threads {
    pub(crate) fn clear(&mut self) {
        (self.flags, self.states.len, self.labels.len) = (0, 0, 0);
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, state: State, label: u32) {
        self.states.push(state);
        self.labels.push(label);
    }

    /// Writes them as numbers, with the side of the last symbol.
    pub(super) fn pack(&self, side: u32, key: &mut List) {
        debug_assert_eq!(self.states.len, self.labels.len);
        key.len = 0;
        key.extend(&[side, self.flags]);
        key.extend(self.states.as_slice());
        key.extend(self.labels.as_slice());
    }

    /// Reads such numbers, and gives the side.
    pub(super) fn unpack(&mut self, key: &[u32]) -> Option<u32> {
        let &[side, flags, ref rest @ ..] = key else { return None };
        self.clear();
        self.flags = flags;
        self.states.extend(&rest[..rest.len() / 2]);
        self.labels.extend(&rest[rest.len() / 2..]);
        Some(side)
    }
}

/// A *path* leads from a thread over ε-moves, and then reads a symbol or accepts. It is an index into the lists here.
pub(crate) struct OrderedClosure<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    order: Order,
    letters: LetterMoves,
    pub(crate) pruner: Pruner<'a>,
    marks: Marks,
    /// Pairs of a state and its trail.
    stack: List,
    /// The state that each path comes to, the label of its thread, and its trail.
    pub(crate) targets: List,
    pub(crate) labels: List,
    trail_of: List,
    /// Pairs of a slot that was passed and the trail before it.
    trails: List,
    /// The paths that read each class.
    readers: Buckets,
    /// The paths that accept, and those that read the class which was last selected.
    pub(crate) accepting: List,
    pub(crate) selected: List,
    previous: List,
    pub(crate) work: usize,
}

impl<'a> OrderedClosure<'a> {
    pub(super) fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, order: Order) -> Self {
        let list = List::default;
        Self {
            nfa,
            alphabet,
            order,
            letters: LetterMoves::new(nfa),
            pruner: Pruner::new(nfa),
            marks: Marks::new(nfa.states()),
            stack: list(),
            targets: list(),
            labels: list(),
            trail_of: list(),
            trails: list(),
            readers: Buckets::new(alphabet.partition.classes.len() + 1),
            accepting: list(),
            selected: list(),
            previous: list(),
            work: 0,
        }
    }

    /// Finds the paths of some threads at a place.
    pub(super) fn take(&mut self, threads: &Threads, place: &Place<'_>) -> Result<(), Unanswered> {
        self.marks.clear();
        self.readers.clear();
        (self.targets.len, self.labels.len, self.trail_of.len) = (0, 0, 0);
        (self.stack.len, self.trails.len, self.accepting.len) = (0, 0, 0);
        let mut i = 0;
        while i < threads.states.len {
            let label = threads.labels.items[i];
            let is_outranked = self.accepting.len > 0
                && self.order != Order::All
                && (self.order != Order::Longest || label != threads.labels.items[i - 1]);
            if is_outranked {
                break;
            }
            self.follow(threads.states.items[i], label, place)?;
            i += 1;
        }
        if self.order == Order::Earliest && self.accepting.len > 0 {
            self.readers.clear();
        }
        Ok(())
    }

    fn follow(&mut self, state: State, label: u32, place: &Place<'_>) -> Result<(), Unanswered> {
        let (moves, tags, notes) = (&self.nfa.moves[..], &self.nfa.tags[..], &self.nfa.notes[..]);
        self.stack.push(state);
        self.stack.push(NONE);
        while self.stack.len > 0 {
            self.stack.len -= 2;
            let state = self.stack.items[self.stack.len] as usize;
            let mut trail = self.stack.items[self.stack.len + 1];
            if !self.marks.insert(state as State) {
                continue;
            }
            let (targets, labels, trails) =
                (&mut self.targets, &mut self.labels, &mut self.trail_of);
            let mut path = |to: State| {
                targets.push(to);
                labels.push(label);
                trails.push(trail);
                targets.len as u32 - 1
            };
            if tags[state] != 0 {
                self.accepting.push(path(state as State));
                if matches!(self.order, Order::First | Order::Earliest) {
                    break;
                }
            }
            let (filed, partition) = (self.readers.len(), &self.alphabet.partition);
            self.letters.scatter(state as State, partition, &mut self.readers, &mut path);
            if state < notes.len()
                && let Note::Slot(slot) = notes[state]
            {
                self.trails.extend(&[slot, trail]);
                trail = self.trails.len as u32 - 2;
            }
            let moves = &moves[state][..];
            let mut i = moves.len();
            self.work += 4 + i + 2 * (self.readers.len() - filed);
            while i > 0 {
                i -= 1;
                match self.alphabet.passes(&moves[i], place) {
                    Ok(true) => {
                        self.stack.push(moves[i].to);
                        self.stack.push(trail);
                    }
                    Ok(false) => {}
                    Err(question) => return Err(question),
                }
            }
        }
        Ok(())
    }

    /// Selects the paths that read a class, and tells whether they differ from the last that were selected.
    pub(super) fn select(&mut self, class: u32) -> bool {
        std::mem::swap(&mut self.selected, &mut self.previous);
        self.readers.group(class, &mut self.selected);
        let differs = self.selected.len != self.previous.len
            || self.selected.len > 0 && self.selected.as_slice() != self.previous.as_slice();
        self.work += if differs { 44 + 4 * self.selected.len } else { 4 };
        differs
    }

    /// Shows each selected path that no earlier one makes needless.
    #[inline(always)]
    pub(crate) fn survivors(&mut self, mut show: impl FnMut(&Self, u32)) {
        self.marks.clear();
        self.pruner.clear();
        let mut i = 0;
        while i < self.selected.len {
            let path = self.selected.items[i];
            let state = self.targets.items[path as usize];
            if self.marks.insert(state) && self.pruner.admit(state) {
                show(self, path);
            }
            i += 1;
        }
    }

    /// The label of the first of some paths, or [`NONE`].
    #[inline(always)]
    pub(crate) fn first_label(&self, paths: &List) -> u32 {
        if paths.len == 0 { NONE } else { self.labels.items[paths.items[0] as usize] }
    }

    /// The slots that a path has passed, the last first.
    pub(crate) fn slots(&self, path: u32) -> Vec<u32> {
        let (mut slots, mut trail) = (Vec::new(), self.trail_of.items[path as usize]);
        while trail != NONE {
            slots.push(self.trails.items[trail as usize]);
            trail = self.trails.items[trail as usize + 1];
        }
        slots
    }
}
