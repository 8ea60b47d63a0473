//! Pieces against `captures_iter`, with each engine in turn.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_runtime::stream::{Piece, Stream};

use super::{certain, inputs, tiny_regex, words};
use crate::generate::{self, seeded, with_groups};
use crate::support::load::{AnyRegex, with_regex};
use crate::support::stream::{Delivery, check_search, span};
use crate::support::{Dice, ENGINES, cx, regex};

fn check(pattern: &str, inputs: &[Vec<u8>], seed: u64) {
    let language = regex(pattern);
    let written = language.pattern().unwrap();
    let (longest, dice) = (written.expr.lengths(written.unit).1, &mut Dice(seed));
    for engine in ENGINES {
        let checked = with_regex(&language, engine, &mut cx(), |regex| {
            for input in inputs {
                let case = format!("{pattern} with {engine:?} on \"{}\"", input.escape_ascii());
                for delivery in Delivery::several(input.len(), dice) {
                    check_search(regex, input, delivery, longest, &case);
                }
            }
        });
        checked.unwrap();
    }
}

/// A long count before something rare, alone or in a union.
fn behind_a_count() -> impl Strategy<Value = String> {
    let branch = (
        select(&["", "", r"\b", "a", "b+", "(?m:^)"][..]),
        select(&[".{0,9}", "(?s:.){8,12}?", "[^x]{10}", r"(?:\w ?){1,8}", "(?:é|ab){0,8}"][..]),
        select(&["xy", "(?i:xk)", "[xy]{2,}", "(?:x|yx)", r"x\b", "(?:x.{0,9}y)+", "x?", "xя"][..]),
    );
    let branch = branch.prop_map(|(start, count, rare)| format!("{start}{count}{rare}"));
    let rest = select(&["", ".{0,9}", "(?s:.*?)y", "y*", "$"][..]);
    (select(&["", "", "(?-u)"][..]), vec(branch, 1..3), rest)
        .prop_map(|(flags, branches, rest)| format!("{flags}(?:{}){rest}", branches.join("|")))
}

/// A long count beside a repetition without a bound, so that no byte ends every match.
fn with_scarce_bytes() -> impl Strategy<Value = String> {
    let free = || select(&["", "a*", "[ab]+", r"\w*?", "(?:a|é)+", "(?:ab)*", "[^ ]+", r"\b"][..]);
    let count = select(&["(?s:.){8}", "(?s:.){0,9}", "(?s:.){3,8}?", "(?:(?s:.)a*){8}"][..]);
    let end = select(&["", "", "x", "$", r"\b", r"\B", "(?m:$)", "|x"][..]);
    (select(&["", "", "(?-u)"][..]), free(), count, free(), end)
        .prop_map(|(flags, lead, count, rest, end)| format!("{flags}{lead}{count}{rest}{end}"))
}

/// Stretches of common symbols, with a rare one or a malformed one after each.
fn sparse_input() -> impl Strategy<Value = Vec<u8>> {
    let rare = ["x", "xy", "xy", "yx", "X\u{212A}", "xя", "\n"].map(str::as_bytes);
    let rare = select([&rare[..], &[b"\x80", b"\xE2\x98"]].concat());
    vec(("[ab ]{0,70}|[abé☃𝛃 ]{0,25}", rare), 1..8).prop_map(|stretches| {
        stretches.iter().flat_map(|(common, rare)| [common.as_bytes(), rare].concat()).collect()
    })
}

/// A byte between matches, or a match.
#[derive(PartialEq, Debug)]
enum Event {
    Between(usize),
    Match(usize, usize),
}

fn events(regex: AnyRegex, input: &[u8]) -> Vec<Event> {
    let (mut events, mut at) = (Vec::new(), 0);
    for found in regex.find_iter(input) {
        events.extend((at..found.start()).map(Event::Between));
        events.push(Event::Match(found.start(), found.end()));
        at = found.end();
    }
    events.into_iter().chain((at..input.len()).map(Event::Between)).collect()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn matches_and_groups_are_those_of_the_whole_input(pattern in with_groups(generate::regex(2)), inputs in inputs(), seed: u64) {
        check(&pattern, &inputs, seed);
    }

    #[test]
    fn a_piece_comes_as_soon_as_nothing_could_change_it(pattern in tiny_regex(), input in "[aab ]{8}") {
        let (endings, input) = (words(b"ab ", 4), input.as_bytes());
        // A simulation does not know of a thread that it can never match, so it is left out if there are looks.
        let has_looks = pattern.contains(['\\', '$', '^']);
        for engine in ENGINES.into_iter().filter(|own| !has_looks || !matches!(own.0, Engine::Simulation | Engine::SmallCache)) {
            let checked = with_regex(&regex(&pattern), engine, &mut cx(), |regex| {
                let (mut stream, mut given) = (Stream::new(vec![0; 16]), Vec::new());
                for length in 1..=input.len() {
                    stream.feed(&input[length - 1..length]);
                    while let Some(is_match) = stream.search(&regex).map(|piece| matches!(piece, Piece::Match(_))) {
                        match (is_match, span(&stream)) {
                            (true, (start, end)) => given.push(Event::Match(start, end)),
                            (false, (start, end)) => given.extend((start..end).map(Event::Between)),
                        }
                    }
                    let expected = certain(&input[..length], &endings, |whole| events(regex, whole));
                    assert_eq!(given, expected, "{pattern} with {engine:?} on \"{}\"", input[..length].escape_ascii());
                }
            });
            checked.unwrap();
        }
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn so_are_those_of_overlapping_counts(pattern in with_groups(generate::counted()), inputs in vec("[aaabbbé ]{0,90}", 3), seed: u64) {
        prop_assume!(regex(&pattern).pattern().unwrap().expr.unfolded_size() < 60);
        check(&pattern, &Vec::from_iter(inputs.into_iter().map(String::into_bytes)), seed);
    }

    #[test]
    fn so_are_those_behind_a_long_count(pattern in behind_a_count(), inputs in vec(sparse_input(), 3), seed: u64) {
        check(&pattern, &inputs, seed);
    }

    #[test]
    fn so_are_those_with_scarce_bytes(pattern in with_scarce_bytes(), inputs in vec(sparse_input(), 3), seed: u64) {
        check(&pattern, &inputs, seed);
    }

    #[test]
    fn so_are_those_of_unicode_over_bytes(pattern in generate::unicode_over_bytes(), inputs in inputs(), seed: u64) {
        check(&pattern, &inputs, seed);
    }

    #[test]
    fn so_are_those_of_each_strategy(
        pattern in select(&[
            "ab", "aab", r"\w+", r"\b[ab]{2,3}\b", r"(a+)b?$", r"^(\w*) ", r"(?m)^a.*$", r"(?Rm)^$|a\r?$", r"\w+ \w+ b",
            "(?s)ab.*?ba", "b[^b]*b", r"(?s)a(\\.|[^a])*a", r"(a)\b|(a)", r"(?-u)a.\b(?u:\b)", "a[ab]{9}b|[ab]+☃", "",
        ][..]),
        inputs in inputs(),
        seed: u64,
    ) {
        check(pattern, &inputs, seed);
    }
}

#[test]
fn the_pikevm_is_right_with_more_threads_than_a_stream_keeps() {
    let dice = &mut Dice(3);
    let input = Vec::from_iter(
        (0..1500).map(|_| if dice.below(120) == 0 { b'c' } else { b"aaab"[dice.below(4)] }),
    );
    for pattern in ["a[ab]{100}c", "b[ab]*?a[ab]{100}c", "[ab]*a[ab]{100}(c|b)"] {
        let checked =
            with_regex(&regex(pattern), (Engine::Simulation, Plan::Portable), &mut cx(), |regex| {
                for delivery in Delivery::several(input.len(), dice) {
                    check_search(regex, &input, delivery, None, pattern);
                }
            });
        checked.unwrap();
    }
}

/// Chunks so long that a horizon is found by trial, and that the engine skips where there is none.
#[test]
fn so_are_those_in_long_chunks_without_a_stop() {
    let (pieces, dice) = (["a", "b", "ab", " ", "é", "\n", "\"", "\\"], &mut Dice(5));
    let patterns = [
        r" ?\w+|\s+|[^\s\w]+",
        r#"(?s)"(\\.|[^"\\])*""#,
        r"(?s)\bab.*?ba\b|é*",
        r"(?s)(\w)\w{0,3} é.+?\n",
    ];
    for pattern in patterns {
        for engine in ENGINES {
            let mut piece =
                |_| pieces[dice.below(pieces.len())].repeat(1 + dice.below(40) / 39 * 150);
            let input = String::from_iter((0..600).map(&mut piece));
            let checked = with_regex(&regex(pattern), engine, &mut cx(), |regex| {
                let delivery = Delivery {
                    capacity: 1 << 14,
                    longest_chunk: 1500,
                    drains: true,
                    loses: false,
                    seed: 1,
                };
                check_search(regex, input.as_bytes(), delivery, None, pattern);
            });
            checked.unwrap();
        }
    }
}
