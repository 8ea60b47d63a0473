//! A short expression for a language. State elimination gives very different results on different
//! automata, so several are tried.

use crate::algebra::regular_operations::reverse;
use crate::conversions::determinize::determinize;
use crate::conversions::eliminate_states::eliminate_states;
use crate::conversions::minimize::minimize;
use crate::conversions::simplify::Notation;
use crate::support::limits::EXPRESSION_LENGTH;
use crate::{Context, Language, Result};

/// A DFA is tried only up to this size, since few larger ones have a short expression.
const DFA_STATES: usize = 5_000;
/// In an automaton up to this size, each state is tried as the last to go.
const SMALL: usize = 10;
/// The work for one order of elimination, as a number of states for `Context::attempt`.
const EFFORT: usize = 25_000;

/// The shortest expression that is found for a language.
pub fn shortest_expression(
    language: &Language,
    notation: &dyn Notation,
    cx: &mut Context,
) -> Result<String> {
    let written = language.nfa(cx)?;
    let minimal = cx.attempt(DFA_STATES, |cx| language.minimal(cx)?.to_nfa(cx));
    let backwards = cx.attempt(DFA_STATES / 10, |cx| {
        let dfa = minimize(&determinize(&reverse(written, cx)?, cx)?, cx)?;
        reverse(&dfa.to_nfa(cx)?, cx)
    });
    cx.charge(30 * written.size())?;
    let written = written.trimmed();
    notation.check(&written)?;
    let mut best: Option<String> = None;
    for nfa in [minimal, Some(written), backwards].iter().flatten() {
        let lasts = if nfa.states() <= SMALL { nfa.states() } else { 0 };
        // The first round leaves the last state to the elimination.
        for round in 0..1 + lasts {
            if let Some(text) =
                cx.attempt(EFFORT, |cx| eliminate_states(nfa, round.checked_sub(1), notation, cx))
                && best.as_ref().is_none_or(|best| text.chars().count() < best.chars().count())
            {
                best = Some(text);
            }
        }
    }
    best.ok_or_else(|| EXPRESSION_LENGTH.error())
}
