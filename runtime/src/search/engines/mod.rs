//! What reads a haystack for a strategy. An engine knows nothing of strategies or prefilters.
//!
//! Its automata report a match one symbol late: a state accepts when a match ended just before the
//! symbol that led to it. That symbol is the context which `$` and `\b` need. For any other look-around, an engine asks
//! the `questions` of its pattern.
//!
//! The forward automaton is unanchored, and still finds both ends of most matches in one pass. A
//! state *restarts* if all threads that are older than the last symbol have died, and the scan
//! keeps the last such place. Only a match whose start is *lost*, as it belongs to a thread that
//! began later than that, needs the backward scan.

mod lanes;
mod outcome;
pub(super) mod shuffle;
mod simulation;
mod table;

use crate::portable::image::Image;
use crate::questions::Questions;
pub(super) use outcome::{Goal, Memory, Outcome};
pub(crate) use outcome::{Span, Stretch};
pub(crate) use simulation::Simulation;
pub(super) use table::{Tables, start_of};

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "it is a constant, and is never moved")]
pub(super) enum Engine {
    Tables(Tables),
    Simulation(Simulation),
}

impl Engine {
    #[inline]
    pub(super) const fn new(image: &Image<'_>, questions: Option<&'static Questions>) -> Self {
        match Simulation::new(image, questions) {
            Some(simulation) => Self::Simulation(simulation),
            None => Self::Tables(Tables::new(image, questions)),
        }
    }

    /// The first match that starts in a stretch; or one that starts later, if it had to read that far anyway.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn find(
        &self,
        haystack: &[u8],
        stretch: Stretch,
        goal: Goal,
        memory: &mut Memory,
    ) -> Outcome {
        match self {
            Self::Tables(tables) => tables.find(haystack, stretch, goal, memory),
            Self::Simulation(simulation) => {
                (simulation.find)(simulation, haystack, stretch, goal, memory)
            }
        }
    }
}
