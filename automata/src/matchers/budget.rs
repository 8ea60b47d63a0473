//! How large a table is worth keeping, where a matcher has another way.

use crate::Context;
use crate::conversions::determinize_threads::Effort;
use crate::layout::classes::fits_table;
use crate::layout::grid::cell_bytes;
use crate::models::dfa::Dfa;
use crate::support::limits::{DFA_STATES, TABLE_SIZE, WORK_PER_STATE};

/// The steps of construction that a byte of table is worth.
const WORK_PER_BYTE: usize = 80;

/// The most bytes of a table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Budget(pub(crate) usize);

impl Budget {
    /// No table at all.
    pub(crate) const NONE: Self = Self(0);
    /// The most that is kept while there is another way.
    pub(crate) const LARGE: Self = Self(2 << 20);
    /// As much as the limits allow.
    pub(crate) const ALL: Self = Self(TABLE_SIZE.most);

    /// A table is kept if it is in step with the pattern as written, which has `size` nodes. Who
    /// gives `max_states` gets every table within that.
    pub(crate) fn for_size(size: usize, cx: &Context) -> Self {
        if cx.sets_max_states { Self::ALL } else { Self((5 * 1024 + 48 * size).min(Self::LARGE.0)) }
    }

    /// Minimisation often halves an automaton, so exploring goes past what can be kept.
    pub(crate) fn effort(self, classes: usize, cx: &Context) -> Effort {
        let most = WORK_PER_STATE as usize * cx.max_states().max(DFA_STATES);
        let work =
            if self.0 == Self::ALL.0 { most / 3 } else { (WORK_PER_BYTE * self.0).min(most / 8) };
        Effort { states: (2 * self.0 / classes.max(1)).min(cx.max_states()), work }
    }

    pub(crate) fn holds(self, dfa: &Dfa) -> bool {
        cell_bytes(dfa) <= self.0 && fits_table(dfa.unit, &dfa.classes)
    }
}
