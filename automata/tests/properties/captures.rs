//! Groups, pieces, replacements and sets against the regex crate, with each engine in turn.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::set;

use crate::generate::{self, seeded, with_groups};
use crate::support::load::{with_joint_set, with_regex};
use crate::support::oracle::{groups, groups_of_the_regex_crate};
use crate::support::{ENGINES, cx, regex};

fn check_groups(pattern: &str, haystacks: &[String]) {
    let (language, oracle) = (regex(pattern), groups_of_the_regex_crate(pattern).unwrap());
    for engine in ENGINES {
        let checked = with_regex(&language, engine, &mut cx(), |regex| {
            for haystack in haystacks {
                assert_eq!(
                    groups(regex, haystack.as_bytes()),
                    oracle(haystack),
                    "{pattern} with {engine:?} on {haystack:?}"
                );
            }
        });
        checked.unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn groups_are_those_of_the_regex_crate(pattern in with_groups(generate::regex(1)), mut haystacks in vec(generate::text(8), 6), long in generate::text(100)) {
        haystacks.push(haystacks[0].repeat(20) + &long);
        check_groups(&pattern, &haystacks);
    }

    #[test]
    fn overlapping_counts_keep_their_priorities(pattern in with_groups(generate::counted()), haystacks in vec("[aaabbbé ]{0,30}", 5)) {
        prop_assume!(regex(&pattern).pattern().unwrap().expr.unfolded_size() < 60);
        check_groups(&pattern, &haystacks);
    }

    #[test]
    fn pieces_and_replacements_are_those_of_the_regex_crate(
        pattern in with_groups(generate::text_regex(1)),
        haystack in generate::text(8),
        template in r"([$][$]?|[$][{]|[}]|[012]|g[01]|x|é|\+){0,6}",
        limit in 0..4_usize,
        engine in proptest::sample::select(&ENGINES[..]),
    ) {
        let oracle = regex::Regex::new(&pattern).unwrap();
        let checked = with_regex(&regex(&pattern), engine, &mut cx(), |regex| {
            assert_eq!(format!("{:?}", Vec::from_iter(regex.capture_names())), format!("{:?}", Vec::from_iter(oracle.capture_names())));
            assert_eq!(regex.static_captures_len(), oracle.static_captures_len());
            assert_eq!(format!("{:?}", regex.captures(&haystack)), format!("{:?}", oracle.captures(&haystack)));
            assert_eq!(format!("{:?}", regex.find(&haystack)), format!("{:?}", oracle.find(&haystack)));
            assert!(regex.split(&haystack).eq(oracle.split(&haystack)));
            assert!(regex.splitn(&haystack, limit).eq(oracle.splitn(&haystack, limit)));
            assert_eq!(regex.replacen(&haystack, limit, &template), oracle.replacen(&haystack, limit, &template));
            let mut written = String::new();
            regex.replace_all_to(&haystack, &template, &mut written).unwrap();
            assert_eq!(written, oracle.replace_all(&haystack, &template));
        });
        checked.unwrap();
    }

    #[test]
    fn shortest_match_ends_a_match(pattern in generate::text_regex(1), short in generate::text(8), long in generate::text(20), at in 0..4_usize) {
        let haystack = short.repeat(12) + &long;
        let at = haystack.char_indices().nth(at).map_or(0, |(at, _)| at);
        let leftmost = regex::Regex::new(&pattern).unwrap().find_at(&haystack, at);
        let mut ends = Vec::new();
        for engine in ENGINES {
            ends.push(with_regex(&regex(&pattern), engine, &mut cx(), |regex| regex.shortest_match_at(&haystack, at)).unwrap());
        }
        ends.dedup();
        for end in ends {
            prop_assert_eq!(end.is_some(), leftmost.is_some());
            let Some((end, leftmost)) = end.zip(leftmost) else { continue };
            let after = haystack[end..].chars().count();
            let ending_there = regex::Regex::new(&format!(r"(?:{pattern})(?s:.){{{after}}}\z")).unwrap();
            prop_assert!(end <= leftmost.end() && ending_there.is_match_at(&haystack, at));
        }
    }

    #[test]
    fn a_joint_automaton_finds_each_member(patterns in vec(generate::text_regex(1), 1..5), haystacks in vec(generate::text(6), 6)) {
        let members: Vec<_> = patterns.iter().map(|pattern| regex(pattern)).collect();
        let oracles: Vec<_> = patterns.iter().map(|pattern| regex::Regex::new(pattern).unwrap()).collect();
        for plan in [Plan::Best, Plan::Portable] {
            let image = set::joint(&members, plan, &mut cx());
            prop_assume!(image.is_some());
            with_joint_set(&image.unwrap(), patterns.len(), |set| {
                for haystack in &haystacks {
                    let expected: Vec<usize> = (0..patterns.len()).filter(|&index| oracles[index].find(haystack).is_some()).collect();
                    assert_eq!(set.matches(haystack).iter().collect::<Vec<_>>(), expected, "{haystack:?}");
                    assert_eq!(set.is_match(haystack), !expected.is_empty());
                    for at in 1..haystack.len() + 2 {
                        let next = (at..=haystack.len()).find(|&at| haystack.is_char_boundary(at));
                        let matches = |&index: &usize| next.is_some_and(|at| oracles[index].find_at(haystack, at).is_some());
                        let expected: Vec<usize> = (0..patterns.len()).filter(matches).collect();
                        assert_eq!(set.matches_at(haystack, at).iter().collect::<Vec<_>>(), expected, "{haystack:?} at {at}");
                        assert_eq!(set.is_match_at(haystack, at), !expected.is_empty());
                    }
                }
            });
        }
    }
}

#[test]
fn empty_iterations_and_groups_that_take_no_part() {
    let haystacks = ["", "a", "aab", "abab", "ba", "2027-01-31", "٢٠27-01-٣1"].map(String::from);
    for pattern in [
        "(a*)*",
        "(a*)+",
        "(a|b*)*",
        "(|a)+",
        "(?:(a)|b)*",
        "(a*?)*?b",
        "(a){0}(b)",
        "((a)|(b)){2}",
        r"(\d{4})-(\d\d)-(\d\d)",
        r"(a)\b|(a)",
        "^(a*)(.*)$",
    ] {
        check_groups(pattern, &haystacks);
    }
}
