//! The room that an iterator has for what it knows of the text ahead.

use super::memo::Memo;
use crate::kernels::restarts::Batch;
use crate::portable::target::{Fast, VECTOR};

/// A memo takes the place of a batch, so an iterator is no larger for it.
#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "that is what it is for")]
pub(crate) enum Room {
    Empty,
    Batch(Fast<Batch>),
    Memo(Memo),
}

const _: () = assert!(!VECTOR || size_of::<Memo>() <= size_of::<Batch>());

impl Room {
    /// The batch, if there has been one.
    #[inline(always)]
    pub(crate) fn batch(&mut self) -> Option<&mut Batch> {
        if let Self::Batch(batch) = self { batch.get_mut() } else { None }
    }

    /// The same, or else a new one.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn make_batch(&mut self) -> Option<&mut Batch> {
        if let Self::Empty = self {
            *self = Self::Batch(Fast::new(Batch::new()));
        }
        self.batch()
    }

    /// The memo, which is made if there is none, unless it is not `wanted`. A batch is then lost.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn memo(&mut self, wanted: bool) -> Option<&mut Memo> {
        if wanted && !matches!(self, Self::Memo(_)) {
            *self = Self::Memo(Memo::NONE);
        }
        if let Self::Memo(memo) = self { Some(memo) } else { None }
    }

    /// Lends the room for a batch and a memo, each if it is wanted. A batch gives way to a memo for as long as that
    /// has a run, since linear time depends on it.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn share<R>(
        &mut self,
        wants_batch: bool,
        wants_memo: bool,
        f: impl FnOnce(Option<&mut Self>, Option<&mut Memo>) -> R,
    ) -> R {
        let (mut spare, wants_batch) = (Self::Empty, VECTOR && wants_batch);
        if wants_batch && matches!(self, Self::Memo(memo) if memo.is_empty()) {
            *self = Self::Empty;
        }
        let is_for_batch = self.batch().is_some() || wants_batch && matches!(self, Self::Empty);
        let (room, memo) = match is_for_batch {
            true => (Some(&mut *self), spare.memo(wants_memo)),
            false => (None, self.memo(wants_memo)),
        };
        let result = f(room, memo);
        if matches!(&spare, Self::Memo(memo) if !memo.is_empty()) {
            *self = spare;
        }
        result
    }
}
