//! Keeping the fast paths out of targets that do not run them.

/// Keeps the first block of items on a target with vectors, and the second on any other.
///
/// Without an operating system nothing detects AVX2, and with software floats LLVM cannot compile it.
/// So an x86-64 target of that kind has vectors only if it enables all that the kernels need.
macro_rules! by_target {
    ({ $($vector:item)* } else { $($other:item)* }) => {
        $crate::portable::target::by_target!(any(
            all(target_arch = "x86_64", target_feature = "sse2", any(
                not(any(target_os = "none", target_os = "uefi", target_env = "sgx")),
                all(target_feature = "avx2", target_feature = "bmi1", target_feature = "bmi2", target_feature = "popcnt")
            )),
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
        ), { $($vector)* } { $($other)* });
    };
    ($condition:meta, { $($vector:item)* } { $($other:item)* }) => {
        $(#[cfg($condition)] $vector)*
        $(#[cfg(not($condition))] $other)*
    };
}

pub(crate) use by_target;

by_target!({
    /// Whether the target has the fast paths.
    pub const VECTOR: bool = true;

    /// Gives its first block on a target with vectors, and its second on any other.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! if_vector {
        ({ $($vector:tt)* } else { $($other:tt)* }) => {{ $($vector)* }};
    }

    /// Marks a function `#[inline]` on a target with vectors. On any other, one copy is smaller.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! inline_if_vector {
        ($($function:tt)*) => { #[inline] $($function)* };
    }
} else {
    /// Whether the target has the fast paths.
    pub const VECTOR: bool = false;

    /// Gives its first block on a target with vectors, and its second on any other.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! if_vector {
        ({ $($vector:tt)* } else { $($other:tt)* }) => {{ $($other)* }};
    }

    /// Marks a function `#[inline]` on a target with vectors. On any other, one copy is smaller.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! inline_if_vector {
        ($($function:tt)*) => { $($function)* };
    }
});

/// A value that only targets with vectors hold. On others it has no size, and the code that would
/// use it is never linked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Fast<T>([T; VECTOR as usize]);

impl<T: Copy> Fast<T> {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) const fn new(value: T) -> Self {
        Self([value; VECTOR as usize])
    }

    #[inline(always)]
    pub(crate) const fn get(&self) -> Option<&T> {
        if let [value, ..] = &self.0 as &[T] { Some(value) } else { None }
    }

    #[inline(always)]
    pub(crate) const fn get_mut(&mut self) -> Option<&mut T> {
        if let [value, ..] = &mut self.0 as &mut [T] { Some(value) } else { None }
    }
}

/// On a small target, hides a value of a loop from the optimiser. That would otherwise spend flash on
/// moving loads out of the loop, or on a call of `memcpy`.
#[inline(always)]
pub(crate) fn opaque<T>(value: T) -> T {
    if VECTOR { value } else { core::hint::black_box(value) }
}
