//! What every matcher shares on every target. Nothing here imports a matcher or a kernel.

pub mod classes;
pub mod direct;
pub mod haystack;
pub mod image;
pub mod statics;
pub mod steps;
pub mod table;
pub mod target;
pub(crate) mod utf8;
