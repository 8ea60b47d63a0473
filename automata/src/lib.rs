//! The automata constructions of `regular-dfa`, as an ordinary library for its macros, its
//! command and its tests.
//!
//! This crate has no stable interface. Depend on `regular-dfa`.
//!
//! ```text
//! expression -> ε-NFA -> NFA -> DFA -> minimal DFA -> image
//!       thompson   remove_epsilon   determinize   minimize   layout
//! ```
//!
//! `Language` runs the pipeline. Cargo builds this crate unoptimised for the macros,
//! so the inner loops use `flat` arrays and plain indices, and nothing recurses on the length of
//! its input.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod algebra;
pub mod conversions;
pub mod layout;
pub mod matchers;
pub mod models;
pub mod support;

pub use algebra::language::Language;
pub use support::context::Context;
pub use support::error::{Error, Result};
