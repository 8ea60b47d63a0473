//! Named groups under the operations.

use regular_dfa::{Lexer, Parse, language};

language! {
    setting = concat(regex("(?<key>[a-z]+)") - literal("root"), literal("="), regex("(?<value>.*)"));
}

#[derive(Parse, Debug, PartialEq)]
enum Line<'a> {
    #[regular(concat(literal("+CPIN: "), regex("(?<code>[A-Z ]+)")))]
    Pin { code: &'a str },
    #[regular(regex("<(?<n>[0-9]+)>") | regex("(?<n>[0-9]+)(?<unit>px)"))]
    Either { n: u8, unit: Option<&'a str> },
    #[regular(regex("#(?<head>.).*") & regex(".*(?<tail>[0-9]{2})"))]
    Both { head: char, tail: u8 },
    #[regular(concat(literal("@"), repeat(regex("(?<port>[0-9]+)"), 0..=1)))]
    Optional { port: Option<u16> },
    #[regular(concat(literal("*"), star(regex("(?<last>[a-z]);"))))]
    Last { last: Vec<char> },
    #[regular(setting!())]
    Setting(&'a str, &'a str),
}

#[test]
fn each_operation_keeps_them() {
    assert_eq!(Line::parse("+CPIN: SIM PIN"), Ok(Line::Pin { code: "SIM PIN" }));
    assert_eq!(Line::parse("<7>"), Ok(Line::Either { n: 7, unit: None }));
    assert_eq!(Line::parse("8px"), Ok(Line::Either { n: 8, unit: Some("px") }));
    assert_eq!(Line::parse("#é123"), Ok(Line::Both { head: 'é', tail: 23 }));
    assert_eq!(
        ["@", "@80"].map(Line::parse),
        [None, Some(80)].map(|port| Ok(Line::Optional { port }))
    );
    assert_eq!(Line::parse("*a;b;"), Ok(Line::Last { last: vec!['a', 'b'] }));
    assert_eq!(Line::parse("user=a=b"), Ok(Line::Setting("user", "a=b")));
    assert_eq!(Line::parse("root=a").unwrap_err().offset(), 4);
}

#[test]
fn a_difference_decides_where_its_operand_ends() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(concat(regex("(?<a>[a-z]+)") - regex(".*z"), regex("(?<b>[a-z]*)")))]
    struct Split<'a>(&'a str, &'a str);

    assert_eq!(Split::parse("abzz"), Ok(Split("ab", "zz")));
}

#[test]
fn text_and_bytes_mix_and_a_large_rule_runs_on_tables() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(concat(
        literal(b"\xFF"),
        regex(r"\b(?<a>\w{1,3})\b"),
        literal("@"),
        regex(b"(?<b>[a-z]{1,300})")
    ))]
    struct Frame<'a>(&'a str, &'a [u8]);

    assert_eq!(Frame::parse(b"\xFF\xC3\xA9a@here"), Ok(Frame("éa", b"here")));
}

#[test]
fn a_lexer_takes_them() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Plain {
        #[regular(concat(literal("x"), regex("(?<n>[0-9]+)"), literal(";")))]
        Number(u8),
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = regex("[ a-z]"))]
    enum Seeing {
        #[regular(concat(literal("#"), regex(r"(?<n>[0-9]+)\b") - regex(r"0\b")))]
        Number(u8),
    }
    assert_eq!(Plain::classify("x12;"), Some(Plain::Number(12)));
    let numbers = Seeing::lex("#1a #0 #23 ").filter_map(|(token, _)| token.ok());
    assert!(numbers.eq([Seeing::Number(23)]));
}

#[test]
fn an_operand_that_can_match_nothing_divides_as_in_one_regex() {
    #[derive(Parse, Debug, PartialEq)]
    enum Line<'a> {
        #[regular(concat(regex(r"(?:\b(?<g>a*))*"), ";"))]
        Bounded(Vec<&'a str>),
        #[regular(concat(star(regex("|b")), regex("(?<g>b*)")))]
        Starred(&'a str),
    }
    assert_eq!(Line::parse("a;"), Ok(Line::Bounded(vec!["a"])));
    assert_eq!(Line::parse("bb"), Ok(Line::Starred("bb")));
}
