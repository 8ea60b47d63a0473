//! x86-64: SSE2 is the baseline, and AVX2 is detected at run time.

use core::arch::x86_64::*;

cpufeatures::new!(detected, "avx2", "bmi1", "bmi2", "popcnt");

/// Proof that the processor has AVX2, BMI1, BMI2 and POPCNT.
#[derive(Clone, Copy)]
pub(crate) struct Cpu(());

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Narrow(__m128i);

#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Wide(__m256i);

impl Cpu {
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        detected::get().then_some(Self(()))
    }

    #[inline(always)]
    pub(crate) fn join(self, low: Narrow, high: Narrow) -> Wide {
        // SAFETY: `self` proves AVX2.
        Wide(unsafe { _mm256_set_m128i(high.0, low.0) })
    }

    /// A table for [`Wide::lookup`].
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn table(self, entries: &[u8; 16]) -> Wide {
        // SAFETY: `self` proves AVX2.
        Wide(unsafe { _mm256_broadcastsi128_si256(Narrow::load(entries).0) })
    }

    #[inline(always)]
    pub(crate) fn splat(self, byte: u8) -> Wide {
        // SAFETY: `self` proves AVX2.
        Wide(unsafe { _mm256_set1_epi8(byte as i8) })
    }

    #[inline(always)]
    pub(crate) fn lookup(self, table: Narrow, indices: Narrow) -> Narrow {
        // SAFETY: `self` proves AVX2, which includes SSSE3.
        Narrow(unsafe { _mm_shuffle_epi8(table.0, indices.0) })
    }
}

impl Narrow {
    #[inline(always)]
    pub(crate) fn from_halves(low: u64, high: u64) -> Self {
        // SAFETY: this module is only built with SSE2.
        Self(unsafe { _mm_set_epi64x(high as i64, low as i64) })
    }

    #[inline(always)]
    pub(crate) fn first(self) -> u8 {
        // SAFETY: the types have one size, and any bits are valid integers.
        unsafe { core::mem::transmute::<__m128i, [u32; 4]>(self.0)[0] as u8 }
    }

    /// All ones in the lanes that, with `bias` added, exceed `limit` as signed bytes.
    #[inline(always)]
    pub(crate) fn exceeds(self, bias: Self, limit: Self) -> Self {
        // SAFETY: this module is only built with SSE2.
        Self(unsafe { _mm_cmpgt_epi8(_mm_add_epi8(self.0, bias.0), limit.0) })
    }

    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        // SAFETY: this module is only built with SSE2.
        Self(unsafe { _mm_and_si128(self.0, other.0) })
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        // SAFETY: this module is only built with SSE2.
        Self(unsafe { _mm_or_si128(self.0, other.0) })
    }

    /// The top bit of each lane.
    #[inline(always)]
    pub(crate) fn top_bits(self) -> u16 {
        // SAFETY: this module is only built with SSE2.
        unsafe { _mm_movemask_epi8(self.0) as u16 }
    }
}

impl Wide {
    #[inline(always)]
    pub(crate) fn and(self, other: Self) -> Self {
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_and_si256(self.0, other.0) })
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_or_si256(self.0, other.0) })
    }

    /// All ones in the lanes that are equal.
    #[inline(always)]
    pub(crate) fn equals(self, other: Self) -> Self {
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_cmpeq_epi8(self.0, other.0) })
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn low_nibbles(self) -> Self {
        self.and(const { Cpu(()).load(&[0xF; 32]) })
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn high_nibbles(self) -> Self {
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_srli_epi16(self.0, 4) }).low_nibbles()
    }

    #[inline(always)]
    pub(crate) fn lookup(self, indices: Self) -> Self {
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_shuffle_epi8(self.0, indices.0) })
    }

    /// Looks up the bytes in `first..first + 16`, and gives 0 for the others.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn lookup_from(self, first: Self, bytes: Self) -> Self {
        // An offset of 16 or more gets its top bit set, which the shuffle turns into 0.
        let bias = const { Cpu(()).load(&[0x70; 32]) }.0;
        // SAFETY: a `Wide` proves AVX2.
        self.lookup(Self(unsafe { _mm256_adds_epu8(_mm256_sub_epi8(bytes.0, first.0), bias) }))
    }

    /// The top bit of each lane.
    #[inline(always)]
    pub(crate) fn top_bits(self) -> u32 {
        // SAFETY: a `Wide` proves AVX2.
        unsafe { _mm256_movemask_epi8(self.0) as u32 }
    }

    /// The bottom bit of each lane.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn bottom_bits(self) -> u32 {
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_slli_epi16(self.0, 7) }).top_bits()
    }

    /// A bit for each lane that is 0.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn zeros(self) -> u32 {
        self.equals(const { Cpu(()).load(&[0; 32]) }).top_bits()
    }

    /// Each pair of bytes `a, b` as the 16-bit `a + b * factor`, for a factor below 128.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fold_bytes(self, factor: u8) -> Self {
        let factors = i16::from_le_bytes([1, factor]);
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_maddubs_epi16(self.0, _mm256_set1_epi16(factors)) })
    }

    /// Each pair of 16-bit values `a, b` as the 32-bit `a + b * factor`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn fold_pairs(self, factor: u8) -> Self {
        let factors = i32::from_le_bytes([1, 0, factor, 0]);
        // SAFETY: a `Wide` proves AVX2.
        Self(unsafe { _mm256_madd_epi16(self.0, _mm256_set1_epi32(factors)) })
    }
}
