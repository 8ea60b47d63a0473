//! What `(?&name)` stands for: a language as a part of a regex.

use std::rc::Rc;

use super::language::{deterministic_with_looks, lower_with_looks};
use crate::models::dfa::Dfa;
use crate::models::expr::{Expr, Pattern};
use crate::models::look::Look;
use crate::models::look_around::look_around;
use crate::models::nfa::Nfa;
use crate::models::symbols::{SymbolSet, Unit};
use crate::{Context, Language, Result};

/// The language as a pattern without groups. A lone regex is as written. Any other prefers its
/// longest word: a DFA has one path for the input, and leaving it is the last choice.
pub fn callee(language: &Language, cx: &mut Context) -> Result<Pattern> {
    let (expr, unit) = match language.pattern() {
        Some(pattern) => (pattern.expr.without_groups(), pattern.unit),
        None if language.sees_context(cx) => {
            let own = language.operand(cx)?;
            (Expr::embedded(deterministic_with_looks(own, cx)?), own.unit)
        }
        None => {
            let dfa = language.minimal(cx)?;
            (automaton(dfa.to_nfa(cx)?, outline(dfa)), dfa.unit)
        }
    };
    Ok(Pattern { expr, unit, groups: Vec::new() })
}

/// The language of a type that is parsed, for use inside others. It has no groups, and its looks see
/// only its own text, as they do when the type reads that text again.
pub fn sealed(language: &Language, cx: &mut Context) -> Result<Language> {
    let (expr, unit) = match language.pattern() {
        Some(pattern) if !language.written(cx)?.has_looks() => {
            (pattern.expr.without_groups(), pattern.unit)
        }
        Some(pattern) => {
            let held = language.as_held();
            (automaton(held.nfa(cx)?.clone(), outline(held.minimal(cx)?)), pattern.unit)
        }
        None => return Ok(Language::from_nfa(language.nfa(cx)?.clone())),
    };
    Language::from_pattern(Pattern { expr, unit, groups: Vec::new() }, language.unit(), cx)
}

/// An expression over text as one over bytes. `encodings` gives that of a class.
pub fn lowered(
    expr: &Expr,
    encodings: &dyn Fn(&SymbolSet, &mut Context) -> Result<Expr>,
    cx: &mut Context,
) -> Result<Expr> {
    let mut parts = Vec::new();
    for part in expr.parts() {
        parts.push(lowered(part, encodings, cx)?);
    }
    Ok(match expr.with_parts(parts) {
        Expr::Symbols(symbols) if !symbols.is_ascii() => encodings(&symbols, cx)?,
        Expr::Look(Look::Beside(own)) if !own.symbols.is_ascii() => {
            look_around(own.sense, &encodings(&own.symbols, cx)?)
        }
        Expr::Question(sense, body) => {
            Expr::Question(sense, Rc::new(lowered(&body, encodings, cx)?))
        }
        Expr::Automaton { nfa, is_reversed, outline } if nfa.unit == Unit::Text => {
            Expr::Automaton { nfa: Rc::new(lower_with_looks(&nfa, cx)?), is_reversed, outline }
        }
        other => other,
    })
}

fn automaton(nfa: Nfa, outline: Expr) -> Expr {
    Expr::Automaton { nfa: Rc::new(nfa), is_reversed: false, outline: Box::new(outline) }
}

/// All words with the symbols and the lengths of a minimal DFA's.
fn outline(dfa: &Dfa) -> Expr {
    let (fewest, most) = dfa.lengths();
    Expr::Symbols(SymbolSet::union(&dfa.classes)).repeat(fewest, most)
}
