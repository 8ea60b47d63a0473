//! An anchored DFA tries each candidate. It is for patterns on which no try can go on without
//! a bound and fail. Their anchored DFA is smaller than an unanchored one, and needs no backward DFA.

use crate::search::engines::{Goal, Span, Tables};
use crate::search::prefilter::Prefilter;
use crate::search::series::Series;

#[derive(Clone, Copy)]
pub(in crate::search) struct Tries {
    pub(in crate::search) prefilter: Prefilter,
    pub(in crate::search) tables: Tables,
}

impl Tries {
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        mut at: usize,
        goal: Goal,
        series: &mut Series,
    ) -> Option<Span> {
        // The prefilter has nothing to say of the offsets before this one.
        let mut due = at;
        while at <= haystack.len() {
            if at >= due {
                let stretch = self.prefilter.stretch(haystack, at, false, &mut series.turns)?;
                (at, due) = (stretch.from, stretch.until.saturating_add(1));
            }
            if let Some(span) = self.tables.try_at(haystack, at, goal, &mut series.memory) {
                return Some(span);
            }
            at += 1;
        }
        None
    }
}
