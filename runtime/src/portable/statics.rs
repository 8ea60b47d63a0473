//! Static memory for the states of a lazy DFA.
//!
//! Only 64-bit targets with an operating system get any. There it is not in the binary, and a page
//! of it costs nothing until it is used.

use core::panic::RefUnwindSafe;

/// Gives words that start as 0. It is a function, since a constant cannot point to what changes.
pub type Statics = &'static (dyn Fn() -> &'static [Word] + Sync + RefUnwindSafe);

super::target::by_target!(all(target_pointer_width = "64", any(unix, windows)), {
    /// Whether the target has static memory for a lazy DFA.
    pub const HAS_STATICS: bool = true;

    /// A word of that memory.
    pub type Word = core::sync::atomic::AtomicU32;

    pub(crate) use core::sync::atomic::fence;
} {
    /// Whether the target has static memory for a lazy DFA.
    pub const HAS_STATICS: bool = false;

    /// There is none, and the target may have no atomics.
    pub struct Word(core::convert::Infallible);

    use core::sync::atomic::Ordering;

    /// The target may have no such instruction.
    pub(crate) fn fence(_: Ordering) {}

    impl Word {
        pub(crate) fn load(&self, _: Ordering) -> u32 {
            match self.0 {}
        }

        pub(crate) fn store(&self, _: u32, _: Ordering) {
            match self.0 {}
        }

        pub(crate) fn fetch_add(&self, _: u32, _: Ordering) -> u32 {
            match self.0 {}
        }

        pub(crate) fn fetch_sub(&self, _: u32, _: Ordering) -> u32 {
            match self.0 {}
        }

        pub(crate) fn compare_exchange(&self, _: u32, _: u32, _: Ordering, _: Ordering) -> Result<u32, u32> {
            match self.0 {}
        }
    }
});
