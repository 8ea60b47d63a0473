//! The ways to search, a file each. The compiler's `matchers::search::choose` picks one.
//!
//! Each has `find`, which gives the match from an offset on that the goal of its `Series` asks for.

pub(super) mod anchored;
pub(super) mod class_runs;
pub(super) mod literal;
pub(super) mod reverse_anchored;
pub(super) mod tries;
pub(super) mod unanchored;
