//! The two notations for expressions.

pub mod regex;
pub mod textbook;
