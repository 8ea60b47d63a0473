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
use crate::{Context, Error, Result, algebra::regular_operations};

/// A language, cheap to clone. Each of its automata is built when first needed.
///
/// Where text meets bytes in an operation, the text stands for its UTF-8 encoding.
#[derive(Clone, Debug)]
pub struct Language {
    stages: Rc<Stages>,
    origin: Option<Rc<Origin>>,
}

/// The operation that made a language, and those of its operands that decide its named groups.
#[derive(Debug)]
struct Origin {
    operation: Operation,
    operands: Vec<Language>,
    names: GroupNames,
}

/// At least one of the three automata is there.
#[derive(Debug)]
struct Stages {
    unit: Unit,
    /// A lone regex.
    pattern: Option<Pattern>,
    /// The automaton as written, with its looks and its order of preference: of a lone regex, or
    /// of an operation in context. A regex over bytes that reads only whole characters may be held
    /// over text, where a Unicode word boundary can be decided and a Unicode class is one move.
    regex: Option<Nfa>,
    /// That automaton over bytes, if it is held over text.
    lowered: OnceCell<Nfa>,
    nfa: OnceCell<Nfa>,
    minimal: OnceCell<Dfa>,
}

impl Stages {
    fn empty(unit: Unit) -> Self {
        let (lowered, nfa, minimal) = Default::default();
        Self { unit, pattern: None, regex: None, lowered, nfa, minimal }
    }
}

/// An automaton over text as one over bytes, with looks that still see the text around a match.
pub(super) fn lower_with_looks(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    if nfa.has_unicode_look() {
        let cause =
            "a Unicode word boundary cannot see the text around it in a language over bytes";
        return Err(Error::new(cause).help(r"use the ASCII boundary `(?-u:\b)`"));
    }
    nfa_to_bytes(nfa, cx)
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
        Self::from_pattern(
            Pattern { expr: Expr::Concat(parts), unit, groups: Vec::new() },
            unit,
            cx,
        )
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

    /// The operation that made it and its operands, if it has named groups.
    pub(super) fn operation(&self) -> Option<(Operation, &[Self])> {
        let origin = self.origin.as_ref().filter(|origin| !origin.operands.is_empty())?;
        Some((origin.operation, &origin.operands))
    }

    fn made_by(self, operation: Operation, operands: &[Self]) -> Self {
        let names =
            GroupNames::of_operation(operation, &operands.iter().map_vec(Self::group_names));
        // The limit also keeps dropping a long chain of them within the stack.
        let is_kept = !names.named.is_empty() && names.depth <= NESTING.most;
        let mut operands = if is_kept { operands.to_vec() } else { Vec::new() };
        match operation {
            Operation::Difference => operands.truncate(1),
            Operation::Intersection => operands.retain(|own| !own.group_names().named.is_empty()),
            _ => {}
        }
        Self { origin: Some(Rc::new(Origin { operation, operands, names })), ..self }
    }

    /// An ε-NFA with the looks that see the text around a match.
    pub fn written(&self, cx: &mut Context) -> Result<&Nfa> {
        self.stages.regex.as_ref().map_or_else(|| self.nfa(cx), Ok)
    }

    /// Whether it has looks that see the text around a match, which operations must then keep.
    pub fn sees_context(&self, cx: &Context) -> bool {
        let sees = |nfa: &Nfa| nfa.has_looks() && cx.shows_surroundings(nfa.has_look_around());
        cx.shows_surroundings(true) && self.stages.regex.as_ref().is_some_and(sees)
    }

    /// The automaton that an operation builds on.
    pub(crate) fn operand(&self, cx: &mut Context) -> Result<&Nfa> {
        match &self.stages.regex {
            Some(nfa) if self.sees_context(cx) && nfa.unit != self.unit() => {
                if let Some(lowered) = self.stages.lowered.get() {
                    return Ok(lowered);
                }
                let lowered = lower_with_looks(nfa, cx)?;
                Ok(self.stages.lowered.get_or_init(|| lowered))
            }
            Some(nfa) if self.sees_context(cx) => Ok(nfa),
            _ => self.nfa(cx),
        }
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

    /// An ε-NFA without looks.
    pub fn nfa(&self, cx: &mut Context) -> Result<&Nfa> {
        if let Some(nfa) = self.stages.nfa.get() {
            return Ok(nfa);
        }
        let nfa = match (&self.stages.regex, self.as_text()) {
            (Some(regex), None) => resolve_looks(regex, cx)?,
            (Some(regex), Some(text)) if !regex.has_unicode_look() => {
                nfa_to_bytes(text.nfa(cx)?, cx)?
            }
            _ => self.minimal(cx)?.to_nfa(cx)?,
        };
        Ok(self.stages.nfa.get_or_init(|| nfa))
    }

    /// The minimal DFA. This is the whole pipeline.
    pub fn minimal(&self, cx: &mut Context) -> Result<&Dfa> {
        if let Some(minimal) = self.stages.minimal.get() {
            return Ok(minimal);
        }
        let minimal = match self.as_text() {
            Some(text) => dfa_to_bytes(text.minimal(cx)?, cx)?,
            None => minimize(&determinize(self.nfa(cx)?, cx)?, cx)?,
        };
        Ok(self.stages.minimal.get_or_init(|| minimal))
    }

    /// `left | …`, `left & …`, `left - …` or `left ^ …`, from left to right.
    pub fn combine(operator: Operator, operands: &[Self], cx: &mut Context) -> Result<Self> {
        let operation = match operator {
            Operator::Union => Operation::Union,
            Operator::Intersection => Operation::Intersection,
            Operator::Difference => Operation::Difference,
            Operator::SymmetricDifference => Operation::Other,
        };
        Ok(Self::fold(operator, operands, cx)?.made_by(operation, operands))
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
                _ if result.sees_context(cx) || right.sees_context(cx) => {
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
        let this = if over_bytes { self.to_bytes(cx)? } else { self.clone() };
        let universe = cx.symbols(this.unit())?.unwrap_or_else(|| this.unit().universe());
        let rest = if this.sees_context(cx) {
            let all = thompson(&Expr::Symbols(universe).repeat(0, None), this.unit(), cx)?;
            Self::from_nfa(all).framed_product(Operator::Difference, &this, cx)?
        } else {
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
        let (unit, both) = Self::unify(&[self.clone(), other.clone()], cx)?;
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
            _ if self.sees_context(cx) => Self::from_nfa(lower_with_looks(self.operand(cx)?, cx)?),
            (Unit::Text, Some(minimal)) => Self::from_minimal(dfa_to_bytes(minimal, cx)?),
            (Unit::Text, None) => Self::from_nfa(nfa_to_bytes(self.nfa(cx)?, cx)?),
        })
    }
}
