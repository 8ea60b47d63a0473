//! What the theory speaks of: symbols, expressions and automata.

pub mod dfa;
pub mod expr;
pub mod look;
pub mod look_around;
pub mod machine;
pub mod nfa;
pub mod partition;
pub mod symbols;
