//! The subset construction for searching, where the order of the NFA's states matters.
//!
//! A DFA state is a list of *threads*, the most preferred first. When one accepts, those behind
//! it can no longer win and are dropped. For leftmost-first that is every later thread. For
//! leftmost-longest, threads form groups by where they started, and only later groups go.
//!
//! Looks depend on the next symbol, so closures are taken on the way out of a state, and a match
//! shows one symbol late: in the tag of the state entered.

use super::{EDGE, INVALID};
use crate::conversions::determinize::LetterMoves;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::look::{Kind, kinds};
use crate::models::nfa::{Label, Nfa, State};
use crate::models::partition::{Partition, partition};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::flat::{Buckets, Interner, List, Marks, NONE};
use crate::support::gather::{Gather, sorted_by};
use crate::{Context, Result};

/// Ends a group of threads.
const BREAK: u32 = NONE;

#[derive(Clone, Copy)]
pub(super) struct Mode {
    pub(super) longest: bool,
    /// Otherwise a thread starts at every symbol until one has matched.
    pub(super) anchored: bool,
    /// The NFA is a reversed one, so its looks see their two sides swapped.
    pub(super) backwards: bool,
}

/// Classes that cover every symbol, the edge and invalid bytes too, each of a single kind.
pub(super) struct Alphabet {
    partition: Partition,
    by_kind: Vec<(Kind, Vec<u32>)>,
    has_looks: bool,
}

impl Alphabet {
    pub(super) fn new(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        let mut kinds = kinds(nfa.unit, &nfa.looks());
        kinds.push((Kind::Edge, SymbolSet::one(EDGE)));
        if nfa.unit == Unit::Text {
            kinds.push((Kind::Invalid, SymbolSet::one(INVALID)));
        }
        let partition =
            partition(&mut nfa.letter_sets().chain(kinds.iter().map(|(_, set)| set)), cx)?;
        let classes =
            |i: usize| partition.classes_of(partition.index.len() - kinds.len() + i).to_vec();
        let mut by_kind: Vec<_> =
            kinds.iter().enumerate().map(|(i, &(kind, _))| (kind, classes(i))).gather();
        let has_looks = !nfa.looks().is_empty();
        if !has_looks {
            by_kind = vec![(Kind::Other, (0..partition.classes.len() as u32).gather())];
        }
        Ok(Self { partition, by_kind, has_looks })
    }
}

pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    mode: Mode,
    cx: &mut Context,
) -> Result<Dfa> {
    cx.charge(10 * nfa.size())?;
    let classes = &alphabet.partition.classes;
    let mut builder = Builder {
        nfa,
        alphabet,
        mode,
        letters: LetterMoves::new(nfa),
        states: Interner::new(),
        marks: Marks::new(nfa.states()),
        stack: List::default(),
        buckets: Buckets::new(classes.len()),
        group_of: List::default(),
        target_of: List::default(),
        key: List::default(),
        edges: Vec::new(),
    };
    let mut dfa = Dfa::new(nfa.unit, classes.clone());
    dfa.starts.push(0);
    if alphabet.has_looks {
        builder.states.sequence(&[]);
    } else {
        builder.start(Kind::Other);
    }
    while dfa.states() < builder.states.len() {
        let key = builder.states.get(dfa.states() as State).to_vec();
        for (kind, classes) in &alphabet.by_kind {
            builder.expand(&key, *kind, classes, cx)?;
        }
        for (class, to) in sorted_by(&builder.edges, &|edge| edge.0) {
            dfa.add_edge(class, to);
        }
        builder.edges.clear();
        dfa.finish_state(key.first().copied().unwrap_or(0));
        cx.check_states(builder.states.len())?;
    }
    Ok(dfa)
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    mode: Mode,
    letters: LetterMoves,
    /// Each is whether a match just ended, whether threads still start, the kind of the last
    /// symbol, and then the threads. The empty one is the start that still needs its context.
    states: Interner,
    marks: Marks,
    stack: List,
    /// For each class, indices into the next two lists.
    buckets: Buckets,
    group_of: List,
    target_of: List,
    key: List,
    edges: Vec<(u32, State)>,
}

impl Builder<'_> {
    fn start(&mut self, before: Kind) -> State {
        let mut key = vec![0, (!self.mode.anchored).into(), before as u32];
        if self.mode.anchored {
            key.extend(&self.nfa.starts);
        }
        self.states.sequence(&key)
    }

    /// Finds the edges of a state on the classes of one kind.
    fn expand(&mut self, key: &[u32], kind: Kind, classes: &[u32], cx: &mut Context) -> Result<()> {
        let &[_, open, before, ref threads @ ..] = key else {
            let start = self.start(kind);
            classes.iter().map(|&class| (class, start)).push_to(&mut self.edges);
            return Ok(());
        };
        let mut sides = (Kind::ALL[before as usize], kind);
        if self.mode.backwards {
            sides = (sides.1, sides.0);
        }
        let fresh: &[State] = if open == 1 { &self.nfa.starts } else { &[] };
        let matched = self.close(&[threads, &[BREAK], fresh].concat(), sides, cx)?;
        let open = open == 1 && !matched;
        let (mut moves, mut threadless) = (List::default(), DEAD);
        for &class in classes {
            self.buckets.group(class, &mut moves);
            cx.charge(if moves.len == 0 { 4 } else { 40 + 3 * moves.len })?;
            if moves.len > 0 {
                let to = self.state(matched, open, kind, moves.as_slice());
                self.edges.push((class, to));
            } else if matched || open {
                if threadless == DEAD {
                    threadless = self.state(matched, open, kind, &[]);
                }
                self.edges.push((class, threadless));
            }
        }
        Ok(())
    }

    /// Follows ε-moves depth first, which keeps the order of preference, and files the moves that
    /// read a symbol. Returns whether a thread accepts.
    fn close(&mut self, threads: &[u32], sides: (Kind, Kind), cx: &mut Context) -> Result<bool> {
        self.marks.clear();
        self.buckets.clear();
        (self.group_of.len, self.target_of.len, self.stack.len) = (0, 0, 0);
        let (moves, tags) = (&self.nfa.moves[..], &self.nfa.tags[..]);
        let (mut group, mut matched) = (0, false);
        for &thread in threads {
            if thread == BREAK {
                if matched {
                    break;
                }
                group += u32::from(self.mode.longest);
                continue;
            }
            self.stack.push(thread);
            while self.stack.len > 0 {
                self.stack.len -= 1;
                let state = self.stack.items[self.stack.len];
                if !self.marks.insert(state) {
                    continue;
                }
                matched |= tags[state as usize] != 0;
                if matched && !self.mode.longest {
                    return Ok(true);
                }
                let filed = self.buckets.len();
                self.file(state, group);
                let own = &moves[state as usize][..];
                let mut i = own.len();
                cx.charge(4 + i + 2 * (self.buckets.len() - filed))?;
                while i > 0 {
                    i -= 1;
                    match own[i].label {
                        Label::Epsilon => self.stack.push(own[i].to),
                        Label::Look(ref look) if look.holds(sides.0, sides.1) => {
                            self.stack.push(own[i].to)
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(matched)
    }

    fn file(&mut self, state: State, group: u32) {
        let (group_of, target_of) = (&mut self.group_of, &mut self.target_of);
        self.letters.scatter(state, &self.alphabet.partition, &mut self.buckets, &mut |to| {
            group_of.push(group);
            target_of.push(to);
            target_of.len as u32 - 1
        });
    }

    /// The state whose threads are the targets of `moves`.
    fn state(&mut self, matched: bool, open: bool, kind: Kind, moves: &[u32]) -> State {
        self.key.len = 0;
        self.key.extend(&[matched.into(), open.into(), kind as u32]);
        self.marks.clear();
        let (mut group, mut group_start, mut i) = (NONE, self.key.len, 0);
        while i < moves.len() {
            let (own_group, to) =
                (self.group_of.items[moves[i] as usize], self.target_of.items[moves[i] as usize]);
            if self.marks.insert(to) {
                if group != NONE && own_group != group {
                    self.key.items[group_start..self.key.len].sort_unstable();
                    self.key.push(BREAK);
                    group_start = self.key.len;
                }
                group = own_group;
                self.key.push(to);
            }
            i += 1;
        }
        if self.mode.longest {
            self.key.items[group_start..self.key.len].sort_unstable();
        }
        self.states.sequence(self.key.as_slice())
    }
}
