//! A `+` after a repetition. In PCRE it makes that possessive, and in the regex crate it repeats it.

use regex_syntax::hir::{Hir, HirKind, Literal};
use regular_dfa_automata::Error;
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::look::{Look, Side, kinds};
use regular_dfa_automata::models::look_around::Heads;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::context::{Caller, Context};
use regular_dfa_automata::support::gather::Gather;

use super::specials::{FIRST_SPECIAL, Role, Special};

/// What an atomic group or a possessive repetition repeats, and its counts. It fails unless that is a single
/// character or class.
pub(super) fn operand<'a>(
    pattern: &str,
    special: Special,
    hir: &'a Hir,
) -> Result<(&'a Hir, u32, Option<u32>), Error> {
    let (body, min, max) = match hir.kind() {
        HirKind::Repetition(own) if own.greedy || special.role != Role::Atomic => {
            (&*own.sub, own.min, own.max)
        }
        HirKind::Repetition(own) => (&*own.sub, own.min, Some(own.min)),
        _ => (hir, 1, Some(1)),
    };
    let is_single = match body.kind() {
        HirKind::Literal(Literal(bytes)) => {
            bytes.len() == 1 || str::from_utf8(bytes).is_ok_and(|own| own.chars().count() == 1)
        }
        kind => matches!(kind, HirKind::Class(_) | HirKind::Empty),
    };
    if is_single {
        return Ok((body, min, max));
    }
    let (what, fix) = match special.role {
        Role::Atomic => ("an atomic group can hold", "write `(?:…)`"),
        _ => ("a possessive repetition can repeat", "remove this `+`"),
    };
    Err(Error::new(format!("{what} only a single character or class")).at(pattern, special.at).help(format!(
        "{fix}, as no search here takes more than linear time; if nothing may be given back, follow it with a look-ahead, as in `(?:ab)+(?!ab)`"
    )))
}

/// Names its two meanings, and how to ask for each. A pattern with look-around was written for another engine than the
/// regex crate, so there this is no mere doubt.
pub(super) fn refusal(pattern: &str, special: Special, caller: Caller) -> Error {
    let option =
        if caller == Caller::Command { "flag `--possessive`" } else { "option `possessive`" };
    let fix = match special.role {
        Role::Plus(true) => format!("to make it possessive, add the {option}"),
        _ => "to give nothing back, remove it and add a look-ahead, as in `(?:ab)+(?!ab)`".into(),
    };
    Error::new(
        "this `+` repeats a repetition, as in the regex crate, and does not make it possessive",
    )
    .at(pattern, special.at)
    .help(fix)
    .or_else("To keep its meaning, put brackets around the first repetition, as in `(?:a+)+`")
}

/// The doubt about the first whose meanings differ. In `expr`, a group with its index stands around each.
pub(super) fn doubt(
    pattern: &str,
    (expr, unit): (&Expr, Unit),
    specials: &[Special],
    cx: &Context,
) -> Option<Error> {
    // Only a search for the first match is content with any end.
    let takes_first = cx.has_surroundings && cx.caller == Caller::Search;
    let mut doubtful = Vec::new();
    find(expr, &if takes_first { Heads::FREE } else { Heads::NONE }, unit, &mut doubtful);
    let special = specials[(doubtful.into_iter().min()? - FIRST_SPECIAL) as usize];
    Some(refusal(pattern, special, cx.caller))
}

/// `then` is how what follows the expression starts.
fn find(expr: &Expr, then: &Heads, unit: Unit, doubtful: &mut Vec<u32>) {
    match expr {
        Expr::Group(index @ FIRST_SPECIAL.., body) => {
            if differs(body, then, unit) {
                doubtful.push(*index);
            }
            find(body, then, unit, doubtful);
        }
        Expr::Union(parts) => parts.iter().for_each(|part| find(part, then, unit, doubtful)),
        Expr::Repeat { body, min, max, .. } if *max != Some(1) => {
            let again =
                Heads { is_free: then.is_free && *min <= 1, ..Heads::of(body, then).or(then) };
            find(body, &again, unit, doubtful);
        }
        _ => {
            let mut then = then.clone();
            for part in expr.parts().iter().rev() {
                find(part, &then, unit, doubtful);
                then = Heads::of(part, &then);
            }
        }
    }
}

/// Repeating a bounded count lifts its bound. Any other differs where what follows can use what it gives back.
fn differs(repeated: &Expr, then: &Heads, unit: Unit) -> bool {
    let Some(first) = Heads::of(repeated, &Heads::NONE).symbols else { return false };
    let is_read = then.symbols.as_ref().is_some_and(|next| !next.intersect(&first).is_empty());
    !matches!(repeated, Expr::Repeat { max: None, .. })
        || !then.is_free
            && (is_read || then.looks.iter().any(|look| holds_within(look, repeated, &first, unit)))
}

/// Whether a look can hold before one more copy, which starts with one of some symbols.
fn holds_within(look: &Look, repeated: &Expr, first: &SymbolSet, unit: Unit) -> bool {
    let (sides, last) =
        (kinds(unit, &[look]), Heads::of(&repeated.reversed(), &Heads::NONE).symbols);
    let of = |symbols: &SymbolSet| -> Vec<Side> {
        sides.iter().filter_map_vec(|(kind, own)| {
            Some(Side { kind: *kind, symbol: own.intersect(symbols).first()? })
        })
    };
    let Some(before) = (if repeated.is_nullable() { Some(unit.universe()) } else { last }) else {
        return false;
    };
    let (before, after) = (of(&before), of(first));
    before.iter().any(|&before| after.iter().any(|&after| look.holds(before, after)))
}
