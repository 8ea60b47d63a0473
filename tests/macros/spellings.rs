//! The ways to say what is meant, and textbook notation that builds.

use regular_dfa::{Lexer, assert_equivalent, language, regex, regex_set, regular, regular_search};

assert_equivalent!("(a + b)* a b", "(a+b)*ab");
assert_equivalent!("(0+1)(0+1)*", regex("[01]+"));
assert_equivalent!("if" | "else", regex("if|else"));
assert_equivalent!(regex("^a$") | regex("^b$"), "a+b");
assert_equivalent!(literal("AT+CSQ\r\n"), regex(r"AT\+CSQ\r\n"));
assert_equivalent!(literal(b"\xFF+"), regex(br"\xFF\+"));
assert_equivalent!(repeat("a" | "bc", 1..), regex("(a|bc)+"));
assert_equivalent!(repeat(regex("a*") - "aa", 0..=1), regex("a?|aaa+"));
assert_equivalent!(repeat("ab", 3..=3), "ababab");
assert_equivalent!(regex(concat!("a{", 2, "}", concat!('b'))), "aab");
assert_equivalent!(let literal = "a"; let repeat = literal("b"); concat(literal, repeat), "ab");
assert_equivalent!(include_str!("../machines/version-1/no-110/language"), regex("(0|10)*1*"));

mod network {
    regular_dfa::language! {
        pub(crate) octet = regex("25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]");
        pub(crate) address = concat(octet!(), repeat(concat(literal("."), octet!()), 3..=3));
    }
}

use network::address;

language! {
    private = address!() & regex(r"10\..*");
}

#[test]
fn a_named_language_serves_every_macro() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regular(private!())]
        Private,
        #[regular(network::address!())]
        Public,
    }
    #[derive(regular_dfa::Parse, Debug, PartialEq)]
    #[regular(network::octet!())]
    struct Octet(u8);

    assert!(
        regular!(address!()).accepts("10.0.0.255") && !regular!(private!()).accepts("11.0.0.1")
    );
    assert_eq!(
        ["10.0.0.1", "1.0.0.1"].map(Token::classify),
        [Some(Token::Private), Some(Token::Public)]
    );
    assert_eq!((Octet::parse("255"), Octet::parse("256").is_err()), (Ok(Octet(255)), true));
}

#[test]
fn textbook_notation_can_stand_anywhere() {
    language! {
        bit = textbook("0+1");
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regular(textbook("ctrl+c"))]
        Either,
        #[regular(literal("ctrl+c"))]
        Both,
    }
    assert_equivalent!(textbook("NO CARRIER"), "NOCARRIER");
    assert_eq!(["c", "ctrl+c"].map(Token::classify), [Some(Token::Either), Some(Token::Both)]);
    assert_eq!(regular_search!(repeat(bit!(), 1..)).find("a01").unwrap().range(), 1..3);
}

#[test]
fn as_written_takes_a_doubted_spelling_as_it_stands() {
    language! {
        digit = regex("[0-255]"), as_written;
    }
    #[derive(regular_dfa::Parse)]
    #[regular(regex("[1-12]"), as_written, named)]
    struct Month;
    #[derive(Lexer)]
    enum Token {
        #[regular(regex("[1-31]"), as_written)]
        Day,
    }
    assert_equivalent!(digit!() | Month!(), regex("[0125]"));
    assert_equivalent!(concat(regex("a$"), "b"), "∅", as_written);
    assert_equivalent!("Σ", regex("[{0,1}]"), alphabet = "{0,1}", as_written);
    assert_equivalent!(nfa { start: p; accept: q; p, 'a' => q; r, 'b' => q; }, "a", as_written);
    assert!(Token::classify("3").is_some() && Month::parse("2").is_ok());
    assert!(!regex!("(?R)a.", as_written).is_match("a\r"));
    assert!(!regex_set!["$GP", "2^8", as_written].is_match("$GP 2^8"));
}

#[test]
fn classes_of_digits_and_flags_that_are_meant() {
    assert_equivalent!(
        regex("[13-9][0-46][2-57-9][02-9][0-9]"),
        regex(r"[0-9--02][0-6--5][2-9--6][0-9--1][0-9]")
    );
    assert!(regex!("(?mR)a$").is_match("a\r\n") && !regex!("(?R:.)").is_match("\r"));
    assert!(
        regex!(b"(?u)\\w(?-u:\xFF)").is_match(b"\xC3\xA9\xFF")
            && regex!(br"(?u)\x{E9}").is_match("é")
    );
}

#[test]
fn an_anchor_in_a_look_around_that_may_read_nothing() {
    let short = regex!("^(?=.{0,3}$)[a-z]+");
    assert!(short.is_match("abc") && !short.is_match("abcd"));
    assert_eq!(regex!("[a-z](?<=^.{0,2})").find_iter("abc").count(), 2);
    assert_eq!(regex!(r"(?m)(?=\w*$)\w").find_iter("a bc\nd").count(), 3);
    let joined = regular!(concat(regex("(?=[a-z]*$)"), regex(".+"), regex("(?<=^.{0,2})")));
    assert!(joined.accepts("ab") && !joined.accepts("a1") && !joined.accepts("abc"));
    let called = regex!(let rest = regex("(?=[0-9]*$)"); "(?&rest)[0-9]");
    assert_eq!(called.find("1a23").unwrap().start(), 2);
    assert!(regular!(star(regex("(?=a*$)a"))).accepts("aa"));
}

#[test]
fn a_lazy_repetition_that_changes_nothing_or_is_obeyed() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regular(regex("'[^']*?'"))]
        Text,
        #[regular(regex("[a-z]*?[0-9]+"))]
        Name,
        #[regular(regex(r"/\*(?:[^*]|\*+[^*/])*\*+/"))]
        Comment,
    }
    assert!(Token::lex("''a12/*a*//**/").map(|(_, range)| range.len()).eq([2, 3, 5, 4]));
    let search = regular_search!(regex("a+?b") | "in" | "int");
    assert_eq!(search.find("print").unwrap().as_str(), "int");
    let called = regex!(let tag = concat("<", regex(".*?"), ">"); "(?&tag)");
    assert_eq!(called.find("<a><b>").unwrap().as_str(), "<a>");
    #[derive(regular_dfa::Parse)]
    #[regular(concat(regex(r"\b[a-z]<"), regex(".*?"), ">"), named)]
    struct Tag;
    assert!(Tag::parse("a<1> b<2>").is_ok());
    assert_eq!(regex!("(?&Tag)").find("a<1> b<2>").unwrap().as_str(), "a<1>");
    assert_eq!(regular_search!(regex("<.*?>") | "x", longest).find("<a><b>").unwrap().len(), 6);
}

#[test]
fn a_rule_can_look_past_its_token_and_say_what_is_not_inside() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = literal(" "))]
    enum Token {
        #[regular(regex("(?m)^#"))]
        Heading,
        #[regular(regex(r"[0-9]+\b"))]
        Number,
        #[regular(regex("[a-z]+"), followed_by = literal("("))]
        Call,
        #[regular(regex("[a-z]+"), not_followed_by = regex("[a-z:]"))]
        Name,
        #[regular(concat(literal("/*"), !regex(r"(?s).*\*/.*"), literal("*/")))]
        Comment,
        #[regular(literal("+") | literal("||") | literal("("))]
        Sign,
    }
    let lex = |input: &'static str| -> Vec<_> {
        Token::lex(input).map(|(token, range)| (token.ok(), &input[range])).collect()
    };
    assert_eq!(lex("1a"), [(None, "1"), (Some(Token::Name), "a")]);
    assert_eq!(lex("#1 #"), [(Some(Token::Heading), "#"), (Some(Token::Number), "1"), (None, "#")]);
    assert_eq!(
        lex("f(x:"),
        [(Some(Token::Call), "f"), (Some(Token::Sign), "("), (None, "x"), (None, ":")]
    );
    assert_eq!(
        lex("/*a*/||/**/"),
        [
            (Some(Token::Comment), "/*a*/"),
            (Some(Token::Sign), "||"),
            (Some(Token::Comment), "/**/")
        ]
    );
}

#[test]
fn explanations_tell_what_could_have_come() {
    let version = regular!(regex(r"[0-9]+\.[0-9]+"));
    assert_eq!(
        version.explain("12-3").unwrap_err().to_string(),
        "expected `.` or a digit at byte 2, but found `-`"
    );
    assert!(
        version.check("12.").unwrap_err().ended_early()
            && !version.check("12x").unwrap_err().ended_early()
    );
    let mut run = version.run();
    run.feed("1");
    assert_eq!(run.expected().collect::<Vec<_>>(), ['.'..='.', '0'..='9']);
}

#[test]
fn advice_on_limits_works() {
    assert!(regular!("(0+1)*1(0+1)^9", max_states = 10_230).accepts("1000000000"));
    assert!(regular_dfa::regular_nfa!("(0+1)*1(0+1)^40").accepts("1".repeat(41)));
    assert!(regular!(regex("[0-9A-Za-z_]+"), max_bytes = 100).accepts("a_1"));
    let small: regular_dfa::Regex<2> = regex!("(a)(b)", capacity = 2);
    assert_eq!(&small.captures("ab").unwrap()[2], "b");
    assert!(regex_set!["a", "b", capacity = 2].matches("b").matched(1));
}

#[test]
fn small_minimal_automata_build_and_large_ones_search() {
    assert!(regular!(regex(".{1,64}@.{1,255}")).accepts("a@@b"));
    assert!(!regular!(regex(".*key.{0,30}")).accepts(format!("key{}", "x".repeat(31))));
    let haystack = format!("aa{}c", "ab".repeat(9));
    assert_eq!(
        regular_search!(regex("a[ab]{17,}c")).find(&haystack).map(|found| found.range()),
        Some(0..21)
    );
    assert_eq!(&regex!("key.{0,40}?([0-9]+);").captures("key key=12;").unwrap()[1], "12");
}
