//! The classes of symbols that a matcher tells apart, when it may see the text around a match.

use std::rc::Rc;

use crate::conversions::closure::Closure;
use crate::models::look::{Kind, Look, Side, surroundings};
use crate::models::nfa::{Label, Move, Nfa, Question, State};
use crate::models::partition::{Partition, partition};
use crate::models::symbols::{SetIndex, SymbolSet};
use crate::support::flat::Interner;
use crate::support::gather::{Gather, number_in};
use crate::{Context, Result};

/// Classes that cover every symbol, the edge and stray bytes too.
pub(crate) struct Alphabet {
    pub(crate) partition: Partition,
    /// The classes, in groups that no look tells apart.
    pub(crate) sides: Vec<(Side, Vec<u32>)>,
    pub(crate) has_looks: bool,
    /// A question's number is its index here.
    pub(crate) questions: Vec<Rc<Question>>,
    /// For each side, the first that is the same before a place, and the first that is the same after one.
    alike: Vec<[u32; 2]>,
    /// For each state after a question, the symbols that can be read next, unless a match can end first.
    onward: Vec<Option<SymbolSet>>,
}

/// A place in a text, as far as a closure can know it.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) before: Side,
    pub(crate) after: Side,
    /// Whether the next symbol to read is the one before it.
    pub(crate) backwards: bool,
    /// The questions that have been asked there, with their answers.
    pub(crate) answers: &'a [(u32, bool)],
}

/// The number of a question that has yet to be asked.
pub(crate) struct Unanswered(pub(crate) u32);

impl Alphabet {
    pub(crate) fn new(nfa: &Nfa, cx: &mut Context) -> Result<Self> {
        let (looks, has_looks, onward) = (nfa.looks(), nfa.has_looks(), onward(nfa, cx)?);
        let kinds = surroundings(nfa.unit, &looks);
        let mut tested = SetIndex::default();
        let mut seen = looks.iter().filter_map_vec(|look| look.symbols());
        seen.append(&mut onward.iter().filter_map_vec(Option::as_ref));
        for set in seen {
            tested.number(set);
        }
        let mut sets = nfa.letter_sets();
        tested.sets.iter().push_to(&mut sets);
        sets.append(&mut kinds.iter().map_vec(|(_, set)| set));
        let partition = partition(&sets, cx)?;
        cx.charge(20 * partition.classes.len() * (tested.sets.len() + looks.len()))?;
        let (mut known, mut sides) = (Interner::new(), Vec::<(Side, Vec<u32>)>::new());
        for (index, &(kind, _)) in (partition.index.len() - kinds.len()..).zip(&kinds) {
            for &class in partition.classes_of(index) {
                let symbol = partition.classes[class as usize].first().unwrap_or(0);
                let side = Side { kind: if has_looks { kind } else { Kind::Other }, symbol };
                let number = known.sequence(&signature(side, &mut tested.sets.iter())) as usize;
                if number == sides.len() {
                    sides.push((side, Vec::new()));
                }
                sides[number].1.push(class);
            }
        }
        let questions = nfa.questions().into_iter().cloned().gather();
        let alike = alike(&sides, &looks);
        Ok(Self { partition, sides, has_looks, questions, alike, onward })
    }

    /// The index of the side that the edge is on.
    pub(crate) fn edge(&self) -> u32 {
        self.sides.iter().position(|own| own.0.kind == Kind::Edge).unwrap_or(0) as u32
    }

    /// The side that a state needs to remember, when it has read a symbol of this one.
    pub(crate) fn remembered(&self, side: usize, backwards: bool) -> u32 {
        self.alike[side][usize::from(backwards)]
    }

    /// The place between a side that has been read and the next, where nothing has been asked.
    pub(crate) fn place(&self, read: u32, next: usize, backwards: bool) -> Place<'static> {
        let (read, next) = (self.sides[read as usize].0, self.sides[next].0);
        let (before, after) = if backwards { (next, read) } else { (read, next) };
        Place { before, after, backwards, answers: &[] }
    }

    /// Numbers its questions by their indices in a list, to which it adds those that are missing.
    pub(crate) fn number_as(&mut self, list: &mut Vec<Rc<Question>>) {
        for own in &self.questions {
            number_in(list, own.clone());
        }
        self.questions = list.clone();
    }

    /// Whether a move can be taken at a place without reading a symbol.
    #[inline(always)]
    pub(crate) fn passes(
        &self,
        m: &Move,
        place: &Place<'_>,
    ) -> std::result::Result<bool, Unanswered> {
        match m.label {
            Label::Epsilon => Ok(true),
            Label::Symbols(_) => Ok(false),
            Label::Look(ref look) => Ok(look.holds(place.before, place.after)),
            Label::Question(ref question) => self.answer(question, m.to, place),
        }
    }

    fn answer(
        &self,
        question: &Rc<Question>,
        to: State,
        place: &Place<'_>,
    ) -> std::result::Result<bool, Unanswered> {
        let next = if place.backwards { place.before } else { place.after };
        if self.onward[to as usize].as_ref().is_some_and(|symbols| !symbols.contains(next.symbol)) {
            return Ok(false);
        }
        let number = self.questions.iter().position(|own| own == question).unwrap_or(0) as u32;
        place.answers.iter().find(|own| own.0 == number).map(|own| own.1).ok_or(Unanswered(number))
    }
}

/// The kind of a side, and which of the sets have it.
fn signature(side: Side, sets: &mut dyn Iterator<Item = &SymbolSet>) -> Vec<u32> {
    let mut signature = sets.map_vec(|set| set.contains(side.symbol).into());
    signature.push(side.kind as u32);
    signature
}

fn alike(sides: &[(Side, Vec<u32>)], looks: &[&Look]) -> Vec<[u32; 2]> {
    let mut alike = vec![[0; 2]; sides.len()];
    for (column, is_behind) in [true, false].into_iter().enumerate() {
        let (mut known, mut firsts) = (Interner::new(), Vec::new());
        for (index, (side, _)) in sides.iter().enumerate() {
            let sets = &mut looks.iter().filter_map(|look| match look {
                Look::Beside(own) if own.sense.is_behind == is_behind => Some(&own.symbols),
                _ => None,
            });
            let number = known.sequence(&signature(*side, sets)) as usize;
            firsts.extend((number == firsts.len()).then_some(index as u32));
            alike[index][column] = firsts[number];
        }
    }
    alike
}

/// A question need not be asked before a symbol that ends its path anyway.
fn onward(nfa: &Nfa, cx: &mut Context) -> Result<Vec<Option<SymbolSet>>> {
    if !nfa.has_questions() {
        return Ok(Vec::new());
    }
    let (mut onward, mut closure) = (vec![None; nfa.states()], Closure::new(nfa));
    for (_, m) in nfa.all_moves() {
        let Label::Question(_) = m.label else { continue };
        let (states, mut sets) = (closure.of(&[m.to]), SetIndex::default());
        for (symbols, _) in nfa.letter_moves_of(states) {
            sets.number(symbols);
        }
        cx.charge(20 * states.len() + sets.sets.iter().map_sum(|set| set.ranges().len()))?;
        let can_end = states.iter().any(|&state| nfa.tags[state as usize] != 0);
        onward[m.to as usize] = (!can_end).then(|| SymbolSet::union(&sets.sets));
    }
    Ok(onward)
}
