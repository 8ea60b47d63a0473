//! The macros as users write them.

mod advice;
mod caches;
mod composed;
mod field_advice;
mod files;
mod languages;
mod lexer;
mod matchers;
mod parse;
mod spellings;
mod strings;
mod worked_examples;
