//! The table format of `regular-dfa`: what the macros write and the runtime reads.
//!
//! This crate has no stable interface. Depend on `regular-dfa`.
//!
//! Each module has the fields and constants of the runtime's module with the same path. They stand
//! apart from it so that the macros do not wait for the runtime to compile, and a release or cross
//! build does not compile it twice.

#![no_std]
#![forbid(unsafe_code)]

/// Declares fields of the image, each a `number`, or a `portable`, `small` or `fast` section.
macro_rules! fields {
    ($($(#[$doc:meta])* $name:ident: $kind:ident,)*) => {$(
        fields!(@$kind $(#[$doc])* $name
            $crate::portable::image::key(concat!(module_path!(), stringify!($name))));
    )*};
    (@number $(#[$doc:meta])* $name:ident $key:expr) => {
        $(#[$doc])*
        pub const $name: $crate::portable::image::Number = $crate::portable::image::Number($key);
    };
    (@$kind:ident $(#[$doc:meta])* $name:ident $key:expr) => {
        $(#[$doc])*
        pub const $name: $crate::portable::image::Section =
            $crate::portable::image::Section::$kind($key);
    };
}

pub mod captures;
pub mod dfa;
pub mod kernels;
pub mod lexer;
pub mod nfa;
pub mod parse;
pub mod portable;
pub mod questions;
pub mod search;
pub mod set;
pub mod simulation;
