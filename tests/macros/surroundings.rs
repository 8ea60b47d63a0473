//! Anchors, word boundaries and look-around see the text around them, wherever they stand.

use regular_dfa::{
    Lexer, Parse, assert_equivalent, language, regex, regular, regular_nfa, regular_search,
};

assert_equivalent!(concat(regex("(?!admin)"), regex("[a-z]+")), regex("[a-z]+") - regex("admin.*"));
assert_equivalent!(concat(regex(r"[a-z]+\b"), regex("[a ]")), regex("[a-z]+ "));
assert_equivalent!(star(regex(r"\b[a ]")), regex(r"(?:\b[a ])*"));
assert_equivalent!(repeat(regex("a(?:,|$)"), 2..=2), regex("a,a,?"));
assert_equivalent!(concat(regex(r"[ab]\b") - "b", regex("[a ]")), literal("a "));
assert_equivalent!(concat(!regex("a(?=b)") & "a", regex("[ab]")), "aa");
assert_equivalent!(concat(regex(r"é\b"), regex(br"\xFF|a|\xD0\x96")), literal(b"\xC3\xA9\xFF"));

language! {
    switch = regex(r"\bon\b") | regex(r"\boff\b");
}

#[test]
fn in_a_search_and_a_call() {
    assert_eq!(regular_search!(switch!()).find("bonus is off").unwrap().range(), 9..12);
    assert_eq!(regex!("(?&switch)").find("bonus is off").unwrap().range(), 9..12);
    assert!(!regular!(regex("b(?&switch)us")).accepts("bonus"));
}

#[test]
fn a_whole_input_needs_no_dfa_for_an_operand_with_anchors() {
    let late = regular_nfa!(regex("^[01]*1[01]{40}$") & regex("0.*"));
    assert!(late.accepts(format!("0{}", "1".repeat(41))) && !late.accepts("1".repeat(42)));
}

#[test]
fn in_a_lexer_also_beside_a_rule_over_bytes() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = literal(b"\xFF"))]
    enum Token {
        #[regular(regex(r"[0-9]+\b"))]
        Number,
    }
    let numbers = |input: &[u8]| Token::lex(input).filter(|(token, _)| token.is_ok()).count();
    assert_eq!([&b"12ab"[..], "12é".as_bytes(), b"12\xFF3"].map(numbers), [0, 0, 2]);
}

#[test]
fn in_a_prefix() {
    #[derive(Parse, Debug, PartialEq)]
    enum Start<'a> {
        #[regular(regex("([0-9]+)(?=px)"))]
        Pixels(u8),
        #[regular(regex(r"([0-9]+)\b"))]
        Number(u8),
        #[regular(regex("(?<last>[a-z])$|[a-z](?<inner>[a-z]?)"))]
        Letters { last: Option<char>, inner: Option<&'a str> },
        #[regular(regex(r"(?:,([0-9])\b)+"))]
        List(Vec<u8>),
    }
    assert_eq!(Start::parse_prefix("12px"), Ok((Start::Pixels(12), "px")));
    assert_eq!(Start::parse_prefix("12 px"), Ok((Start::Number(12), " px")));
    assert_eq!(Start::parse_prefix("12ab").unwrap_err().offset(), 2);
    assert_eq!(Start::parse_prefix("300px").unwrap_err().field(), Some("0"));
    assert_eq!(Start::parse_prefix("a"), Ok((Start::Letters { last: Some('a'), inner: None }, "")));
    assert_eq!(
        Start::parse_prefix("a!"),
        Ok((Start::Letters { last: None, inner: Some("") }, "!"))
    );
    assert_eq!(Start::parse_prefix(b",1,2,3x"), Ok((Start::List(vec![1, 2]), &b",3x"[..])));
}

#[test]
fn an_empty_prefix_can_depend_on_what_follows() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(" *(?=[0-9][0-9])"))]
    struct Gap;

    assert_eq!(
        ["12", " 12", " 1"].map(|text| Gap::parse_prefix(text).ok()),
        [Some((Gap, "12")), Some((Gap, "12")), None]
    );
}

#[test]
fn a_whole_input_takes_what_a_prefix_could_not() {
    #[derive(Parse)]
    #[regular(regex("(.*?)(?<=a.*)!(.*)$"))]
    struct Halves<'a>(&'a str, &'a str);

    assert_eq!(Halves::parse("!a!!").map(|own| (own.0, own.1)), Ok(("!a", "!")));
}

#[test]
fn a_named_type_sees_only_its_own_text() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(r"^([0-9]+)\b$"), named)]
    struct Count(u8);
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("x((?&Count))px"))]
    struct Width(Count);

    assert_eq!(Width::parse("x12px"), Ok(Width(Count(12))));
    assert!(regular!(concat("x", Count!(), "px")).accepts("x12px"));
}
