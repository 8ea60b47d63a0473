//! Look-around and possessive repetition, in each macro.

use regular_dfa::{
    Lexer, Parse, Regex, assert_equivalent, assert_subset, language, regex, regex_set, regular,
    regular_nfa, regular_search, to_regex,
};

language! {
    password = regex("(?=.*[a-z])(?=.*[A-Z])(?=.*[0-9]).{8,}");
    unit = regex("(?=px|em)");
    all_digits = regex("[0-9]++"), possessive;
}

assert_equivalent!(regex("(?!.*110)[01]*"), "(0+10)*1*");
assert_equivalent!(regex("[01]*(?<=1[01]*1)"), "(0+1)*1(0+1)*1");
assert_equivalent!(regex("(?:(?!ab)[ab])*"), "b*a*");
assert_equivalent!(regex("(?=a(?!b(?<=ab)))[ab]{2}"), "aa");
assert_equivalent!(
    password!(),
    regex(".{8,}") & regex(".*[a-z].*") & regex(".*[A-Z].*") & regex(".*[0-9].*")
);
assert_subset!(password!(), regex(".{8,}"));
assert_equivalent!(regex(br"(?!\xFF)(?s:.)"), regex(br"[^\xFF]"));
assert_equivalent!(regex("(?!a).*"), "ε+b(a+b)*", alphabet = "ab");

// An operand and a called regex see the text around them.
assert_equivalent!(concat(regex("a(?=b)"), "b"), "ab");
assert_equivalent!(concat(regex("a(?!b)"), "b"), "∅");
assert_equivalent!(regex("1(?&unit)[a-z]+"), regex("1(?:px|em)[a-z]*"));

assert_equivalent!(regex("a*+a|b?+b|c{1,2}+c"), "bb+ccc", possessive);
assert_equivalent!(regex("(?>a*)a|(?>b?)b|(?>c{1,2})c"), "bb+ccc");
assert_equivalent!(regex("(?&all_digits)1"), "∅");
// Both meanings are the same here, so it builds.
assert_equivalent!(regex("a++b|c*+"), "aa*b+c*");
assert_equivalent!(regex("a++a|b{2}+"), "aaa*+bb(bb)*", as_written);

fn found(regex: Regex, haystack: &str) -> Vec<&str> {
    regex.find_iter(haystack).map(|found| found.as_str()).collect()
}

#[test]
fn a_whole_input_needs_only_a_table() {
    let (dfa, nfa) = (regular!(password!()), regular_nfa!(password!()));
    for (word, is_good) in [("Tr0ub4dor", true), ("Tr0ub4d", false), ("troub4dor", false)] {
        assert_eq!((dfa.accepts(word), nfa.accepts(word)), (is_good, is_good), "{word}");
    }
    assert_eq!(to_regex!(regex("(?!b)[ab]")), "a");
}

#[test]
fn a_search_sees_the_text_around_its_match() {
    assert_eq!(found(regex!(r"(?<=Mr\. )\w+"), "Mr. Holmes, Mrs. Hudson"), ["Holmes"]);
    assert_eq!(found(regex!(r"(?<![\w.])\d+(?!\d|px)"), "1 a2 .3 45px 67"), ["1", "67"]);
    assert_eq!(found(regex!(r"\w+(?=.*!)"), "né à! b\nc!"), ["né", "à", "c"]);
    assert_eq!(found(regex!("(?i)(?<=a(?=BC)b)."), "abc ABd"), ["c"]);
    assert_eq!(found(regex!("[0-9]+(?&unit)"), "1pt 22em"), ["22"]);
    assert_eq!(found(regex!("(?<=^.{255})."), &("é".repeat(255) + "ab")), ["a"]);
    assert_eq!(regex!("(?<=a)b").find_at("abab", 1).unwrap().range(), 1..2);
    assert_eq!(regex!(br"(?<=\xFF\xFE).").find(b"\xFEa\xFF\xFEb").unwrap().range(), 4..5);
}

#[test]
fn a_pattern_with_very_many_starts_still_builds() {
    let regex = regex!(r"\s{18}\w+\w{18}(?<!\s=)|[ab]*a[ab]{20}");
    assert_eq!(regex.find(&(" ".repeat(20) + &"x".repeat(19))).unwrap().range(), 2..39);
}

#[test]
fn empty_matches_split_and_replace() {
    assert!(regex!("(?<=[a-z])(?=[A-Z])").split("toUpperCase").eq(["to", "Upper", "Case"]));
    let thousands = regex!(r"(?<=\d)(?=(?:\d{3})+\b)");
    assert_eq!(thousands.replace_all("1234567 or 890", ","), "1,234,567 or 890");
    let outside_quotes = regex!(r#",(?=(?:[^"]*"[^"]*")*[^"]*$)"#);
    assert!(outside_quotes.split(r#"a,"b,c",d"#).eq(["a", r#""b,c""#, "d"]));
}

#[test]
fn groups_follow_the_look_around() {
    let regex = regex!("(?<=<<)(?<first>[a-z]+?)(?=[a-z]{2}>>)([a-z])");
    assert_eq!(regex.captures("<abcd>> <<wxyz>>").unwrap().extract().1, ["wx", "y"]);
    let either = regex!("(a)(?=bc)|(a)");
    let taken = either.captures_iter("abc abd").map(|found| found.get(1).is_some());
    assert!(taken.eq([true, false]));
}

#[test]
fn its_opening_is_plain_text_in_a_class_a_comment_and_after_a_backslash() {
    assert_equivalent!(regex(r"(?x) [(?=] \(?!  # (?<="), regex("[(=?][(]?!"));
}

#[test]
fn sets_and_searches_of_any_language() {
    let set = regex_set!["a(?=bc)", "(?<!xa)b", "c++c", "(?<=ab)c(?!.*!)", possessive];
    assert!(set.matches("abc").iter().eq([0, 1, 3]));
    assert!(set.matches("xabcc!").iter().eq([0]));
    let search = regular_search!(regex("[a-z]+(?= *=)") - "let");
    let names = search.find_iter("let = ab  = c").map(|found| found.range());
    assert!(names.eq([1..3, 6..8]));
    let longest = regular_search!(regex("a|ab(?=cd)"), longest);
    assert!(longest.find_iter("abcd abc").map(|found| found.range()).eq([0..2, 5..6]));
}

#[test]
fn fields_and_lists() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(possessive)]
    enum Value<'a> {
        #[regular(regex("(?!0[0-9])([0-9]+)"))]
        Number(u32),
        #[regular(regex(r"(.+?)(?<!\\):(.*)"))]
        Pair(&'a str, &'a str),
        #[regular(regex("#(?:([0-9]+?)(?=(?:[0-9]{2})*$))+"))]
        Pairs(Vec<u8>),
        #[regular(regex("=([a-z]*+)([a-z0-9]+)"))]
        Tail(&'a str, &'a str),
    }
    assert_eq!(Value::parse("10"), Ok(Value::Number(10)));
    assert_eq!(Value::parse(r"a\:b:c"), Ok(Value::Pair(r"a\:b", "c")));
    assert_eq!(Value::parse("#12345"), Ok(Value::Pairs(vec![1, 23, 45])));
    assert_eq!(Value::parse("=ab1"), Ok(Value::Tail("ab", "1")));
    assert!(Value::parse("01").is_err() && Value::parse("=ab").is_err());
}

#[test]
fn a_rule_sees_the_text_around_its_token() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = regex(r"[ (.]"))]
    enum Token<'a> {
        #[regular(regex("(?<=fn )[a-z]+"))]
        Definition(&'a str),
        #[regular(regex(r"[a-z]+(?= *\()"), |tokens| tokens.slice().len())]
        Call(usize),
        #[regular(regex("[a-z]+"))]
        Name,
        #[regular(regex(r"([0-9]+)\.(?![.a-z])([0-9]*)"))]
        Float(u8, &'a str),
        #[regular(regex("[0-9]+"))]
        Integer,
    }
    let tokens = Token::lex("fn f(max  (x 1. 2..3.5").map(|(token, _)| token.unwrap());
    assert!(tokens.eq([
        Token::Name,
        Token::Definition("f"),
        Token::Call(3),
        Token::Name,
        Token::Float(1, ""),
        Token::Integer,
        Token::Float(3, "5"),
    ]));
    assert_eq!(Token::classify("max"), Some(Token::Name));
}
