//! An anchored DFA tries each candidate.

use crate::layout::{Image, Plan};
use crate::matchers::search::engines::Tables;
use crate::matchers::search::prefilter::Prefilter;
use crate::matchers::search::source::Source;
use crate::{Context, Result};

/// In a list of words: the most symbols of one, and the fewest states of the automaton.
const LONGEST_WORD: u32 = 64;
const LIST_STATES: usize = 1_000;

#[derive(Clone)]
pub(in crate::matchers::search) struct Tries {
    pub(super) prefilter: Prefilter,
    tables: Tables,
    longest_failure: u32,
}

impl Tries {
    /// Declines if a try can read any number of symbols and still fail, which would be quadratic.
    pub(in crate::matchers::search) fn new(
        source: &Source<'_>,
        prefilter: &Prefilter,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        Ok(Tables::anchored(source, cx)?.and_then(|tables| {
            Some(Self {
                longest_failure: tables.longest_failure()?,
                tables,
                prefilter: prefilter.clone(),
            })
        }))
    }

    /// Whether it has many ways and each is short. A lazy DFA would then take long to fill, and be no faster.
    pub(in crate::matchers::search) fn is_word_list(&self) -> bool {
        self.longest_failure <= LONGEST_WORD && self.tables.states() >= LIST_STATES
    }

    /// The same, with another prefilter.
    pub(in crate::matchers::search) fn behind(&self, prefilter: Prefilter) -> Self {
        Self { prefilter, ..self.clone() }
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.prefilter.added_to(self.tables.image(plan)?, plan)
    }
}
