//! Operations on languages, and questions about them.

pub mod call;
pub mod complement;
pub mod compose;
pub mod cuts;
pub mod intersect;
pub mod language;
pub mod laziness;
pub mod origin;
pub mod product;
pub mod regular_operations;
pub mod shortest_expression;
pub mod shortest_word;
