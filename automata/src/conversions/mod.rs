//! From one model to another, with the language kept.

pub mod closure;
pub mod determinize;
pub mod eliminate_states;
pub mod grouped;
pub mod minimize;
pub(crate) mod prune;
pub mod remove_epsilon;
pub mod resolve_looks;
pub mod simplify;
pub mod thompson;
pub mod utf8;
