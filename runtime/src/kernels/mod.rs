//! The fast paths. They compile on every target, and run only on those with vectors: a matcher
//! keeps its kernels in a `portable::target::Fast`.

pub mod bloom;
pub mod class_runs;
pub mod decode;
pub mod filter;
pub mod fixed;
pub mod lanes;
pub mod loops;
pub mod pairs;
pub mod required;
pub mod restarts;
pub mod runs;
pub mod shift;
pub mod shuffle;
pub mod stride;
pub(crate) mod vector;
pub(crate) mod walk;

/// A live state, and the bytes read on the way to it.
pub(crate) type Progress = (u32, usize);

/// Bytes read first at the start of a long input, where most wrong input shows itself.
pub(crate) const PROBE: usize = 16;

pub use vector::zeroed;
