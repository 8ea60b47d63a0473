//! A match can only end where the haystack does, so it is read backwards from there.

use crate::portable::image::Image;
use crate::search::engines::table::SearchTable;
use crate::search::engines::{Goal, Job, Simulation, Span};

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
pub(in crate::search) enum ReverseAnchored {
    Table(SearchTable),
    Simulation(Simulation),
}

impl ReverseAnchored {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        match Simulation::new(image) {
            Some(simulation) => Self::Simulation(simulation),
            None => Self::Table(SearchTable::new(image)),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        from: usize,
        job: &mut Job,
    ) -> Option<Span> {
        let (end, earliest) = (haystack.len(), job.goal == Goal::Earliest);
        let start = match self {
            Self::Table(table) => table.start_of(haystack, from, end, earliest).0,
            Self::Simulation(simulation) => {
                match (simulation.start_of)(simulation, haystack, from, end, earliest) {
                    Some(start) => start,
                    None => {
                        return (simulation.search)(simulation, haystack, from, end, job).span();
                    }
                }
            }
        };
        Some((start?, end))
    }
}
