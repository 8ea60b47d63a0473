//! A match can only end where the haystack does, so it is read backwards from there.

use crate::portable::image::Image;
use crate::scan::ScanTable;
use crate::search::engines::{Goal, Simulation, Span, start_of};

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
pub(in crate::search) enum ReverseAnchored {
    Table(ScanTable),
    Simulation(Simulation),
}

impl ReverseAnchored {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        match Simulation::new(image, None) {
            Some(simulation) => Self::Simulation(simulation),
            None => Self::Table(ScanTable::new(image)),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(&self, haystack: &[u8], from: usize, goal: Goal) -> Option<Span> {
        let (end, is_earliest) = (haystack.len(), goal == Goal::Earliest);
        match self {
            Self::Table(table) => Some(Span {
                start: start_of(table, &(), haystack, Span { start: from, end }, is_earliest)
                    .offset()?,
                end,
            }),
            Self::Simulation(simulation) => {
                (simulation.find_at_the_end)(simulation, haystack, from, goal).span()
            }
        }
    }
}
