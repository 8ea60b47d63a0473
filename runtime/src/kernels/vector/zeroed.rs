//! The statics of a lazy DFA, in a form that costs a build nothing.
//!
//! The compiler checks each item of a static array of atomics, at half a microsecond each, but takes
//! an array of integers whole.

crate::portable::target::by_target!(all(target_pointer_width = "64", any(unix, windows)), {
    use core::cell::UnsafeCell;
    use core::sync::atomic::AtomicU32;

    /// Atomic words that start as 0.
    pub struct Zeroed<const N: usize>(UnsafeCell<[u32; N]>);

    // SAFETY: the words are only ever reached as atomics.
    unsafe impl<const N: usize> Sync for Zeroed<N> {}

    impl<const N: usize> Zeroed<N> {
        /// For a `static`.
        #[allow(clippy::new_without_default, reason = "it has to be const")]
        pub const fn new() -> Self {
            Self(UnsafeCell::new([0; N]))
        }

        /// The words.
        #[inline(always)]
        pub fn words(&self) -> &[AtomicU32] {
            const { assert!(align_of::<AtomicU32>() == align_of::<u32>()) };
            // SAFETY: an `AtomicU32` has the size and the values of a `u32`, and as just checked its
            // alignment. The cell allows writes through a shared reference.
            unsafe { core::slice::from_raw_parts(self.0.get().cast(), N) }
        }
    }

    /// An `Option<Statics>` of so many words.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! statics {
        ($words:literal) => {{
            fn __words() -> &'static [$crate::portable::statics::Word] {
                static __WORDS: $crate::kernels::zeroed::Zeroed<$words> =
                    $crate::kernels::zeroed::Zeroed::new();
                __WORDS.words()
            }
            ::core::option::Option::Some(&__words)
        }};
    }
} {
    /// There are no such words.
    pub(crate) struct Zeroed<const N: usize>;

    impl<const N: usize> Zeroed<N> {
        pub(crate) const fn new() -> Self {
            Self
        }

        pub(crate) fn words(&self) -> &[crate::portable::statics::Word] {
            &[]
        }
    }

    /// An `Option<Statics>` of so many words.
    #[doc(hidden)]
    #[macro_export]
    macro_rules! statics {
        ($words:literal) => {
            ::core::option::Option::None
        };
    }
});
