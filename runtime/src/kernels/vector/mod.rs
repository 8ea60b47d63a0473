//! The vector operations that the kernels are written over, on AVX2 and on NEON.
//!
//! This is the only `unsafe` code of the project. Two rules keep it sound:
//!
//! - Loads and stores take array references of the vector's size, so no kernel can reach outside
//!   its input or its tables.
//! - A `Cpu` exists only if the processor has the instructions, and whatever needs more than the
//!   target's baseline takes one, or a `Wide`, which only a `Cpu` can make.
//!
//! `Narrow` is 16 bytes and `Wide` is 32. A table lookup takes 16 entries and indices below 16.

#![allow(unsafe_code)]

crate::portable::target::by_target!({
    #[cfg_attr(target_arch = "x86_64", path = "avx2.rs")]
    #[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
    mod arch;
    mod casts;
} else {
    #[path = "none.rs"]
    mod arch;
});

pub mod zeroed;

use crate::portable::target::VECTOR;
use crate::portable::utf8;
pub(crate) use arch::{Cpu, Narrow, Wide};

crate::portable::target::by_target!({
    /// Compiles a function for the vector instructions.
    macro_rules! with_features {
        ($function:item) => {
            #[cfg_attr(target_arch = "x86_64", target_feature(enable = "avx2,bmi1,bmi2,popcnt"))]
            $function
        };
    }
} else {
    macro_rules! with_features {
        ($function:item) => {
            $function
        };
    }
});

/// Defines a safe function whose body is compiled for the vector instructions. Everything that
/// the body calls on vectors must be `inline(always)` in an optimised build, to share that.
macro_rules! vectorized {
    (
        $(#[$attribute:meta])*
        $visibility:vis fn $name:ident $(<const $constant:ident: $kind:ty>)? ($cpu:ident: Cpu, $($argument:ident: $type:ty),* $(,)?)
            -> $output:ty $body:block
    ) => {
        #[inline(always)]
        #[allow(unsafe_code, unused_unsafe)]
        $visibility fn $name $(<const $constant: $kind>)? ($cpu: Cpu, $($argument: $type),*) -> $output {
            $crate::kernels::vector::with_features! {
                #[deny(unsafe_code)]
                $(#[$attribute])*
                fn kernel $(<const $constant: $kind>)? ($cpu: Cpu, $($argument: $type),*) -> $output $body
            }

            // SAFETY: the caller holds a `Cpu`, so the processor has these features.
            unsafe { kernel $(::<$constant>)? ($cpu, $($argument),*) }
        }
    };
}

pub(crate) use {vectorized, with_features};

impl Narrow {
    /// All ones in the lanes that are not in `first..=last`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn outside(self, first: u8, last: u8) -> Self {
        let (bias, limit) =
            ([0x80_u8.wrapping_sub(first); 16], [0x80 ^ last.wrapping_sub(first); 16]);
        self.exceeds(Self::load(&bias), Self::load(&limit))
    }
}

/// A bit for each of 64 bytes that is not in `first..=last`.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn outside(block: &[u8; 64], first: u8, last: u8) -> u64 {
    let mut bits = 0;
    for (index, part) in block.as_chunks().0.iter().enumerate() {
        bits |= u64::from(Narrow::load(part).outside(first, last).top_bits()) << (16 * index);
    }
    bits
}

/// A `NibbleSet` in registers.
#[derive(Clone, Copy)]
pub(crate) struct Nibbles {
    low: Wide,
    high: Wide,
}

impl Nibbles {
    /// Loads set number `index` of a record.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn load<const N: usize>(cpu: Cpu, record: &[u8; N], index: usize) -> Self {
        let halves = record.as_chunks().0;
        Self::new(cpu, &halves[2 * index], &halves[2 * index + 1])
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(cpu: Cpu, low: &[u8; 16], high: &[u8; 16]) -> Self {
        Self { low: cpu.table(low), high: cpu.table(high) }
    }

    /// For each byte, the bits that its two masks share: 0 for a byte outside the set.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn test(&self, bytes: Wide) -> Wide {
        self.low.lookup(bytes.low_nibbles()).and(self.high.lookup(bytes.high_nibbles()))
    }

    /// A bit for each of 64 bytes that is outside the set.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn outside(&self, cpu: Cpu, block: &[u8; 64]) -> u64 {
        let halves = block.as_chunks().0;
        zeros([self.test(cpu.load(&halves[0])), self.test(cpu.load(&halves[1]))])
    }
}

/// A bit for each of 64 lanes that is 0.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn zeros([low, high]: [Wide; 2]) -> u64 {
    u64::from(low.zeros()) | u64::from(high.zeros()) << 32
}

/// Reads 4 to 32 bytes into one vector, without a copy: as many from each end as fit a load.
#[derive(Clone, Copy)]
pub(crate) struct Ends {
    length: usize,
    half: usize,
}

impl Ends {
    #[inline(always)]
    pub(crate) fn new(length: usize) -> Option<Self> {
        (4..=32).contains(&length).then(|| Self { length, half: 1 << length.min(31).ilog2() })
    }

    /// The vector for the start of `bytes`.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn load(self, cpu: Cpu, bytes: &[u8]) -> Option<Wide> {
        let bytes = bytes.get(..self.length)?;
        if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            return Some(cpu.join(Narrow::load(first), Narrow::load(last)));
        }
        let [first, last] = match (bytes.first_chunk(), bytes.last_chunk()) {
            (Some(&first), Some(&last)) => [u64::from_le_bytes(first), u64::from_le_bytes(last)],
            _ => [
                u32::from_le_bytes(*bytes.first_chunk()?).into(),
                u32::from_le_bytes(*bytes.last_chunk()?).into(),
            ],
        };
        Some(cpu.join(Narrow::from_halves(first, 0), Narrow::from_halves(last, 0)))
    }

    /// From a bit for each lane to a bit for each byte.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn spread(self, lanes: u32) -> u64 {
        let mask = (1 << self.half) - 1;
        u64::from(lanes & mask) | u64::from(lanes >> 16 & mask) << (self.length - self.half)
    }
}

/// A part of `bytes` as text, if it is. With `only_ascii`, the caller needs no other.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn text(bytes: &[u8], start: usize, end: usize, only_ascii: bool) -> Option<&str> {
    let part = bytes.get(start..end)?;
    let is_text = match bytes.get(start..)?.first_chunk::<32>() {
        // `core`'s check would take 600 bytes of flash.
        _ if !VECTOR => {
            if only_ascii {
                part.iter().all(u8::is_ascii)
            } else {
                utf8::is_text(part)
            }
        }
        // Most text is short and ASCII, which one vector shows without a branch on its length.
        Some(block) if part.len() < 32 => {
            let bits = |half: usize| u32::from(Narrow::load(&block.as_chunks().0[half]).top_bits());
            (bits(0) | bits(1) << 16) & ((1 << part.len()) - 1) == 0
        }
        _ => part.is_ascii(),
    };
    if is_text {
        // SAFETY: no byte of `part` has its top bit set, or `utf8::is_text` has read each character.
        return Some(unsafe { core::str::from_utf8_unchecked(part) });
    }
    if VECTOR { core::str::from_utf8(part).ok() } else { None }
}
