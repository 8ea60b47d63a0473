//! Expressions that simplify themselves as state elimination builds them.
//!
//! Terms are interned, so equal ones have equal numbers and a repeated part is stored once.

use crate::models::nfa::Nfa;
use crate::models::symbols::{SetIndex, SymbolSet, Unit};
use crate::support::flat::Interner;
use crate::support::gather::{Gather, grouped, sorted_by};
use crate::support::limits::EXPRESSION_LENGTH;
use crate::{Context, Result};

/// A term's number.
pub type Term = usize;

/// The empty word.
pub const EPSILON: Term = 0;

/// Deeper terms could not be parsed back, since a level can print as two.
const MAX_DEPTH: usize = 100;

/// A way to write terms. Which of two is simpler depends on it.
pub trait Notation {
    /// Refuses an automaton whose symbols it cannot write.
    fn check(&self, nfa: &Nfa) -> Result<()>;
    /// The bytes that a set of symbols is written in.
    fn size(&self, unit: Unit, symbols: &SymbolSet) -> usize;
    /// The text of a term. `None` is the empty language.
    fn print(&self, terms: &Terms<'_>, term: Option<Term>) -> String;
}

/// What a term is made of.
pub enum Node {
    /// Any one of the symbols.
    Symbols(SymbolSet),
    /// No part is itself a concatenation.
    Concat(Vec<Term>),
    /// No part is a union or ε.
    Union(Vec<Term>),
    /// A term, and its fewest and most copies.
    Repeat(Term, usize, Option<usize>),
}

struct Entry {
    node: Node,
    /// About the bytes that it prints as.
    size: usize,
    depth: usize,
    nullable: bool,
}

/// The terms made so far.
pub struct Terms<'a> {
    entries: Vec<Entry>,
    /// The nodes in the order of `entries`, each spelled as numbers.
    known: Interner,
    sets: SetIndex,
    /// What the symbols are.
    pub unit: Unit,
    notation: &'a dyn Notation,
    pub(super) cx: &'a mut Context,
}

impl<'a> Terms<'a> {
    pub(super) fn new(unit: Unit, notation: &'a dyn Notation, cx: &'a mut Context) -> Self {
        let epsilon = Entry { node: Node::Concat(Vec::new()), size: 1, depth: 0, nullable: true };
        let mut known = Interner::new();
        known.sequence(&[]);
        Self { entries: vec![epsilon], known, sets: SetIndex::default(), unit, notation, cx }
    }

    /// The parts of a term.
    pub fn node(&self, term: Term) -> &Node {
        &self.entries[term].node
    }

    pub(super) fn size(&self, term: Term) -> usize {
        self.entries[term].size
    }

    fn intern(&mut self, node: Node) -> Result<Term> {
        let parts = match &node {
            Node::Symbols(_) => &[],
            Node::Concat(parts) | Node::Union(parts) => &parts[..],
            Node::Repeat(body, ..) => std::slice::from_ref(body),
        };
        self.cx.charge(80 + 20 * parts.len())?;
        let mut key = match &node {
            Node::Symbols(symbols) => vec![0, self.sets.number(symbols) as u32],
            Node::Concat(_) => vec![1],
            Node::Union(_) => vec![2],
            &Node::Repeat(_, min, max) => {
                vec![3, min as u32, max.map_or(u32::MAX, |max| max as u32)]
            }
        };
        parts.iter().map(|&part| part as u32).push_to(&mut key);
        let term = self.known.sequence(&key) as Term;
        if term < self.entries.len() {
            return Ok(term);
        }
        let sum: usize = parts.iter().map_sum(|&part| self.size(part));
        let nullable = |part: &Term| self.entries[*part].nullable;
        let (size, nullable) = match &node {
            Node::Symbols(symbols) => (self.notation.size(self.unit, symbols), false),
            Node::Concat(_) => (sum, parts.iter().all(nullable)),
            Node::Union(_) => (sum + parts.len() + 1, parts.iter().any(nullable)),
            Node::Repeat(body, min, _) => (sum + 2, *min == 0 || nullable(body)),
        };
        let depth = 1 + parts.iter().map_max(|&part| self.entries[part].depth).unwrap_or(0);
        if size > EXPRESSION_LENGTH.most || depth > MAX_DEPTH {
            return Err(EXPRESSION_LENGTH.error());
        }
        self.entries.push(Entry { node, size, depth, nullable });
        Ok(term)
    }

    pub(super) fn symbols(&mut self, symbols: SymbolSet) -> Result<Term> {
        self.cx.charge(10 * symbols.ranges().len())?;
        self.intern(Node::Symbols(symbols))
    }

    /// The term as a sequence.
    fn factors(&self, term: Term) -> Vec<Term> {
        match self.node(term) {
            Node::Concat(parts) => parts.clone(),
            _ => vec![term],
        }
    }

    /// The term as a number of copies of something.
    fn counted(&self, term: Term) -> (Term, usize, Option<usize>) {
        match *self.node(term) {
            Node::Repeat(body, min, max) => (body, min, max),
            _ => (term, 1, Some(1)),
        }
    }

    /// Joins neighbours that repeat the same thing: `a a*` is `a+`, and `ab(ab)*` is `(ab)+`.
    pub(super) fn concat(&mut self, terms: &[Term]) -> Result<Term> {
        let mut parts: Vec<Term> = Vec::new();
        let mut all = Vec::new();
        for &term in terms {
            all.append(&mut self.factors(term));
        }
        for mut next in all {
            self.cx.charge(25)?;
            while let Some((taken, joined)) = self.join(&parts, next)? {
                parts.truncate(parts.len() - taken);
                next = joined;
            }
            parts.push(next);
        }
        match parts[..] {
            [] => Ok(EPSILON),
            [only] => Ok(only),
            _ => self.intern(Node::Concat(parts)),
        }
    }

    /// How many of the last `parts` merge with `next`, and into what.
    fn join(&mut self, parts: &[Term], next: Term) -> Result<Option<(usize, Term)>> {
        let Some(&last) = parts.last() else { return Ok(None) };
        let (body, min, max) = self.counted(next);
        let (taken, (_, more_min, more_max)) = match self.node(body) {
            _ if self.counted(last).0 == body => (1, self.counted(last)),
            Node::Concat(copy) if parts.ends_with(copy) => (copy.len(), (body, 1, Some(1))),
            _ => return Ok(None),
        };
        let (min, max) = (min + more_min, max.zip(more_max).map(|(a, b)| a + b));
        if max.unwrap_or(min) > crate::support::limits::REPETITION.most {
            return Ok(None);
        }
        Ok(Some((taken, self.intern(Node::Repeat(body, min, max))?)))
    }

    pub(super) fn star(&mut self, term: Term) -> Result<Term> {
        // Under a star, `a*`, `a+` and `a?` are all `a`, and `a*b*` is `a + b`.
        let parts = match self.node(term) {
            Node::Union(parts) => parts.clone(),
            Node::Concat(parts) if self.entries[term].nullable => parts.clone(),
            _ => vec![term],
        };
        let bare = |part: Term| match self.counted(part) {
            (body, 0 | 1, _) => body,
            _ => part,
        };
        let bare: Vec<Term> = parts.into_iter().map_vec(bare);
        match self.union(&bare)? {
            EPSILON => Ok(EPSILON),
            body if self.size(body) < self.size(term) => self.star(body),
            _ => self.intern(Node::Repeat(term, 0, None)),
        }
    }

    fn optional(&mut self, term: Term) -> Result<Term> {
        match self.counted(term) {
            _ if self.entries[term].nullable => Ok(term),
            (body, 1, max) => self.intern(Node::Repeat(body, 0, max)),
            _ => self.intern(Node::Repeat(term, 0, Some(1))),
        }
    }

    /// The union of one term or more, with shared beginnings and endings written once.
    pub(super) fn union(&mut self, terms: &[Term]) -> Result<Term> {
        self.union_within(terms, MAX_DEPTH / 4)
    }

    /// Factoring nests, so `levels` bounds it.
    fn union_within(&mut self, terms: &[Term], levels: usize) -> Result<Term> {
        if let [only] = terms {
            return Ok(*only);
        }
        let (mut parts, mut optional, mut stack) = (Vec::new(), false, terms.to_vec());
        while let Some(term) = stack.pop() {
            self.cx.charge(40)?;
            match self.node(term) {
                _ if term == EPSILON => optional = true,
                Node::Union(inner) => stack.extend(inner),
                &Node::Repeat(body, 0, Some(1)) => stack.extend_from_slice(&[EPSILON, body]),
                _ => parts.push(term),
            }
        }
        parts = sorted_by(&parts, &|&part| part as u32);
        parts.dedup();
        if levels > 0 {
            parts = self.factor(parts, false, levels - 1)?;
            parts = self.factor(parts, true, levels - 1)?;
        }
        let set_of = |part: &Term| match self.node(*part) {
            Node::Symbols(symbols) => Some(symbols),
            _ => None,
        };
        let symbols = SymbolSet::union(parts.iter().filter_map(set_of));
        parts.retain(|part| set_of(part).is_none());
        if !symbols.is_empty() {
            parts.insert(0, self.symbols(symbols)?);
        }
        let union = match parts[..] {
            [] => EPSILON,
            [only] => only,
            _ => self.intern(Node::Union(parts))?,
        };
        if optional { self.optional(union) } else { Ok(union) }
    }

    /// Rewrites `xy + xz` as `x(y + z)`, or at the end `yx + zx` as `(y + z)x`, where it is shorter.
    fn factor(&mut self, parts: Vec<Term>, at_end: bool, levels: usize) -> Result<Vec<Term>> {
        let mut keyed = Vec::new();
        for part in parts {
            let mut factors = self.factors(part);
            self.cx.charge(60 + factors.len())?;
            if at_end {
                factors.reverse();
            }
            keyed.push((factors[0] as u32, (part, factors)));
        }
        let mut result = Vec::new();
        for (_, group) in grouped(&keyed) {
            let first = &group[0].1;
            if group.len() == 1 {
                result.push(group[0].0);
                continue;
            }
            let shared = (0..first.len())
                .count_while(|&i| group.iter().all(|(_, f)| f.get(i) == Some(&first[i])));
            let in_order = |terms: &[Term], this: &mut Self| {
                let reversed: Vec<Term> = terms.iter().rev().copied().gather();
                this.concat(if at_end { &reversed } else { terms })
            };
            let mut rests = Vec::new();
            for (_, factors) in &group {
                rests.push(in_order(&factors[shared..], self)?);
            }
            let rest = self.union_within(&rests, levels)?;
            let factored = in_order(&[&first[..shared], &[rest]].concat(), self)?;
            if self.size(factored) <= group.iter().map_sum(|&(part, _)| self.size(part) + 1) {
                result.push(factored);
            } else {
                group.iter().map(|&(part, _)| part).push_to(&mut result);
            }
        }
        Ok(result)
    }
}
