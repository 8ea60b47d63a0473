//! The ways to search, a file each. A constructor declines a pattern that its strategy does not suit.

mod anchored;
mod class_runs;
mod literal;
mod reverse_anchored;
mod tries;
mod unanchored;

use regular_dfa_format::search::program::{Kind, STRATEGY};

use super::engines::Automata;
use super::prefilter::{GOOD, SHARP};
use crate::Result;
use crate::layout::{Image, Plan};
pub(super) use anchored::Anchored;
pub(super) use class_runs::ClassRuns;
pub(super) use literal::Literal;
pub(super) use reverse_anchored::ReverseAnchored;
pub(super) use tries::Tries;
pub(super) use unanchored::Unanchored;

#[allow(clippy::large_enum_variant, reason = "a pattern has one or two")]
pub(super) enum Strategy {
    Literal(Literal),
    Anchored(Anchored),
    ReverseAnchored(ReverseAnchored),
    ClassRuns(ClassRuns),
    Tries(Tries),
    Unanchored(Unanchored),
}

impl Strategy {
    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let (kind, mut image) = match self {
            Self::Literal(strategy) => (Kind::Literal, strategy.image(plan)?),
            Self::Anchored(strategy) => (Kind::Anchored, strategy.image(plan)?),
            Self::ReverseAnchored(strategy) => (Kind::ReverseAnchored, strategy.image(plan)?),
            Self::ClassRuns(strategy) => (Kind::ClassRuns, strategy.image(plan)),
            Self::Tries(strategy) => (Kind::Tries, strategy.image(plan)?),
            Self::Unanchored(strategy) => (Kind::Unanchored, strategy.image(plan)?),
        };
        image.set(STRATEGY, kind as u32);
        // An engine that follows later starts too would have a stream wait for their questions.
        if image.asks() {
            image.for_streams = None;
        }
        Ok(image)
    }

    /// Whether its engine is a simulation.
    pub(super) fn simulates(&self) -> bool {
        match self {
            Self::Literal(_) | Self::ClassRuns(_) | Self::Tries(_) => false,
            Self::Anchored(Anchored { automata, .. })
            | Self::ReverseAnchored(ReverseAnchored(automata))
            | Self::Unanchored(Unanchored { automata, .. }) => {
                matches!(automata, Automata::Simulation(_))
            }
        }
    }

    /// Estimated cycles for each byte of a haystack.
    pub(super) fn cost(&self) -> f64 {
        match self {
            Self::Anchored(_) | Self::ReverseAnchored(_) => SHARP,
            Self::ClassRuns(_) => GOOD,
            Self::Literal(Literal(prefilter))
            | Self::Tries(Tries { prefilter, .. })
            | Self::Unanchored(Unanchored { prefilter, .. }) => prefilter.cost(),
        }
    }
}
