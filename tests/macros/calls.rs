//! `(?&name)`.

use regular_dfa::{
    Lexer, Parse, Regex, assert_equivalent, language, regex, regex_set, regular_search,
};

language! {
    octet = regex("25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]");
    pub(crate) address = regex(r"(?&octet)(?:\.(?&octet)){3}");
    keyword = literal("in") | literal("int");
    r#type = regex("(?<ignored>[A-Z])");
}

fn found(regex: Regex, haystack: &str) -> Vec<&str> {
    regex.find_iter(haystack).map(|found| found.as_str()).collect()
}

#[test]
fn every_macro_takes_a_call() {
    static HOST: Regex = regex!(r"\b(?&address)\b");
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("((?&octet))/((?&keyword))"))]
    struct Pair<'a>(u8, &'a str);
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(let blank = literal(" "); skip = regex("(?&blank)+"))]
    enum Token {
        #[regular(regex("(?&keyword)"), not_followed_by = regex("(?&type)"))]
        Keyword,
    }

    assert_eq!(found(HOST, "1.2.3.256 10.0.0.1"), ["10.0.0.1"]);
    assert_eq!(HOST.as_str(), r"\b(?&address)\b");
    assert!(regex_set![let x = "ab"; "^(?&x)", "(?&octet)$"].matches("ab7").matched_all());
    assert!(regular_search!(regex("(?&keyword) ") | "x").is_match("int "));
    assert_equivalent!(reverse(regex("(?&keyword)!")), regex("!t?ni"));
    assert_eq!(Pair::parse("200/int"), Ok(Pair(200, "int")));
    assert_eq!(Token::lex(" int  inX").filter(|token| token.0.is_ok()).count(), 1);
}

#[test]
fn a_lone_regex_keeps_its_preferences_and_any_other_language_prefers_its_longest_word() {
    assert_eq!(found(regex!(let first = regex("in|int"); "(?&first)"), "int"), ["in"]);
    assert_eq!(found(regex!(let lazy = regex("<.+?>"); "(?&lazy)"), "<a><b>"), ["<a>", "<b>"]);
    assert_eq!(found(regex!("(?&keyword)"), "int in"), ["int", "in"]);
    assert_eq!(found(regex!("(?&keyword)to"), "into intto"), ["into", "intto"]);
    let name = regex!(let name = regex("[a-z]+") - keyword!(); "((?&name))(.*)");
    assert_eq!(name.captures("int").unwrap().extract().1, ["i", "nt"]);
}

#[test]
fn the_groups_of_a_call_are_not_counted() {
    let regex = regex!("(a)(?&type)(?<last>(?&type))");
    assert!(regex.capture_names().eq([None, None, Some("last")]));
    assert_eq!(regex.captures("aXY").unwrap().extract().1, ["a", "Y"]);
}

#[test]
fn a_let_name_comes_first_but_only_after_its_line() {
    assert_equivalent!(let octet = regex("(?&octet)!"); regex("(?&octet)"), concat(octet!(), r"\!"));
}

#[test]
fn a_call_is_plain_text_in_a_class_and_a_comment() {
    assert_equivalent!(regex("(?x) [(?&no)] (?&type) # (?&no)"), regex("[()?&no][A-Z]"));
    assert_equivalent!(regex(r"(\(?&no)"), regex(r"[(]?[&]no"));
}

#[test]
fn a_call_keeps_its_own_flags_and_sees_the_text_around_it() {
    assert_eq!(found(regex!("(?i)a(?&type)"), "Ab AB"), ["AB"]);
    assert_eq!(found(regex!(let word = regex(r"\bin\b"); "(?&word)."), "bin, in."), ["in."]);
    let search = regular_search!(let word = regex(r"\bin") | regex(r"int\b"); regex("(?&word)"));
    assert!(search.find_iter("bins int inte mint").map(|found| found.range()).eq([
        5..8,
        9..11,
        15..18
    ]));
}

#[test]
fn text_stands_for_its_bytes() {
    let regex = regex!(let word = regex(r"\w") | "☃"; let e = regex("é+"); br"\xFF(?&word)(?&e)");
    assert_eq!(regex.find(&[b"\xFF", "☃éé".as_bytes(), b"\xC3"].concat()).unwrap().len(), 8);
    assert!(regex!(let digit = regex(b"[0-9]"); "é(?&digit)").is_match("é1"));
}
