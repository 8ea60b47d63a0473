//! An anchored DFA tries each candidate.

use crate::layout::{Image, Plan};
use crate::matchers::search::engines::Tables;
use crate::matchers::search::prefilter::Prefilter;
use crate::matchers::search::source::Source;
use crate::{Context, Result};

/// A try that fails within so many symbols is about as fast as a lazy DFA, and needs no memory.
const SHORT_FAILURE: u32 = 64;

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

    pub(in crate::matchers::search) fn suits(&self, prefilter: &Prefilter) -> bool {
        self.longest_failure <= SHORT_FAILURE && !prefilter.is_inner()
    }

    /// The same, with another prefilter if that tells where a match starts.
    pub(in crate::matchers::search) fn behind(&self, prefilter: Prefilter) -> Self {
        if prefilter.is_inner() { self.clone() } else { Self { prefilter, ..self.clone() } }
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.prefilter.added_to(self.tables.image(plan)?, plan)
    }
}
