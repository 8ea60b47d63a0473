//! Expansions under the strictest settings that a user might have.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code)]
#![deny(
    warnings,
    unused,
    unreachable_pub,
    unused_qualifications,
    clippy::pedantic,
    clippy::nursery
)]

extern crate regular_dfa as renamed;

use ::core::iter::Iterator;

use crate::renamed::{Dfa, Lexer, Nfa, Searcher, regular};

const TABLES: Dfa = regular!(regex(r"\w+") - file("tests/machines/closure.md"));
const PROGRAM: Nfa = renamed::regular_nfa!("a*");
static FAST: Searcher = renamed::regular_search!("b");

renamed::assert_subset!("a", "a*");

#[derive(Lexer)]
#[regular(crate = renamed)]
enum Option {
    #[regular("a")]
    None,
    #[regular("b")]
    Some,
}

#[test]
fn expansions_need_nothing_in_scope() {
    ::core::assert!(TABLES.accepts("b") && PROGRAM.accepts("aa") && FAST.is_match("ab"));
    ::core::assert_eq!(Option::lex("ab").count(), 2);
}
