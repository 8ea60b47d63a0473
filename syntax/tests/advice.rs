//! The advice for a refused pattern gives one that builds, and that means what was meant.

use regular_dfa_automata::Context;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_syntax::read::{regex, textbook};

/// Each case is a mistake, a part of its advice, the pattern that follows it, and a word of that.
fn follow(
    cases: &[(&str, &str, &str, &str)],
    read: impl Fn(&str, &mut Context) -> regular_dfa_automata::Result<regular_dfa_automata::Language>,
) {
    for &(mistake, advice, followed, word) in cases {
        let cx = &mut Context::default();
        let message = read(mistake, cx).expect_err(mistake).to_string();
        assert!(
            message.split_once("help:").is_some_and(|(_, help)| help.contains(advice)),
            "{message}"
        );
        let language = read(followed, cx).unwrap_or_else(|error| panic!("{followed}: {error}"));
        assert!(language.minimal(cx).unwrap().accepts(word.chars().map(u32::from)), "{followed}");
    }
}

#[test]
fn for_a_regex() {
    let cases = [
        ("a{,3}", "`{0,3}`", "a{0,3}", "aaa"),
        (r"\Qa.b\E", r"`a\.b`", r"a\.b", "a.b"),
        (r"a\Z", r"`\n?\z`", r"a\n?\z", "a\n"),
        (r"\cA", r"`\x01`", r"\x01", "\u{1}"),
        (r"\033", r"`\x1B`", r"\x1B", "\u{1B}"),
        (r"\e", r"`\x1B`", r"\x1B", "\u{1B}"),
        (r"\h", r"`[\t\p{Zs}]`", r"[\t\p{Zs}]", "\u{A0}"),
        (r"\H", r"`[^\t\p{Zs}]`", r"[^\t\p{Zs}]", "\n"),
        (
            r"\R",
            r"`(?:\r\n|[\n-\r\x85\x{2028}\x{2029}])`",
            r"(?:\r\n|[\n-\r\x85\x{2028}\x{2029}])",
            "\r\n",
        ),
        (r"\N", r"`[^\n]`", r"[^\n]", "a"),
        (r"\X", r"`(?:\PM\pM*)`", r"(?:\PM\pM*)", "e\u{301}"),
        (r"a\Kb", "in a group", "a(b)", "ab"),
        (r"\Ga", "`^`", "^a", "a"),
        ("(?>ab|c)", "`(?:…)`", "(?:ab|c)", "ab"),
        ("(?>(?:ab)+)", "`(?:ab)+(?!ab)`", "(?:ab)+(?!ab)", "abab"),
        ("a(?#note)", "`(?x)`", "(?x)a # note", "a"),
        ("(?'n'a)", "`(?<name>…)`", "(?<n>a)", "a"),
        ("(?|a|b)", "`(?:…)`", "(?:a|b)", "b"),
        ("(a)(?1)", "write the group out again", "(a)(a)", "aa"),
        ("(?=(a|b)c).+", "`(?:…)`", "(?=(?:a|b)c).+", "bc"),
        ("(?x)( ?=a).", "remove what stands between", "(?x)(?=a).", "a"),
        ("a{2}+(?!b)", "`(?:a+)+`", "(?:a{2})+(?!b)", "aaaa"),
        ("(?:ab)++(?!c)", "`(?:ab)+(?!ab)`", "(?:ab)+(?!ab)(?!c)", "abab"),
        ("(a", r"`\(`", r"\(a", "(a"),
        ("a)", r"`\)`", r"a\)", "a)"),
        ("[a", r"`\[`", r"\[a", "[a"),
        ("[^]", "`(?s:.)`", "(?s:.)", "\n"),
        ("[z-a]", "swap", "[a-z]", "m"),
        ("a{3,2}", "swap", "a{2,3}", "aa"),
        (r"[\w-.]", r"`\-`", r"[\w\-.]", "-"),
        (r"[\b]", r"`\x08`", r"[\x08]", "\u{8}"),
        ("*a", "escape it", r"\*a", "*a"),
        ("a{", r"`\{`", r"a\{", "a{"),
        (r"\y", "remove the backslash", "y", "y"),
        ("a\\", r"`\\`", r"a\\", "a\\"),
        (r"\xG", r"`\x{1F600}`", r"\x{1F600}", "😀"),
        ("(?<n>a)(?<n>b)", "a name of its own", "(?<n>a)(?<m>b)", "ab"),
        ("(?<1>a)", "starts with no digit", "(?<n1>a)", "a"),
        ("(?g)a", "`(?i)`", "(?i)a", "A"),
        (r"\p{Elvish}", r"`\p{Greek}`", r"\p{Greek}", "β"),
        (r"(?-u)\pL", "`(?u:…)`", r"(?-u)(?u:\pL)", "é"),
    ];
    follow(&cases, |pattern, cx| regex::language(pattern, Unit::Text, cx));
}

#[test]
fn for_textbook_notation() {
    let cases = [
        ("", "`ε`", "ε", ""),
        ("(a+b", "add `)`", "(a+b)", "b"),
        ("a+b)", "remove it", "a+b", "b"),
    ];
    follow(&cases, textbook::language);
}
