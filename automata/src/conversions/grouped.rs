//! What has groups, as an NFA that marks their slots.

use super::resolve_looks::resolve_looks;
use super::thompson::{Detail, annotated};
use crate::models::expr::{Expr, Pattern};
use crate::models::nfa::Nfa;
use crate::{Context, Result};

/// A language with groups, and an order of preference among the ways to match a word.
#[derive(Clone, Copy)]
pub enum Grouped<'a> {
    /// A lone regex.
    Regex(&'a Pattern),
    /// What operations made of regexes. It marks every slot.
    Composed(&'a Nfa),
}

impl Grouped<'_> {
    /// Whether it has looks that see a longer text around a match.
    pub fn sees_context(self, cx: &Context) -> bool {
        cx.has_surroundings
            && match self {
                Self::Regex(pattern) => pattern.expr.contains(&Expr::is_look),
                Self::Composed(nfa) => nfa.has_looks(),
            }
    }

    /// Its automaton. Only a regex can have counts. It has look-around only if a match has text around it.
    pub fn nfa(self, detail: Detail<'_>, cx: &mut Context) -> Result<Nfa> {
        let has_look_around = match self {
            Self::Regex(pattern) => pattern.expr.has_look_around(),
            Self::Composed(nfa) => nfa.has_look_around(),
        };
        match has_look_around && !cx.has_surroundings {
            true => resolve_looks(&self.with_looks(Detail { counts: false, ..detail }, cx)?, cx),
            false => self.with_looks(detail, cx),
        }
    }

    /// Its automaton with all its looks.
    pub fn with_looks(self, detail: Detail<'_>, cx: &mut Context) -> Result<Nfa> {
        match self {
            Self::Regex(pattern) => annotated(&pattern.expr, pattern.unit, detail, cx),
            Self::Composed(nfa) => {
                cx.charge(4 * nfa.size())?;
                let mut nfa = nfa.clone();
                nfa.map_slots(&|slot| {
                    (detail.slots.get(slot as usize) == Some(&true)).then_some(slot)
                });
                Ok(nfa)
            }
        }
    }

    /// About the nodes that it has as written.
    pub fn size(self) -> usize {
        match self {
            Self::Regex(pattern) => pattern.expr.size(),
            Self::Composed(nfa) => nfa.states(),
        }
    }
}
