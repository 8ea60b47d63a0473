//! A match can only start where the haystack does.

use regular_dfa_runtime::search::strategies::anchored::{FIRST_BYTES, IS_WHOLE, TOO_LONG};

use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::engines::{Automata, Tables, Verdict};
use crate::matchers::search::prefilter::Prefilter;
use crate::matchers::search::source::Source;
use crate::models::dfa::Dfa;
use crate::models::symbols::{EDGE, Unit};
use crate::{Context, Result};

pub(in crate::matchers::search) struct Anchored {
    automata: Automata,
    verdict: Option<Verdict>,
    /// For something that every match holds, if the automata would take long to come to it.
    required: Option<Prefilter>,
    first_bytes: [u8; 32],
    /// If a match is the whole haystack: the most bytes that it has, if there is a bound.
    whole: Option<Option<u32>>,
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
        let verdict = Verdict::new(analysis, source, cx)?;
        Ok(Some(Self {
            required: Prefilter::far_inside(analysis.nfa, cx)?,
            first_bytes: first_bytes(&source.anchored(cx)?.dfa),
            whole: analysis.is_anchored_at_end.then_some(analysis.max_length),
            automata,
            verdict,
        }))
    }

    /// Whether a match is the whole haystack, and no prefilter could rule it out.
    pub(in crate::matchers::search) fn is_one_scan(&self) -> bool {
        self.whole.is_some() && self.required.is_none()
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        let mut image = self.automata.image(plan)?;
        if plan == Plan::Portable {
            return Ok(image);
        }
        image.put(FIRST_BYTES, &self.first_bytes);
        image.set(IS_WHOLE, self.whole.is_some());
        image.set(TOO_LONG, self.whole.flatten().map_or(0, |most| most.wrapping_add(1)));
        self.verdict.iter().for_each(|verdict| verdict.write(&mut image));
        match &self.required {
            Some(required) => required.added_to(image, plan),
            None => Ok(image),
        }
    }
}

/// A bit for each byte that the first states of an anchored automaton may live through.
fn first_bytes(dfa: &Dfa) -> [u8; 32] {
    let start = dfa.step(dfa.start(), EDGE);
    let mut bits = [if dfa.tag(start) == 0 { 0 } else { u8::MAX }; 32];
    for (class, _) in dfa.edges(start) {
        for &[first, last] in
            dfa.classes[class as usize].ranges().iter().filter(|range| range[0] != EDGE)
        {
            let is_wide = dfa.unit == Unit::Text && last >= 0x80;
            for byte in first.min(if is_wide { 0x80 } else { first })..=if is_wide {
                0xFF
            } else {
                last.min(0xFF)
            } {
                bits[byte as usize / 8] |= 1 << (byte % 8);
            }
        }
    }
    bits
}
