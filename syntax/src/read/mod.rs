//! From text to languages.

pub mod files;
mod looks;
pub mod regex;
pub mod textbook;
