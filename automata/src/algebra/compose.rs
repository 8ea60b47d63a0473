//! The one regex that says the same as a language which operations made of regexes.
//!
//! It divides a word among its groups as that regex would. Groups of one name are one group, and those without a name
//! are not counted. What no regex can say, such as a difference, stands in it as an automaton.

use super::language::FEWER_OPERATIONS;
use super::origin::Operation;
use super::regular_operations::concat;
use crate::conversions::lower::lowered_for_dfa;
use crate::conversions::thompson::{Detail, annotated};
use crate::models::expr::{Expr, Pattern};
use crate::models::nfa::{Label, Nfa};
use crate::models::symbols::Unit;
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::support::limits::NESTING;
use crate::{Context, Language, Result};

/// The automaton that marks the slots of the language's `GroupNames::named`, in that order.
pub fn compose(language: &Language, cx: &mut Context) -> Result<Nfa> {
    let names = &language.group_names().named;
    let composer = Composer { names, unit: language.unit() };
    composer.marked(&composer.expr(language, cx)?, false, cx)
}

/// The regex without any groups.
pub fn equal_regex(language: &Language, cx: &mut Context) -> Result<Pattern> {
    let unit = language.pattern().map_or(language.unit(), |own| own.unit);
    let expr = Composer { names: &[], unit }.expr(language, cx)?;
    Ok(Pattern::new(expr, unit))
}

struct Composer<'a> {
    /// Of the groups to keep, in the order of their numbers.
    names: &'a [String],
    unit: Unit,
}

impl Composer<'_> {
    /// An automaton with the slots of the groups, and with `laziness` also the choices of lazy repetitions.
    fn marked(&self, expr: &Expr, laziness: bool, cx: &mut Context) -> Result<Nfa> {
        let slots = &vec![true; 2 * self.names.len()];
        annotated(expr, self.unit, Detail { laziness, ..Detail::of_slots(slots) }, cx)
    }

    /// Whether more than its words decides how a language matches.
    fn has_preferences(&self, language: &Language) -> bool {
        language.has_lazy() || !self.names.is_empty() && !language.group_names().named.is_empty()
    }

    fn expr(&self, language: &Language, cx: &mut Context) -> Result<Expr> {
        cx.charge(100)?;
        if let Some(pattern) = language.pattern() {
            cx.charge(20 * pattern.expr.size())?;
            return self.over_unit(self.renumbered(&pattern.expr, pattern), pattern.unit, cx);
        }
        let all = |operands: &[Language], cx: &mut Context| {
            operands.iter().try_map_vec(|operand| self.expr(operand, cx))
        };
        match language.operation() {
            Some((Operation::Concat, operands)) => Ok(Expr::Concat(all(operands, cx)?)),
            Some((Operation::Union, operands)) => Ok(Expr::Union(all(operands, cx)?)),
            Some((Operation::Repeat(min, max), operands)) => {
                Ok(self.expr(&operands[0], cx)?.repeat(min, max))
            }
            Some((operation @ (Operation::Intersection | Operation::Difference), operands)) => {
                self.narrowed(language, operation.matching(operands), cx)
            }
            None if self.has_preferences(language) => Err(NESTING.error().help(FEWER_OPERATIONS)),
            _ => self.automaton(language, cx),
        }
    }

    fn automaton(&self, language: &Language, cx: &mut Context) -> Result<Expr> {
        let nfa = language.operand(cx)?;
        cx.charge(20 * nfa.size())?;
        self.over_unit(Expr::embedded(nfa.clone()), nfa.unit, cx)
    }

    /// An intersection or a difference, each of whose words all of `operands` match. Its own automaton is
    /// deterministic, so it only takes words away from theirs.
    fn narrowed(
        &self,
        language: &Language,
        operands: &[Language],
        cx: &mut Context,
    ) -> Result<Expr> {
        let words = self.automaton(language, cx)?;
        let mut parts = Vec::new();
        for operand in operands.iter().filter(|own| self.has_preferences(own)) {
            parts.push(self.expr(operand, cx)?);
        }
        let Some(first) = parts.first() else {
            return Ok(match operands.iter().find(|own| own.has_looks()) {
                Some(looking) => outlined(words, &self.expr(looking, cx)?),
                None => words,
            });
        };
        let mut nfa = self.marked(&words, false, cx)?;
        for part in parts.iter().rev() {
            nfa = side_by_side(&self.marked(part, true, cx)?, &nfa, cx)?;
        }
        Ok(outlined(Expr::embedded(nfa), first))
    }

    fn renumbered(&self, expr: &Expr, pattern: &Pattern) -> Expr {
        match expr.with_parts(expr.parts().iter().map_vec(|part| self.renumbered(part, pattern))) {
            Expr::Group(number, body) => {
                let name = pattern.groups[number as usize - 1].as_ref();
                match self.names.iter().position(|own| Some(own) == name) {
                    Some(index) => Expr::Group(index as u32 + 1, body),
                    None => *body,
                }
            }
            other => other,
        }
    }

    fn over_unit(&self, expr: Expr, unit: Unit, cx: &mut Context) -> Result<Expr> {
        if unit == self.unit { Ok(expr) } else { lowered_for_dfa(&expr, cx) }
    }
}

/// An embedded automaton with a closer outline: an expression that has all its words, and shows its anchors.
fn outlined(automaton: Expr, wider: &Expr) -> Expr {
    let Expr::Automaton { nfa, is_reversed, .. } = automaton else { return automaton };
    let outline = Box::new(Expr::Concat(vec![Expr::look_of(&nfa), wider.without_groups()]));
    Expr::Automaton { nfa, is_reversed, outline }
}

/// Whose turn it is in a state of [`side_by_side`]: the left's; the right's, with the index of the
/// move on which the left waits to read a symbol; or the right's, after the left has accepted.
const LEFT: u32 = u32::MAX;
const ENDED: u32 = u32::MAX - 1;

/// The intersection, with the notes of both sides. Before each symbol, first the left makes its
/// choices and then the right, so each keeps its own preferences.
fn side_by_side(left: &Nfa, right: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let (mut nfa, mut states) = (Nfa::new(left.unit), Interner::new());
    for &p in &left.starts {
        right.starts.iter().map(|&q| states.sequence(&[p, q, LEFT])).push_to(&mut nfa.starts);
    }
    while nfa.states() < states.len() {
        let from = nfa.add_state();
        let &[p, q, turn] = states.get(from) else { continue };
        let (side, own) = if turn == LEFT { (left, p) } else { (right, q) };
        nfa.set_note(from, side.note(own));
        let waiting = left.moves[p as usize].get(turn as usize);
        for (index, m) in (0..).zip(&side.moves[own as usize]) {
            cx.charge(60)?;
            let (label, to) = match (&m.label, waiting.map(|waiting| (&waiting.label, waiting.to)))
            {
                (Label::Symbols(_), _) if turn == LEFT => (Label::Epsilon, [p, q, index]),
                (Label::Symbols(ours), Some((Label::Symbols(theirs), next))) => {
                    cx.charge(5 * (ours.ranges().len() + theirs.ranges().len()))?;
                    (Label::Symbols(ours.intersect(theirs)), [next, m.to, LEFT])
                }
                (Label::Symbols(_), _) => continue,
                (label, _) if turn == LEFT => (label.clone(), [m.to, q, LEFT]),
                (label, _) => (label.clone(), [p, m.to, turn]),
            };
            if !matches!(&label, Label::Symbols(both) if both.is_empty()) {
                nfa.add_move(from, label, states.sequence(&to));
            }
        }
        // Accepting is the last choice.
        if side.tags[own as usize] != 0 && turn == LEFT {
            nfa.add_move(from, Label::Epsilon, states.sequence(&[p, q, ENDED]));
        }
        nfa.tags[from as usize] = (turn == ENDED && right.tags[q as usize] != 0).into();
        nfa.check_size()?;
    }
    concat(nfa.unit, &[&nfa.trimmed()], cx)
}
