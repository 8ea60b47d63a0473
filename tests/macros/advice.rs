//! What the errors about languages, automata and rules advise, followed. `tests/ui` has the mistakes.

use regular_dfa::{Lexer, Parse, assert_equivalent, regex};

assert_equivalent!(let pattern = "a"; concat(pattern, star("b")) | "c", "ab*+c");
assert_equivalent!(repeat("a", 1..=2), "a+aa");
assert_equivalent!(literal(b"ab"), regex(b"ab"));
assert_equivalent!("a*" & "aa", "aa");
assert_equivalent!(!"a*", "Σ*bΣ*", alphabet = "ab");
assert_equivalent!("a+ε", regex("a?"));
assert_equivalent!(regex(b"a"), "a", alphabet = b"a\xE9");
assert_equivalent!(regex(br"(?-u:\b)a\xFF"), literal(b"a\xFF"));

assert_equivalent!(nfa { start: p; accept: ; p, 'a' => q; }, "∅");
assert_equivalent!(nfa { states: p, q, r; start: p; accept: q, r; p, 'a' => q; }, "a");
assert_equivalent!(nfa { start: p; accept: q; p, eps => q; p, 'a'..='b' => {p, q}; }, "(a+b)*");
assert_equivalent!(nfa { start: p; accept: q; p, b"\xC3\xA9" | b'\xFF' => q; }, "é" | literal(b"\xFF"));

#[test]
fn for_a_lexer() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regular("if" | "else")]
        MovedUp,
        #[regular(regex("[a-z]+") - literal("end"))]
        Subtracted,
        #[regular(literal("end"))]
        Keyword,
        #[regular(regex("[0-9]*") - literal(""))]
        NotEmpty,
        #[regular(literal("*"), followed_by = regex("[a-z]") - literal("x"))]
        Star,
        #[regular(never)]
        Unmarked,
    }
    let tokens = ["if", "a", "end", "1"].map(Token::classify).map(Option::unwrap);
    assert_eq!(tokens, [Token::MovedUp, Token::Subtracted, Token::Keyword, Token::NotEmpty]);
    assert_eq!(
        ["*a", "*x"].map(|input| Token::lex(input).next().unwrap().0.ok()),
        [Some(Token::Star), None]
    );
    assert!(Token::lex("?").all(|(token, _)| token != Ok(Token::Unmarked)));
}

#[test]
fn for_fields_and_groups_that_miss_each_other() {
    #[derive(Parse, Debug, PartialEq)]
    enum Version {
        #[regular(regex("(?<major>[0-9]+)-(?<minor>[0-9]+)"))]
        GroupAdded { major: u8, minor: u8 },
        #[regular(regex(r"(?<major>[0-9]+)\.(?:[0-9]+)"))]
        GroupRemoved { major: u8 },
        #[regular(regex("v([0-9]+)(?:-([0-9]+))?"))]
        Optional(u8, Option<u8>),
        #[regular(regex("r(?<a>[0-9]+),(?<b>[0-9]+)") - regex("r0,.*"))]
        OnTheLeft { a: u8, b: u8 },
    }
    assert_eq!(Version::parse("1-2"), Ok(Version::GroupAdded { major: 1, minor: 2 }));
    assert_eq!(Version::parse("1.2"), Ok(Version::GroupRemoved { major: 1 }));
    assert_eq!(Version::parse("v1"), Ok(Version::Optional(1, None)));
    assert_eq!(Version::parse("r1,2"), Ok(Version::OnTheLeft { a: 1, b: 2 }));
}
#[test]
fn for_look_around() {
    let bounded = regex!(r"(?<=#\s{0,100})\w+");
    assert_eq!(bounded.find("a #  b").unwrap().as_str(), "b");
    assert_eq!(&regex!(r"#\s*(\w+)").captures("a #  b").unwrap()[1], "b");
    assert_eq!(regex!("a++(?=a)|b", possessive).find("aab").unwrap().as_str(), "b");
    assert_eq!(regex!("(?:a+)+(?=a)|b").find("aab").unwrap().as_str(), "a");
}
