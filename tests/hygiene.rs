//! No name that a user defines or shadows matters to any macro.

#![allow(dead_code, non_camel_case_types, non_upper_case_globals, unused_macros)]

macro_rules! shadow {
    (types $($type:ident)*; values $($value:ident)*; macros $($macro:ident)*) => {
        $(struct $type;)*
        $(const $value: ::core::primitive::u8 = 0;)*
        $(macro_rules! $macro { () => {}; })*
    };
}

shadow!(
    types Result Ok Err Option Some None str u8 u16 usize bool char AsRef Default From TryFrom FromStr Sized Range ParseError Tokens LexError Parse Lexer Regex I T;
    values input at start end state rule tokens extras error value text slots node byte index result f;
    macros matches vec panic unreachable write compile_error include_bytes
);

mod core {}
mod std {}

use ::core::primitive as p;

#[derive(regular_dfa::Lexer)]
#[regular(skip = literal(" "))]
enum Token<'a> {
    #[regular(literal("!"))]
    Error,
    #[regular(regex("[0-9]+"))]
    Item(p::u8),
    #[regular(regex(r"'(?<inside>\w*)'"))]
    Ok { inside: &'a p::str },
    #[regular(literal("?"), |_| true)]
    Extras,
    #[regular(never)]
    None,
}

#[derive(regular_dfa::Lexer)]
enum Plain {
    #[regular("a")]
    Error,
    #[regular("b")]
    StreamInput,
}

#[derive(regular_dfa::Parse)]
#[regular(terminator = literal("\n"))]
enum Line {
    #[regular(regex("e([0-9]+)?"))]
    Error(::core::option::Option<p::u16>),
    #[regular(regex(r"(?<input>\w{3})-(?<at>.)"))]
    Err { input: String, at: p::char },
}

#[derive(regular_dfa::Parse)]
#[regular(regex("([a-z]{1,200})@([a-z]{1,200})"))]
struct Large<'a>(&'a p::str, &'a p::str);

#[derive(regular_dfa::Parse)]
#[regular(regex("((?&letter))+([0-9]+)(.{2})"), named, alphabet = "ab012")]
struct Listed([p::char; 2], #[regular(scale = 1)] p::u8, #[regular(be)] p::u16);

#[derive(regular_dfa::Lexer)]
#[regular(skip(literal(" "), |_| ()), error((), |_| ()))]
enum Framed {
    Listed(Listed),
    #[regular(regex(r"\bx\b"))]
    Letter,
}

regular_dfa::language! {
    letter = regex("[a-z]");
}

#[test]
fn every_macro_expands() {
    assert_eq!(Token::lex("! 7 'x'?").filter(|item| item.0.is_ok()).count(), 4);
    assert!(
        Plain::classify("a").is_some()
            && Line::parse("e1").is_ok()
            && "abc-d".parse::<Line>().is_ok()
    );
    assert!(Framed::lex("ab1ab x").all(|item| item.0.is_ok()));
    assert!(Large::parse("a@b").is_ok());
    assert!(
        regular_dfa::regular!(letter!()).accepts("a")
            && regular_dfa::regular_nfa!("a").accepts("a")
    );
    assert!(regular_dfa::regular_search!(file("tests/machines/closure.md")).is_match("a"));
    assert!(
        regular_dfa::regex!("(?<x>a+)(b)").is_match("ab")
            && regular_dfa::regex_set!["a", "b"].is_match("b")
    );
}
