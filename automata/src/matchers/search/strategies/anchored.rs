//! A match can only start where the haystack does.

use regular_dfa_format::search::strategies::anchored::{FIRST_BYTES, MAX_HAYSTACK};

use crate::layout::image::bits;
use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::engines::{Automata, Tables};
use crate::matchers::search::prefilter::Prefilter;
use crate::matchers::search::source::Source;
use crate::models::dfa::Dfa;
use crate::models::symbols::{EDGE, Unit};
use crate::support::gather::Gather;
use crate::{Context, Result};

pub(in crate::matchers::search) struct Anchored {
    pub(super) automata: Automata,
    /// For something that every match holds. That pays only before a simulation.
    required: Prefilter,
    first_bytes: Vec<u8>,
    /// The most bytes of a haystack with a match, if there is a bound.
    max_length: Option<u32>,
}

impl Anchored {
    pub(in crate::matchers::search) fn new(
        analysis: &Analysis<'_>,
        source: &Source<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        if !analysis.is_anchored_at_start {
            return Ok(None);
        }
        let automata = match Tables::at_the_edge(source, cx)? {
            Some(tables) => Automata::Tables(tables),
            None => Automata::simulation(analysis, cx)?,
        };
        let required = match automata {
            Automata::Tables(_) => Prefilter::default(),
            Automata::Simulation(_) => Prefilter::anywhere(analysis.nfa, cx)?,
        };
        Ok(Some(Self {
            required,
            first_bytes: first_bytes(&source.anchored(cx)?.dfa),
            max_length: analysis.max_length.filter(|_| analysis.is_anchored_at_end),
            automata,
        }))
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let mut image = self.automata.image(plan)?;
        if plan == Plan::Portable {
            return Ok(image);
        }
        image.put(FIRST_BYTES, &self.first_bytes);
        image.set_bound(MAX_HAYSTACK, self.max_length);
        self.required.added_to(image, plan)
    }
}

/// A bit for each byte that the first states of an anchored automaton may live through.
fn first_bytes(dfa: &Dfa) -> Vec<u8> {
    let start = dfa.step(dfa.start(), EDGE);
    let live = dfa.symbols(&dfa.edges(start).map_vec(|edge| edge.0));
    let reads_wide = dfa.unit == Unit::Text
        && live.ranges().iter().any(|&[first, last]| first != EDGE && last >= 0x80);
    let passes =
        |byte: u32| dfa.tag(start) != 0 || live.contains(byte) || reads_wide && byte >= 0x80;
    bits((0..256).map(passes))
}
