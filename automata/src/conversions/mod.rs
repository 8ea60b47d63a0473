//! From one model to another, with the language kept.

pub(crate) mod alphabet;
pub mod closure;
pub mod determinize;
pub(crate) mod determinize_threads;
pub mod eliminate_states;
mod empty_rounds;
pub mod frame_look_around;
pub mod grouped;
pub mod lower;
pub mod minimize;
pub(crate) mod ordered_closure;
pub(crate) mod ordered_subsets;
pub(crate) mod prune;
pub mod remove_epsilon;
mod resolve_look_around;
pub mod resolve_looks;
pub mod simplify;
mod spell_boundaries;
pub mod thompson;
pub mod utf8;
