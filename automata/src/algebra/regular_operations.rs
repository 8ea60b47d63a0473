//! Union, concatenation, repetition and reversal, which only need new ε-moves between NFAs.

use crate::models::nfa::{Label, Nfa, Question, Rank, State, Tag};
use crate::models::symbols::Unit;
use crate::support::flat::NONE;
use crate::support::gather::Gather;
use crate::support::limits::NFA_SIZE;
use crate::{Context, Result};

/// The words of any part. A part accepts with the tag beside it.
pub fn union(unit: Unit, parts: &[(&Nfa, Tag)], cx: &mut Context) -> Result<Nfa> {
    let (mut nfa, start) = with_start(unit);
    for &(part, tag) in parts {
        let end = embed(&mut nfa, start, part, cx)?;
        nfa.tags[end as usize] = tag;
    }
    Ok(nfa)
}

/// A word of each part in turn.
pub fn concat(unit: Unit, parts: &[&Nfa], cx: &mut Context) -> Result<Nfa> {
    let (mut nfa, mut end) = with_start(unit);
    for part in parts {
        end = embed(&mut nfa, end, part, cx)?;
    }
    nfa.tags[end as usize] = 1;
    Ok(nfa)
}

/// Any number of words of `part`.
pub fn star(part: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let (mut nfa, start) = with_start(part.unit);
    let end = embed(&mut nfa, start, part, cx)?;
    nfa.add_move(end, Label::Epsilon, start);
    nfa.tags[start as usize] = 1;
    Ok(nfa)
}

/// From `min` to `max` words of `part`, or to any number.
pub fn repeat(part: &Nfa, min: u32, max: Option<u32>, cx: &mut Context) -> Result<Nfa> {
    let copies = max.unwrap_or(min.max(1));
    NFA_SIZE.check((part.size() + 4).saturating_mul(copies as usize))?;
    let (mut nfa, mut end) = with_start(part.unit);
    nfa.tags[end as usize] = (min == 0).into();
    for copy in 0..copies {
        let (entry, offset) = (end, nfa.states() as State);
        end = embed(&mut nfa, entry, part, cx)?;
        nfa.tags[end as usize] = (copy + 1 >= min).into();
        if max.is_none() && copy + 1 == copies {
            nfa.add_move(end, Label::Epsilon, entry);
        }
        // A part with counts of its own keeps those ranks.
        if part.ranks.is_empty() && (max.is_none() || copy + 1 >= min) {
            let copies = u64::from(if max.is_none() { copies - copy } else { copy });
            for state in offset..=end {
                nfa.set_rank(state, Rank { family: state - offset, copies });
            }
        }
    }
    Ok(nfa)
}

/// The words of `part` read backwards. Looks are kept as they are, not mirrored.
pub fn reverse(part: &Nfa, cx: &mut Context) -> Result<Nfa> {
    cx.charge(10 * part.size())?;
    let mut nfa = part.without_moves();
    for (from, m) in part.all_moves() {
        nfa.add_move(m.to, m.label.clone(), from);
    }
    nfa.starts = part.accepting().gather();
    nfa.tags.fill(0);
    for &start in part.starts.iter() {
        nfa.tags[start as usize] = 1;
    }
    Ok(nfa)
}

/// Turns each look and question into the same condition for text that is read backwards.
pub fn mirror_looks(nfa: &mut Nfa, cx: &mut Context) -> Result<()> {
    let mut mirrored = Vec::new();
    for own in nfa.questions() {
        let mut body = reverse(&own.body, cx)?;
        mirror_looks(&mut body, cx)?;
        mirrored.push((
            Label::Question(own.clone()),
            Question::label(own.sense.mirrored(), body, own.length),
        ));
    }
    for m in nfa.moves.iter_mut().flatten() {
        if let Label::Look(look) = &mut m.label {
            *look = look.mirrored();
        } else if let Some(own) = mirrored.iter().find(|own| own.0 == m.label) {
            m.label = own.1.clone();
        }
    }
    Ok(())
}

fn with_start(unit: Unit) -> (Nfa, State) {
    let mut nfa = Nfa::new(unit);
    let start = nfa.add_state();
    nfa.starts.push(start);
    (nfa, start)
}

/// Copies `part` in after `entry`, and returns a new state that its words lead to.
fn embed(nfa: &mut Nfa, entry: State, part: &Nfa, cx: &mut Context) -> Result<State> {
    NFA_SIZE.check(nfa.size() + part.size())?;
    cx.charge(10 * part.size())?;
    let offset = nfa.states() as State;
    let first_family = if part.ranks.is_empty() { 0 } else { nfa.families() };
    cx.charge(if part.ranks.is_empty() { 0 } else { nfa.ranks.len() / 4 })?;
    for _ in 0..part.states() {
        nfa.add_state();
    }
    for (state, rank) in (offset..).zip(&part.ranks).filter(|(_, rank)| rank.family != NONE) {
        nfa.set_rank(state, Rank { family: first_family + rank.family, ..*rank });
    }
    for (state, &note) in (offset..).zip(&part.notes) {
        nfa.set_note(state, note);
    }
    let end = nfa.add_state();
    for (from, m) in part.all_moves() {
        nfa.add_move(offset + from, m.label.clone(), offset + m.to);
    }
    for start in part.starts.iter() {
        nfa.add_move(entry, Label::Epsilon, offset + start);
    }
    for state in part.accepting() {
        nfa.add_move(offset + state, Label::Epsilon, end);
    }
    Ok(end)
}
