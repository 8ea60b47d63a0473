//! Matching without a table, for patterns whose DFA is too large to build ahead.
//!
//! | File | Finds | Runs |
//! |---|---|---|
//! | `lazy` | The end of a match forwards, and its start backwards | Where there is a `cache` with room: the pattern's, or one from the `pool` |
//! | `pikevm` | Both ends of a match | Everywhere else |
//! | `groups` | The groups of a match | Everywhere, and faster with a `cache` |
//!
//! They all run one `program`, a step at a time: forwards in `closure`, and backwards in `live`.

mod backward;
mod cache;
pub(crate) mod closure;
pub(crate) mod groups;
pub mod lazy;
mod live;
pub(crate) mod pikevm;
mod pool;
pub mod program;
pub(crate) mod scratch;
