//! Look-around of more than one symbol.
//!
//! A matcher decides a look-around of one symbol as it does `\b`, from the classes beside a place. Any other is
//! a *question*. Where the next step depends on one, the matcher asks the `oracle`, which runs the DFA of the
//! look-around's body from that place. A `memo` keeps that linear where a look-ahead has no bound.
//!
//! The DFAs of all the questions of a pattern share one table. They can ask questions themselves.
//!
//! Where a search would ask at many places, it works out the `answers` for a whole batch instead.

pub mod answers;
pub(crate) mod asking;
mod memo;
mod oracle;
pub(crate) mod room;

use regular_dfa_format::questions::{HAS_ENDLESS, QUESTIONS, REACH_BEHIND, RECORDS};

use crate::kernels::runs::Runs;
use crate::portable::image::Image;
use crate::portable::table::Table;
use crate::portable::target::Fast;
pub(crate) use memo::Memo;
pub(crate) use oracle::{Asks, Oracle};

/// The questions of one matcher. It stands apart from a program, so that it is in a binary only where it is used.
pub struct Questions {
    table: Table,
    records: &'static [[u8; 4]],
    runs: Fast<Runs>,
    /// Whether they need a [`Memo`].
    pub(crate) has_endless: bool,
    pub(crate) reach_behind: usize,
}

impl Questions {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        let image = &image.part(QUESTIONS);
        Self {
            table: Table::new(image),
            records: image.records(RECORDS),
            runs: Fast::new(Runs::new(image)),
            has_endless: image.flag(HAS_ENDLESS),
            reach_behind: image.number(REACH_BEHIND) as usize,
        }
    }

    /// The most bytes that they read before the place where they are asked.
    #[inline(always)]
    pub(crate) const fn bytes_behind(&self) -> usize {
        self.reach_behind.saturating_mul(char::MAX.len_utf8())
    }

    /// Whether the image had none.
    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.records.is_empty()
    }
}
