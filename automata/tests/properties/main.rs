//! Seeded property tests of the pipeline and the tables, against independent oracles.

mod algebra;
mod bytes;
mod calls;
mod captures;
mod composed;
mod elimination;
mod generate;
mod lexing;
mod look_around;
mod matching;
mod passes;
mod search;
mod shapes;
mod sparse;
mod stages;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod threads;
