//! Compiling look-around away, for a word that is all there is.
//!
//! The places at which a body matches are a regular language: the words with a [`MARK`] at such a place. For
//! `(?=R)` that is `Σ* MARK R Σ*`, and for `(?<=R)` it is `Σ* R MARK Σ*`. The result is the product of the NFA
//! with the DFAs of those languages. Each DFA reads along from the start. Where a path passes a look-around, a
//! copy of its DFA reads the mark, and becomes an *obligation*: it has to accept the rest of the word, or to
//! reject it if the look-around is negated.
//!
//! All that is deterministic. So the paths of the result are those of the NFA on which every look-around
//! holds, in the same order of preference.

use crate::conversions::determinize::determinize;
use crate::conversions::minimize::minimize;
use crate::conversions::thompson::thompson;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::expr::Expr;
use crate::models::look::{Look, Sense};
use crate::models::nfa::{Label, Nfa, Rank, State};
use crate::models::partition::partition_both;
use crate::models::symbols::{MARK, SetIndex, SymbolSet, Unit};
use crate::support::flat::{Interner, NONE};
use crate::support::gather::{Gather, grouped, sorted_by};
use crate::{Context, Result};

/// Compiles all looks of a body away.
type Resolve = fn(&Nfa, &mut Context) -> Result<Nfa>;

/// The same automaton with only its anchors and word boundaries.
pub(super) fn resolve_look_around(nfa: &Nfa, resolve: Resolve, cx: &mut Context) -> Result<Nfa> {
    let mut product = Product::new(nfa, resolve, cx)?;
    let (mut result, mut states, mut families) =
        (Nfa::new(nfa.unit), Interner::new(), Interner::new());
    let first = product.key(product.all.iter().map_vec(|own| own.dfa.start()), Vec::new());
    result.starts = nfa.starts.iter().map_vec(|&start| states.sequence(&[start, first]));
    while result.states() < states.len() {
        let from = result.add_state();
        let &[state, key] = states.get(from) else { continue };
        result.tags[from as usize] =
            if product.may_end(key) { nfa.tags[state as usize] } else { 0 };
        result.set_note(from, nfa.note(state));
        let rank = nfa.rank(state);
        if rank.family != NONE {
            result.set_rank(from, Rank { family: families.sequence(&[rank.family, key]), ..rank });
        }
        for m in &nfa.moves[state as usize] {
            for (label, key) in product.moves(key, &m.label, cx)? {
                result.add_move(from, label, states.sequence(&[m.to, key]));
            }
        }
        result.check_size()?;
    }
    Ok(result)
}

/// The places at which the body of one look-around matches.
struct Places {
    label: Label,
    is_negated: bool,
    dfa: Dfa,
}

impl Places {
    fn new(
        label: Label,
        sense: Sense,
        body: Expr,
        unit: Unit,
        resolve: Resolve,
        cx: &mut Context,
    ) -> Result<Self> {
        let (any, mark) =
            (Expr::Symbols(unit.universe()).repeat(0, None), Expr::Symbols(SymbolSet::one(MARK)));
        let [first, second] = if sense.is_behind { [body, mark] } else { [mark, body] };
        let words = thompson(&Expr::Concat(vec![any.clone(), first, second, any]), unit, cx)?;
        let dfa = minimize(&determinize(&resolve(&words, cx)?, cx)?, cx)?;
        Ok(Self { label, is_negated: sense.is_negated, dfa })
    }
}

/// A *key* numbers the state of each DFA, and after those the obligations: pairs of a DFA and its state.
struct Product {
    all: Vec<Places>,
    /// Over which all the DFAs are, the mark's included.
    classes: Vec<SymbolSet>,
    keys: Interner,
    /// For each key so far that has been stepped, the next on each class that it has read, or [`DEAD`].
    rows: Vec<Vec<Option<u32>>>,
    /// For each distinct set of a move, its parts with their classes.
    sets: SetIndex,
    parts: Vec<Vec<(usize, SymbolSet)>>,
}

impl Product {
    fn new(nfa: &Nfa, resolve: Resolve, cx: &mut Context) -> Result<Self> {
        let mut all = Vec::new();
        for look in nfa.looks() {
            if let Look::Beside(own) = look {
                let (label, body) = (Label::Look(look.clone()), Expr::Symbols(own.symbols.clone()));
                all.push(Places::new(label, own.sense, body, nfa.unit, resolve, cx)?);
            }
        }
        for own in nfa.questions() {
            let (label, body) = (Label::Question(own.clone()), Expr::embedded(own.body.clone()));
            all.push(Places::new(label, own.sense, body, nfa.unit, resolve, cx)?);
        }
        let every = [nfa.unit.universe(), SymbolSet::one(MARK)];
        let mut sets = Vec::new();
        for own in &all {
            sets.extend_from_slice(&own.dfa.classes);
        }
        let classes = partition_both(&sets, &every, cx)?.classes;
        for own in &mut all {
            cx.charge(10 * own.dfa.states() * classes.len())?;
            own.dfa = own.dfa.with_classes(&classes);
        }
        let (rows, sets, parts) = Default::default();
        Ok(Self { all, classes, keys: Interner::new(), rows, sets, parts })
    }

    /// The states of the DFAs, and the obligations.
    fn unpack(&self, key: u32) -> (&[State], &[[u32; 2]]) {
        let (states, obligations) = self.keys.get(key).split_at(self.all.len());
        (states, obligations.as_chunks().0)
    }

    /// Drops the obligations that are met whatever follows. [`DEAD`] if one can no longer be.
    fn key(&mut self, mut states: Vec<State>, obligations: Vec<[u32; 2]>) -> u32 {
        let mut open = Vec::new();
        for [index, state] in sorted_by(&sorted_by(&obligations, &|own| own[1]), &|own| own[0]) {
            let Places { dfa, is_negated, .. } = &self.all[index as usize];
            let loops = dfa.edges(state).filter_count(|edge| edge.1 == state);
            match state == DEAD || dfa.tag(state) != 0 && loops == self.classes.len() - 1 {
                true if (state == DEAD) != *is_negated => return DEAD,
                true => {}
                false => open.push([index, state]),
            }
        }
        open.dedup();
        states.extend_from_slice(open.as_flattened());
        self.keys.sequence(&states)
    }

    fn may_end(&self, key: u32) -> bool {
        self.unpack(key).1.iter().all(|&[index, state]| {
            let own = &self.all[index as usize];
            (own.dfa.tag(state) != 0) != own.is_negated
        })
    }

    /// What becomes of a move: labels, each with its next key.
    fn moves(&mut self, key: u32, label: &Label, cx: &mut Context) -> Result<Vec<(Label, u32)>> {
        cx.charge(80 + 4 * self.all.len())?;
        if let Label::Symbols(symbols) = label
            && !symbols.contains(MARK)
        {
            return self.read(key, symbols, cx);
        }
        let Some(index) = self.all.iter().position(|own| own.label == *label) else {
            return Ok(vec![(label.clone(), key)]);
        };
        let (states, obligations) = self.unpack(key);
        let marked = [index as u32, self.all[index].dfa.step(states[index], MARK)];
        Ok(match self.key(states.to_vec(), [obligations, &[marked]].concat()) {
            DEAD => Vec::new(),
            key => vec![(Label::Epsilon, key)],
        })
    }

    fn read(
        &mut self,
        key: u32,
        symbols: &SymbolSet,
        cx: &mut Context,
    ) -> Result<Vec<(Label, u32)>> {
        let set = self.sets.number(symbols);
        if set == self.parts.len() {
            cx.charge(self.classes.iter().map_sum(|class| 20 + 2 * class.ranges().len()))?;
            let parts = self.classes.iter().map(|class| class.intersect(symbols)).enumerate();
            self.parts.push(parts.filter_vec(|part| !part.1.is_empty()));
        }
        let mut targets = Vec::new();
        for index in 0..self.parts[set].len() {
            targets.push(self.step(key, self.parts[set][index].0, cx)?);
        }
        let mut moves = Vec::new();
        for (next, parts) in grouped(
            &targets.into_iter().zip(&self.parts[set]).map_vec(|(next, part)| (next, &part.1)),
        ) {
            let whole = match parts[..] {
                _ if next == DEAD => continue,
                _ if parts.len() == self.parts[set].len() => symbols.clone(),
                [only] => only.clone(),
                _ => SymbolSet::union(parts),
            };
            cx.charge(40 + whole.ranges().len())?;
            moves.push((Label::Symbols(whole), next));
        }
        Ok(moves)
    }

    /// The key after a symbol of a class.
    fn step(&mut self, key: u32, class: usize, cx: &mut Context) -> Result<u32> {
        self.rows.resize(self.keys.len(), Vec::new());
        self.rows[key as usize].resize(self.classes.len(), None);
        if let Some(next) = self.rows[key as usize][class] {
            return Ok(next);
        }
        let (states, obligations) = self.unpack(key);
        cx.charge(100 + 10 * states.len() + 40 * obligations.len())?;
        let next =
            |index: u32, state: State| self.all[index as usize].dfa.next(state, class as u32);
        let next = self.key(
            (0..).zip(states).map_vec(|(index, &state)| next(index, state)),
            obligations.iter().map_vec(|&[index, state]| [index, next(index, state)]),
        );
        self.rows[key as usize][class] = Some(next);
        Ok(next)
    }
}
