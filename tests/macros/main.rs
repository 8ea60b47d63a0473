//! The macros as users write them.

mod advice;
mod caches;
mod callbacks;
mod calls;
mod composed;
mod field_advice;
mod files;
mod languages;
mod lexer;
mod lists;
mod look_around;
mod matchers;
mod nesting;
mod numbers;
mod parse;
mod spellings;
mod stack;
mod streams;
mod strings;
mod surroundings;
mod worked_examples;
