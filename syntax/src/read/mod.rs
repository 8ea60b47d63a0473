//! From text to languages.

mod advice;
pub mod anchors;
pub mod doubts;
pub mod files;
mod looks;
pub mod regex;
pub mod textbook;
