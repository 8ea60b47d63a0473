//! The limit on values inside values. Each level takes stack, and a type that holds itself has no other bound.
//!
//! A parser tells that of a field how many levels are left. A user's function in between cannot pass that number on,
//! so a type that may be reached again through one also keeps it for each thread. That takes `std`, which is therefore
//! named only in the expansions of such types.

use core::mem::needs_drop;

use super::fault::{Fault, Reason};

/// The most levels of values inside a value.
pub const DEPTH: u8 = 64;

/// What a type with a [`Counter`] counts down from for its fields. A field's parser is then told [`DEPTH`], whether it
/// is called directly or through `parse`, and the distance from this number is always the levels taken since.
pub const RESTART: u8 = DEPTH + 1;

/// Replaces the levels that this thread has left below the innermost value of one type.
pub type Counter = fn(u8) -> u8;

/// Gives a new [`Counter`], if the `cfg` condition holds. That has to imply `std`.
#[doc(hidden)]
#[macro_export]
macro_rules! level_counter {
    ($has_std:meta) => {{
        #[cfg($has_std)]
        let counter: ::core::option::Option<$crate::parse::depth::Counter> = {
            extern crate std;
            use std::{cell::Cell, primitive::u8};
            std::thread_local!(static LEFT: Cell<u8> = const { Cell::new($crate::parse::depth::RESTART) });
            ::core::option::Option::Some(|left| LEFT.replace(left))
        };
        #[cfg(not($has_std))]
        let counter = ::core::option::Option::None;
        counter
    }};
}

/// A value that is being read. Dropping it gives its levels back, also in a panic.
pub struct Level {
    counter: Counter,
    before: u8,
}

impl Level {
    /// Counts the levels down to a value whose parser was told `levels`. Gives what to tell those of its fields.
    #[inline]
    pub fn enter(counter: Option<Counter>, levels: u8) -> Result<(Option<Self>, u8), Fault> {
        let Some(counter) = counter else { return Ok((None, levels)) };
        let this = Self { counter, before: counter(0) };
        let left = this.before.checked_sub(RESTART - levels);
        counter(left.ok_or(Fault::new(0, 0, Reason::TooDeep))?);
        Ok((Some(this), RESTART))
    }
}

impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        (self.counter)(self.before);
    }
}

/// Fails the build if there is no counter, and `Fields` own memory, so that they can hold the type that they name.
pub const fn assert_countable<Fields>(counter: Option<Counter>) {
    assert!(
        counter.is_some() || !needs_drop::<Fields>(),
        "this type holds itself through a function or another type, and without `std` nothing counts those levels, so deep input would overflow the stack; take that group as a `&str`, and parse it in a function that counts them"
    );
}
