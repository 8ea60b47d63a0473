//! Places inside a pattern that every match passes, for a reverse inner prefilter.

use super::frequency::share;
use crate::models::nfa::{Label, Nfa, State};
use crate::support::flat::{NONE, filled};
use crate::support::gather::Gather;

/// Cuts tried at each end of the pattern.
const CUTS: usize = 5;
/// A set of up to so many symbols counts as a letter of a literal, as it is under `(?i)`.
const LETTER_SYMBOLS: usize = 3;
/// No cut is tried before a set with so many ranges, such as Unicode's `\w`.
const MANY_RANGES: usize = 200;

/// The cuts where a stretch of few symbols may start, in order. A *cut* is a state on every
/// accepting path.
///
/// It walks one accepting path and explores all that branches off. A state of the path is a cut
/// when nothing explored so far leads past it.
pub(super) fn cuts(nfa: &Nfa) -> Vec<State> {
    let path = accepting_path(nfa);
    let mut position = filled(NONE, nfa.states());
    for (index, &state) in (0..).zip(&path) {
        position[state as usize] = index;
    }
    let mut seen = vec![false; nfa.states()];
    let (mut cuts, mut has_read, mut farthest) = (Vec::new(), false, 0);
    let mut in_literal = false;
    let mut reached = nfa.starts.clone();
    for (index, &state) in (0..).zip(&path) {
        let explore = |state: State, reached: &mut Vec<State>, has_read: &mut bool| {
            *has_read |= nfa.letter_moves(state).next().is_some();
            nfa.moves[state as usize].iter().map(|m| m.to).push_to(reached);
            if nfa.tags[state as usize] == 0 { 0 } else { NONE }
        };
        while let Some(next) = reached.pop() {
            if position[next as usize] != NONE {
                farthest = farthest.max(position[next as usize]);
            } else if !std::mem::replace(&mut seen[next as usize], true) {
                farthest = farthest.max(explore(next, &mut reached, &mut has_read));
            }
        }
        // Probes reach some way ahead, so within a literal only the first cut is worth a look.
        let is_cut = farthest <= index;
        if is_cut && !in_literal && has_read {
            cuts.push(state);
        }
        in_literal =
            is_cut && nfa.letter_moves(state).any(|(symbols, _)| symbols.len() <= LETTER_SYMBOLS);
        farthest = farthest.max(explore(state, &mut reached, &mut has_read));
    }
    cuts.retain(|&cut| {
        nfa.letter_moves(cut).all(|(symbols, _)| symbols.ranges().len() < MANY_RANGES)
    });
    if cuts.len() > 2 * CUTS {
        // Of those between, the first before the rarest symbols is kept.
        let rarity =
            |&cut: &State| nfa.letter_moves(cut).next().map_or(1.0, |(symbols, _)| share(symbols));
        let between = cuts.drain(CUTS..cuts.len() - CUTS).least_by(rarity);
        cuts.insert(CUTS, between.unwrap_or(cuts[0]));
    }
    cuts
}

/// The states of a shortest accepting path, or none.
fn accepting_path(nfa: &Nfa) -> Vec<State> {
    let mut parent = filled(NONE, nfa.states());
    for &start in nfa.starts.iter() {
        parent[start as usize] = start;
    }
    let (mut queue, mut next) = (nfa.starts.clone(), 0);
    while let Some(&state) = queue.get(next) {
        next += 1;
        if nfa.tags[state as usize] != 0 {
            let back =
                |&state: &State| Some(parent[state as usize]).filter(|&parent| parent != state);
            let mut path: Vec<State> = std::iter::successors(Some(state), back).gather();
            path.reverse();
            return path;
        }
        for m in &nfa.moves[state as usize] {
            if parent[m.to as usize] == NONE {
                parent[m.to as usize] = state;
                queue.push(m.to);
            }
        }
    }
    Vec::new()
}

/// The reversal of whatever a match can have read until it reaches `cut`, with its looks taken to
/// hold.
pub(super) fn lead_in(nfa: &Nfa, cut: State) -> Nfa {
    let (mut reversed, mut stack) = (nfa.without_moves(), nfa.starts.clone());
    let mut seen = vec![false; nfa.states()];
    reversed.starts.clear();
    reversed.tags.fill(0);
    for &start in &nfa.starts {
        reversed.tags[start as usize] = 1;
    }
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut seen[state as usize], true) {
            reversed.starts.push(state);
            for m in nfa.moves[state as usize].iter().filter(|_| state != cut) {
                let label =
                    if let Label::Symbols(_) = m.label { m.label.clone() } else { Label::Epsilon };
                reversed.add_move(m.to, label, state);
                stack.push(m.to);
            }
        }
    }
    reversed
}
