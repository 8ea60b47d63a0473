//! Pieces against `captures_iter`, with each engine in turn.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_runtime::stream::{Piece, Stream};

use super::{Delivery, certain, inputs, span, tiny_regex, words};
use crate::generate::{self, seeded, with_groups};
use crate::support::load::{AnyRegex, with_regex};
use crate::support::oracle::groups;
use crate::support::{Dice, ENGINES, cx, regex};

fn check_delivery(
    regex: AnyRegex,
    input: &[u8],
    delivery: Delivery,
    longest: Option<u32>,
    case: &str,
) {
    let mut joined = Vec::new();
    let pieces = delivery.items(input, |stream| {
        let (start, mut found) = (joined.len(), None);
        let bytes = match stream.search(&regex)? {
            Piece::Between(bytes) if !bytes.is_empty() => bytes,
            Piece::Overflow(bytes) if !bytes.is_empty() => {
                found = Some(None);
                bytes
            }
            Piece::Match(own) => {
                let ranges =
                    own.iter().map(|group| group.map(|m| (start + m.start(), start + m.end())));
                found = Some(Some(Vec::from_iter(ranges)));
                own.get_match().as_bytes()
            }
            piece => panic!("{case} gives {piece:?} by {delivery:?}"),
        };
        joined.extend_from_slice(bytes);
        assert_eq!(span(stream), (start, joined.len()), "{case} by {delivery:?}");
        Some(found)
    });
    assert_eq!(joined, input, "{case} by {delivery:?}");
    // A match needs room for itself, and for a character on either side.
    let needed = longest.filter(|_| delivery.drains).map_or(usize::MAX, |most| most as usize + 3);
    let matches = Vec::from_iter(pieces.into_iter().flatten());
    delivery.check(&matches, &groups(regex, input), input.len().min(needed), case);
}

fn check(pattern: &str, inputs: &[Vec<u8>], seed: u64) {
    let unit = if pattern.starts_with("(?-u)") { Unit::Bytes } else { Unit::Text };
    let Ok(language) = regular_dfa_syntax::read::regex::language(pattern, unit, &mut cx()) else {
        return;
    };
    let written = language.pattern().unwrap();
    let (longest, dice) = (written.expr.lengths(written.unit).1, &mut Dice(seed));
    for engine in ENGINES {
        let checked = with_regex(&language, engine, &mut cx(), |regex| {
            for input in inputs {
                let case = format!("{pattern} with {engine:?} on \"{}\"", input.escape_ascii());
                for delivery in Delivery::several(input.len(), dice) {
                    check_delivery(regex, input, delivery, longest, &case);
                }
            }
        });
        checked.unwrap();
    }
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
    fn so_are_those_of_unicode_over_bytes(pattern in generate::unicode_over_bytes(), inputs in inputs(), seed: u64) {
        check(&pattern, &inputs, seed);
    }

    #[test]
    fn so_are_those_of_each_strategy(
        pattern in proptest::sample::select(&[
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
                    check_delivery(regex, &input, delivery, None, pattern);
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
                let delivery =
                    Delivery { capacity: 1 << 14, longest_chunk: 1500, drains: true, seed: 1 };
                check_delivery(regex, input.as_bytes(), delivery, None, pattern);
            });
            checked.unwrap();
        }
    }
}
