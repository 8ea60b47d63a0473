//! Every notation that `regular-dfa` reads or writes.
//!
//! This crate has no stable interface. Depend on `regular-dfa`.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod read;
pub mod write;
