//! The ways to search, a file each. The compiler's `matchers::search::choose` picks one.
//!
//! Each has `find`, which gives the first match from an offset on, or as much of it as the `Goal` asks for.

pub(super) mod anchored;
pub(super) mod class_runs;
pub(super) mod literal;
pub(super) mod reverse_anchored;
pub(super) mod tries;
pub(super) mod unanchored;
