//! Cutting each branch of a union where it is rarest, for a union whose branches have nothing in
//! common: every match then holds one of the *tails*, after one of the *heads*.
//! Any other pattern is one branch.

use super::frequency::{frequency, share};
use crate::models::expr::Expr;
use crate::models::symbols::Unit;
use crate::support::gather::Gather;

/// The symbols of a tail that are weighed.
const DEPTH: usize = 4;
/// How much rarer a tail must be than the start of its branch.
const GAIN: f64 = 6.0;
/// A tail that starts at a smaller share of places than this is as good as any.
const RARE: f64 = 1e-6;
/// The most symbols that [`Cuts::rough_heads`] counts.
const MAX_HEAD: u32 = 200;

pub(super) struct Cuts {
    pub(super) heads: Expr,
    pub(super) tails: Expr,
}

/// The chance that a place starts a whole word of each length below [`DEPTH`], or else a longer one.
type Chances = [f64; DEPTH + 1];

const EMPTY_WORD: Chances = [1.0, 0.0, 0.0, 0.0, 0.0];

impl Cuts {
    /// `None` unless some branch is worth cutting.
    pub(super) fn of(expr: &Expr) -> Option<Self> {
        let mut branches = Vec::new();
        add_branches(expr, &mut branches);
        let (mut heads, mut tails) = (Vec::new(), Vec::new());
        for factors in &branches {
            let mut best = (f64::MAX, 0);
            for (index, chance) in tail_chances(factors).iter().enumerate().rev() {
                let chance = chance * if index == 0 { 1.0 } else { GAIN };
                if chance <= best.0 {
                    best = (chance, index);
                }
            }
            let concat =
                |part: &[&Expr]| Expr::Concat(part.iter().map_vec(|&factor| without_looks(factor)));
            if best.1 > 0 {
                heads.push(concat(&factors[..best.1]));
            }
            tails.push(concat(&factors[best.1..]));
        }
        (!heads.is_empty()).then_some(Self { heads: Expr::Union(heads), tails: Expr::Union(tails) })
    }

    /// A superset of the heads that has a small automaton: any number of the symbols that they
    /// repeat without a bound, among a bounded number of others. It holds the reversal of every part
    /// of its words.
    pub(super) fn rough_heads(&self, unit: Unit) -> Option<Expr> {
        let (most, free) = Some(self.heads.bounded_symbols()).filter(|own| own.0 <= MAX_HEAD)?;
        let other = Expr::Symbols(unit.universe().subtract(&free));
        let free = Expr::Symbols(free).repeat(0, None);
        Some(Expr::Concat(vec![
            free.clone(),
            Expr::Concat(vec![other, free]).repeat(0, Some(most)),
        ]))
    }
}

fn add_branches<'a>(expr: &'a Expr, branches: &mut Vec<Vec<&'a Expr>>) {
    match expr.factors()[..] {
        [Expr::Union(parts)] => parts.iter().for_each(|part| add_branches(part, branches)),
        // A match starts with one round, and the prefilter looks no further.
        [Expr::Repeat { body, min: 1.., .. }] if !matches!(**body, Expr::Symbols(_)) => {
            add_branches(body, branches)
        }
        ref factors => branches.push(factors.to_vec()),
    }
}

pub(super) fn without_looks(expr: &Expr) -> Expr {
    match expr {
        Expr::Symbols(_) => expr.clone(),
        Expr::Look(_) | Expr::Question(..) => Expr::EPSILON,
        Expr::Concat(parts) => Expr::Concat(parts.iter().map_vec(without_looks)),
        Expr::Union(parts) => Expr::Union(parts.iter().map_vec(without_looks)),
        Expr::Group(_, body) | Expr::Automaton { outline: body, .. } => without_looks(body),
        Expr::Repeat { body, min, max, .. } => without_looks(body).repeat(*min, *max),
    }
}

/// For each factor of a concatenation, the share of places at which the tail from that one on starts.
pub(super) fn tail_chances(factors: &[&Expr]) -> Vec<f64> {
    let (mut shares, mut tail) = (vec![0.0; factors.len()], EMPTY_WORD);
    for (index, factor) in factors.iter().enumerate().rev() {
        tail = then(&chances(factor), &tail);
        shares[index] = tail.iter().sum::<f64>().max(RARE);
    }
    shares
}

fn chances(expr: &Expr) -> Chances {
    let either =
        |a: Chances, b: Chances| [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3], a[4] + b[4]];
    match expr {
        Expr::Symbols(symbols) => {
            // A class with nothing in ASCII is taken for a letter of the haystack's alphabet.
            let chance = share(symbols);
            [
                0.0,
                if chance > 0.0 { chance } else { frequency(b'a') * symbols.len().min(16) as f64 },
                0.0,
                0.0,
                0.0,
            ]
        }
        Expr::Union(parts) => parts.iter().map(chances).fold([0.0; DEPTH + 1], either),
        Expr::Repeat { body, min, max, .. } => {
            let once = chances(body);
            let copies = max.unwrap_or(u32::MAX).min((*min).min(DEPTH as u32) + DEPTH as u32);
            (0..copies).rev().fold(EMPTY_WORD, |rest, copy| match then(&once, &rest) {
                more if copy < *min => more,
                more => either(more, EMPTY_WORD),
            })
        }
        _ => expr.parts().iter().rev().fold(EMPTY_WORD, |rest, part| then(&chances(part), &rest)),
    }
}

/// Of a concatenation. Only the first [`DEPTH`] symbols count, so a chance that covers more is
/// taken to be spread evenly over its symbols.
fn then(first: &Chances, rest: &Chances) -> Chances {
    let mut both = [0.0, 0.0, 0.0, 0.0, first[DEPTH]];
    for (before, first) in first[..DEPTH].iter().enumerate() {
        for (after, rest) in rest.iter().enumerate() {
            let counted = after.min(DEPTH - before);
            both[before + counted] += first
                * if counted < after { rest.powf(counted as f64 / after as f64) } else { *rest };
        }
    }
    both
}
