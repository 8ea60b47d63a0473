//! Expansions under the strictest settings that a user might have. `forbid` refuses any `allow` too.

#![no_std]
#![no_implicit_prelude]
#![forbid(unsafe_code, unused, unreachable_pub, unused_qualifications)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]
#![forbid(clippy::unwrap_used, clippy::indexing_slicing, clippy::arithmetic_side_effects)]
#![forbid(clippy::as_conversions, clippy::panic, clippy::allow_attributes)]
#![deny(warnings)]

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

static GROUPS: renamed::Regex = renamed::regex!(r"(?<word>\w+) (.*)");
static SET: renamed::RegexSet = renamed::regex_set!["a", "b"];

renamed::language! {
    digits = regex("[0-9]+");
    never_used = regex(include_str!("macros/pattern.txt"));
}

#[derive(Lexer)]
#[regular(crate = renamed, extras = u8)]
enum Value<'a> {
    #[regular(digits!())]
    Number(u8),
    #[regular(regex("'(.*)'"))]
    Text(&'a str),
    #[regular(literal("!"), |_| true)]
    Mark,
}

#[derive(renamed::Parse)]
#[regular(crate = renamed, terminator = ";")]
enum Line<'a> {
    #[regular(regex(r"(?<key>\w+)(?:=(?<value>[0-9]+))?"))]
    Pair { key: &'a str, value: ::core::option::Option<u8> },
}

#[derive(renamed::Parse)]
#[regular(digits!(), crate = renamed, terminator = regex(";+"))]
struct Number(u8);

#[derive(renamed::Parse)]
#[regular(regex("(?<digits>(?&digits))"), named, crate = renamed)]
struct Hex {
    #[regular(radix = 16)]
    digits: u8,
}

#[derive(renamed::Parse)]
#[regular(crate = renamed)]
enum Lists {
    Hex(Hex),
    #[regular(regex("(?:,((?&Hex))){2}"))]
    Pair([Hex; 2]),
}

#[test]
fn expansions_need_nothing_in_scope() {
    ::core::assert!(TABLES.accepts("b") && PROGRAM.accepts("aa") && FAST.is_match("ab"));
    ::core::assert!(GROUPS.is_match("a b") && SET.is_match("b"));
    ::core::assert!(::core::matches!(
        Value::classify("7"),
        ::core::option::Option::Some(Value::Number(7))
    ));
    ::core::assert!(::core::matches!(
        Value::classify("'a'"),
        ::core::option::Option::Some(Value::Text("a"))
    ));
    ::core::assert!(
        Line::parse("a=1").is_ok_and(|Line::Pair { key, value }| key == "a" && value.is_some())
    );
    ::core::assert!(Number::parse("7").is_ok_and(|number| number.0 == 7));
    ::core::assert!(Lists::parse(",1,10").is_ok_and(|lists| match lists {
        Lists::Hex(last) | Lists::Pair([_, last]) => last.digits == 16,
    }));
    ::core::assert_eq!(Option::lex("ab").count(), 2);
}
