//! Patterns over bytes, where they meet characters: with Unicode on, and on a haystack that is text.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::algebra::cuts::{Cuts, Part, cuts};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_syntax::read;

use crate::generate::{self, seeded, with_groups};
use crate::support::load::with_regex;
use crate::support::oracle::{AllGroups, groups};
use crate::support::{ENGINES, cx, regex};

fn check_engines(pattern: &str, haystacks: &[Vec<u8>]) {
    let (language, oracle) = (regex(pattern), regex::bytes::Regex::new(pattern).unwrap());
    let expected = |haystack: &[u8]| -> AllGroups {
        let spans = |found: regex::bytes::Captures<'_>| {
            found.iter().map(|group| group.map(|m| (m.start(), m.end()))).collect()
        };
        oracle.captures_iter(haystack).map(spans).collect()
    };
    for engine in ENGINES {
        let checked = with_regex(&language, engine, &mut cx(), |regex| {
            for haystack in haystacks {
                let case = format!("{pattern} with {engine:?} on {}", haystack.escape_ascii());
                assert_eq!(groups(regex, haystack), expected(haystack), "{case}");
                for at in 0..haystack.len().min(8) {
                    let wanted = oracle.find_at(haystack, at).map(|found| found.range());
                    assert_eq!(regex.is_match_at(haystack, at), wanted.is_some(), "{case} at {at}");
                    assert_eq!(
                        regex.find_at(haystack, at).map(|m| m.range()),
                        wanted,
                        "{case} at {at}"
                    );
                }
            }
        });
        checked.unwrap();
    }
}

/// After a character and a stray continuation byte, the regex crate's `\b` sees that character.
fn has_stray_continuation(bytes: &[u8]) -> bool {
    bytes.utf8_chunks().any(|chunk| matches!(chunk.invalid(), [0x80..0xC0, ..]))
}

fn cutting_regex() -> impl Strategy<Value = String> {
    let atoms = [
        "[^a-z]",
        ".",
        r"\xE2",
        r"[\x80-\xBF]",
        r"\x98\x83",
        r"\xC3\xA9",
        "a",
        "a*",
        "",
        "[^a]*",
        r"\B",
        r"\b",
        "(?u:.)",
    ];
    let atom = (select(atoms.to_vec()), select(vec!["(", "(?:"]));
    vec(atom, 1..4).prop_map(|atoms| {
        atoms.iter().fold("(?-u)".to_owned(), |all, (atom, open)| format!("{all}{open}{atom})"))
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn with_unicode_on_every_engine_answers_as_bytes_regex_does(
        pattern in with_groups(generate::unicode_over_bytes()),
        mut haystacks in vec(generate::bytes(), 5),
        long in generate::text(60),
    ) {
        prop_assume!(read::regex::language(&pattern, Unit::Bytes, &mut cx()).is_ok());
        haystacks.push([&haystacks[0].repeat(20), long.as_bytes()].concat());
        let has_boundary = [r"\b", r"\B", r"\<", r"\>"].iter().any(|look| pattern.contains(look));
        haystacks.retain(|haystack| !has_boundary || !has_stray_continuation(haystack));
        check_engines(&pattern, &haystacks);
    }

    #[test]
    fn what_is_said_to_cut_no_character_cuts_none(pattern in cutting_regex(), haystacks in vec(generate::text(8), 20)) {
        let (oracle, said) = (regex::bytes::Regex::new(&pattern).unwrap(), cuts(&regex(&pattern), Part::Groups, &mut cx()).unwrap());
        for haystack in haystacks.iter().chain([&"a☃éa é☃".into()]) {
            for found in oracle.captures_iter(haystack.as_bytes()) {
                let is_whole = found.iter().flatten().all(|group| haystack.get(group.range()).is_some());
                let seen = if is_whole { Cuts::Nothing } else if found[0].is_empty() { Cuts::EmptyMatches } else { Cuts::Characters };
                prop_assert!(seen <= said, "{} on {:?}", pattern, haystack);
            }
        }
    }
}

#[test]
fn empty_matches_inside_characters_outlive_a_change_of_engine() {
    let haystacks = ["ééééé".into(), "é☃".repeat(200).into_bytes()];
    for pattern in [r"(?-u)(?u).+\bz|", r"(?-u)(?u).+z|", r"(?-u)(?u)(?:.*é.{18}z)?"] {
        check_engines(pattern, &haystacks);
    }
}

#[test]
fn an_ascii_look_holds_inside_a_character_beside_an_empty_class() {
    let language = regex(r"(?-u)\B|(?u:[é☃]x|[a&&b])");
    for engine in ENGINES {
        let starts = with_regex(&language, engine, &mut cx(), |regex| {
            regex.find_iter("é").map(|found| found.start()).collect::<Vec<_>>()
        });
        assert_eq!(starts.unwrap(), [0, 1, 2]);
    }
}

#[test]
fn counted_unicode_classes_build() {
    let haystacks = [format!("{}@日本 é", "я".repeat(70)).into_bytes(), b"a\xFFb@\xC3".to_vec()];
    for pattern in [r"(?-u)(?u)\w{1,64}", r"(?-u)(?u)(\w{1,20})@(\w{1,20})", r"(?-u)(?u)\w{32}"] {
        check_engines(pattern, &haystacks);
    }
}

#[test]
fn a_unicode_boundary_works_beside_bytes_that_are_no_characters() {
    let haystacks =
        [&b"a\xFF b\xFFc"[..], "é ☃é x\u{e9}".as_bytes(), b"\xC3 \xFF\xC3\xA9 a\xE2\x98"];
    let mut haystacks = Vec::from_iter(haystacks.map(<[u8]>::to_vec));
    haystacks.push(haystacks.concat().repeat(20));
    for pattern in [
        r"(?u:\b)([\x80-\xFF]+)",
        r"([\x80-\xFF])(?u:\b)",
        r"(?u:\w+\b)(\xFF|\xE2)?",
        r"^(.*?)(?u:\B)\xA9?$",
    ] {
        check_engines(&format!("(?-u){pattern}"), &haystacks);
    }
}
