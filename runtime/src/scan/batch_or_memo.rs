//! What an iterator knows of the text ahead.

use super::automaton::Automaton;
use super::longest::Scan;
use super::memo::{Entry, Memo, OVERSHOOT, SharedMemo};
use crate::kernels::restarts::Batch;
use crate::portable::target::Fast;

/// The two share their room, so that an iterator is cheap to move. A batch gives way to a memo for as long as that has an
/// entry, since linear time depends on it.
#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "that is what it is for")]
pub(crate) enum BatchOrMemo {
    Neither,
    Batch(Fast<Batch>),
    Memo(Memo),
}

impl BatchOrMemo {
    #[inline(always)]
    pub(crate) fn batch(&mut self) -> Option<&mut Batch> {
        if let Self::Batch(batch) = self { batch.get_mut() } else { None }
    }

    /// The batch, which is made unless the memo has an entry.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn make_batch(&mut self) -> Option<&mut Batch> {
        if !matches!(self, Self::Batch(_)) && self.any_owner().is_none() {
            *self = Self::Batch(Fast::new(Batch::new()));
        }
        self.batch()
    }

    /// The automaton of one of the memo's entries.
    #[inline(always)]
    pub(crate) fn any_owner(&mut self) -> Option<u32> {
        self.memo()?.any_owner()
    }

    /// The memo, if there is one.
    #[inline(always)]
    pub(crate) fn memo(&mut self) -> Option<SharedMemo<'_>> {
        if let Self::Memo(memo) = self { Some(memo.share()) } else { None }
    }

    /// The memo, in place of any batch.
    #[inline]
    fn make_memo(&mut self) -> Option<SharedMemo<'_>> {
        if !matches!(self, Self::Memo(_)) {
            *self = Self::Memo(Memo::EMPTY);
        }
        self.memo()
    }

    /// Lends the memo, which is made if it `is_needed`. A batch is lost only if that gets an entry.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn with_memo<R>(
        &mut self,
        is_needed: bool,
        work: impl FnOnce(Option<SharedMemo<'_>>) -> R,
    ) -> R {
        let mut spare = Self::Neither;
        let result = work(match self.batch() {
            _ if !is_needed => self.memo(),
            Some(_) => spare.make_memo(),
            None => self.make_memo(),
        });
        if spare.any_owner().is_some() {
            *self = spare;
        }
        result
    }

    /// Notes how a settled scan has failed, once such scans have read more than the `allowance` in vain. Stepping beside
    /// entries takes longer than a few scans do.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn remember_failure(
        &mut self,
        dfa: &impl Automaton,
        bytes: &[u8],
        scan: &Scan,
        allowance: &mut usize,
    ) {
        let Some(entry) = Entry::of_failure(dfa, bytes, scan) else { return };
        *allowance = allowance.saturating_sub(scan.overshoot());
        if *allowance == 0 {
            self.make_memo().inspect(|memo| memo.remember(entry, scan, OVERSHOOT));
        }
    }
}
