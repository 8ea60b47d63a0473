//! A pattern with questions, or with a look-around whose text makes a better prefilter.

use regular_dfa_format::search::strategies::look_around::{
    FIRST_BYTES, IS_ANCHORED, MAX_LEAD, MIN_LEAD, TRIES,
};

use super::{Anchored, Tries, Unanchored};
use crate::Result;
use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::prefilter::Outline;

/// It has the engine of another strategy.
#[allow(clippy::large_enum_variant, reason = "a pattern has one")]
pub(in crate::matchers::search) enum LookAround {
    Anchored(Anchored),
    Unanchored(Unanchored, Starts),
    Tries(Tries, Starts),
}

/// What is known of where a match starts.
pub(in crate::matchers::search) struct Starts {
    /// The fewest and the most bytes by which what the prefilter finds starts earlier.
    lead: (u32, u32),
    first_bytes: Vec<u8>,
}

impl Starts {
    /// For the prefilter of an outline, or else for that of the pattern.
    pub(in crate::matchers::search) fn new(
        analysis: &Analysis<'_>,
        outline: Option<&Outline>,
    ) -> Self {
        Self { lead: outline.map_or((0, 0), |own| own.lead), first_bytes: analysis.first_bytes() }
    }
}

impl LookAround {
    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let mut image = match self {
            Self::Anchored(own) => own.image(plan)?,
            Self::Unanchored(own, _) => own.image(plan)?,
            Self::Tries(own, _) => own.image(plan)?,
        };
        image.set(IS_ANCHORED, matches!(self, Self::Anchored(_)));
        image.set(TRIES, matches!(self, Self::Tries(..)));
        if let Self::Unanchored(_, Starts { lead, first_bytes })
        | Self::Tries(_, Starts { lead, first_bytes }) = self
        {
            image.set(MIN_LEAD, lead.0);
            image.set(MAX_LEAD, lead.1);
            image.put(FIRST_BYTES, if plan == Plan::Portable { &[] } else { first_bytes });
        }
        // An engine that follows later starts too would have a stream wait for their questions.
        let for_streams = image.for_streams.take().filter(|_| !image.asks());
        Ok(Image { looks_around: true, for_streams, ..image })
    }
}
