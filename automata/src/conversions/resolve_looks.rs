//! Compiling anchors and word boundaries away.
//!
//! A state also remembers the kind of the last symbol, and which kinds the looks that it has
//! passed still allow for the next. A look narrows that choice and a symbol must meet it.
//!
//! A language that sees the text around it becomes a *framed* one: each word with the symbol
//! before it and the symbol after it. That is an ordinary language, so products work on it.

use crate::conversions::resolve_look_around::resolve_look_around;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::look::{Kind, Look, kinds, surroundings};
use crate::models::nfa::{Label, Nfa, Rank, State};
use crate::models::symbols::{MARK, SetIndex, SymbolSet};
use crate::support::flat::{Interner, NONE};
use crate::support::gather::Gather;
use crate::{Context, Error, Result};

const ANY_KIND: u32 = (1 << Kind::ALL.len()) - 1;

/// An ε-NFA without looks for the words that `nfa` matches from edge to edge.
pub fn resolve_looks(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    if nfa.has_look_around() {
        return resolve_looks(&resolve_look_around(nfa, resolve_looks, cx)?, cx);
    }
    if !nfa.has_looks() {
        return Ok(nfa.clone());
    }
    let (mut result, starts, ends) =
        resolve(nfa, &kinds(nfa.unit, &nfa.looks()), &[Kind::Edge], cx)?;
    result.starts = starts.concat();
    for (state, tag, allowed) in ends {
        result.tags[state as usize] = if allowed >> Kind::Edge as u32 & 1 != 0 { tag } else { 0 };
    }
    Ok(result)
}

/// An ε-NFA without looks for the framed words of `nfa` whose last symbol `follow` keeps. Any look-around
/// is taken to hold.
pub fn frame(nfa: &Nfa, follow: &dyn Fn(&SymbolSet) -> SymbolSet, cx: &mut Context) -> Result<Nfa> {
    let kinds = surroundings(nfa.unit, &nfa.looks());
    let (mut result, starts, ends) =
        resolve(nfa, &kinds, &kinds.iter().map_vec(|kind| kind.0), cx)?;
    let (start, end) = (result.add_state(), result.add_state());
    result.starts.push(start);
    result.tags[end as usize] = 1;
    for ((kind, symbols), starts) in kinds.iter().zip(starts) {
        for state in starts {
            result.add_move(start, Label::Symbols(symbols.clone()), state);
        }
        let after = follow(symbols);
        for &(state, ..) in ends.iter().filter(|end| end.2 >> *kind as u32 & 1 != 0) {
            result.add_move(state, Label::Symbols(after.clone()), end);
        }
    }
    Ok(result)
}

/// The inverse of [`frame`], for a DFA whose frames are told apart by `looks` alone.
pub fn unframe(dfa: &Dfa, looks: &[&Look], cx: &mut Context) -> Result<Nfa> {
    let kinds = surroundings(dfa.unit, looks);
    let unicode_word =
        kinds.iter().find(|kind| kind.0 == Kind::UnicodeWord).map(|kind| kind.1.clone());
    // The state after a symbol of each kind.
    let steps = |state: State| {
        Kind::ALL.map(|kind| {
            let own = kinds
                .iter()
                .find(|own| own.0 == kind)
                .or(kinds.iter().find(|own| own.0 == Kind::Other));
            own.and_then(|own| own.1.first()).map_or(DEAD, |symbol| dfa.step(state, symbol))
        })
    };
    let look =
        |holds: &dyn Fn(Kind, Kind) -> bool| Label::Look(Look::new(holds, unicode_word.clone()));
    let (framed, universe) = (dfa.to_nfa(cx)?, dfa.unit.universe());
    cx.charge(400 * framed.size())?;
    let mut nfa = framed.without_moves();
    let (start, end) = (nfa.add_state(), nfa.add_state());
    nfa.tags.fill(0);
    (nfa.starts, nfa.tags[end as usize]) = (vec![start], 1);
    let entered = steps(dfa.start());
    for (index, &to) in entered.iter().enumerate() {
        if to != DEAD && !entered[..index].contains(&to) {
            nfa.add_move(start, look(&|before, _| entered[before as usize] == to), to);
        }
    }
    for state in 0..dfa.states() as State {
        for (symbols, to) in framed.letter_moves(state) {
            nfa.add_move(state, Label::Symbols(symbols.intersect(&universe)), to);
        }
        let ends = steps(state).map(|to| dfa.tag(to) != 0);
        if ends.contains(&true) {
            nfa.add_move(state, look(&|_, after| ends[after as usize]), end);
        }
    }
    Ok(nfa.trimmed())
}

/// Refuses an automaton whose looks no DFA can decide.
pub(crate) fn check_decidable(nfa: &Nfa) -> Result<()> {
    if nfa.decodes_for_looks() {
        let cause = "outside a search, and inside a look-around, a Unicode word boundary cannot share a pattern with parts that match inside a character";
        return Err(Error::new(cause)
            .help(r"use the ASCII boundary `(?-u:\b)`, or put the whole pattern under `(?u)`"));
    }
    Ok(())
}

/// A state that would accept, its tag, and a bit for each kind that may follow it.
type End = (State, u32, u32);

/// The moves, without starts or tags; the starts after each kind of `befores`; and the ends.
fn resolve(
    nfa: &Nfa,
    kinds: &[(Kind, SymbolSet)],
    befores: &[Kind],
    cx: &mut Context,
) -> Result<(Nfa, Vec<Vec<State>>, Vec<End>)> {
    check_decidable(nfa)?;
    let (mut known, mut by_kind) = (SetIndex::default(), Vec::<Vec<SymbolSet>>::new());
    let (mut states, mut families) = (Interner::new(), Interner::new());
    let (mut result, mut ends) = (Nfa::new(nfa.unit), Vec::new());
    let starts = befores.iter().map(|&kind| {
        nfa.starts.iter().map_vec(|&start| states.sequence(&[start, kind as u32, ANY_KIND]))
    });
    let starts = starts.gather();
    while result.states() < states.len() {
        let from = result.add_state();
        let &[state, before, allowed] = states.get(from) else { continue };
        let allows = |kind: Kind| allowed >> kind as u32 & 1 != 0;
        if let tag @ 1.. = nfa.tags[state as usize] {
            ends.push((from, tag, allowed));
        }
        result.set_note(from, nfa.note(state));
        let rank = nfa.rank(state);
        if rank.family != NONE {
            result.set_rank(
                from,
                Rank { family: families.sequence(&[rank.family, before, allowed]), ..rank },
            );
        }
        for m in &nfa.moves[state as usize] {
            cx.charge(80)?;
            let mut add = |label: Label, before: u32, allowed: u32| {
                result.add_move(from, label, states.sequence(&[m.to, before, allowed]));
            };
            match &m.label {
                Label::Epsilon | Label::Question(_) => add(Label::Epsilon, before, allowed),
                Label::Symbols(symbols) if symbols.contains(MARK) => {
                    add(m.label.clone(), before, allowed)
                }
                Label::Look(look) => {
                    let passing = look.passing(Kind::ALL[before as usize]);
                    if allowed & passing != 0 {
                        add(Label::Epsilon, before, allowed & passing);
                    }
                }
                Label::Symbols(symbols) => {
                    let set = known.number(symbols);
                    if set == by_kind.len() {
                        cx.charge(kinds.iter().map_sum(|(_, set)| 2 * set.ranges().len()))?;
                        by_kind.push(kinds.iter().map_vec(|(_, k)| symbols.intersect(k)));
                    }
                    for (part, &(kind, _)) in by_kind[set].iter().zip(kinds) {
                        if allows(kind) && !part.is_empty() {
                            add(Label::Symbols(part.clone()), kind as u32, ANY_KIND);
                        }
                    }
                }
            }
        }
        result.check_size()?;
    }
    Ok((result, starts, ends))
}
