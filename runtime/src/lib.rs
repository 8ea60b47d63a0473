//! The matchers of `regular-dfa`: `no_std`, without allocation, in constant stack.
//!
//! Depend on `regular-dfa`, which re-exports the types here and holds the macros that make them.
//!
//! Tables are never trusted. Every read from one is a checked slice access, so a forged table
//! gives wrong answers and nothing worse. The only `unsafe` is in `kernels::vector`.

#![no_std]
#![deny(unsafe_code)]

mod classes;
mod dfa;
#[doc(hidden)]
pub mod format;
mod lexer;
mod nfa;
mod run;
mod search;
mod table;
mod utf8;

#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod kernels;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
#[path = "no_kernels.rs"]
mod kernels;

pub use dfa::{Dfa, Rejected};
pub use lexer::{LexError, Tokens};
pub use nfa::{Nfa, NfaRun};
pub use run::Run;
pub use search::{Match, Matches, Searcher};

/// What the macros' expansions call. Not part of the public interface.
#[doc(hidden)]
pub mod program {
    pub use crate::dfa::DfaProgram;
    pub use crate::lexer::{LexerProgram, Lexicon, Scanner, classify, lex};
    pub use crate::nfa::NfaProgram;
    pub use crate::search::SearchProgram;
}
