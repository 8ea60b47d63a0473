//! An anchored DFA tries each candidate. That takes the least flash, and also serves a list of words that
//! is too long to simulate.

use crate::layout::{Image, Plan};
use crate::matchers::search::engines::Tables;
use crate::matchers::search::prefilter::Prefilter;
use crate::matchers::search::source::Source;
use crate::{Context, Result};

pub(in crate::matchers::search) struct Tries {
    pub(super) prefilter: Prefilter,
    tables: Tables,
}

impl Tries {
    /// Declines if a try can read any number of symbols and still fail, which would be quadratic.
    pub(in crate::matchers::search) fn new(
        source: &Source<'_>,
        prefilter: &Prefilter,
        cx: &mut Context,
    ) -> Result<Option<Self>> {
        let tables = Tables::anchored(source, cx)?.filter(Tables::has_bounded_failure);
        Ok(tables.map(|tables| Self { tables, prefilter: prefilter.clone() }))
    }

    /// The same, with another prefilter.
    pub(in crate::matchers::search) fn behind(&self, prefilter: Prefilter) -> Self {
        Self { prefilter, tables: self.tables.clone() }
    }

    pub(super) fn image(&self, plan: Plan) -> Result<Image> {
        self.prefilter.added_to(self.tables.image(plan)?, plan)
    }
}
