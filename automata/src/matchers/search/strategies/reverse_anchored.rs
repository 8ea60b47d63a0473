//! A match can only end where the haystack does.

use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::engines::{Automata, Tables};
use crate::matchers::search::source::Source;
use crate::{Context, Result};

/// Its table reads backwards.
pub(in crate::matchers::search) struct ReverseAnchored(pub(super) Automata);

impl ReverseAnchored {
    pub(in crate::matchers::search) fn new(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        if !analysis.is_anchored_at_end {
            return Ok(None);
        }
        Ok(match source.backward(cx)? {
            Some(dfa) => Some(Self(Automata::Tables(Tables::backward(dfa, source.has_context())))),
            None => Automata::simulation(analysis, cx).ok().map(Self),
        })
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.0.image(plan)
    }
}
