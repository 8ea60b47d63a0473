//! The readers of `regular-dfa` that stand on a parser library: `regex(…)` and machine files.
//!
//! This crate has no stable interface. Depend on `regular-dfa`.
//!
//! They are apart from `regular-dfa-automata` so that a user's build compiles that crate beside
//! regex-syntax and not after it.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod files;
mod looks;
pub mod regex;
