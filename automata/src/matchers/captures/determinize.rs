//! The subset construction with tags, with one symbol of lookahead.
//!
//! As in a searcher, a state is a list of threads in the order of preference, and closures are
//! taken on the way out of it. So a slot is recorded only for the threads that survive the next
//! symbol. Each thread also knows which registers hold its slots.
//!
//! What a move does to the registers is the tag of the state that it enters, so the ordinary
//! minimisation and layout apply.

use std::rc::Rc;

use regular_dfa_format::captures::{FIRST_FREE, NEVER};

use super::registers::{FRESH, Registers, Thread};
use crate::conversions::alphabet::{Alphabet, Place, Unanswered};
use crate::conversions::determinize::LetterMoves;
use crate::conversions::determinize_threads::Effort;
use crate::conversions::minimize::minimize;
use crate::conversions::prune::Pruner;
use crate::matchers::budget::Budget;
use crate::models::dfa::{DEAD, Dfa, asking};
use crate::models::look::Kind;
use crate::models::nfa::{Nfa, Note, Question, State, Tag};
use crate::models::symbols::{END, SymbolSet};
use crate::support::flat::{Buckets, Interner, List, Marks, NONE, filled};
use crate::support::gather::Gather;
use crate::support::limits::QUESTIONS_AT_A_PLACE;
use crate::{Context, Result};

/// What is known of the text that the automaton reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Span {
    /// It is a leftmost-first match in a haystack, so paths behind one that accepts do not count.
    Found,
    /// It lies in a haystack.
    Token,
    /// It is all there is.
    Whole,
}

/// What entering a state does.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Action {
    /// Pairs of a register and the one to copy into it, in order.
    pub copies: Vec<[u8; 2]>,
    /// After the end, the tag of the path that won. Otherwise 0.
    pub accepts: Tag,
}

/// A tagged DFA.
pub struct Tagged {
    /// Each tag is one more than an index into `actions`, unless its state asks a question.
    pub dfa: Dfa,
    pub(super) actions: Vec<Action>,
    /// The number of registers.
    pub registers: usize,
    /// Whether it reads the symbol before the match first, and the one after it last.
    pub(super) context: bool,
    /// Those that it asks, by their numbers.
    pub(super) questions: Vec<Rc<Question>>,
    known: Interner,
}

impl Tagged {
    /// What entering a state does.
    pub fn action(&self, state: State) -> &Action {
        &self.actions[self.dfa.tag(state) as usize - 1]
    }

    /// The register in which a marked slot ends up.
    pub fn register_of(&self, slot: u32) -> u8 {
        let number =
            (0..self.known.len() as u32).find(|&number| self.known.get(number) == [slot, 0]);
        number.map_or(NEVER, |number| FIRST_FREE + number as u8)
    }
}

/// `None` if it takes more than the budget, or more registers than there are.
pub(crate) fn determinize(
    nfa: &Nfa,
    span: Span,
    budget: Budget,
    cx: &mut Context,
) -> Result<Option<Tagged>> {
    let alphabet = &Alphabet::new(nfa, cx)?;
    let classes = [&alphabet.partition.classes[..], &[SymbolSet::one(END)]].concat();
    let effort = budget.effort(classes.len(), cx);
    let slots = nfa
        .notes
        .iter()
        .map_max(|note| if let Note::Slot(slot) = note { *slot as usize } else { 0 });
    let work = 4 * nfa.size() * slots.unwrap_or(0).min(nfa.notes.len());
    if work > effort.work {
        return Ok(None);
    }
    let mut builder = Builder {
        nfa,
        alphabet,
        span,
        effort,
        letters: LetterMoves::new(nfa),
        pruner: Pruner::new(nfa),
        registers: Registers::new(nfa),
        marks: Marks::new(nfa.states()),
        buckets: Buckets::new(classes.len()),
        paths: List::default(),
        trails: List::default(),
        cores: Interner::new(),
        actions: Vec::new(),
        action_keys: Interner::new(),
        states: Interner::new(),
        work,
    };
    let context = alphabet.has_looks && span != Span::Whole;
    let start = if context { vec![CONTEXT] } else { builder.start(alphabet.edge()) };
    let mut dfa = Dfa::new(nfa.unit, classes);
    if !alphabet.questions.is_empty() {
        dfa.add_answer_classes();
    }
    dfa.starts.push(builder.state(&start, Action::default()));
    // States that differ only in their actions have one row.
    let mut rows: Vec<Option<Box<[State]>>> = Vec::new();
    while dfa.states() < builder.states.len() {
        match *builder.states.get(dfa.states() as State) {
            [core, action] => {
                rows.resize(builder.cores.len(), None);
                let row = rows[core as usize].get_or_insert_with(|| builder.row(core, context));
                dfa.add_row(row, action + 1);
            }
            [tag, no, yes] => dfa.add_asking_state(tag, [no, yes]),
            _ => break,
        }
        if builder.is_spent() {
            return cx.charge(builder.work).map(|()| None);
        }
    }
    cx.charge(builder.work)?;
    let Builder { actions, registers, .. } = builder;
    let tagged = Tagged {
        dfa: minimize(&dfa, cx)?,
        actions,
        registers: registers.count(),
        context,
        questions: alphabet.questions.clone(),
        known: registers.known,
    };
    Ok(Some(tagged).filter(|tagged| tagged.registers <= 256))
}

/// What a core starts with. The start still needs its context; a core that is inside the match or
/// just past its end goes on with the side of the last symbol, and its threads.
const CONTEXT: u32 = 0;
const INSIDE: u32 = 1;
const ENDED: u32 = 2;
const DONE: u32 = 3;

/// The threads of a core; whether the match has ended; and whether it does if the next side is the edge, with
/// nothing read after the end.
type Core<'a> = (&'a [Thread], bool, bool);

struct Builder<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    span: Span,
    effort: Effort,
    letters: LetterMoves,
    pruner: Pruner<'a>,
    registers: Registers,
    marks: Marks,
    /// For each class, indices into `paths`.
    buckets: Buckets,
    /// Triples of a state that a path of the last closure leads to, its thread, and its trail.
    paths: List,
    /// Pairs of a slot that was passed and the trail before it.
    trails: List,
    /// States without their actions.
    cores: Interner,
    actions: Vec<Action>,
    action_keys: Interner,
    /// Pairs of a core and an action. A state that asks is its tag and its two targets.
    states: Interner,
    work: usize,
}

impl Builder<'_> {
    fn is_spent(&self) -> bool {
        self.states.len() > self.effort.states
            || self.work > self.effort.work
            || self.registers.count() > 256
    }

    fn start(&self, before: u32) -> Vec<u32> {
        self.core(before, &self.nfa.starts.iter().map_vec(|&start| (start, Vec::new())))
    }

    fn core(&self, before: u32, threads: &[Thread]) -> Vec<u32> {
        let mut key = vec![INSIDE, self.alphabet.remembered(before as usize, false)];
        for (state, versions) in threads {
            key.extend_from_slice(&[*state, versions.len() as u32]);
            key.extend_from_slice(versions.as_flattened());
        }
        key
    }

    fn state(&mut self, core: &[u32], action: Action) -> State {
        let mut key = action.copies.iter().map_vec(|&copy| u16::from_le_bytes(copy).into());
        key.push(action.accepts);
        let number = self.action_keys.sequence(&key);
        if number as usize == self.actions.len() {
            self.actions.push(action);
        }
        let core = self.cores.sequence(core);
        self.states.sequence(&[core, number])
    }

    /// The target on each class, and last on the end.
    fn row(&mut self, core: u32, context: bool) -> Box<[State]> {
        let (key, alphabet) = (self.cores.get(core).to_vec(), self.alphabet);
        let end = alphabet.partition.classes.len();
        let mut row = filled(DEAD, end + 1);
        let (mut threads, mut rest) = (Vec::new(), key.get(2..).unwrap_or_default());
        while let [state, count, after @ ..] = rest {
            let versions;
            (versions, rest) = after.split_at(2 * *count as usize);
            threads.push((*state, versions.as_chunks().0.to_vec()));
        }
        for (side, (next, classes)) in alphabet.sides.iter().enumerate() {
            if key[0] == CONTEXT {
                let start = self.state(&self.start(side as u32), Action::default());
                classes.iter().for_each(|&class| row[class as usize] = start);
            } else if key[0] != DONE {
                let (place, has_ended) = (alphabet.place(key[1], side, false), key[0] == ENDED);
                let ends_here = !context && (next.kind == Kind::Edge || !alphabet.has_looks);
                let accepts = self.expand((&threads, has_ended, ends_here), side, place, &mut row);
                if context && accepts && !has_ended {
                    row[end] = self.state(&[&[ENDED], &key[1..]].concat(), Action::default());
                }
            }
        }
        row
    }

    /// Fills in the targets on the classes of one side, and tells whether a path can accept before them.
    fn expand(&mut self, core: Core<'_>, side: usize, place: Place<'_>, row: &mut [State]) -> bool {
        let ((threads, has_ended, ends_here), classes) = (core, &self.alphabet.sides[side].1);
        let accepted = match self.close(threads, &place) {
            Ok(accepted) => accepted,
            Err(Unanswered(question)) => return self.ask(core, side, place, question, row),
        };
        if has_ended || ends_here {
            let to = accepted.map_or(DEAD, |path| self.accept(threads, path));
            let end = [row.len() as u32 - 1];
            if has_ended { &classes[..] } else { &end }
                .iter()
                .for_each(|&class| row[class as usize] = to);
        }
        if !has_ended {
            self.read(threads, side, row);
        }
        accepted.is_some()
    }

    /// The same, where one more question has to be asked.
    fn ask(
        &mut self,
        core: Core<'_>,
        side: usize,
        place: Place<'_>,
        question: u32,
        row: &mut [State],
    ) -> bool {
        self.work += if place.answers.len() < QUESTIONS_AT_A_PLACE.most {
            100 + row.len()
        } else {
            self.effort.work
        };
        if self.is_spent() {
            return false;
        }
        let (mut rows, mut accepts) = ([filled(DEAD, row.len()), filled(DEAD, row.len())], false);
        for (own, answer) in rows.iter_mut().zip([false, true]) {
            let answers = &[place.answers, &[(question, answer)]].concat();
            accepts |= self.expand(core, side, Place { answers, ..place }, own);
        }
        for class in self.alphabet.sides[side].1.iter().map(|&class| class as usize) {
            let (no, yes) = (rows[0][class], rows[1][class]);
            row[class] =
                if no == yes { no } else { self.states.sequence(&[asking(question), no, yes]) };
        }
        accepts
    }

    /// Fills in the targets on the classes of one side, after their closure.
    fn read(&mut self, threads: &[Thread], side: usize, row: &mut [State]) {
        let (mut paths, mut known, mut targets) = (List::default(), Interner::new(), Vec::new());
        for &class in &self.alphabet.sides[side].1 {
            self.buckets.group(class, &mut paths);
            self.work += 4 + 2 * paths.len;
            if paths.len == 0 {
                continue;
            }
            let number = known.sequence(paths.as_slice()) as usize;
            if number == targets.len() {
                self.marks.clear();
                self.pruner.clear();
                let mut next = Vec::new();
                for &path in paths.as_slice() {
                    let state = self.paths.items[path as usize];
                    if self.marks.insert(state) && self.pruner.admit(state) {
                        next.push(self.thread(threads, path));
                    }
                }
                let copies = self.registers.renumber(&mut next);
                self.work += 200 + 10 * next.len() * copies.len();
                targets.push(
                    self.state(&self.core(side as u32, &next), Action { copies, accepts: 0 }),
                );
            }
            row[class as usize] = targets[number];
        }
    }

    fn accept(&mut self, threads: &[Thread], path: u32) -> State {
        let mut winner = [self.thread(threads, path)];
        let accepts = self.nfa.tags[winner[0].0 as usize];
        let copies = self.registers.renumber(&mut winner);
        self.state(&[DONE], Action { copies, accepts })
    }

    /// The thread that a path of the last closure makes.
    fn thread(&mut self, threads: &[Thread], path: u32) -> Thread {
        let path = &self.paths.items[path as usize..];
        let (mut versions, mut trail) = (threads[path[1] as usize].1.clone(), path[2]);
        while trail != NONE {
            let slot = self.trails.items[trail as usize];
            match versions.binary_search_by_key(&slot, |pair| pair[0]) {
                Ok(at) => versions[at][1] = FRESH,
                Err(at) => versions.insert(at, [slot, FRESH]),
            }
            trail = self.trails.items[trail as usize + 1];
        }
        self.work += 40 + 40 * versions.len();
        (path[0], versions)
    }

    /// Follows ε-moves depth first and files the moves that read a symbol. Gives the first path
    /// that accepts.
    fn close(
        &mut self,
        threads: &[Thread],
        place: &Place<'_>,
    ) -> std::result::Result<Option<u32>, Unanswered> {
        self.marks.clear();
        self.buckets.clear();
        (self.paths.len, self.trails.len) = (0, 0);
        let (nfa, mut accepted, mut stack) = (self.nfa, None, List::default());
        for (index, thread) in (0..).zip(threads) {
            stack.extend(&[thread.0, NONE]);
            while stack.len > 0 {
                stack.len -= 2;
                let (state, mut trail) = (stack.items[stack.len], stack.items[stack.len + 1]);
                if !self.marks.insert(state) {
                    continue;
                }
                let paths = &mut self.paths;
                let mut path = |to: State| {
                    paths.extend(&[to, index, trail]);
                    paths.len as u32 - 3
                };
                if nfa.tags[state as usize] != 0 && accepted.is_none() {
                    accepted = Some(path(state));
                    if self.span == Span::Found {
                        return Ok(accepted);
                    }
                }
                let filed = self.buckets.len();
                self.letters.scatter(state, &self.alphabet.partition, &mut self.buckets, &mut path);
                self.work += 20 + 2 * (self.buckets.len() - filed);
                if let Note::Slot(slot) = self.nfa.note(state) {
                    self.trails.extend(&[slot, trail]);
                    trail = self.trails.len as u32 - 2;
                }
                for m in nfa.moves[state as usize].iter().rev() {
                    if self.alphabet.passes(m, place)? {
                        stack.extend(&[m.to, trail]);
                    }
                }
            }
        }
        Ok(accepted)
    }
}
