//! The named groups of a language that operations made of regexes.
//!
//! The operations are done once more, on automata that mark slots and keep their moves in the order
//! of preference. So the groups are those of the one regex that would say the same. Groups of one
//! name are one group, and those without a name are not counted.

use super::language::lower_with_looks;
use super::origin::Operation;
use super::regular_operations::{concat, repeat, union};
use crate::conversions::resolve_looks::resolve_looks;
use crate::conversions::thompson::{Detail, annotated};
use crate::models::expr::Pattern;
use crate::models::nfa::{Label, Nfa};
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::support::limits::NESTING;
use crate::{Context, Language, Result};

/// The automaton that marks the slots of the language's `GroupNames::named`, in that order.
pub fn compose(language: &Language, cx: &mut Context) -> Result<Nfa> {
    let names = language.group_names();
    NESTING
        .check(names.depth)
        .map_err(|error| error.help("put fewer operations around the named groups"))?;
    marked(language, &names.named, cx)
}

fn marked(language: &Language, names: &[String], cx: &mut Context) -> Result<Nfa> {
    let unit = language.unit();
    let lowered = |nfa: Nfa, cx: &mut Context| {
        if nfa.unit == unit { Ok(nfa) } else { lower_with_looks(&nfa, cx) }
    };
    let Some((operation, operands)) = language.operation() else {
        return match language.pattern().filter(|pattern| pattern.groups.iter().any(Option::is_some))
        {
            Some(pattern) => lowered(regex(pattern, names, cx)?, cx),
            None => language.operand(cx).cloned(),
        };
    };
    let mut parts = Vec::new();
    for operand in operands {
        parts.push(lowered(marked(operand, names, cx)?, cx)?);
    }
    match operation {
        Operation::Union => union(unit, &parts.iter().map_vec(|part| (part, 1)), cx),
        Operation::Repeat(min, max) => repeat(&parts[0], min, max, cx),
        // The language's own automaton is deterministic, so it only takes words away.
        Operation::Intersection | Operation::Difference => {
            let words = language.operand(cx)?.clone();
            parts.iter().try_rfold(words, |all, part| side_by_side(part, &all, cx))
        }
        Operation::Concat | Operation::Other => concat(unit, &parts.iter().gather(), cx),
    }
}

/// An operand that is a regex. Its looks see only its own text, unless the context shows them more.
fn regex(pattern: &Pattern, names: &[String], cx: &mut Context) -> Result<Nfa> {
    let slots = (0..2 * pattern.groups.len()).map_vec(|slot| pattern.groups[slot / 2].is_some());
    let mut nfa =
        annotated(&pattern.expr, pattern.unit, Detail { slots: &slots, counts: false }, cx)?;
    nfa.map_slots(&|slot| {
        let name = pattern.groups[slot as usize / 2].as_ref();
        Some(2 * names.iter().position(|own| Some(own) == name)? as u32 + slot % 2)
    });
    if cx.shows_surroundings(nfa.has_look_around()) { Ok(nfa) } else { resolve_looks(&nfa, cx) }
}

/// Whose turn it is in a state of [`side_by_side`]: the left's; the right's, with the index of the
/// move on which the left waits to read a symbol; or the right's, after the left has accepted.
const LEFT: u32 = u32::MAX;
const ENDED: u32 = u32::MAX - 1;

/// The intersection, with the notes of both sides. Before each symbol, first the left makes its
/// choices and then the right, so each keeps its own preferences.
fn side_by_side(left: &Nfa, right: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let (mut nfa, mut states) = (Nfa::new(left.unit), Interner::new());
    for &p in &left.starts {
        right.starts.iter().map(|&q| states.sequence(&[p, q, LEFT])).push_to(&mut nfa.starts);
    }
    while nfa.states() < states.len() {
        let from = nfa.add_state();
        let &[p, q, turn] = states.get(from) else { continue };
        let (side, own) = if turn == LEFT { (left, p) } else { (right, q) };
        nfa.set_note(from, side.note(own));
        let waiting = left.moves[p as usize].get(turn as usize);
        for (index, m) in (0..).zip(&side.moves[own as usize]) {
            cx.charge(60)?;
            let (label, to) = match (&m.label, waiting.map(|waiting| (&waiting.label, waiting.to)))
            {
                (Label::Symbols(_), _) if turn == LEFT => (Label::Epsilon, [p, q, index]),
                (Label::Symbols(ours), Some((Label::Symbols(theirs), next))) => {
                    cx.charge(5 * (ours.ranges().len() + theirs.ranges().len()))?;
                    (Label::Symbols(ours.intersect(theirs)), [next, m.to, LEFT])
                }
                (Label::Symbols(_), _) => continue,
                (label, _) if turn == LEFT => (label.clone(), [m.to, q, LEFT]),
                (label, _) => (label.clone(), [p, m.to, turn]),
            };
            if !matches!(&label, Label::Symbols(both) if both.is_empty()) {
                nfa.add_move(from, label, states.sequence(&to));
            }
        }
        // Accepting is the last choice.
        if side.tags[own as usize] != 0 && turn == LEFT {
            nfa.add_move(from, Label::Epsilon, states.sequence(&[p, q, ENDED]));
        }
        nfa.tags[from as usize] = (turn == ENDED && right.tags[q as usize] != 0).into();
        nfa.check_size()?;
    }
    concat(nfa.unit, &[&nfa.trimmed()], cx)
}
