//! From text to languages.

mod advice;
pub mod anchors;
mod audit;
mod brackets;
pub mod calls;
mod classes;
pub mod doubts;
pub mod files;
pub mod habits;
mod looks;
mod possessive;
pub mod regex;
mod specials;
pub mod textbook;
