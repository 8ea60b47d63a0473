//! Bytes that every match has, or sees ahead: the rarest, and the last, which is what a near miss tends to lack.

use regular_dfa_format::kernels::required::UNBOUNDED;

use super::frequency::frequency;
use super::outline::with_what_follows;
use crate::models::expr::{Expr, Pattern};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;

/// What tends to part one stretch of a text from the next, with the likeliest first.
const BARRIERS: &[u8] = b" \ne,0\"/\0";

#[derive(Clone, Copy)]
enum Pick {
    Rarest,
    Last,
}

#[derive(Clone, PartialEq)]
pub(super) struct Required {
    /// One to three, of which every word has one.
    bytes: SymbolSet,
    /// Those of [`BARRIERS`] that it never has before that, and the most bytes that it has there.
    barriers: Vec<u8>,
    reach: u32,
}

impl Required {
    pub(super) fn all(pattern: &Pattern) -> Vec<Self> {
        let picks = [Pick::Rarest, Pick::Last].into_iter();
        let expr = with_what_follows(pattern);
        let mut all = picks.filter_map_vec(|pick| Self::of(&expr, pattern.unit, pick));
        all.dedup();
        all
    }

    /// Whether in most text, a match that has the byte must start close before it.
    pub(super) fn is_near_the_start(&self) -> bool {
        self.reach < UNBOUNDED.into()
            || self.barriers.first().is_some_and(|byte| BARRIERS[..3].contains(byte))
    }

    fn of(expr: &Expr, unit: Unit, pick: Pick) -> Option<Self> {
        let mut parts = expr.parts().iter().map(|part| Self::of(part, unit, pick));
        match expr {
            Expr::Symbols(symbols) if (1..=3).contains(&symbols.len()) => {
                let last_byte = |symbol: u32| match symbol {
                    0x80.. if unit == Unit::Text => 0x80 | symbol & 0x3F,
                    _ => symbol,
                };
                let bytes = SymbolSet::of(symbols.iter().map(last_byte));
                let reach = expr.lengths(unit).1? - 1;
                Some(Self { bytes, barriers: BARRIERS.to_vec(), reach })
            }
            Expr::Concat(all) => {
                let mut known = parts.enumerate().filter_map(|(index, own)| Some((index, own?)));
                let (index, own) = match pick {
                    Pick::Rarest => known.least_by(|own| own.1.share()),
                    Pick::Last => known.next_back(),
                }?;
                Some(all[..index].iter().fold(own, |own, part| own.after(part, unit)))
            }
            Expr::Union(_) => {
                let first = parts.next()??;
                parts.try_fold(first, |all, own| all.or(&own?))
            }
            Expr::Group(..) | Expr::Repeat { min: 1.., .. } => parts.next()?,
            _ => None,
        }
    }

    fn share(&self) -> f64 {
        self.listed().iter().map_sum(|&byte| frequency(byte))
    }

    fn listed(&self) -> Vec<u8> {
        self.bytes.iter().map_vec(|byte| byte as u8)
    }

    fn after(mut self, head: &Expr, unit: Unit) -> Self {
        self.reach = self.reach.saturating_add(head.lengths(unit).1.unwrap_or(u32::MAX));
        self.barriers.retain(|&byte| {
            !head.contains(&|expr| matches!(expr, Expr::Symbols(own) if own.contains(byte.into())))
        });
        self
    }

    fn or(mut self, other: &Self) -> Option<Self> {
        self.bytes = SymbolSet::union([&self.bytes, &other.bytes]);
        self.barriers.retain(|byte| other.barriers.contains(byte));
        self.reach = self.reach.max(other.reach);
        (self.bytes.len() <= 3).then_some(self)
    }

    /// As the runtime reads it.
    pub(super) fn record(&self) -> Vec<u8> {
        let bytes = self.listed();
        // The filling does no harm as a barrier: where those are looked for, it does not occur.
        let byte = |own: &[u8], index: usize| *own.get(index).unwrap_or(&bytes[bytes.len() - 1]);
        let three = |own: &[u8]| [byte(own, 0), byte(own, 1), byte(own, 2)];
        let reach = u16::try_from(self.reach).unwrap_or(UNBOUNDED);
        [&three(&bytes)[..], &three(&self.barriers), &reach.to_le_bytes()].concat()
    }
}
