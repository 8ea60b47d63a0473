//! One DFA for all the variants of a lexer, and the checks that each can win.

mod image;
mod restarts;

use crate::algebra::product::Operator;
use crate::algebra::regular_operations::union;
use crate::conversions::determinize::determinize;
use crate::conversions::minimize::minimize;
use crate::models::dfa::Dfa;
use crate::models::nfa::State;
use crate::{Context, Language, Result};
pub use image::image;

/// What is wrong with a rule.
#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// It accepts the empty word, so lexing would not advance.
    Empty,
    /// Each of its words goes to one of these earlier rules. With none, it has no word at all.
    Shadowed(Vec<usize>),
}

/// The minimal DFA that tags each word with one more than the index of the first rule to have it.
pub fn combine(rules: &[Language], cx: &mut Context) -> Result<Dfa> {
    let (unit, rules) = Language::unify(rules, cx)?;
    let mut parts = Vec::new();
    for (tag, rule) in (1..).zip(&rules) {
        parts.push((rule.nfa(cx)?, tag));
    }
    minimize(&determinize(&union(unit, &parts, cx)?, cx)?, cx)
}

/// The first rule that cannot work in `dfa`, which `combine` made of `rules`.
pub fn find_fault(
    rules: &[Language],
    dfa: &Dfa,
    cx: &mut Context,
) -> Result<Option<(usize, Fault)>> {
    if let tag @ 1.. = dfa.tag(dfa.start()) {
        return Ok(Some((tag as usize - 1, Fault::Empty)));
    }
    let mut wins = vec![false; rules.len() + 1];
    for state in 0..dfa.states() as State {
        wins[dfa.tag(state) as usize] = true;
    }
    let Some(loser) = wins[1..].iter().position(|&wins| !wins) else { return Ok(None) };
    let (mut left, mut shadows) = (rules[loser].clone(), Vec::new());
    for (index, earlier) in rules[..loser].iter().enumerate() {
        if left.witness(Operator::Intersection, earlier, cx)?.is_some() {
            left = Language::combine(Operator::Difference, &[left, earlier.clone()], cx)?;
            shadows.push(index);
        }
    }
    Ok(Some((loser, Fault::Shadowed(shadows))))
}
