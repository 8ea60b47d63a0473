//! The matchers of `regular-dfa`: `no_std`, without allocation, in constant stack.
//!
//! This crate has no stable interface. Depend on `regular-dfa`, which re-exports the public types
//! and holds the macros that make them.
//!
//! Tables are never trusted. Every read from one is a checked slice access, so a forged table
//! gives wrong answers and nothing worse. The only `unsafe` is in `kernels::vector`.

#![no_std]
#![deny(unsafe_code)]

pub mod captures;
pub mod dfa;
pub mod generated;
pub mod kernels;
pub mod lexer;
pub mod nfa;
pub mod parse;
pub mod portable;
#[cfg(all(optimised, dev_profile))]
pub mod precompiled;
pub mod questions;
pub mod regex;
mod scan;
pub mod search;
pub mod set;
pub mod simulation;
pub mod stream;
