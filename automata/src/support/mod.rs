//! What every stage shares: the budget, errors, limits and containers.

pub mod context;
pub mod error;
pub(crate) mod flat;
pub mod gather;
pub mod limits;
