//! Hopcroft's minimisation, on a DFA that leaves out its dead state.
//!
//! States start in one block for each tag. A *splitter* block cuts every block into the states
//! that move into it on some class and those that do not. Only the smaller part of a cut becomes
//! a new splitter, so each edge is looked at O(log n) times. Since moves can be missing, every
//! first block is a splitter, where a complete DFA could skip one.

use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::SymbolSet;
use crate::support::flat::{Buckets, Interner, List, NONE, filled};
use crate::support::gather::{Gather, sorted_by};
use crate::{Context, Result};

/// The minimal DFA, with the fewest classes and its states numbered breadth first. Equal
/// languages thus give identical automata.
pub fn minimize(dfa: &Dfa, cx: &mut Context) -> Result<Dfa> {
    cx.charge(30 * dfa.states() + 10 * dfa.target.len)?;
    let incoming = Incoming::new(dfa);
    let mut blocks = Blocks::by_tag(dfa, &incoming.live_states(dfa));
    let mut buckets = Buckets::new(dfa.classes.len());
    let mut sources = List::default();
    // Blocks are taken newest first, which reaches the fixed point with the least work.
    let mut splitters: Vec<u32> = (0..blocks.first.len as u32).gather();
    while let Some(splitter) = splitters.pop() {
        let mut i = blocks.first.items[splitter as usize];
        while i < blocks.end.items[splitter as usize] {
            let state = blocks.states[i as usize] as usize;
            let mut edge = incoming.first[state] as usize;
            while edge < incoming.first[state + 1] as usize {
                buckets.push(incoming.class[edge], incoming.source[edge]);
                edge += 1;
            }
            i += 1;
        }
        cx.charge(3 * buckets.len() + 8 * buckets.keys.len)?;
        for &class in buckets.keys.as_slice() {
            buckets.group(class, &mut sources);
            blocks.split(sources.as_slice(), &mut splitters);
        }
        buckets.clear();
    }
    Ok(merge_classes(&quotient(dfa, &blocks)))
}

/// The edges by target.
struct Incoming {
    first: Box<[u32]>,
    class: Box<[u32]>,
    source: Box<[u32]>,
}

impl Incoming {
    fn new(dfa: &Dfa) -> Self {
        let mut first = filled(0, dfa.states() + 1);
        for &to in dfa.target.as_slice() {
            first[to as usize] += 1;
        }
        for state in 0..dfa.states() {
            first[state + 1] += first[state];
        }
        let (mut class, mut source) = (filled(0, dfa.target.len), filled(0, dfa.target.len));
        for state in 0..dfa.states() as State {
            let (mut edge, end) = dfa.span(state);
            while edge < end {
                let slot = &mut first[dfa.target.items[edge] as usize];
                *slot -= 1;
                (class[*slot as usize], source[*slot as usize]) = (dfa.class.items[edge], state);
                edge += 1;
            }
        }
        Self { first, class, source }
    }

    /// The states that lead to acceptance.
    fn live_states(&self, dfa: &Dfa) -> List {
        let mut seen = dfa.tags.items.clone();
        let mut live = List::default();
        for s in (0..dfa.states() as State).filter(|&s| dfa.tag(s) != 0) {
            live.push(s);
        }
        let mut i = 0;
        while i < live.len {
            let state = live.items[i] as usize;
            let mut edge = self.first[state] as usize;
            while edge < self.first[state + 1] as usize {
                let source = self.source[edge];
                if seen[source as usize] == 0 {
                    seen[source as usize] = 1;
                    live.push(source);
                }
                edge += 1;
            }
            i += 1;
        }
        live
    }
}

/// A partition of the live states. Each block is a run of `states`.
struct Blocks {
    states: Box<[State]>,
    position: Box<[u32]>,
    /// `NONE` for a state that is not live.
    block: Box<[u32]>,
    first: List,
    end: List,
    /// During a split, how many states at the front of each block are marked.
    marked: Box<[u32]>,
    touched: List,
}

impl Blocks {
    fn by_tag(dfa: &Dfa, live: &List) -> Self {
        let states: Box<[State]> = sorted_by(live.as_slice(), &|&state| !dfa.tag(state)).into();
        let (mut position, mut block) = (filled(0, dfa.states()), filled(NONE, dfa.states()));
        let (mut first, mut end) = (List::default(), List::default());
        for (i, &state) in states.iter().enumerate() {
            if i == 0 || dfa.tag(state) != dfa.tag(states[i - 1]) {
                first.push(i as u32);
                end.push(0);
            }
            end.items[end.len - 1] = i as u32 + 1;
            (position[state as usize], block[state as usize]) = (i as u32, first.len as u32 - 1);
        }
        let marked = filled(0, states.len());
        Self { states, position, block, first, end, marked, touched: List::default() }
    }

    /// Cuts each block into its states among `sources`, which are distinct, and the rest.
    fn split(&mut self, sources: &[State], splitters: &mut Vec<u32>) {
        let mut i = 0;
        while i < sources.len() {
            let state = sources[i] as usize;
            let block = self.block[state] as usize;
            if self.marked[block] == 0 {
                self.touched.push(block as u32);
            }
            let front = self.first.items[block] + self.marked[block];
            let displaced = self.states[front as usize];
            self.states[self.position[state] as usize] = displaced;
            self.position[displaced as usize] = self.position[state];
            (self.states[front as usize], self.position[state]) = (state as State, front);
            self.marked[block] += 1;
            i += 1;
        }
        while self.touched.len > 0 {
            self.touched.len -= 1;
            let block = self.touched.items[self.touched.len] as usize;
            let (first, end) = (self.first.items[block], self.end.items[block]);
            let cut = first + self.marked[block];
            self.marked[block] = 0;
            if cut == end {
                continue;
            }
            let (mut from, to) = if cut - first <= end - cut {
                self.first.items[block] = cut;
                (first, cut)
            } else {
                self.end.items[block] = cut;
                (cut, end)
            };
            let new = self.first.len as u32;
            self.first.push(from);
            self.end.push(to);
            splitters.push(new);
            while from < to {
                self.block[self.states[from as usize] as usize] = new;
                from += 1;
            }
        }
    }
}

/// One state for each block that a start reaches.
fn quotient(dfa: &Dfa, blocks: &Blocks) -> Dfa {
    let mut number = filled(DEAD, blocks.first.len);
    let mut representatives = List::default();
    let mut visit = |state: State, representatives: &mut List| {
        if state == DEAD || blocks.block[state as usize] == NONE {
            return DEAD;
        }
        let number = &mut number[blocks.block[state as usize] as usize];
        if *number == DEAD {
            *number = representatives.len as State;
            representatives.push(state);
        }
        *number
    };
    let mut minimal = Dfa::new(dfa.unit, dfa.classes.clone());
    minimal.starts = dfa.starts.iter().map_vec(|&start| visit(start, &mut representatives));
    while minimal.states() < representatives.len {
        let state = representatives.items[minimal.states()];
        let (mut edge, end) = dfa.span(state);
        while edge < end {
            match visit(dfa.target.items[edge], &mut representatives) {
                DEAD => {}
                to => minimal.add_edge(dfa.class.items[edge], to),
            }
            edge += 1;
        }
        minimal.finish_state(dfa.tag(state));
    }
    minimal
}

/// Joins the classes that move alike in every state, and drops those that never move.
fn merge_classes(dfa: &Dfa) -> Dfa {
    let mut columns: Box<[List]> = vec![List::default(); dfa.classes.len()].into();
    for state in 0..dfa.states() as State {
        let (mut edge, end) = dfa.span(state);
        while edge < end {
            let column = &mut columns[dfa.class.items[edge] as usize];
            column.push(state);
            column.push(dfa.target.items[edge]);
            edge += 1;
        }
    }
    let mut distinct = Interner::new();
    let mut groups: Vec<Vec<&SymbolSet>> = Vec::new();
    // The new number of the first class of each group.
    let mut number = filled(NONE, columns.len());
    for (class, column) in columns.iter().enumerate() {
        if column.len == 0 {
            continue;
        }
        let group = distinct.sequence(column.as_slice());
        if group as usize == groups.len() {
            number[class] = group;
            groups.push(Vec::new());
        }
        groups[group as usize].push(&dfa.classes[class]);
    }
    let mut merged = Dfa::new(dfa.unit, groups.into_iter().map_vec(SymbolSet::union));
    merged.starts = dfa.starts.clone();
    for state in 0..dfa.states() as State {
        let (mut edge, end) = dfa.span(state);
        while edge < end {
            match number[dfa.class.items[edge] as usize] {
                NONE => {}
                class => merged.add_edge(class, dfa.target.items[edge]),
            }
            edge += 1;
        }
        merged.finish_state(dfa.tag(state));
    }
    merged
}
