//! The subset construction for searching, where the order of the NFA's states matters.
//!
//! A DFA state is a list of *threads*, the most preferred first. When one accepts, those behind
//! it can no longer win and are dropped. For leftmost-first that is every later thread. For
//! leftmost-longest, threads form groups by where they started, and only later groups go. A thread
//! that an earlier one subsumes can never win either.
//!
//! Looks depend on the next symbol, so closures are taken on the way out of a state, and a match
//! shows one symbol late: in the tag of the state entered.
//!
//! A closure that comes to a question is taken once for each answer, and the move leads to a state that asks.
//!
//! An unanchored automaton also tracks where a match starts. A state *restarts* if all threads from
//! before the last symbol have died. The threads that start there are *tracked*, and stay a group of
//! their own. The start of a match by any other thread is *lost*.

use crate::conversions::alphabet::{Alphabet, Place, Unanswered};
use crate::conversions::determinize::LetterMoves;
use crate::conversions::prune::Pruner;
use crate::models::dfa::{DEAD, Dfa, asking, question_of};
use crate::models::look::Kind;
use crate::models::nfa::{Nfa, State, Tag};
use crate::support::flat::{Buckets, Interner, List, Marks, NONE, filled};
use crate::support::gather::Gather;
use crate::support::limits::QUESTIONS_AT_A_PLACE;
use crate::{Context, Result};

/// Ends a group of threads.
const BREAK: u32 = NONE;
/// The tag of a state that was not explored.
const OVERFLOW: Tag = NONE;
/// The bits of any other tag.
pub(crate) const MATCH: Tag = 1;
pub(crate) const LOST: Tag = 2;
pub(crate) const RESTART: Tag = 4;
/// In a key: threads still start; the first group is tracked.
const OPEN: u32 = 1;
const TRACKED: u32 = 2;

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
        effort,
        tracks: !mode.anchored && matches!(mode.order, Order::First | Order::Longest),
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
        has_given_up: false,
    };
    builder.sets.sequence(&[]);
    let mut dfa = Dfa::new(nfa.unit, classes.clone());
    if !alphabet.questions.is_empty() {
        dfa.add_answer_classes();
    }
    dfa.starts.push(0);
    if alphabet.has_looks {
        builder.states.sequence(&[]);
    } else {
        builder.start(0);
    }
    while dfa.states() < builder.states.len() && !builder.is_spent() {
        let (key, before) = (builder.states.get(dfa.states() as State).to_vec(), builder.work);
        if let [tag, no, yes] = key[..]
            && question_of(tag).is_some()
        {
            dfa.add_asking_state(tag, [no, yes]);
            continue;
        }
        for side in 0..alphabet.sides.len() {
            builder.expand(&key, side, &[]);
        }
        dfa.add_row(&builder.row, key.first().copied().unwrap_or(0));
        cx.charge(builder.work - before)?;
    }
    let complete = dfa.states() == builder.states.len() && !builder.has_given_up;
    while dfa.states() < builder.states.len() {
        dfa.finish_state(OVERFLOW);
    }
    Ok(Explored { dfa, complete, sets: builder.sets })
}

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    mode: Mode,
    effort: Effort,
    tracks: bool,
    letters: LetterMoves,
    pruner: Pruner<'a>,
    /// Each is its tag, its flags, the side of the last symbol, and then the threads. One that asks is its tag
    /// and its two targets. The empty one is the start that still needs its context.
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
    /// Whether a move was left out, since its questions took too much effort.
    has_given_up: bool,
}

impl Builder<'_> {
    fn is_spent(&self) -> bool {
        self.states.len() > self.effort.states.max(1) || self.work > self.effort.work
    }

    fn start(&mut self, before: u32) -> State {
        let tag = if self.tracks { RESTART } else { 0 };
        let mut key = vec![tag, if self.mode.anchored { 0 } else { OPEN }, before];
        if self.mode.anchored {
            key.extend(&self.nfa.starts);
        }
        self.states.sequence(&key)
    }

    /// Finds the targets of a state on the classes of one side, where some questions have these answers.
    fn expand(&mut self, key: &[u32], side: usize, answers: &[(u32, bool)]) {
        let (alphabet, backwards) = (self.alphabet, self.mode.backwards);
        let ((next, classes), remembered) =
            (&alphabet.sides[side], alphabet.remembered(side, backwards));
        let &[_, flags, before, ref threads @ ..] = key else {
            let start = self.start(remembered);
            return classes.iter().for_each(|&class| self.row[class as usize] = start);
        };
        let place = Place { answers, ..alphabet.place(before, side, backwards) };
        let fresh: &[State] = if flags & OPEN != 0 { &self.nfa.starts } else { &[] };
        let last_group = match self.close(&[threads, &[BREAK], fresh].concat(), &place) {
            Ok(group) => group,
            Err(Unanswered(question)) => return self.ask(key, side, answers, question),
        };
        let tag = match self.mode.order {
            Order::All => {
                self.matched.items[..self.matched.len].sort_unstable();
                self.sets.sequence(self.matched.as_slice())
            }
            _ => MATCH * u32::from(self.matched.len > 0),
        };
        // Nothing comes after the edge. To say so would cost a tracking automaton a state and a class.
        let is_over =
            tag != 0 && self.mode.order != Order::All || next.kind == Kind::Edge && !self.tracks;
        let open = if is_over { 0 } else { flags & OPEN };
        let fresh_group = 1 + threads.iter().filter_count(|&&thread| thread == BREAK) as u32;
        let can_restart = self.tracks && flags & OPEN != 0 && last_group == fresh_group;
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
                let first_group =
                    moves.as_slice().first().map(|&m| self.group_of.items[m as usize]);
                let restarts = can_restart && first_group.is_none_or(|group| group == fresh_group);
                let tracked =
                    if restarts { Some(fresh_group) } else { (flags & TRACKED != 0).then_some(0) };
                let is_lost = self.tracks && tag != 0 && tracked != Some(last_group);
                let tag = tag | (LOST * u32::from(is_lost)) | (RESTART * u32::from(restarts));
                let flags =
                    open | (TRACKED * u32::from(tracked.is_some() && tracked == first_group));
                to = if moves.len > 0 || tag != 0 || open != 0 {
                    self.state([tag, flags, remembered], moves.as_slice())
                } else {
                    DEAD
                };
                std::mem::swap(&mut moves, &mut last);
            }
            self.row[classes[i] as usize] = to;
            i += 1;
        }
    }

    /// As [`Self::expand`], where one more question has to be asked.
    fn ask(&mut self, key: &[u32], side: usize, answers: &[(u32, bool)], question: u32) {
        self.has_given_up |= self.is_spent() || answers.len() >= QUESTIONS_AT_A_PLACE.most;
        let classes = &self.alphabet.sides[side].1;
        let mut targets = [Vec::new(), Vec::new()];
        for (own, answer) in targets.iter_mut().zip([false, true]) {
            if self.has_given_up {
                return classes.iter().for_each(|&class| self.row[class as usize] = DEAD);
            }
            self.work += 100 + 4 * answers.len();
            self.expand(key, side, &[answers, &[(question, answer)]].concat());
            *own = classes.iter().map_vec(|&class| self.row[class as usize]);
        }
        for ((&class, &no), &yes) in classes.iter().zip(&targets[0]).zip(&targets[1]) {
            // A stream runs an anchored automaton, and has to wait for all that its groups will ask.
            let is_moot = no == yes && (no == DEAD || !self.mode.anchored);
            self.row[class as usize] =
                if is_moot { no } else { self.states.sequence(&[asking(question), no, yes]) };
        }
    }

    /// Follows ε-moves depth first, which keeps the order of preference, and files the moves that
    /// read a symbol. Gives the last group that it came to, which is that of the match if there is one.
    fn close(
        &mut self,
        threads: &[u32],
        place: &Place<'_>,
    ) -> std::result::Result<u32, Unanswered> {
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
                group += u32::from(self.tracks);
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
                        Order::First => return Ok(group),
                        Order::Earliest => {
                            self.buckets.clear();
                            return Ok(group);
                        }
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
                    match self.alphabet.passes(&own[i], place) {
                        Ok(true) => self.stack.push(own[i].to),
                        Ok(false) => {}
                        Err(question) => return Err(question),
                    }
                }
            }
        }
        Ok(group)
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
        let (mut i, mut needs_break) = (0, false);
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
            if self.threads.len > 0 {
                self.key.extend(if needs_break { &[BREAK] } else { &[] });
                // Only leftmost-longest needs to tell the later starts apart.
                needs_break = self.mode.order == Order::Longest
                    || self.key.len == head.len() && head[1] & TRACKED != 0;
            }
            self.key.extend(self.threads.as_slice());
        }
        self.states.sequence(self.key.as_slice())
    }
}
