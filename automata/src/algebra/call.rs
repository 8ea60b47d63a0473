//! What `(?&name)` stands for: a language as a part of a regex.

use std::rc::Rc;

use super::compose::equal_regex;
use super::language::deterministic_with_looks;
use crate::conversions::determinize::determinize;
use crate::conversions::minimize::minimize;
use crate::conversions::resolve_looks::resolve_looks;
use crate::conversions::thompson::{Detail, annotated};
use crate::models::dfa::Dfa;
use crate::models::expr::{Expr, Pattern};
use crate::models::nfa::Nfa;
use crate::models::symbols::SymbolSet;
use crate::{Context, Language, Result};

/// The language as a pattern without groups. A lone regex is as written, and so is what has a lazy repetition. Any other
/// prefers its longest word: a DFA has one path for the input, and leaving it is the last choice.
pub fn callee(language: &Language, cx: &mut Context) -> Result<Pattern> {
    if language.pattern().is_some() || language.has_lazy() {
        return equal_regex(language, cx);
    }
    let expr = if language.has_looks() {
        Expr::embedded(deterministic_with_looks(language.operand(cx)?, cx)?)
    } else {
        let dfa = language.minimal(cx)?;
        automaton(dfa.to_nfa(cx)?, outline(dfa))
    };
    Ok(Pattern::new(expr, language.unit()))
}

/// The language of a type that is parsed, for use inside others. It has no groups, and its looks see
/// only its own text, as they do when the type reads that text again.
pub fn sealed(language: &Language, cx: &mut Context) -> Result<Language> {
    if language.pattern().is_none() && !language.has_lazy() {
        return Ok(Language::from_nfa(language.nfa(cx)?.clone()));
    }
    let mut pattern = equal_regex(language, cx)?;
    if language.has_looks() {
        let written = annotated(&pattern.expr, pattern.unit, Detail::LAZINESS, cx)?;
        let alone = resolve_looks(&written, cx)?;
        let outline = outline(&minimize(&determinize(&alone, cx)?, cx)?);
        pattern.expr = automaton(alone, outline);
    }
    Language::from_pattern(pattern, language.unit(), cx)
}

fn automaton(nfa: Nfa, outline: Expr) -> Expr {
    Expr::Automaton { nfa: Rc::new(nfa), is_reversed: false, outline: Box::new(outline) }
}

/// All words with the symbols and the lengths of a minimal DFA's.
fn outline(dfa: &Dfa) -> Expr {
    let (fewest, most) = dfa.lengths();
    Expr::Symbols(SymbolSet::union(&dfa.classes)).repeat(fewest, most)
}
