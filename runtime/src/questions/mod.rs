//! Look-around of more than one symbol.
//!
//! A matcher decides a look-around of one symbol as it does `\b`, from the classes beside a place. Any other is
//! a *question*. Where the next step depends on one, the matcher asks the `oracle`, which runs the DFA of the
//! look-around's body from that place. The memo of `scan` keeps that linear where a look-ahead has no bound.
//!
//! The DFAs of all the questions of a pattern share one table. They can ask questions themselves.
//!
//! Where a search would ask at many places, it works out the `answers` for a whole batch instead.

pub mod answers;
mod oracle;

use regular_dfa_format::questions::{HAS_ENDLESS, QUESTIONS, REACH_BEHIND, RECORDS};

use crate::portable::image::Image;
use crate::portable::target::Fast;
use crate::scan::ScanTable;
use answers::Answers;
pub(crate) use oracle::Oracle;

/// The questions of one matcher. It stands apart from a program, so that it is in a binary only where it is used.
pub struct Questions {
    dfa: ScanTable,
    records: &'static [[u8; 4]],
    answers: Fast<Option<Answers>>,
    /// Whether they need a memo.
    pub(crate) has_endless: bool,
    pub(crate) reach_behind: usize,
}

impl Questions {
    /// Reads an image. `None` if that has none.
    #[inline]
    pub const fn new(outer: &Image<'_>) -> Option<Self> {
        if !outer.has_part(QUESTIONS) {
            return None;
        }
        let image = &outer.part(QUESTIONS);
        Some(Self {
            dfa: ScanTable::new(image),
            records: image.records(RECORDS),
            answers: Fast::new(Answers::new(outer)),
            has_endless: image.flag(HAS_ENDLESS),
            reach_behind: image.number(REACH_BEHIND) as usize,
        })
    }

    /// For the lanes of a search.
    #[inline]
    pub(crate) const fn answers(&self) -> Option<&Answers> {
        match self.answers.get() {
            Some(answers) => answers.as_ref(),
            None => None,
        }
    }

    /// The most bytes that they read before the place where they are asked.
    #[inline(always)]
    pub(crate) const fn bytes_behind(&self) -> usize {
        self.reach_behind.saturating_mul(char::MAX.len_utf8())
    }
}
