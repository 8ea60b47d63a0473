//! The subset construction for searching, where the order of the NFA's states matters.
//!
//! A DFA state is a list of *threads*, the most preferred first. When one accepts, those behind
//! it can no longer win and are dropped. For leftmost-first that is every later thread. For
//! leftmost-longest, threads form groups by where they started, and only later groups go. A thread
//! that an earlier one subsumes can never win either.
//!
//! Looks depend on the next symbol, so closures are taken on the way out of a state, and a match
//! shows one symbol late: in the tag of the state entered.

use crate::conversions::determinize::LetterMoves;
use crate::conversions::prune::Pruner;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::look::{Kind, surroundings};
use crate::models::nfa::{Label, Nfa, State, Tag};
use crate::models::partition::{Partition, partition};
use crate::support::flat::{Buckets, Interner, List, Marks, NONE, filled};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// Ends a group of threads.
const BREAK: u32 = NONE;
/// The tag of a state that was not explored.
pub(crate) const OVERFLOW: Tag = NONE;

/// Which matches an automaton reports.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    First,
    Longest,
    /// The one that ends first, after which it stops.
    Earliest,
    /// Every end of every match. A tag is then the number of a set of the NFA's tags.
    All,
}

#[derive(Clone, Copy)]
pub(crate) struct Mode {
    pub(crate) order: Order,
    /// Otherwise a thread starts at every symbol until one has matched.
    pub(crate) anchored: bool,
    /// The NFA is a reversed one, so its looks see their two sides swapped.
    pub(crate) backwards: bool,
}

/// How far to explore.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) states: usize,
    pub(crate) work: usize,
}

/// Classes that cover every symbol, the edge and stray bytes too, each of a single kind.
pub(crate) struct Alphabet {
    pub(crate) partition: Partition,
    pub(crate) by_kind: Vec<(Kind, Vec<u32>)>,
    pub(crate) has_looks: bool,
}

impl Alphabet {
    pub(crate) fn new(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        let looks = nfa.looks();
        let kinds = surroundings(nfa.unit, &looks);
        let partition =
            partition(&mut nfa.letter_sets().chain(kinds.iter().map(|(_, set)| set)), cx)?;
        let classes =
            |i: usize| partition.classes_of(partition.index.len() - kinds.len() + i).to_vec();
        let mut by_kind: Vec<_> =
            kinds.iter().enumerate().map(|(i, &(kind, _))| (kind, classes(i))).gather();
        if looks.is_empty() {
            by_kind = vec![(Kind::Other, (0..partition.classes.len() as u32).gather())];
        }
        Ok(Self { partition, by_kind, has_looks: !looks.is_empty() })
    }
}

/// A DFA, numbered breadth first.
pub(crate) struct Explored {
    /// Its states past the effort have the tag [`OVERFLOW`], and no moves.
    pub(crate) dfa: Dfa,
    pub(crate) complete: bool,
    /// Under [`Order::All`], the set that each tag stands for.
    pub(crate) sets: Interner,
}

pub(crate) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    mode: Mode,
    effort: Effort,
    cx: &mut Context,
) -> Result<Explored> {
    cx.charge(10 * nfa.size())?;
    let classes = &alphabet.partition.classes;
    let mut builder = Builder {
        nfa,
        alphabet,
        mode,
        letters: LetterMoves::new(nfa),
        pruner: Pruner::new(nfa),
        states: Interner::new(),
        sets: Interner::new(),
        marks: Marks::new(nfa.states()),
        buckets: Buckets::new(classes.len()),
        row: filled(DEAD, classes.len()),
        stack: List::default(),
        group_of: List::default(),
        target_of: List::default(),
        matched: List::default(),
        threads: List::default(),
        key: List::default(),
        work: 0,
    };
    builder.sets.sequence(&[]);
    let mut dfa = Dfa::new(nfa.unit, classes.clone());
    dfa.starts.push(0);
    if alphabet.has_looks {
        builder.states.sequence(&[]);
    } else {
        builder.start(Kind::Other);
    }
    while dfa.states() < builder.states.len()
        && builder.states.len() <= effort.states.max(1)
        && builder.work <= effort.work
    {
        let (key, before) = (builder.states.get(dfa.states() as State).to_vec(), builder.work);
        for (kind, classes) in &alphabet.by_kind {
            builder.expand(&key, *kind, classes);
        }
        dfa.add_row(&builder.row, key.first().copied().unwrap_or(0));
        cx.charge(builder.work - before)?;
    }
    let complete = dfa.states() == builder.states.len();
    while dfa.states() < builder.states.len() {
        dfa.finish_state(OVERFLOW);
    }
    Ok(Explored { dfa, complete, sets: builder.sets })
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    mode: Mode,
    letters: LetterMoves,
    pruner: Pruner<'a>,
    /// Each is its tag, whether threads still start, the kind of the last symbol, and then the
    /// threads. The empty one is the start that still needs its context.
    states: Interner,
    sets: Interner,
    marks: Marks,
    /// For each class, indices into `group_of` and `target_of`.
    buckets: Buckets,
    /// The target on each class.
    row: Box<[State]>,
    stack: List,
    group_of: List,
    target_of: List,
    /// The tags that the last closure reached.
    matched: List,
    threads: List,
    key: List,
    work: usize,
}

impl Builder<'_> {
    fn start(&mut self, before: Kind) -> State {
        let mut key = vec![0, (!self.mode.anchored).into(), before as u32];
        if self.mode.anchored {
            key.extend(&self.nfa.starts);
        }
        self.states.sequence(&key)
    }

    /// Finds the targets of a state on the classes of one kind.
    fn expand(&mut self, key: &[u32], kind: Kind, classes: &[u32]) {
        let &[_, open, before, ref threads @ ..] = key else {
            let start = self.start(kind);
            return classes.iter().for_each(|&class| self.row[class as usize] = start);
        };
        let mut sides = (Kind::ALL[before as usize], kind);
        if self.mode.backwards {
            sides = (sides.1, sides.0);
        }
        let fresh: &[State] = if open == 1 { &self.nfa.starts } else { &[] };
        self.close(&[threads, &[BREAK], fresh].concat(), sides);
        let tag = match self.mode.order {
            Order::All => {
                self.matched.items[..self.matched.len].sort_unstable();
                self.sets.sequence(self.matched.as_slice())
            }
            _ => (self.matched.len > 0).into(),
        };
        let open = open == 1 && (tag == 0 || self.mode.order == Order::All);
        let (mut moves, mut last, mut to) = (List::default(), List::default(), DEAD);
        let mut i = 0;
        while i < classes.len() {
            self.buckets.group(classes[i], &mut moves);
            self.work += 4;
            // Most classes take the same moves as the one before.
            if i == 0
                || moves.len != last.len
                || moves.len > 0 && moves.as_slice() != last.as_slice()
            {
                self.work += 40 + 4 * moves.len;
                to = if moves.len > 0 || tag != 0 || open {
                    self.state([tag, open.into(), kind as u32], moves.as_slice())
                } else {
                    DEAD
                };
                std::mem::swap(&mut moves, &mut last);
            }
            self.row[classes[i] as usize] = to;
            i += 1;
        }
    }

    /// Follows ε-moves depth first, which keeps the order of preference, and files the moves that
    /// read a symbol.
    fn close(&mut self, threads: &[u32], sides: (Kind, Kind)) {
        self.marks.clear();
        self.buckets.clear();
        (self.group_of.len, self.target_of.len, self.stack.len, self.matched.len) = (0, 0, 0, 0);
        let (moves, tags, order) = (&self.nfa.moves[..], &self.nfa.tags[..], self.mode.order);
        let mut group = 0;
        for &thread in threads {
            if thread == BREAK {
                if self.matched.len > 0 && order != Order::All {
                    break;
                }
                group += u32::from(order == Order::Longest);
                continue;
            }
            self.stack.push(thread);
            while self.stack.len > 0 {
                self.stack.len -= 1;
                let state = self.stack.items[self.stack.len];
                if !self.marks.insert(state) {
                    continue;
                }
                if tags[state as usize] != 0 {
                    self.matched.push(tags[state as usize]);
                    match order {
                        Order::First => return,
                        Order::Earliest => return self.buckets.clear(),
                        _ => {}
                    }
                }
                let filed = self.buckets.len();
                self.file(state, group);
                let own = &moves[state as usize][..];
                let mut i = own.len();
                self.work += 4 + i + 2 * (self.buckets.len() - filed);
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
    fn state(&mut self, head: [u32; 3], moves: &[u32]) -> State {
        self.key.len = 0;
        self.key.extend(&head);
        self.marks.clear();
        self.pruner.clear();
        let mut i = 0;
        while i < moves.len() {
            let group = self.group_of.items[moves[i] as usize];
            let is_alone = i == 0 && self.group_of.items[moves[moves.len() - 1] as usize] == group;
            self.threads.len = 0;
            while i < moves.len() && self.group_of.items[moves[i] as usize] == group {
                let to = self.target_of.items[moves[i] as usize];
                if self.marks.insert(to) && self.pruner.admit(to) {
                    self.threads.push(to);
                }
                i += 1;
            }
            if self.mode.order != Order::First && self.threads.len > 1 {
                if is_alone {
                    self.pruner.prune(&mut self.threads);
                }
                self.work += 8 * self.threads.len;
                self.threads.items[..self.threads.len].sort_unstable();
            }
            if self.key.len > head.len() && self.threads.len > 0 {
                self.key.push(BREAK);
            }
            self.key.extend(self.threads.as_slice());
        }
        self.states.sequence(self.key.as_slice())
    }
}
