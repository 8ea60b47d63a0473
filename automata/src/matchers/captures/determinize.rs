//! The tagged DFA, with one symbol of lookahead.
//!
//! It is made of `ordered_subsets`, whose closures are taken on the way out of a state. So a slot is recorded only for
//! the threads that survive the next symbol. The label of a thread tells which registers hold its slots.
//!
//! What a move does to the registers is the tag of the state that it enters, so the ordinary
//! minimisation and layout apply.

use std::rc::Rc;

use regular_dfa_format::captures::{FIRST_FREE, NEVER};

use super::registers::{FRESH, Registers, Thread};
use crate::conversions::alphabet::Alphabet;
use crate::conversions::minimize::minimize;
use crate::conversions::ordered_closure::{Order, OrderedClosure, Threads};
use crate::conversions::ordered_subsets::{Labelling, Shape, Symbol, Target, ordered_subsets};
use crate::matchers::budget::Budget;
use crate::models::dfa::Dfa;
use crate::models::nfa::{Nfa, Note, Question, State, Tag};
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The tag of a state that does nothing.
const IDLE: Tag = 1;
/// The flag of threads that have come to the end of a match, and wait for the symbol after it.
const ENDED: u32 = 1;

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
    let effort = budget.effort(alphabet.partition.classes.len() + 1, cx);
    let slots = nfa
        .notes
        .iter()
        .map_max(|note| if let Note::Slot(slot) = note { *slot as usize } else { 0 });
    let work = 4 * nfa.size() * slots.unwrap_or(0).min(nfa.notes.len());
    if work > effort.work {
        return Ok(None);
    }
    cx.charge(work)?;
    let context = alphabet.has_looks && span != Span::Whole;
    let mut labelling = Versions {
        nfa,
        context,
        registers: Registers::new(nfa),
        versions: Interner::new(),
        actions: Vec::new(),
        action_keys: Interner::new(),
        accepting: Vec::new(),
    };
    labelling.tag(Action::default());
    let shape = Shape {
        order: if span == Span::Found { Order::First } else { Order::All },
        backwards: false,
        has_context: context,
        first_tag: IDLE,
        has_end: true,
        asks_in_vain: false,
    };
    let (dfa, true) = ordered_subsets(nfa, alphabet, &mut labelling, shape, effort, cx)? else {
        return Ok(None);
    };
    let Versions { actions, registers, .. } = labelling;
    Ok(Some(Tagged {
        dfa: minimize(&dfa, cx)?,
        actions,
        registers: registers.count(),
        context,
        questions: alphabet.questions.clone(),
        known: registers.known,
    }))
}

struct Versions<'a> {
    nfa: &'a Nfa,
    context: bool,
    registers: Registers,
    /// What each label stands for: pairs of a slot and its version.
    versions: Interner,
    actions: Vec<Action>,
    action_keys: Interner,
    /// The last threads that were seen to accept before some symbol. Only such threads can end.
    accepting: Vec<State>,
}

impl Versions<'_> {
    fn tag(&mut self, action: Action) -> Tag {
        let mut key = action.copies.iter().map_vec(|&copy| u16::from_le_bytes(copy).into());
        key.push(action.accepts);
        let number = self.action_keys.sequence(&key);
        if number as usize == self.actions.len() {
            self.actions.push(action);
        }
        number + 1
    }

    /// The thread that a path makes.
    fn thread(&self, closure: &OrderedClosure<'_>, path: u32) -> Thread {
        let mut versions =
            self.versions.get(closure.labels.items[path as usize]).as_chunks().0.to_vec();
        for slot in closure.slots(path) {
            match versions.binary_search_by_key(&slot, |pair| pair[0]) {
                Ok(at) => versions[at][1] = FRESH,
                Err(at) => versions.insert(at, [slot, FRESH]),
            }
        }
        (closure.targets.items[path as usize], versions)
    }
}

impl Labelling for Versions<'_> {
    fn start(&mut self, to: &mut Threads) -> Tag {
        self.nfa.starts.iter().for_each(|&state| to.push(state, self.versions.sequence(&[])));
        IDLE
    }

    fn step(
        &mut self,
        from: &Threads,
        closure: &mut OrderedClosure<'_>,
        symbol: Symbol,
        to: &mut Threads,
    ) -> Target {
        let (has_ended, mut next) = (from.flags == ENDED, Vec::new());
        if closure.accepting.len > 0 {
            self.accepting = from.states.as_slice().to_vec();
        }
        if symbol == Symbol::End && self.context {
            to.flags = ENDED;
            to.states.extend(from.states.as_slice());
            to.labels.extend(from.labels.as_slice());
            let can_end = !has_ended && self.accepting == from.states.as_slice();
            return if can_end { Target::Tagged(IDLE) } else { Target::Dead };
        }
        let is_last = has_ended || symbol == Symbol::End;
        match closure.accepting.as_slice().first() {
            _ if !is_last => {
                closure.survivors(|closure, path| next.push(self.thread(closure, path)))
            }
            Some(&winner) => next.push(self.thread(closure, winner)),
            None => {}
        }
        let Some(&(first, _)) = next.first() else { return Target::Dead };
        closure.work += next.iter().map_sum(|(_, versions)| 40 + 40 * versions.len());
        let copies = self.registers.renumber(&mut next);
        closure.work += 150 + 10 * next.len() * copies.len();
        for (state, versions) in next.iter().filter(|_| !is_last) {
            to.push(*state, self.versions.sequence(versions.as_flattened()));
        }
        let accepts = if is_last { self.nfa.tags[first as usize] } else { 0 };
        match self.registers.count() {
            ..=256 => Target::Tagged(self.tag(Action { copies, accepts })),
            _ => Target::Unbounded,
        }
    }
}
