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
//! `language::Language` runs the pipeline. Cargo builds this crate unoptimised for the macros,
//! so the inner loops use `flat` arrays and plain indices, and nothing recurses on the length of
//! its input.

#![doc(hidden)]
#![forbid(unsafe_code)]

pub mod closure;
pub mod complement;
pub mod context;
pub mod determinize;
pub mod dfa;
pub mod eliminate_states;
pub mod error;
pub mod expr;
mod flat;
pub mod gather;
pub mod intersect;
pub mod language;
pub mod layout;
pub mod lexer;
pub mod limits;
pub mod look;
pub mod machine;
pub mod minimize;
pub mod nfa;
pub mod partition;
pub mod print;
pub mod product;
pub mod regular_operations;
pub mod remove_epsilon;
pub mod resolve_looks;
pub mod search;
pub mod shortest_word;
mod simplify;
pub mod symbols;
pub mod textbook;
pub mod thompson;
pub mod utf8;

pub use context::Context;
pub use error::{Error, Result};
pub use language::Language;
