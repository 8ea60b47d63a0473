//! Searching against the regex crate, and against brute force for leftmost-longest.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::matchers;
use regular_dfa_automata::{Language, matchers::search};
use regular_dfa_runtime::search::Searcher;

use crate::generate::{self, seeded};
use crate::support::load::with_searcher;
use crate::support::oracle::{spans, successive};
use crate::support::{ENGINES, cx, regex, textbook};

fn each_plan(language: &Language, longest: bool, mut f: impl FnMut(Searcher)) {
    for (engine, plan) in ENGINES {
        let search = search::build_with(language, longest, engine, &mut cx()).unwrap();
        with_searcher(&matchers::search::image(&search, plan).unwrap(), &mut f);
    }
}

/// The regex crate's span from an offset. Its own search from inside a character may skip a
/// match, so such an offset is first moved on.
fn oracle(pattern: &str) -> impl Fn(&str, usize) -> Option<(usize, usize)> {
    let over_bytes = regex::bytes::Regex::new(pattern).unwrap();
    let over_text = (!pattern.starts_with("(?-u)")).then(|| regex::Regex::new(pattern).unwrap());
    move |haystack, at| match &over_text {
        _ if at > haystack.len() => None,
        Some(regex) => {
            let at = (at..).find(|&at| haystack.is_char_boundary(at))?;
            regex.find_at(haystack, at).map(|m| (m.start(), m.end()))
        }
        None => over_bytes.find_at(haystack.as_bytes(), at).map(|m| (m.start(), m.end())),
    }
}

fn brute_force(haystack: &str, matches: impl Fn(usize, usize) -> bool) -> Vec<(usize, usize)> {
    let places = || (0..=haystack.len()).filter(|&at| haystack.is_char_boundary(at));
    successive(|from| {
        let mut starts = places().filter(|&start| start >= from);
        starts.find_map(|start| {
            Some((start, places().rfind(|&end| end >= start && matches(start, end))?))
        })
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn spans_are_those_of_the_regex_crate(
        pattern in generate::regex(1),
        mut haystacks in vec(generate::text(8), 6),
        long in generate::text(150),
    ) {
        // This is long enough for the lanes, and for a prefilter to rest.
        haystacks.push(haystacks[0].repeat(60) + &long);
        haystacks.push(long);
        let oracle = oracle(&pattern);
        each_plan(&regex(&pattern), false, |searcher| {
            for haystack in &haystacks {
                let expected = successive(|at| oracle(haystack, at));
                assert_eq!(spans(searcher, haystack.as_bytes()), expected, "{haystack:?}");
                assert_eq!(searcher.is_match(haystack), !expected.is_empty(), "{haystack:?}");
                for at in 0..(haystack.len() + 2).min(12) {
                    let found = searcher.find_at(haystack, at).map(|m| (m.start(), m.end()));
                    assert_eq!(found, oracle(haystack, at), "{haystack:?} from {at}");
                }
            }
        });
    }

    #[test]
    fn other_languages_are_leftmost_longest(pattern in generate::textbook(), haystack in "[aab]{0,12}", run in "[abc]{1,3}") {
        let language = textbook(&format!("({pattern})(ε+cc)"));
        let minimal = language.minimal(&mut cx()).unwrap();
        for haystack in [run.repeat(40 / run.len()) + &haystack + "cc", haystack] {
            let expected = brute_force(&haystack, |start, end| minimal.accepts(haystack[start..end].chars().map(u32::from)));
            each_plan(&language, false, |searcher| assert_eq!(spans(searcher, haystack.as_bytes()), expected, "{haystack}"));
        }
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn longest_sees_the_surrounding_text(pattern in generate::text_regex(2), haystack in generate::text(4)) {
        let count = |text: &str| text.chars().count();
        let expected = brute_force(&haystack, |start, end| {
            let (before, after) = (count(&haystack[..start]), count(&haystack[end..]));
            regex::Regex::new(&format!(r"\A(?s:.){{{before}}}(?:{pattern})(?s:.){{{after}}}\z")).unwrap().is_match(&haystack)
        });
        each_plan(&regex(&pattern), true, |searcher| assert_eq!(spans(searcher, haystack.as_bytes()), expected));
    }
}

#[test]
fn a_match_is_found_after_a_long_run_that_nearly_is_one() {
    let haystack = "a".repeat(400) + " éaab";
    for (pattern, longest, span) in [
        (r"[aé]+[bc]", false, (401, 406)),
        (r"\b\w+[bc]\b", false, (401, 406)),
        (r"a+[bc]|a+ é|a+ éa", false, (0, 403)),
        (r"\w+[bc]|éa", true, (401, 406)),
    ] {
        each_plan(&regex(pattern), longest, |searcher| {
            assert_eq!(spans(searcher, haystack.as_bytes())[0], span, "{pattern}")
        });
    }
}

#[test]
fn a_literal_is_compared_whole_however_long_it_is() {
    for length in [1, 2, 31, 32, 33, 70] {
        let word = "é".repeat(length / 2) + &"x".repeat(length % 2);
        let haystack = format!("{}!{word}{word}", "é".repeat((length - 1) / 2));
        let start = haystack.len() - 2 * length;
        each_plan(&regex(&word), false, |searcher| {
            assert_eq!(
                spans(searcher, haystack.as_bytes()),
                [(start, start + length), (start + length, haystack.len())]
            );
        });
    }
}

#[test]
fn text_patterns_step_over_invalid_bytes() {
    each_plan(&regex(r"\b\w+\b|☃"), false, |searcher| {
        assert_eq!(
            spans(searcher, b"\xFFa\xC3\xA9\xE2\x98 \xE2\x98\x83\x80b"),
            [(1, 4), (7, 10), (11, 12)]
        );
    });
}

#[test]
fn the_longest_match_over_bytes_can_be_empty_inside_a_character() {
    each_plan(&regex(r"(?-u)(?u)\w{0,40}"), true, |searcher| {
        assert_eq!(spans(searcher, "é☃я".as_bytes()), [(0, 2), (3, 3), (4, 4), (5, 7)]);
    });
}

#[test]
fn a_search_with_more_classes_than_a_decoder_holds_keeps_characters_whole() {
    let word: String = ('一'..).take(300).collect();
    each_plan(&regex(&format!("{word}|")), false, |searcher| {
        assert_eq!(spans(searcher, format!("é{word}").as_bytes()), [(0, 0), (2, 902)]);
    });
}
