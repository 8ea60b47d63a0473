//! The ways to search, a file each. A constructor declines a pattern that its strategy does not suit.

mod anchored;
mod class_runs;
mod literal;
mod look_around;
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
pub(super) use look_around::{LookAround, Starts};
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
    LookAround(LookAround),
}

impl Strategy {
    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let (kind, mut image) = match self {
            Self::Literal(own) => (Kind::Literal, own.image(plan)?),
            Self::Anchored(own) => (Kind::Anchored, own.image(plan)?),
            Self::ReverseAnchored(own) => (Kind::ReverseAnchored, own.image(plan)?),
            Self::ClassRuns(own) => (Kind::ClassRuns, own.image(plan)),
            Self::Tries(own) => (Kind::Tries, own.image(plan)?),
            Self::Unanchored(own) => (Kind::Unanchored, own.image(plan)?),
            Self::LookAround(own) => (Kind::LookAround, own.image(plan)?),
        };
        image.set(STRATEGY, kind as u32);
        Ok(image)
    }

    /// Whether its engine is a simulation.
    pub(super) fn simulates(&self) -> bool {
        match self {
            Self::Literal(_)
            | Self::ClassRuns(_)
            | Self::Tries(_)
            | Self::LookAround(LookAround::Tries(..)) => false,
            Self::Anchored(Anchored { automata, .. })
            | Self::ReverseAnchored(ReverseAnchored(automata))
            | Self::Unanchored(Unanchored { automata, .. })
            | Self::LookAround(
                LookAround::Anchored(Anchored { automata, .. })
                | LookAround::Unanchored(Unanchored { automata, .. }, _),
            ) => matches!(automata, Automata::Simulation(_)),
        }
    }

    /// Estimated cycles for each byte of a haystack.
    pub(super) fn cost(&self) -> f64 {
        match self {
            Self::Anchored(_)
            | Self::ReverseAnchored(_)
            | Self::LookAround(LookAround::Anchored(_)) => SHARP,
            Self::ClassRuns(_) => GOOD,
            Self::Literal(Literal(prefilter))
            | Self::Tries(Tries { prefilter, .. })
            | Self::Unanchored(Unanchored { prefilter, .. })
            | Self::LookAround(
                LookAround::Unanchored(Unanchored { prefilter, .. }, _)
                | LookAround::Tries(Tries { prefilter, .. }, _),
            ) => prefilter.cost(),
        }
    }
}
