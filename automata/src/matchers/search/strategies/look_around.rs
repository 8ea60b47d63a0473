//! A pattern with questions, or with a look-around whose text makes a better prefilter.

use regular_dfa_runtime::search::strategies::look_around::{IS_ANCHORED, MAX_LEAD, MIN_LEAD};

use super::{Anchored, Unanchored};
use crate::Result;
use crate::layout::{Image, Plan};
use crate::matchers::search::prefilter::Outline;

/// It has the engine of another strategy.
#[allow(clippy::large_enum_variant, reason = "a pattern has one")]
pub(in crate::matchers::search) enum LookAround {
    Anchored(Anchored),
    /// With the fewest and the most bytes by which what its prefilter finds starts before a match.
    Unanchored(Unanchored, (u32, u32)),
}

impl LookAround {
    /// With the prefilter of an outline in place of its own, if there is one.
    pub(in crate::matchers::search) fn unanchored(
        mut own: Unanchored,
        outline: Option<Outline>,
    ) -> Self {
        let Some(Outline { prefilter, lead }) = outline else {
            return Self::Unanchored(own, (0, 0));
        };
        own.prefilter = prefilter;
        Self::Unanchored(own, lead)
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let (mut image, lead) = match self {
            Self::Anchored(own) => (own.image(plan)?, (0, 0)),
            Self::Unanchored(own, lead) => (own.image(plan)?, *lead),
        };
        image.set(IS_ANCHORED, matches!(self, Self::Anchored(_)));
        image.set(MIN_LEAD, lead.0);
        image.set(MAX_LEAD, lead.1);
        // An engine that follows later starts too would have a stream wait for their questions.
        let for_streams = image.for_streams.take().filter(|_| !image.asks());
        Ok(Image { looks_around: true, for_streams, ..image })
    }
}
