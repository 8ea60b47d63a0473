//! A regular language: the pipeline from source to minimal DFA, and the algebra on top.

use std::cell::OnceCell;
use std::rc::Rc;
use std::slice::from_ref;

use crate::algebra::complement::complement;
use crate::algebra::intersect::intersect;
use crate::algebra::origin::{GroupNames, Operation};
use crate::algebra::product::{Operator, product};
use crate::algebra::shortest_word::{Witness, shortest_word};
use crate::conversions::determinize::determinize;
use crate::conversions::frame_look_around;
use crate::conversions::lower::lower_with_looks;
use crate::conversions::minimize::minimize;
use crate::conversions::resolve_looks::{frame, resolve_looks, unframe};
use crate::conversions::thompson::thompson;
use crate::conversions::utf8::{dfa_to_bytes, nfa_to_bytes};
use crate::models::dfa::Dfa;
use crate::models::expr::{Expr, Pattern};
use crate::models::nfa::{Nfa, Tag};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::context::Caller;
use crate::support::gather::Gather;
use crate::support::limits::NESTING;
use crate::{Context, Result, algebra::regular_operations};

pub(super) const FEWER_OPERATIONS: &str =
    "put fewer operations around its anchors, named groups and lazy repetitions";

/// A language, cheap to clone. Each of its automata is built when first needed.
///
/// Its anchors, word boundaries and look-arounds see the text around it, so operations keep them. They are compiled
/// away last, where a word is the whole input.
///
/// Where text meets bytes in an operation, the text stands for its UTF-8 encoding.
#[derive(Clone, Debug)]
pub struct Language {
    stages: Rc<Stages>,
    origin: Option<Rc<Origin>>,
}

/// The operation that made a language.
#[derive(Debug)]
struct Origin {
    operation: Operation,
    /// Empty past [`NESTING`] levels, which keeps walking and dropping a long chain within the stack.
    operands: Vec<Language>,
    depth: usize,
    names: GroupNames,
    has_lazy: bool,
}

/// At least one of `regex`, `deferred`, `nfa` and `minimal` is there.
#[derive(Debug)]
struct Stages {
    unit: Unit,
    /// A lone regex.
    pattern: Option<Pattern>,
    /// The automaton as written, with its looks and its order of preference. A regex over bytes that reads only whole
    /// characters may be held over text, where a Unicode word boundary can be decided and a Unicode class is one move.
    regex: Option<Nfa>,
    deferred: Option<Deferred>,
    /// The automaton with its looks, over `unit`, where `regex` is not that.
    operand: OnceCell<Nfa>,
    nfa: OnceCell<Nfa>,
    minimal: OnceCell<Dfa>,
}

/// An operator on operands with looks. Keeping the looks takes a larger product than a whole input needs, so the
/// product waits until its use is known.
#[derive(Debug)]
struct Deferred {
    operator: Operator,
    operands: Vec<Language>,
    depth: usize,
    /// The result for a word that is all there is.
    alone: OnceCell<Language>,
}

impl Stages {
    fn empty(unit: Unit) -> Self {
        let (operand, nfa, minimal) = Default::default();
        Self { unit, pattern: None, regex: None, deferred: None, operand, nfa, minimal }
    }
}

/// The value of a cell, which `make` gives the first time.
fn cached<T>(cell: &OnceCell<T>, make: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}

/// The minimal DFA of an automaton's words, each with the symbols around it.
fn framed_minimal(nfa: &Nfa, cx: &mut Context) -> Result<Dfa> {
    minimize(&determinize(&frame(nfa, &Clone::clone, cx)?, cx)?, cx)
}

/// The same words and looks, with one path for a text. Ending is its last choice.
pub(super) fn deterministic_with_looks(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    match nfa.has_look_around() {
        true => frame_look_around::frame(nfa, &|tags| (!tags.is_empty()).into(), cx)?.unframe(cx),
        false => unframe(&framed_minimal(nfa, cx)?, &nfa.looks(), cx),
    }
}

impl Deferred {
    fn alone(&self, cx: &mut Context) -> Result<&Language> {
        cached(&self.alone, || {
            Language::fold(self.operator, &Language::all_alone(&self.operands, cx)?.1, cx)
        })
    }
}

impl Language {
    fn new(stages: Stages) -> Self {
        Self { stages: Rc::new(stages), origin: None }
    }

    /// A lone regex over `unit`.
    pub fn from_pattern(pattern: Pattern, unit: Unit, cx: &mut Context) -> Result<Self> {
        let regex = Some(thompson(&pattern.expr, pattern.unit, cx)?);
        Ok(Self::new(Stages { pattern: Some(pattern), regex, ..Stages::empty(unit) }))
    }

    /// The language of an automaton.
    pub fn from_nfa(nfa: Nfa) -> Self {
        let empty = Stages::empty(nfa.unit);
        Self::new(match nfa.has_looks() {
            false => Stages { nfa: nfa.into(), ..empty },
            true => Stages { regex: Some(nfa), ..empty },
        })
    }

    /// One word.
    pub fn literal(unit: Unit, word: &[u32], cx: &mut Context) -> Result<Self> {
        let mut parts = Vec::new();
        for &symbol in word {
            let symbols = SymbolSet::one(symbol);
            cx.check_symbols(unit, &symbols)?;
            parts.push(Expr::Symbols(symbols));
        }
        Self::from_pattern(Pattern::new(Expr::Concat(parts), unit), unit, cx)
    }

    fn from_minimal(dfa: Dfa) -> Self {
        let empty = Stages::empty(dfa.unit);
        Self::new(Stages { minimal: dfa.into(), ..empty })
    }

    /// What its symbols are.
    pub fn unit(&self) -> Unit {
        self.stages.unit
    }

    /// The expression and the groups of a lone regex.
    pub fn pattern(&self) -> Option<&Pattern> {
        self.stages.pattern.as_ref()
    }

    /// The groups of the regexes that it is made of.
    pub fn group_names(&self) -> GroupNames {
        match &self.origin {
            Some(origin) => origin.names.clone(),
            None => self.pattern().map(GroupNames::of_pattern).unwrap_or_default(),
        }
    }

    /// Every word of these symbols.
    pub(crate) fn all_words(symbols: SymbolSet, unit: Unit, cx: &mut Context) -> Result<Self> {
        Ok(Self::from_nfa(thompson(&Expr::Symbols(symbols).repeat(0, None), unit, cx)?))
    }

    /// Whether a lazy repetition has a say in how it matches.
    pub fn has_lazy(&self) -> bool {
        match &self.origin {
            Some(origin) => origin.has_lazy,
            None => self.pattern().is_some_and(|own| own.expr.contains(&Expr::is_lazy)),
        }
    }

    /// The operation that made it and its operands, if it has kept them.
    pub(super) fn operation(&self) -> Option<(Operation, &[Self])> {
        let origin = self.origin.as_ref().filter(|origin| !origin.operands.is_empty())?;
        Some((origin.operation, &origin.operands))
    }

    fn made_by(self, operation: Operation, operands: &[Self]) -> Self {
        let names =
            GroupNames::of_operation(operation, &operands.iter().map_vec(Self::group_names));
        let has_lazy = operation.matching(operands).iter().any(Self::has_lazy);
        let depth = operands.iter().map_max(|own| own.origin.as_ref().map_or(0, |own| own.depth));
        let (operands, depth) = match depth {
            Some(depth) if depth < NESTING.most => (operands.to_vec(), depth + 1),
            _ => (Vec::new(), 0),
        };
        let origin = Origin { operation, operands, depth, names, has_lazy };
        Self { origin: Some(Rc::new(origin)), ..self }
    }

    /// An ε-NFA with the looks that see the text around a match, over the unit that it is held in.
    pub fn written(&self, cx: &mut Context) -> Result<&Nfa> {
        self.stages.regex.as_ref().map_or_else(|| self.operand(cx), Ok)
    }

    /// Whether it has an anchor, a word boundary or a look-around.
    pub fn has_looks(&self) -> bool {
        self.stages.deferred.is_some() || self.stages.regex.as_ref().is_some_and(Nfa::has_looks)
    }

    /// The automaton that an operation builds on: with its looks, and over its own unit.
    pub(crate) fn operand(&self, cx: &mut Context) -> Result<&Nfa> {
        match &*self.stages {
            Stages { deferred: Some(own), operand, .. } => cached(operand, || {
                Self::fold(own.operator, &own.operands, cx)?.operand(cx).cloned()
            }),
            Stages { regex: Some(nfa), unit, .. } if nfa.unit == *unit => Ok(nfa),
            Stages { regex: Some(nfa), operand, .. } if nfa.has_looks() => {
                cached(operand, || lower_with_looks(nfa, cx))
            }
            _ => self.nfa(cx),
        }
    }

    /// Its words when each is all there is, as a language without looks.
    pub(crate) fn alone(&self, cx: &mut Context) -> Result<Self> {
        match &self.stages.deferred {
            Some(own) => own.alone(cx).cloned(),
            None if self.has_looks() => Ok(Self::from_nfa(self.nfa(cx)?.clone())),
            None => Ok(self.clone()),
        }
    }

    /// Several of those, over one unit.
    pub(crate) fn all_alone(languages: &[Self], cx: &mut Context) -> Result<(Unit, Vec<Self>)> {
        Self::unify(&languages.iter().try_map_vec(|own| own.alone(cx))?, cx)
    }

    /// The same words over text, if it is over bytes and held over text.
    fn as_text(&self) -> Option<Self> {
        self.stages
            .regex
            .as_ref()
            .filter(|nfa| nfa.unit != self.unit())
            .cloned()
            .map(Self::from_nfa)
    }

    /// The same words, over the unit that it is held in.
    pub(crate) fn as_held(&self) -> Self {
        self.as_text().unwrap_or_else(|| self.clone())
    }

    /// An ε-NFA without looks, for the words that are a whole input.
    pub fn nfa(&self, cx: &mut Context) -> Result<&Nfa> {
        if let Some(deferred) = &self.stages.deferred {
            return deferred.alone(cx)?.nfa(cx);
        }
        cached(&self.stages.nfa, || match (&self.stages.regex, self.as_text()) {
            (Some(regex), None) => resolve_looks(regex, cx),
            (Some(regex), Some(text)) if !regex.has_unicode_look() => {
                nfa_to_bytes(text.nfa(cx)?, cx)
            }
            _ => self.minimal(cx)?.to_nfa(cx),
        })
    }

    /// The minimal DFA. This is the whole pipeline.
    pub fn minimal(&self, cx: &mut Context) -> Result<&Dfa> {
        if let Some(deferred) = &self.stages.deferred {
            return deferred.alone(cx)?.minimal(cx);
        }
        cached(&self.stages.minimal, || match self.as_text() {
            Some(text) => dfa_to_bytes(text.minimal(cx)?, cx),
            None => minimize(&determinize(self.nfa(cx)?, cx)?, cx),
        })
    }

    /// `left | …`, `left & …`, `left - …` or `left ^ …`, from left to right.
    pub fn combine(operator: Operator, operands: &[Self], cx: &mut Context) -> Result<Self> {
        let operation = match operator {
            Operator::Union => Operation::Union,
            Operator::Intersection => Operation::Intersection,
            Operator::Difference => Operation::Difference,
            Operator::SymmetricDifference => Operation::Other,
        };
        let result = match operands.iter().any(Self::has_looks) {
            true => Self::defer(operator, operands)?,
            false => Self::fold(operator, operands, cx)?,
        };
        Ok(result.made_by(operation, operands))
    }

    fn defer(operator: Operator, operands: &[Self]) -> Result<Self> {
        let depth_of = |own: &Self| own.stages.deferred.as_ref().map_or(0, |own| own.depth);
        let depth = 1 + operands.iter().map_max(depth_of).unwrap_or(0);
        NESTING.check(depth).map_err(|error| error.help(FEWER_OPERATIONS))?;
        let is_text = operands.iter().all(|own| own.unit() == Unit::Text);
        let (operands, alone) = (operands.to_vec(), OnceCell::new());
        let deferred = Some(Deferred { operator, operands, depth, alone });
        Ok(Self::new(Stages {
            deferred,
            ..Stages::empty(if is_text { Unit::Text } else { Unit::Bytes })
        }))
    }

    fn fold(operator: Operator, operands: &[Self], cx: &mut Context) -> Result<Self> {
        let (unit, operands) = Self::unify(operands, cx)?;
        if operator == Operator::Union {
            let parts: Vec<_> = Self::nfas(&operands, cx)?.into_iter().map_vec(|nfa| (nfa, 1));
            return Ok(Self::from_nfa(regular_operations::union(unit, &parts, cx)?));
        }
        let mut result = operands[0].clone();
        for right in &operands[1..] {
            result = match (cx.caller, operator) {
                _ if result.has_looks() || right.has_looks() => {
                    result.framed_product(operator, right, cx)?
                }
                (Caller::NfaMacro, Operator::Intersection) => result.intersect_nfas(right, cx)?,
                (Caller::NfaMacro, Operator::Difference) => {
                    result.intersect_nfas(&right.complement(cx)?, cx)?
                }
                _ => {
                    let pairs = product(result.minimal(cx)?, right.minimal(cx)?, operator, cx)?;
                    Self::from_minimal(minimize(&pairs, cx)?)
                }
            };
        }
        Ok(result)
    }

    fn framed_product(&self, operator: Operator, other: &Self, cx: &mut Context) -> Result<Self> {
        let (left, right) = (self.operand(cx)?, other.operand(cx)?);
        if left.has_look_around() || right.has_look_around() {
            let both = regular_operations::union(left.unit, &[(left, 1), (right, 2)], cx)?;
            let verdict =
                |tags: &[Tag]| operator.apply(tags.contains(&1), tags.contains(&2)).into();
            return Ok(Self::from_nfa(frame_look_around::frame(&both, &verdict, cx)?.unframe(cx)?));
        }
        let pairs = product(&framed_minimal(left, cx)?, &framed_minimal(right, cx)?, operator, cx)?;
        Ok(Self::from_nfa(unframe(
            &minimize(&pairs, cx)?,
            &[left.looks(), right.looks()].concat(),
            cx,
        )?))
    }

    fn intersect_nfas(&self, other: &Self, cx: &mut Context) -> Result<Self> {
        let (_, both) = Self::unify(&[self.clone(), other.clone()], cx)?;
        Ok(Self::from_nfa(intersect(both[0].nfa(cx)?, both[1].nfa(cx)?, cx)?))
    }

    /// `!self`: over the alphabet, or else over all text or all bytes.
    pub fn complement(&self, cx: &mut Context) -> Result<Self> {
        let over_bytes = cx.alphabet.as_ref().is_some_and(|alphabet| alphabet.unit == Unit::Bytes);
        let unit = if over_bytes { Unit::Bytes } else { self.unit() };
        let universe = cx.symbols(unit)?.unwrap_or_else(|| unit.universe());
        let rest = if self.has_looks() {
            Self::defer(
                Operator::Difference,
                &[Self::all_words(universe, unit, cx)?, self.clone()],
            )?
        } else {
            let this = if over_bytes { self.to_bytes(cx)? } else { self.clone() };
            Self::from_minimal(minimize(&complement(this.minimal(cx)?, universe, cx)?, cx)?)
        };
        Ok(rest.made_by(Operation::Other, from_ref(self)))
    }

    /// `concat(…)`.
    pub fn concat(operands: &[Self], cx: &mut Context) -> Result<Self> {
        let (unit, parts) = Self::unify(operands, cx)?;
        let nfa = regular_operations::concat(unit, &Self::nfas(&parts, cx)?, cx)?;
        Ok(Self::from_nfa(nfa).made_by(Operation::Concat, operands))
    }

    /// `star(self)`.
    pub fn star(&self, cx: &mut Context) -> Result<Self> {
        let nfa = regular_operations::star(self.operand(cx)?, cx)?;
        Ok(Self::from_nfa(nfa).made_by(Operation::Repeat(0, None), from_ref(self)))
    }

    /// `repeat(self, min..=max)`, or `repeat(self, min..)`.
    pub fn repeat(&self, min: u32, max: Option<u32>, cx: &mut Context) -> Result<Self> {
        let nfa = regular_operations::repeat(self.operand(cx)?, min, max, cx)?;
        Ok(Self::from_nfa(nfa).made_by(Operation::Repeat(min, max), from_ref(self)))
    }

    /// `reverse(self)`, symbol by symbol.
    pub fn reverse(&self, cx: &mut Context) -> Result<Self> {
        let mut nfa = match self.pattern().filter(|pattern| pattern.unit == self.unit()) {
            // Building it anew keeps the ranks of its counts.
            Some(pattern) => thompson(&pattern.expr.reversed(), pattern.unit, cx)?,
            None => regular_operations::reverse(self.operand(cx)?, cx)?,
        };
        regular_operations::mirror_looks(&mut nfa, cx)?;
        Ok(Self::from_nfa(nfa).made_by(Operation::Other, from_ref(self)))
    }

    /// A shortest word of `self operator other`, if it has any.
    pub fn witness(
        &self,
        operator: Operator,
        other: &Self,
        cx: &mut Context,
    ) -> Result<Option<Witness>> {
        let (unit, both) = Self::all_alone(&[self.clone(), other.clone()], cx)?;
        let (left, right) = (both[0].minimal(cx)?, both[1].minimal(cx)?);
        Ok(shortest_word(&product(left, right, operator, cx)?).map(|word| {
            let [in_left, in_right] =
                [left.accepts(word.iter().copied()), right.accepts(word.iter().copied())];
            Witness { unit, word, in_left, in_right }
        }))
    }

    /// The operands over one unit: bytes if any of them is.
    pub(crate) fn unify(operands: &[Self], cx: &mut Context) -> Result<(Unit, Vec<Self>)> {
        if operands.iter().all(|operand| operand.unit() == Unit::Text) {
            return Ok((Unit::Text, operands.to_vec()));
        }
        Ok((Unit::Bytes, operands.iter().try_map_vec(|operand| operand.to_bytes(cx))?))
    }

    fn nfas<'a>(operands: &'a [Self], cx: &mut Context) -> Result<Vec<&'a Nfa>> {
        operands.iter().try_map_vec(|operand| operand.operand(cx))
    }

    fn to_bytes(&self, cx: &mut Context) -> Result<Self> {
        Ok(match (self.unit(), self.stages.minimal.get()) {
            (Unit::Bytes, _) => self.clone(),
            _ if self.has_looks() => Self::from_nfa(lower_with_looks(self.operand(cx)?, cx)?),
            (Unit::Text, Some(minimal)) => Self::from_minimal(dfa_to_bytes(minimal, cx)?),
            (Unit::Text, None) => Self::from_nfa(nfa_to_bytes(self.nfa(cx)?, cx)?),
        })
    }
}
