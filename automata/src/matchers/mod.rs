//! What is built for one matcher of the runtime, down to its image.

pub(crate) mod budget;
pub mod captures;
pub mod code;
pub mod dfa;
pub mod endings;
pub mod lexer;
pub mod nfa;
pub mod parse;
pub(crate) mod questions;
pub mod rules;
pub mod search;
pub mod set;
pub(crate) mod simulation;
