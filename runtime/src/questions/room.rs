//! The room that an iterator has for what it knows of the text ahead.

use super::memo::Memo;
use crate::kernels::restarts::Batch;
use crate::portable::target::{Fast, VECTOR};

/// A matcher that needs a memo has no lanes, so an iterator is no larger for it.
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
    #[inline(always)]
    pub(crate) fn make_batch(&mut self) -> Option<&mut Batch> {
        if let Self::Empty = self {
            *self = Self::Batch(Fast::new(Batch::new()));
        }
        self.batch()
    }

    /// The memo, which is made if there is none, unless it is not `wanted`.
    #[inline(always)]
    pub(crate) fn memo(&mut self, wanted: bool) -> Option<&mut Memo> {
        if wanted && let Self::Empty = self {
            *self = Self::Memo(Memo::NONE);
        }
        if let Self::Memo(memo) = self { Some(memo) } else { None }
    }
}
