//! One DFA for the rules of a lexer or a parser, and the check that each can win.

use crate::algebra::product::Operator;
use crate::algebra::regular_operations::union;
use crate::conversions::determinize::determinize;
use crate::conversions::minimize::minimize;
use crate::models::dfa::Dfa;
use crate::models::nfa::State;
use crate::{Context, Language, Result};

/// The minimal DFA that tags each word with one more than the index of the first rule to have it.
pub fn combine(rules: &[Language], cx: &mut Context) -> Result<Dfa> {
    let (unit, rules) = Language::all_alone(rules, cx)?;
    let mut parts = Vec::new();
    for (tag, rule) in (1..).zip(&rules) {
        parts.push((rule.nfa(cx)?, tag));
    }
    minimize(&determinize(&union(unit, &parts, cx)?, cx)?, cx)
}

/// For each of so many rules, whether some word is its own in the DFA that `combine` made.
pub fn winners(rules: usize, dfa: &Dfa) -> Vec<bool> {
    let mut wins = vec![false; rules + 1];
    for state in 0..dfa.states() as State {
        if let Some(own) = wins.get_mut(dfa.tag(state) as usize) {
            *own = true;
        }
    }
    wins.split_off(1)
}

/// The earlier rules that take the words of a rule.
pub fn shadows(rules: &[Language], loser: usize, cx: &mut Context) -> Result<Vec<usize>> {
    let (mut left, mut shadows) = (rules[loser].alone(cx)?, Vec::new());
    for (index, earlier) in rules[..loser].iter().enumerate() {
        if left.witness(Operator::Intersection, earlier, cx)?.is_some() {
            left = Language::combine(Operator::Difference, &[left, earlier.alone(cx)?], cx)?;
            shadows.push(index);
        }
    }
    Ok(shadows)
}
