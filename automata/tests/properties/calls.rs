//! `(?&name)` against the regex crate, on the pattern with the callee written out.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::call::sealed;
use regular_dfa_automata::algebra::laziness::is_cut_short;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_syntax::read::regex::language_calling;

use crate::generate::{self, seeded, with_groups};
use crate::support::load::with_regex;
use crate::support::oracle::{groups, groups_of_the_regex_crate};
use crate::support::{ENGINES, cx, regex};

/// A pattern with one call.
fn caller() -> impl Strategy<Value = String> {
    let part = || prop_oneof![with_groups(generate::text_regex(1)), Just(String::new())];
    let call =
        proptest::sample::select(&["(?&x)", "((?&x))", "(?&x)+", "((?&x)b){0,2}", "(?&x){2}"][..]);
    (part(), call, part()).prop_map(|(before, call, after)| {
        format!("{before}{call}{}", after.replace("(?<g", "(?<h").replace("(?P<g", "(?P<h"))
    })
}

fn check(pattern: &str, callee: Language, haystacks: &[String], written: impl Fn(&str) -> String) {
    let language = language_calling(pattern, Unit::Text, &[callee], &mut cx()).unwrap();
    let expected = |haystack: &String| {
        groups_of_the_regex_crate(&pattern.replace("(?&x)", &format!("(?:{})", written(haystack))))
            .unwrap()(haystack)
    };
    let expected: Vec<_> = haystacks.iter().map(expected).collect();
    for engine in ENGINES {
        let checked = with_regex(&language, engine, &mut cx(), |regex| {
            for (haystack, expected) in haystacks.iter().zip(&expected) {
                assert_eq!(
                    &groups(regex, haystack.as_bytes()),
                    expected,
                    "{pattern} with {engine:?} on {haystack:?}"
                );
            }
        });
        checked.unwrap();
    }
}

/// Languages that match as a pattern without looks does, and that stand in a regex as automata.
fn disguises(pattern: &str) -> [Language; 4] {
    let (cx, all) = (&mut cx(), regex("(?s).*"));
    let joined = Language::concat(&[regex("^"), regex(pattern)], cx).unwrap();
    let narrowed = Language::combine(Operator::Intersection, &[all, regex(pattern)], cx).unwrap();
    let both = Language::concat(&[narrowed.clone(), regex("$")], cx).unwrap();
    let [lone, joined, both] =
        [regex(&format!("^{pattern}$")), joined, both].map(|own| sealed(&own, cx).unwrap());
    [lone, joined, both, narrowed]
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_lone_regex_stands_as_if_written_there(pattern in caller(), callee in generate::text_regex(1), haystacks in vec(generate::text(8), 4)) {
        check(&pattern, regex(&format!("({callee})")), &haystacks, |_| callee.clone());
    }

    /// The oracle lists the callee's words that the haystack has, the longest first.
    #[test]
    fn any_other_language_prefers_its_longest_word(pattern in caller(), callee in generate::text_regex(1), haystacks in vec(generate::text(8), 4)) {
        // A look would see the text around those words, and a lazy repetition has its own preference.
        prop_assume!(!regex(&callee).has_looks() && !regex(&callee).has_lazy());
        let language = Language::concat(&[regex(&callee), regex("[^é]")], &mut cx()).unwrap();
        let dfa = language.minimal(&mut cx()).unwrap().clone();
        let long = haystacks.iter().map(|haystack| format!("{}{haystack}", "_".repeat(70)));
        check(&pattern, language, &[&haystacks[..], &long.take(1).collect::<Vec<_>>()].concat(), |haystack| {
            let parts = (0..haystack.len()).flat_map(|start| (start..=haystack.len()).map(move |end| start..end));
            let mut words: Vec<&str> = parts.filter_map(|part| haystack.get(part)).collect();
            words.sort_by_key(|&word| (std::cmp::Reverse(word.len()), word));
            words.dedup();
            words.retain(|word| dfa.accepts(word.chars().map(u32::from)));
            words.iter().map(|word| regex::escape(word) + "|").collect::<String>() + "absent"
        });
    }
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn a_lazy_repetition_shows_through_types_and_operators(pattern in caller(), parts in vec(generate::text_regex(0), 2), haystacks in vec(generate::text(8), 4)) {
        let callee = format!("(?:{}|[^a])+?{}", parts[0], parts[1]);
        let expected = is_cut_short(&regex(&callee), &mut cx());
        for language in disguises(&callee) {
            let called = language_calling("(?&x)", Unit::Text, std::slice::from_ref(&language), &mut cx()).unwrap();
            prop_assert_eq!(is_cut_short(&called, &mut cx()), expected);
            check(&pattern, language, &haystacks, |_| callee.clone());
        }
    }
}
