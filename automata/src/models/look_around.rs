//! A look-around as an expression, in which the symbols beside its place settle all that they can.
//!
//! A table decides a [`Look`] at no cost, and has to stop for a question. So `(?=\s|$)` becomes a union of two
//! looks, and `(?=ing)` a question behind the *guard* `(?=i)`. `(?= *!)` asks only before a space.

use std::rc::Rc;

use crate::models::expr::Expr;
use crate::models::look::{Look, Sense};
use crate::models::symbols::SymbolSet;
use crate::support::gather::{Gather, number_in};

/// The look-around with this body.
pub fn look_around(sense: Sense, body: &Expr) -> Expr {
    // This way round, a body starts at the place of its look-around.
    let outward = |expr: &Expr| if sense.is_behind { expr.reversed() } else { expr.clone() };
    let (mut simple, mut others) = (Heads::NONE, Vec::new());
    simple.take_branches(&shortened(&outward(body)), &mut others);
    let mut all = simple.branches(sense);
    if !others.is_empty() && !simple.is_free {
        let rest = if others.len() == 1 { others.remove(0) } else { Expr::Union(others) };
        let (mut guard, question) =
            (Heads::of(&rest, &Heads::FREE), Expr::Question(sense, Rc::new(outward(&rest))));
        let enough = short_words(&rest);
        if !enough.is_empty() {
            all.push(Expr::Look(Look::beside(sense, enough.clone())));
            guard.symbols = guard.symbols.map(|own| own.subtract(&enough));
        }
        let passed =
            Expr::Concat(vec![guard.joined(Sense { is_negated: false, ..sense }), question]);
        all.push(if sense.is_negated {
            Expr::Union(vec![guard.joined(sense), passed])
        } else {
            passed
        });
    }
    let whole = joined(all, sense);
    if whole.has_look_around() {
        whole
    } else {
        Expr::Concat(vec![Expr::Look(Look::always()), whole])
    }
}

/// From `min` to `max` copies of one symbol, and as many as there are.
pub fn possessive(body: Expr, min: u32, max: Option<u32>) -> Expr {
    let no_more = look_around(Sense::AHEAD.negated(), &body);
    let stopping = |max: Option<u32>| Expr::Concat(vec![body.clone().repeat(min, max), no_more]);
    match max {
        None => stopping(None),
        Some(max) if max == min => body.repeat(min, Some(max)),
        Some(max) => {
            Expr::Union(vec![body.clone().repeat(max, Some(max)), stopping(Some(max - 1))])
        }
    }
}

/// Symbols that are words of an expression wherever they stand.
pub fn short_words(expr: &Expr) -> SymbolSet {
    let needed = expr.parts().iter().filter_vec(|part| !part.is_always_nullable());
    match (expr, &needed[..]) {
        (Expr::Symbols(symbols), _) => symbols.clone(),
        (Expr::Union(parts), _) => SymbolSet::union(&parts.iter().map_vec(short_words)),
        (Expr::Concat(_), [only]) => short_words(only),
        _ => SymbolSet::of([]),
    }
}

/// Without what it could read after it has matched. `\d+` is then `\d`.
fn shortened(expr: &Expr) -> Expr {
    match expr {
        _ if expr.is_always_nullable() => Expr::EPSILON,
        Expr::Concat(parts) => {
            let last = parts.iter().rposition(|part| !part.is_always_nullable()).unwrap_or(0);
            Expr::Concat([&parts[..last], &[shortened(&parts[last])]].concat())
        }
        Expr::Union(parts) => Expr::Union(parts.iter().map_vec(shortened)),
        Expr::Repeat { body, min: 1, .. } => shortened(body),
        Expr::Repeat { body, min, .. } => body.clone().repeat(*min, Some(*min)),
        _ => expr.clone(),
    }
}

/// One of the branches holds, or if the sense is negated, all of them.
fn joined(mut branches: Vec<Expr>, sense: Sense) -> Expr {
    match branches.len() {
        1 => branches.remove(0),
        _ if sense.is_negated => Expr::Concat(branches),
        _ => Expr::Union(branches),
    }
}

/// How the words of an expression start.
#[derive(Clone)]
pub struct Heads {
    /// The symbols that they start with, if any.
    pub symbols: Option<SymbolSet>,
    /// Where the empty word matches, one of these holds.
    pub looks: Vec<Look>,
    /// Whether it may match there without any.
    pub is_free: bool,
}

impl Heads {
    /// Of the empty language.
    pub const NONE: Self = Self { symbols: None, looks: Vec::new(), is_free: false };
    /// Of the empty word.
    pub const FREE: Self = Self { symbols: None, looks: Vec::new(), is_free: true };

    /// Of an expression, and what has the heads `then` after it.
    pub fn of(expr: &Expr, then: &Self) -> Self {
        match expr {
            Expr::Symbols(symbols) => Self { symbols: Some(symbols.clone()), ..Self::NONE },
            Expr::Look(look) if then.is_free => Self { looks: vec![look.clone()], ..Self::NONE }
                .or(&Self { is_free: false, ..then.clone() }),
            Expr::Union(parts) => {
                parts.iter().fold(Self::NONE, |all, part| all.or(&Self::of(part, then)))
            }
            Expr::Repeat { body, min: 0, .. } => Self::of(body, then).or(then),
            _ => expr.parts().iter().rfold(then.clone(), |then, part| Self::of(part, &then)),
        }
    }

    /// Of a union.
    pub fn or(mut self, other: &Self) -> Self {
        self.symbols = match (&self.symbols, &other.symbols) {
            (Some(own), Some(other)) if own != other => Some(SymbolSet::union([own, other])),
            (own, other) => own.as_ref().or(other.as_ref()).cloned(),
        };
        for look in &other.looks {
            number_in(&mut self.looks, look.clone());
        }
        Self { is_free: self.is_free || other.is_free, ..self }
    }

    /// Adds the branches of a union that are no more than their heads, and gives the others to `rest`.
    fn take_branches(&mut self, expr: &Expr, rest: &mut Vec<Expr>) {
        match expr.factors()[..] {
            [Expr::Union(parts)] => parts.iter().for_each(|part| self.take_branches(part, rest)),
            [] | [Expr::Symbols(_) | Expr::Look(_)] => *self = Self::of(expr, &Self::FREE).or(self),
            _ => rest.push(expr.clone()),
        }
    }

    /// The branches of the look-around that has just these heads for its body.
    fn branches(&self, sense: Sense) -> Vec<Expr> {
        let signed = |look: &Look| if sense.is_negated { look.negated() } else { look.clone() };
        if self.is_free {
            return vec![Expr::Look(signed(&Look::always()))];
        }
        let mut branches =
            self.symbols.iter().map_vec(|symbols| Expr::Look(Look::beside(sense, symbols.clone())));
        for look in &self.looks {
            branches.push(Expr::Look(signed(look)));
        }
        branches
    }

    fn joined(&self, sense: Sense) -> Expr {
        joined(self.branches(sense), sense)
    }
}
