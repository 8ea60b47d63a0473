//! Cutting in two a body whose DFA is too large.
//!
//! A look-around only asks whether its body matches. So `(?=AB)` is `(?=A(?=B))`, and each part gets a DFA of
//! its own. `[ab]*a[ab]{20}c` has two million states, and `[ab]*a[ab]{10}` only two thousand. A loop cannot be cut.

use crate::algebra::regular_operations::reverse;
use crate::models::look::Sense;
use crate::models::nfa::{Label, Nfa, Question, State};
use crate::support::gather::Gather;
use crate::{Context, Result};

/// The places that are tried for a cut.
const TRIES: usize = 24;

/// The first half of the body of a question, which asks for the second. It reads away from its place.
pub(super) fn split(body: &Nfa, question: &Question, cx: &mut Context) -> Result<Option<Nfa>> {
    let body = &body.trimmed();
    cx.charge(20 * TRIES * body.size())?;
    let letters = |states: &[bool]| {
        body.letter_moves_of(&(0..body.states() as State).filter_vec(|&own| states[own as usize]))
            .len()
    };
    let all = body.letter_sets().len();
    let tails = (0..body.states() as State).step_by(body.states().div_ceil(TRIES).max(1));
    let tails = tails.filter_map_vec(|state| {
        Some(body.reached(vec![state], true)).filter(|tail| (1..all).contains(&letters(tail)))
    });
    let Some(in_tail) = tails.iter().least_by(|tail| letters(tail).abs_diff(all / 2)) else {
        return Ok(None);
    };

    let reads_on = body.leads_to(
        (0..body.states() as State).filter_vec(|&own| body.letter_moves(own).next().is_some()),
    );
    let (mut head, mut asking) = (body.without_moves(), vec![None; body.states()]);
    let end = head.add_state();
    head.tags[end as usize] = 1;
    let mut entered = |state: State, head: &mut Nfa, cx: &mut Context| -> Result<State> {
        if !in_tail[state as usize] || !reads_on[state as usize] {
            return Ok(state);
        }
        if let Some(known) = asking[state as usize] {
            return Ok(known);
        }
        let own = *asking[state as usize].insert(head.add_state());
        head.add_move(own, tail(body, state, question, cx)?, end);
        Ok(own)
    };
    for (from, m) in body.all_moves() {
        let to = if in_tail[from as usize] { m.to } else { entered(m.to, &mut head, cx)? };
        head.add_move(from, m.label.clone(), to);
    }
    for (index, &start) in body.starts.iter().enumerate() {
        head.starts[index] = entered(start, &mut head, cx)?;
    }
    Ok(Some(head.trimmed()))
}

/// The question whether the body matches from one of its states on.
fn tail(body: &Nfa, start: State, question: &Question, cx: &mut Context) -> Result<Label> {
    cx.charge(40 * body.size())?;
    let (mut tail, sense) = (body.clone(), Sense { is_negated: false, ..question.sense });
    tail.starts = vec![start];
    let tail = if sense.is_behind { reverse(&tail.trimmed(), cx)? } else { tail.trimmed() };
    Ok(Question::label(sense, tail, question.length))
}
