//! Prefilters for the text inside a look-around.
//!
//! An *outline* of a pattern is a regex without looks that matches wherever the pattern does, and reads some of
//! what its look-arounds see. That of `(?<=Mr\. )\w+(?=,)` is `Mr\. \w+,`. It starts four bytes before the match.

use std::borrow::Cow;

use super::Prefilter;
use super::branches::without_looks;
use crate::matchers::budget::Budget;
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::source::Source;
use crate::models::expr::{Expr, Pattern};
use crate::models::look::{Beside, Look, Sense};
use crate::models::look_around::short_words;
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// With more outlines than this, no further look-around is tried.
const TRIES: usize = 5;

/// A range of lengths, in bytes.
#[derive(Clone, Copy, Default)]
pub(super) struct Lengths {
    pub(super) fewest: u32,
    pub(super) most: u32,
}

/// An expression with text that its look-arounds see, and how much that adds at one end.
struct Outline {
    expr: Expr,
    added: Lengths,
}

impl Outline {
    fn of(expr: Expr) -> Self {
        Self { expr, added: Lengths::default() }
    }
}

impl Prefilter {
    /// Becomes that of an outline, if any is cheaper.
    pub(in crate::matchers::search) fn try_outlines(
        &mut self,
        analysis: &Analysis<'_>,
        cx: &mut Context,
    ) {
        let Some(pattern) =
            analysis.language.pattern().filter(|pattern| pattern.expr.has_look_around())
        else {
            return;
        };
        for Outline { expr, added: before } in outlines(&pattern.expr, pattern.unit) {
            let other = cx.attempt(cx.max_states(), |cx| prefilter_of(expr, pattern.unit, cx));
            if let Some(other) = other.filter(|other| other.cost() < self.cost()) {
                *self = Self { before, ..other };
            }
        }
    }
}

/// A pattern followed by what the look-aheads at its end see.
pub(super) fn with_what_follows(pattern: &Pattern) -> Cow<'_, Expr> {
    match pattern.expr.has_look_around() {
        true => Cow::Owned(extended(&pattern.expr, false, pattern.unit).expr),
        false => Cow::Borrowed(&pattern.expr),
    }
}

fn prefilter_of(expr: Expr, unit: Unit, cx: &mut Context) -> Result<Prefilter> {
    // A look has left an ε, at which a literal would be cut in two.
    let expr = Expr::Concat(expr.factors().into_iter().cloned().gather());
    let budget = Budget::for_size(expr.size(), cx);
    let language = Language::from_pattern(Pattern::new(expr, unit), unit, cx)?;
    let analysis = &Analysis::new(&language, false, cx)?;
    Prefilter::whole(analysis, &Source::of(analysis, budget, cx)?, cx)
}

/// One with what is seen beyond the end of a match, one with what is seen before its start as well, and one for each of
/// the first other look-arounds.
fn outlines(expr: &Expr, unit: Unit) -> Vec<Outline> {
    let factors = expr.factors();
    let (ahead, mut all) = (extended(expr, false, unit), Vec::new());
    let behind = extended(&ahead.expr.reversed(), true, unit);
    if ahead.added.most > 0 {
        all.push(Outline::of(without_looks(&ahead.expr)));
    }
    if behind.added.most > 0 {
        all.push(Outline { expr: without_looks(&behind.expr.reversed()), ..behind });
    }
    let reads = |factors: &[&Expr]| factors.iter().any(|factor| reads_anything(factor));
    for (index, factor) in factors.iter().enumerate() {
        let head = || Expr::Concat(factors[..index].iter().map_vec(|factor| without_looks(factor)));
        if let Some(body) = seen(factor, false).filter(|_| reads(&factors[index..])) {
            all.push(Outline::of(Expr::Concat(vec![head(), without_looks(&body)])));
        }
        // The body ends inside the match, and starts either there or before it.
        if let Some(body) = seen(factor, true).filter(|_| reads(&factors[..index]))
            && let Some(most) = body.lengths(unit).1
        {
            let any = Expr::Symbols(symbols_of(&head())).repeat(0, head().lengths(Unit::Bytes).1);
            let expr = Expr::Concat(vec![any, without_looks(&body)]);
            all.push(Outline { expr, added: Lengths { fewest: 0, most } });
        }
        if all.len() > TRIES {
            break;
        }
    }
    all
}

/// An expression followed by what the look-arounds at its end see. For those that look
/// behind, it is one that has been reversed.
fn extended(expr: &Expr, is_behind: bool, unit: Unit) -> Outline {
    let factors = expr.factors();
    let end = factors.iter().rposition(|factor| reads_anything(factor)).map_or(0, |last| last + 1);
    let (mut parts, bodies) = (factors.iter().map_vec(|&factor| factor.clone()), &factors[end..]);
    if let Some(body) = longest(bodies.iter().filter_map(|factor| seen(factor, is_behind))) {
        let (body, (fewest, most)) = (without_looks(&body), body.lengths(unit));
        if most.is_none() && is_behind {
            return Outline::of(expr.clone());
        }
        parts.push(if is_behind { body.reversed() } else { body });
        let added = Lengths { fewest, most: most.unwrap_or(u32::MAX) };
        return Outline { expr: Expr::Concat(parts), added };
    }
    let Some(Expr::Union(branches)) = end.checked_sub(1).map(|last| factors[last]) else {
        return Outline::of(expr.clone());
    };
    let (mut all, mut added) = (Vec::new(), Lengths { fewest: u32::MAX, most: 0 });
    for branch in branches {
        let Outline { expr, added: Lengths { fewest, most } } = extended(branch, is_behind, unit);
        added = Lengths { fewest: added.fewest.min(fewest), most: added.most.max(most) };
        all.push(expr);
    }
    parts[end - 1] = Expr::Union(all);
    Outline { expr: Expr::Concat(parts), added }
}

/// What has to stand on one side of a place, if an expression that reads nothing matches there.
fn seen(expr: &Expr, is_behind: bool) -> Option<Expr> {
    let wanted = Sense { is_behind, is_negated: false };
    match expr {
        Expr::Look(Look::Beside(Beside { sense, symbols })) if *sense == wanted => {
            Some(Expr::Symbols(symbols.clone()))
        }
        Expr::Question(sense, body) if *sense == wanted => Some(Expr::clone(body)),
        _ if reads_anything(expr) => None,
        Expr::Concat(parts) => longest(parts.iter().filter_map(|part| seen(part, is_behind))),
        Expr::Union(parts) => {
            let mut bodies =
                parts.iter().try_map_vec(|part| seen(part, is_behind).ok_or(())).ok()?;
            // A branch that adds nothing would hide a place that every word passes.
            if let [Expr::Symbols(symbols), body] = &bodies[..]
                && *symbols == short_words(body)
            {
                return bodies.pop();
            }
            Some(Expr::Union(bodies))
        }
        _ => None,
    }
}

/// A question tells more than its guard.
fn longest(bodies: impl DoubleEndedIterator<Item = Expr>) -> Option<Expr> {
    bodies.rev().least_by(|body| std::cmp::Reverse(body.size()))
}

fn reads_anything(expr: &Expr) -> bool {
    expr.contains(&|part| matches!(part, Expr::Symbols(_)))
}

fn symbols_of(expr: &Expr) -> SymbolSet {
    match expr {
        Expr::Symbols(symbols) => symbols.clone(),
        _ => SymbolSet::union(&expr.parts().iter().map_vec(symbols_of)),
    }
}
