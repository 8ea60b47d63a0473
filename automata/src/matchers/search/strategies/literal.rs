//! The pattern is one word.

use crate::layout::{Image, Plan};
use crate::matchers::search::analysis::Analysis;
use crate::matchers::search::prefilter::Prefilter;
use crate::models::nfa::{Label, Nfa};
use crate::models::symbols::Unit;
use crate::{Context, Result};

/// The word is the prefix of the prefilter.
pub(in crate::matchers::search) struct Literal(pub(super) Prefilter);

impl Literal {
    pub(in crate::matchers::search) fn new(
        analysis: &Analysis<'_>,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let Some(word) = only_word(analysis.nfa) else { return Ok(None) };
        let mut prefilter = Prefilter::at_start(analysis.nfa, cx)?;
        prefilter.prefix = word;
        Ok(Some(Self(prefilter)))
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.0.added_to(Image::default(), plan)
    }
}

/// The bytes of the one word, if the automaton is a single path without looks that reads any.
fn only_word(nfa: &Nfa) -> Option<Vec<u8>> {
    let (&[mut state], mut word) = (&nfa.starts[..], Vec::new()) else { return None };
    for _ in 0..nfa.states() {
        let only = match (&nfa.moves[state as usize][..], nfa.tags[state as usize]) {
            ([], 1..) if !word.is_empty() => return Some(word),
            ([only], 0) => only,
            _ => return None,
        };
        match &only.label {
            Label::Epsilon => {}
            Label::Look(_) | Label::Question(_) => return None,
            Label::Symbols(symbols) if nfa.unit == Unit::Bytes => word.push(symbols.only()? as u8),
            Label::Symbols(symbols) => word.extend_from_slice(
                char::from_u32(symbols.only()?)?.encode_utf8(&mut [0; 4]).as_bytes(),
            ),
        }
        state = only.to;
    }
    None
}
