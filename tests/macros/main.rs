//! The macros as users write them.

mod files;
mod languages;
mod lexer;
mod matchers;
mod parse;
mod spellings;
mod worked_examples;
