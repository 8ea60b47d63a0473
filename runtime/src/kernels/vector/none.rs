//! Targets without vectors. No `Cpu` exists there, so the kernels compile and are never reached.

use core::convert::Infallible;

#[derive(Clone, Copy)]
pub(crate) struct Cpu(Infallible);

#[derive(Clone, Copy)]
pub(crate) struct Narrow([u8; 16]);

#[derive(Clone, Copy)]
pub(crate) struct Wide(Infallible);

/// Methods of a type that has no values.
macro_rules! unreachable_methods {
    ($($name:ident($($argument:ty),*) -> $output:ty;)*) => {$(
        pub(crate) fn $name(self, $(_: $argument),*) -> $output {
            match self.0 {}
        }
    )*};
}

impl Cpu {
    #[inline(always)]
    pub(crate) fn detect() -> Option<Self> {
        None
    }

    unreachable_methods! {
        load(&[u8; 32]) -> Wide;
        load_four(&[u8; 128]) -> [Wide; 4];
        table(&[u8; 16]) -> Wide;
        join(Narrow, Narrow) -> Wide;
        splat(u8) -> Wide;
        lookup(Narrow, Narrow) -> Narrow;
    }
}

impl Wide {
    unreachable_methods! {
        bytes() -> [u8; 32];
        and(Self) -> Self;
        or(Self) -> Self;
        equals(Self) -> Self;
        low_nibbles() -> Self;
        high_nibbles() -> Self;
        lookup(Self) -> Self;
        lookup_from(Self, Self) -> Self;
        top_bits() -> u32;
        bottom_bits() -> u32;
        zeros() -> u32;
        fold_bytes(u8) -> Self;
        fold_pairs(u8) -> Self;
    }
}

/// The baseline vector needs no `Cpu`, so it is an array.
impl Narrow {
    fn lanes(lane: impl FnMut(usize) -> u8) -> Self {
        Self(core::array::from_fn(lane))
    }

    pub(crate) fn load(bytes: &[u8; 16]) -> Self {
        Self(*bytes)
    }

    pub(crate) fn from_halves(low: u64, high: u64) -> Self {
        Self((u128::from(high) << 64 | u128::from(low)).to_le_bytes())
    }

    pub(crate) fn first(self) -> u8 {
        self.0[0]
    }

    pub(crate) fn exceeds(self, bias: Self, limit: Self) -> Self {
        Self::lanes(|i| 0xFF * u8::from(self.0[i].wrapping_add(bias.0[i]) as i8 > limit.0[i] as i8))
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self::lanes(|i| self.0[i] & other.0[i])
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self::lanes(|i| self.0[i] | other.0[i])
    }

    pub(crate) fn top_bits(self) -> u16 {
        self.0.iter().rev().fold(0, |bits, byte| bits << 1 | u16::from(byte >> 7))
    }
}
