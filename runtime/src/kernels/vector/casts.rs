//! The operations that need no intrinsic, since a vector is its bytes. Optimised, they are the same instructions.
//! Unoptimised, an intrinsic is several calls, and these take a fraction of its time.

use core::mem::transmute;

use super::{Cpu, Narrow, Wide};

impl Cpu {
    #[inline(always)]
    pub(crate) const fn load(self, bytes: &[u8; 32]) -> Wide {
        // SAFETY: the types have one size, any bits are a valid vector, and `self` proves the instructions.
        unsafe { transmute(*bytes) }
    }

    #[inline(always)]
    pub(crate) fn load_four(self, bytes: &[u8; 128]) -> [Wide; 4] {
        // SAFETY: as for `load`.
        unsafe { transmute(*bytes) }
    }
}

impl Narrow {
    #[inline(always)]
    pub(crate) fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the types have one size, and any bits are a valid vector.
        unsafe { transmute(*bytes) }
    }
}

impl Wide {
    #[inline(always)]
    pub(crate) fn bytes(self) -> [u8; 32] {
        // SAFETY: the types have one size, and any bits are valid bytes.
        unsafe { transmute(self) }
    }
}
