//! AArch64: NEON is the baseline, and a `Wide` is two registers.

use core::arch::aarch64::*;

/// This module is only built for targets that have NEON.
#[derive(Clone, Copy)]
pub(crate) struct Cpu(());

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Narrow(uint8x16_t);

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Wide([uint8x16_t; 2]);

impl Cpu {
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        Some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn join(self, low: Narrow, high: Narrow) -> Wide {
        Wide([low.0, high.0])
    }

    /// A table for [`Wide::lookup`].
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn table(self, entries: &[u8; 16]) -> Wide {
        Wide([Narrow::load(entries).0; 2])
    }

    #[inline(always)]
    pub(crate) fn splat(self, byte: u8) -> Wide {
        self.table(&[byte; 16])
    }

    #[inline(always)]
    pub(crate) fn lookup(self, table: Narrow, indices: Narrow) -> Narrow {
        // SAFETY: the target has NEON.
        Narrow(unsafe { vqtbl1q_u8(table.0, indices.0) })
    }
}

impl Narrow {
    #[inline(always)]
    pub(crate) fn from_halves(low: u64, high: u64) -> Self {
        // SAFETY: the target has NEON.
        Self(unsafe { vcombine_u8(vcreate_u8(low), vcreate_u8(high)) })
    }

    #[inline(always)]
    pub(crate) fn first(self) -> u8 {
        // SAFETY: the target has NEON.
        unsafe { vgetq_lane_u8(self.0, 0) }
    }

    /// All ones in the lanes that, with `bias` added, exceed `limit` as signed bytes.
    #[inline(always)]
    pub(crate) fn exceeds(self, bias: Self, limit: Self) -> Self {
        // SAFETY: the target has NEON.
        Self(unsafe {
            vcgtq_s8(vreinterpretq_s8_u8(vaddq_u8(self.0, bias.0)), vreinterpretq_s8_u8(limit.0))
        })
    }

    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        // SAFETY: the target has NEON.
        Self(unsafe { vandq_u8(self.0, other.0) })
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        // SAFETY: the target has NEON.
        Self(unsafe { vorrq_u8(self.0, other.0) })
    }

    /// The top bit of each lane.
    #[inline(always)]
    pub(crate) fn top_bits(self) -> u16 {
        Wide([self.0; 2]).top_bits() as u16
    }
}

/// Applies an expression of intrinsics to both halves of one or two vectors.
macro_rules! halves {
    (|$($name:ident = $vector:ident),+| $body:expr) => {
        // SAFETY: the target has NEON, and no intrinsic used through this macro takes a pointer.
        unsafe {
            Wide([
                { $(let $name = $vector.0[0];)+ $body },
                { $(let $name = $vector.0[1];)+ $body },
            ])
        }
    };
}

impl Wide {
    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        halves!(|a = self, b = other| vandq_u8(a, b))
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        halves!(|a = self, b = other| vorrq_u8(a, b))
    }

    /// All ones in the lanes that are equal.
    #[inline(always)]
    pub(crate) fn equals(self, other: Self) -> Self {
        halves!(|a = self, b = other| vceqq_u8(a, b))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn low_nibbles(self) -> Self {
        halves!(|a = self| vandq_u8(a, vdupq_n_u8(0xF)))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn high_nibbles(self) -> Self {
        halves!(|a = self| vshrq_n_u8(a, 4))
    }

    #[inline(always)]
    pub(crate) fn lookup(self, indices: Self) -> Self {
        halves!(|table = self, index = indices| vqtbl1q_u8(table, index))
    }

    /// Looks up the bytes in `first..first + 16`, and gives 0 for the others.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn lookup_from(self, first: Self, bytes: Self) -> Self {
        self.lookup(halves!(|a = bytes, b = first| vsubq_u8(a, b)))
    }

    /// The top bit of each lane.
    #[inline(always)]
    pub(crate) fn top_bits(self) -> u32 {
        halves!(|a = self| vshrq_n_u8(a, 7)).bottom_bits()
    }

    /// The bottom bit of each lane.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn bottom_bits(self) -> u32 {
        let weights = Cpu(()).table(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]);
        let Self([low, high]) = halves!(|a = self| vtstq_u8(a, vdupq_n_u8(1))).and(weights);
        // SAFETY: the target has NEON.
        unsafe {
            let twos = vpaddq_u8(low, high);
            let fours = vpaddq_u8(twos, twos);
            vgetq_lane_u32(vreinterpretq_u32_u8(vpaddq_u8(fours, fours)), 0)
        }
    }

    /// A bit for each lane that is 0.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn zeros(self) -> u32 {
        self.equals(Cpu(()).splat(0)).bottom_bits()
    }

    /// Each pair of bytes `a, b` as the 16-bit `a + b * factor`, for a factor below 128.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fold_bytes(self, factor: u8) -> Self {
        halves!(|a = self| {
            let pairs = vreinterpretq_u16_u8(a);
            let low = vandq_u16(pairs, vdupq_n_u16(0xFF));
            vreinterpretq_u8_u16(vmlaq_n_u16(low, vshrq_n_u16(pairs, 8), factor.into()))
        })
    }

    /// Each pair of 16-bit values `a, b` as the 32-bit `a + b * factor`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fold_pairs(self, factor: u8) -> Self {
        halves!(|a = self| {
            let pairs = vreinterpretq_u32_u8(a);
            let low = vandq_u32(pairs, vdupq_n_u32(0xFFFF));
            vreinterpretq_u8_u32(vmlaq_n_u32(low, vshrq_n_u32(pairs, 16), factor.into()))
        })
    }
}
