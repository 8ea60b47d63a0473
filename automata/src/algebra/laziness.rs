//! Whether taking the longest match overrides a lazy repetition.

use super::compose::equal_regex;
use crate::conversions::alphabet::Alphabet;
use crate::conversions::determinize_threads::{Effort, Mode, Order, determinize};
use crate::conversions::minimize::minimize;
use crate::conversions::thompson::{Detail, annotated};
use crate::models::dfa::Dfa;
use crate::models::nfa::{Nfa, Note};
use crate::{Context, Language, Result};

/// Whether a lazy repetition makes the preferred match shorter than the longest on some input. Where that takes too
/// large a DFA to tell, it is taken to.
pub fn is_cut_short(language: &Language, cx: &mut Context) -> bool {
    let differs = |cx: &mut Context| {
        let pattern = equal_regex(language, cx)?;
        let nfa = annotated(&pattern.expr, pattern.unit, Detail::LAZINESS, cx)?;
        let Some(lazy) = ends(&nfa, Order::First, cx)? else { return Ok(true) };
        let is_other = |other: Option<Dfa>| other.is_none_or(|other| !other.is_same_as(&lazy));
        Ok(is_other(ends(&nfa, Order::Longest, cx)?)
            && is_other(ends(&made_greedy(nfa), Order::First, cx)?))
    };
    language.has_lazy() && cx.attempt(cx.max_states(), differs).unwrap_or(true)
}

fn made_greedy(mut nfa: Nfa) -> Nfa {
    for (moves, &note) in nfa.moves.iter_mut().zip(&nfa.notes) {
        if note == Note::Lazy {
            moves.reverse();
        }
    }
    nfa
}

/// The minimal DFA of the words that are their own match in an order. Its last accepted prefix of an input is the match.
fn ends(nfa: &Nfa, order: Order, cx: &mut Context) -> Result<Option<Dfa>> {
    let mode = Mode { order, anchored: true, backwards: false };
    let effort = Effort { states: cx.max_states(), work: cx.work_left() };
    let explored = determinize(nfa, &Alphabet::new(nfa, cx)?, mode, effort, cx)?;
    explored.complete.then(|| minimize(&explored.dfa, cx)).transpose()
}
