//! Slots at a fixed distance from another, or from an end of the match. They need no register.
//!
//! Slots that stand in one sequence, with no choice or repetition around only one of them, are
//! passed together. If all between them has one length, the last tells where the others are.

use crate::conversions::grouped::Grouped;
use crate::models::expr::Expr;
use crate::models::symbols::Unit;
use crate::support::gather::Gather;

/// A distance must fit 24 bits with its sign.
const MAX_DISTANCE: u32 = 1 << 22;

/// What a slot is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// The start of the match.
    Start,
    /// Its end.
    End,
    /// This slot, which the automaton marks.
    Slot(u32),
    /// Nothing: the slot is never set.
    Never,
}

pub(crate) struct Distances {
    /// For each slot.
    pub(crate) slots: Vec<(Base, i32)>,
}

/// The slots since the last part of no fixed length, each with its offset from there.
struct Stretch {
    from_start: bool,
    slots: Vec<(u32, u32)>,
    length: u32,
}

impl Distances {
    pub(crate) fn new(grouped: Grouped<'_>, wanted: &[bool]) -> Self {
        if let Grouped::Regex(pattern) = grouped {
            return Self::in_unit(&pattern.expr, pattern.unit, wanted);
        }
        let base =
            |slot: usize| if wanted[slot / 2] { Base::Slot(slot as u32) } else { Base::Never };
        Self { slots: (0..2 * wanted.len()).map_vec(|slot| (base(slot), 0)) }
    }

    /// The distances in characters and the length, if a match and all its slots have fixed ones.
    pub(super) fn in_characters(grouped: Grouped<'_>, wanted: &[bool]) -> Option<(Self, u32)> {
        let Grouped::Regex(pattern) = grouped else { return None };
        // Over bytes every symbol has length 1.
        let (distances, (min, max)) =
            (Self::in_unit(&pattern.expr, Unit::Bytes, wanted), pattern.expr.lengths(Unit::Bytes));
        (max == Some(min) && min < MAX_DISTANCE && !distances.needs_table())
            .then_some((distances, min))
    }

    fn in_unit(expr: &Expr, unit: Unit, wanted: &[bool]) -> Self {
        let mut this = Self { slots: vec![(Base::Never, 0); 2 * wanted.len()] };
        this.sequence(expr, true, unit, wanted);
        this
    }

    /// For each slot, whether the automaton has to mark it.
    pub(crate) fn marked(&self) -> Vec<bool> {
        (0..).zip(&self.slots).map_vec(|(slot, rule)| rule.0 == Base::Slot(slot))
    }

    pub(super) fn needs_table(&self) -> bool {
        self.marked().contains(&true)
    }

    fn sequence(&mut self, expr: &Expr, is_whole: bool, unit: Unit, wanted: &[bool]) {
        let mut stretch = Stretch { from_start: is_whole, slots: Vec::new(), length: 0 };
        self.walk(expr, &mut stretch, unit, wanted);
        self.settle(&mut stretch, is_whole);
    }

    fn walk(&mut self, expr: &Expr, stretch: &mut Stretch, unit: Unit, wanted: &[bool]) {
        match expr {
            Expr::Concat(parts) => {
                parts.iter().for_each(|part| self.walk(part, stretch, unit, wanted))
            }
            &Expr::Group(number, ref body) => {
                let is_wanted = wanted[number as usize - 1];
                if is_wanted {
                    stretch.slots.push((2 * number - 2, stretch.length));
                }
                self.walk(body, stretch, unit, wanted);
                if is_wanted {
                    stretch.slots.push((2 * number - 1, stretch.length));
                }
            }
            _ => {
                expr.parts().iter().for_each(|part| self.sequence(part, false, unit, wanted));
                match expr.lengths(unit) {
                    (min, Some(max)) if min == max && max < MAX_DISTANCE - stretch.length => {
                        stretch.length += max
                    }
                    _ => self.settle(stretch, false),
                }
            }
        }
    }

    fn settle(&mut self, stretch: &mut Stretch, to_end: bool) {
        let (base, offset) = match stretch.slots.last() {
            _ if stretch.from_start => (Base::Start, 0),
            Some(&(slot, offset)) if !to_end => (Base::Slot(slot), offset),
            _ => (Base::End, stretch.length),
        };
        for (slot, own) in stretch.slots.drain(..) {
            self.slots[slot as usize] = (base, own as i32 - offset as i32);
        }
        (stretch.from_start, stretch.length) = (false, 0);
    }
}
