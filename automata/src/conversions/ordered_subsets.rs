//! The subset construction where the order of the NFA's states matters.
//!
//! A subset is a list of *threads*, the most preferred first. An NFA state belongs to the first thread that reaches
//! it, and a thread that an earlier one subsumes can never win. Each thread has a *label*, whose meaning is up to the
//! [`Labelling`]: where it started, for a search, or which offsets it has recorded, for groups.
//!
//! Looks depend on the next symbol, so closures are taken on the way out of a subset, and a match shows one symbol
//! late. A closure that comes to a question is taken once for each answer, and the move leads to a state that asks.

use crate::conversions::alphabet::{Alphabet, Place, Unanswered};
use crate::conversions::ordered_closure::{Order, OrderedClosure, Threads};
use crate::models::dfa::{DEAD, Dfa, asking};
use crate::models::look::Kind;
use crate::models::nfa::{Nfa, State, Tag};
use crate::models::symbols::{END, SymbolSet};
use crate::support::flat::{Interner, List, NONE, filled};
use crate::support::gather::Gather;
use crate::support::limits::QUESTIONS_AT_A_PLACE;
use crate::{Context, Result};

/// The tag of a state that was not explored.
const UNEXPLORED: Tag = NONE;

/// How far to explore.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) states: usize,
    pub(crate) work: usize,
}

/// What is being read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symbol {
    Ordinary,
    /// Where the haystack ends.
    Edge,
    /// Where a match that is known already ends.
    End,
}

/// Where a move leads.
pub(crate) enum Target {
    Dead,
    /// To the threads that were written, in a state with this tag.
    Tagged(Tag),
    /// The automaton cannot be built.
    Unbounded,
}

/// What one kind of automaton makes of threads.
pub(crate) trait Labelling {
    /// Writes the first threads, and gives their tag.
    fn start(&mut self, to: &mut Threads) -> Tag;

    /// Writes the threads after a symbol. The closure is that of `from`, and has selected the paths which read it.
    fn step(
        &mut self,
        from: &Threads,
        closure: &mut OrderedClosure<'_>,
        symbol: Symbol,
        to: &mut Threads,
    ) -> Target;
}

#[derive(Clone, Copy)]
pub(crate) struct Shape {
    pub(crate) order: Order,
    /// The NFA is a reversed one, so its looks see their two sides swapped.
    pub(crate) backwards: bool,
    /// It first reads the symbol before its start. Otherwise it starts at the edge.
    pub(crate) has_context: bool,
    /// The tag of its start state then.
    pub(crate) first_tag: Tag,
    /// It has a class for [`END`].
    pub(crate) has_end: bool,
    /// It asks even where both answers lead to one state.
    pub(crate) asks_in_vain: bool,
}

/// The DFA, numbered breadth first, and whether it is complete. States past the effort have no moves.
pub(crate) fn ordered_subsets(
    nfa: &Nfa,
    alphabet: &Alphabet,
    labelling: &mut dyn Labelling,
    shape: Shape,
    effort: Effort,
    cx: &mut Context,
) -> Result<(Dfa, bool)> {
    cx.charge(10 * nfa.size())?;
    let mut dfa = Dfa::new(nfa.unit, alphabet.partition.classes.clone());
    let end = [dfa.classes.len() as u32];
    let mut columns = (0..).zip(&alphabet.sides).map_vec(|(side, (next, classes))| {
        let is_edge = next.kind == Kind::Edge;
        Columns { side, classes, symbol: if is_edge { Symbol::Edge } else { Symbol::Ordinary } }
    });
    if shape.has_end {
        dfa.classes.push(SymbolSet::one(END));
        columns.push(Columns { side: alphabet.edge(), classes: &end, symbol: Symbol::End });
    }
    let mut builder = Builder {
        alphabet,
        labelling,
        shape,
        effort,
        closure: OrderedClosure::new(nfa, alphabet, shape.order),
        subsets: Interner::new(),
        states: Interner::new(),
        row: filled(DEAD, dfa.classes.len()),
        to: Threads::default(),
        key: List::default(),
        has_given_up: false,
    };
    if !alphabet.questions.is_empty() {
        dfa.add_answer_classes();
    }
    dfa.starts.push(match shape.has_context {
        true => builder.states.sequence(&[builder.subsets.sequence(&[]), shape.first_tag]),
        false => builder.start(alphabet.edge()),
    });
    // States that differ only in their tags have one row: that of the first.
    let (mut first_states, mut from) = (List::default(), Threads::default());
    while dfa.states() < builder.states.len() && !builder.is_spent() {
        let before = builder.closure.work;
        match *builder.states.get(dfa.states() as State) {
            [tag, no, yes] => dfa.add_asking_state(tag, [no, yes]),
            [subset, tag] if (subset as usize) < first_states.len => {
                dfa.add_row(&dfa.row(first_states.items[subset as usize]), tag);
            }
            [subset, tag] => {
                debug_assert_eq!(subset as usize, first_states.len);
                first_states.push(dfa.states() as State);
                let last_side = from.unpack(builder.subsets.get(subset));
                for columns in &columns {
                    builder.expand(&from, last_side, columns, &[]);
                }
                dfa.add_row(&builder.row, tag);
            }
            _ => break,
        }
        cx.charge(builder.closure.work - before)?;
    }
    let is_complete = dfa.states() == builder.states.len() && !builder.has_given_up;
    while dfa.states() < builder.states.len() {
        dfa.finish_state(UNEXPLORED);
    }
    Ok((dfa, is_complete))
}

/// Classes that no look tells apart.
struct Columns<'a> {
    side: u32,
    classes: &'a [u32],
    symbol: Symbol,
}

struct Builder<'a> {
    alphabet: &'a Alphabet,
    labelling: &'a mut dyn Labelling,
    shape: Shape,
    effort: Effort,
    closure: OrderedClosure<'a>,
    /// The subsets, as [`Threads::pack`] writes them. The empty one is the start that still needs its context.
    subsets: Interner,
    /// Each is a subset and its tag; or if it asks, its tag and its two targets.
    states: Interner,
    /// The target on each class.
    row: Box<[State]>,
    to: Threads,
    key: List,
    has_given_up: bool,
}

impl Builder<'_> {
    fn is_spent(&self) -> bool {
        self.has_given_up
            || self.states.len() > self.effort.states.max(1)
            || self.closure.work > self.effort.work
    }

    /// The state of the threads that were last written, after a symbol of a side.
    fn written(&mut self, side: u32, tag: Tag) -> State {
        self.to.pack(self.alphabet.remembered(side as usize, self.shape.backwards), &mut self.key);
        self.states.sequence(&[self.subsets.sequence(self.key.as_slice()), tag])
    }

    fn start(&mut self, side: u32) -> State {
        self.to.clear();
        let tag = self.labelling.start(&mut self.to);
        self.written(side, tag)
    }

    /// Finds the targets of some threads in some columns, where some questions have these answers.
    fn expand(
        &mut self,
        from: &Threads,
        last_side: Option<u32>,
        columns: &Columns<'_>,
        answers: &[(u32, bool)],
    ) {
        let &Columns { side, classes, symbol } = columns;
        let Some(last) = last_side else {
            let start = if symbol == Symbol::End { DEAD } else { self.start(side) };
            return classes.iter().for_each(|&class| self.row[class as usize] = start);
        };
        let place = self.alphabet.place(last, side as usize, self.shape.backwards);
        if let Err(Unanswered(question)) = self.closure.take(from, &Place { answers, ..place }) {
            self.has_given_up |= self.is_spent() || answers.len() >= QUESTIONS_AT_A_PLACE.most;
            self.closure.work += 200 + 8 * answers.len();
            let [no, yes] = [false, true].map(|answer| {
                if !self.has_given_up {
                    self.expand(
                        from,
                        last_side,
                        columns,
                        &[answers, &[(question, answer)]].concat(),
                    );
                }
                classes.iter().map_vec(|&class| self.row[class as usize])
            });
            for (index, &class) in classes.iter().enumerate() {
                self.row[class as usize] = self.ask(question, no[index], yes[index]);
            }
            return;
        }
        let (mut target, mut i) = (DEAD, 0);
        while i < classes.len() {
            // Most classes take the same paths as the one before.
            if self.closure.select(classes[i]) || i == 0 {
                self.to.clear();
                target = match self.labelling.step(from, &mut self.closure, symbol, &mut self.to) {
                    Target::Dead => DEAD,
                    Target::Tagged(tag) if symbol == Symbol::End => self.written(last, tag),
                    Target::Tagged(tag) => self.written(side, tag),
                    Target::Unbounded => return self.has_given_up = true,
                };
            }
            self.row[classes[i] as usize] = target;
            i += 1;
        }
    }

    fn ask(&mut self, question: u32, no: State, yes: State) -> State {
        match no == yes && (no == DEAD || !self.shape.asks_in_vain) {
            _ if self.has_given_up => DEAD,
            true => no,
            false => self.states.sequence(&[asking(question), no, yes]),
        }
    }
}
