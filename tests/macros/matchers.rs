//! The run-time types.

use std::fmt::Debug;

use regular_dfa::{Dfa, Nfa, Run, Searcher, regular, regular_nfa, regular_search};

#[test]
fn handles_are_plain_values() {
    fn size<T: Copy + Send + Sync + Debug + 'static>() -> usize {
        size_of::<T>()
    }
    assert_eq!([size::<Nfa>(), size::<Searcher>()], [size_of::<usize>(); 2]);
    let has_fast_paths = cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));
    assert_eq!(size::<Dfa>(), (1 + usize::from(has_fast_paths)) * size_of::<usize>());
    assert!(size::<Run>() <= 16);
    static ALL: [Dfa; 2] = [regular!("a"), regular!(regex(r"\d"))];
    const _: () = assert!(ALL[1].accepts_const("٣".as_bytes()));
    assert_eq!(ALL.map(|dfa| dfa.accepts("a")), [true, false]);
}

#[test]
fn a_rejection_is_an_error_that_names_its_place() {
    let error: Box<dyn std::error::Error> = regular!("ab").check("a").unwrap_err().into();
    assert_eq!(error.to_string(), "unexpected end of input at byte 1");
}

#[test]
fn a_stream_dies_inside_a_character() {
    let mut run = regular!(regex(r"\w+")).run();
    run.feed(b"a\xF0\x9F");
    assert!(!run.is_accepting() && !run.is_dead());
    // No word character starts like the emoticons do.
    run.push(0x98);
    assert!(run.is_dead());
}

#[test]
fn tables_are_small() {
    assert_eq!(regular!(regex(r"\w{1,64}")).state_count(), 65);
    assert!(regular!(regex(r"\w{1,64}")).table_bytes() < 4096);
    assert!(regular!(regex(br"[^\x00\x80]*\x80")).table_bytes() < 32);
    assert!(regular_nfa!("(0+1)*1(0+1)^39").table_bytes() < 128);
}

#[test]
fn haystacks_of_every_type_give_their_slices() {
    const DIGITS: Searcher = regular_search!(regex("[0-9]+"));
    assert_eq!(DIGITS.find(&String::from("a12")).unwrap().as_str(), "12");
    assert_eq!(DIGITS.find(&b"a12".to_vec()).unwrap().as_bytes(), b"12");
    assert_eq!(DIGITS.find_at("1", usize::MAX), None);
    assert_eq!(regular_search!(regex(br"\xA9")).find("aéb".as_bytes()).unwrap().range(), 2..3);
}

#[test]
fn an_algebraic_search_is_leftmost_longest() {
    let names = regular_search!(regex("[a-z]+") - "if");
    assert_eq!(
        names.find_iter("if iffy").map(|m| m.as_str()).collect::<Vec<_>>(),
        ["i", "f", "iffy"]
    );
}

#[test]
fn a_bounded_pattern_needs_no_unanchored_automaton() {
    let haystack = format!("aaa{}b", "c".repeat(39));
    assert_eq!(regular_search!(regex("a.{40}b")).find(&haystack).map(|m| m.start()), Some(1));
}

#[test]
fn a_pattern_that_cuts_characters_takes_bytes() {
    use regular_dfa::{Captures, regex};

    let (other, bytes) = (regex!(b"[^a-z]"), "a€b".as_bytes());
    assert_eq!(*other.replace_all(bytes, b""), *b"ab");
    assert_eq!(other.replace_all(bytes, b"$0"), bytes);
    assert_eq!(String::from_utf8_lossy(&other.replace(bytes, b"")), "a\u{FFFD}\u{FFFD}b");
    let escape = |found: &Captures<[u8]>| format!("%{:02X}", found[0][0]);
    assert_eq!(*other.replace_all(bytes, escape), *b"a%E2%82%ACb");
    assert!(other.split(bytes).eq([&b"a"[..], b"", b"", b"b"]));
}

#[test]
fn a_pattern_over_bytes_that_cuts_none_takes_text() {
    use regular_dfa::{Lexer, Regex, regex, regex_set};

    #[derive(Lexer)]
    enum Token {
        #[regular(regex(b"[a-z]|'[^']*'"))]
        Word,
    }
    static QUOTED: Regex = regex!(b"'([^']*)'");

    assert_eq!(&QUOTED.captures("a 'é€' b").unwrap()[1], "é€");
    assert!(regex!(br"\xC3\xA0").split("voilà!").eq(["voil", "!"]));
    assert_eq!(regex!(b"[0-9]*").replace_all("é1€", "-"), "-é-€-");
    let long = "é1€ 22 ab à".repeat(2_000);
    for regex in [regex!(b"[0-9]*"), regex!(b"ab|"), regex!(b"(?:[0-9]+(?= ))?"), regex!(b"")] {
        let in_bytes = regex.find_iter(long.as_bytes()).map(|found| found.range());
        let between = in_bytes.filter(|span| long.is_char_boundary(span.start));
        assert!(regex.find_iter(&long).map(|found| found.range()).eq(between), "{regex}");
    }
    assert!(regex_set![b"a*", b"\xFF"].is_match("é"));
    let mut tokens = Token::lex("a€'é'");
    let parts = std::iter::from_fn(|| tokens.next().map(|_| (tokens.slice(), tokens.remainder())));
    assert!(parts.eq([("a", "€'é'"), ("€", "'é'"), ("'é'", "")]));
}
