//! Searches, their groups and their streams, with each engine in turn.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search;
use regular_dfa_automata::support::context::Caller;

use super::backtrack::Backtracker;
use super::tree::{Greed, Parts, Pattern, TEXT, Tree, WORDS, pattern};
use super::{any_pattern, context, haystacks, parsed};
use crate::generate::seeded;
use crate::support::load::{with_regex, with_searcher};
use crate::support::oracle::{groups, spans, successive};
use crate::support::stream::{Delivery, check_search};
use crate::support::{Dice, ENGINES};

fn check(pattern: &Pattern, haystacks: &[Vec<u8>], seed: u64) {
    let language = parsed(&pattern.text(), &mut context(Caller::Search));
    // Where backtracking takes too long, the engines have to agree.
    let mut expected =
        Vec::from_iter(haystacks.iter().map(|own| Backtracker::new(pattern, own).all_matches()));
    let dice = &mut Dice(seed);
    for engine in ENGINES {
        let checked = with_regex(&language, engine, &mut context(Caller::Search), |regex| {
            for (haystack, expected) in haystacks.iter().zip(&mut expected) {
                let (found, case) = (
                    groups(regex, haystack),
                    format!("{pattern:?} with {engine:?} on \"{}\"", haystack.escape_ascii()),
                );
                assert_eq!(&found, expected.get_or_insert_with(|| found.clone()), "{case}");
                let delivery = Delivery::several(haystack.len(), dice)[dice.below(7)];
                check_search(regex, haystack, delivery, None, &case);
            }
        });
        checked.unwrap_or_else(|error| panic!("{pattern:?} with {engine:?}: {error}"));
    }
}

/// Stretches of common symbols, with a word after each.
fn sparse_haystack() -> impl Strategy<Value = Vec<u8>> {
    let word = select(&["x", "xy", "xy", "yx!", "X\u{212A}", "xя", "!", "\n"][..]);
    vec(("[ab ]{0,5}|[ab ]{0,200}", word), 1..12).prop_map(|stretches| {
        String::from_iter(stretches.iter().flat_map(|(common, word)| [common, *word])).into_bytes()
    })
}

/// Only their anchored DFA is small, so each place is tried.
fn tried() -> impl Strategy<Value = Pattern> {
    let around = |is_behind| {
        (select(&["ab", "b a"][..]), any::<bool>()).prop_map(move |(body, is_negated)| {
            Tree::Around(Tree::Atom(body).into(), is_behind, is_negated)
        })
    };
    (around(true), around(false)).prop_map(|(behind, ahead)| {
        let count = Tree::Repeat(Tree::Atom("[ab]").into(), (18, Some(18)), Greed::Greedy);
        Pattern("", Tree::Concat(vec![behind, Tree::Atom("a"), count, ahead]))
    })
}

/// Bodies whose DFA explodes, so that they are split.
fn exploding() -> impl Strategy<Value = Pattern> {
    let run = |min, max| Tree::Repeat(Tree::Atom("[ab]").into(), (min, max), Greed::Greedy);
    (any::<bool>(), any::<bool>(), select(&["a", "", r"\b"][..])).prop_map(
        move |(is_behind, is_negated, rest)| {
            let mut body = vec![
                run(0, is_behind.then_some(30)),
                Tree::Atom("a"),
                run(18, Some(18)),
                Tree::Atom(" "),
            ];
            if is_behind {
                body.reverse();
            }
            Pattern(
                "",
                Tree::Concat(vec![
                    Tree::Around(Tree::Concat(body).into(), is_behind, is_negated),
                    Tree::Atom(rest),
                ]),
            )
        },
    )
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn matches_and_groups_are_a_backtrackers(pattern in any_pattern(), haystacks in haystacks(), seed: u64) {
        check(&pattern, &haystacks, seed);
    }
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn so_are_those_behind_a_prefilter(pattern in pattern(WORDS), haystacks in vec(sparse_haystack(), 3), seed: u64) {
        check(&pattern, &haystacks, seed);
    }

    #[test]
    fn an_operation_keeps_what_its_operands_see(
        operands in [pattern(TEXT), pattern(TEXT)],
        operator in select(&[Operator::Union, Operator::Intersection, Operator::Difference, Operator::SymmetricDifference][..]),
        haystacks in vec("[aaabb é\n]{0,9}", 5),
    ) {
        let cx = &mut context(Caller::Search);
        let languages = operands.each_ref().map(|own| parsed(&own.text(), cx));
        let both = Language::combine(operator, &languages, cx).unwrap();
        with_searcher(&search::image(&search::build(&both, false, cx).unwrap(), Plan::Best).unwrap(), |searcher| {
            for haystack in haystacks.iter().map(String::as_bytes) {
                let [left, right] = operands.each_ref().map(|own| Backtracker::new(own, haystack));
                let has = |own: &Backtracker<'_>, start: usize, end: usize| own.first_match(start, &|at| at == end).is_some();
                let longest = |start: usize| (start..=haystack.len()).rfind(|&end| operator.apply(has(&left, start, end), has(&right, start, end)));
                let expected = successive(|from| (from..=haystack.len()).filter(|&at| left.may_start(at)).find_map(|at| Some((at, longest(at)?))));
                if left.has_lasted() && right.has_lasted() {
                    assert_eq!(spans(searcher, haystack), expected, "on \"{}\"", haystack.escape_ascii());
                }
            }
        });
    }

    #[test]
    fn a_word_boundary_that_is_decoded_stands_beside_look_around(
        Pattern(flags, tree) in pattern(Parts { flags: "(?-u)", symbols: &["a", "b", r"\xC3", "[^a]"], others: &["ab", ""] }),
        haystacks in vec("[aaabb é☃]{0,9}".prop_map(String::into_bytes), 4),
    ) {
        let pattern = Pattern(flags, Tree::Concat(vec![tree, Tree::Atom(r"(?u:\b)"), Tree::Atom(r"\xFF?")]));
        let cx = &mut context(Caller::Search);
        let checked = with_regex(&parsed(&pattern.text(), cx), ENGINES[0], cx, |regex| {
            for haystack in &haystacks {
                let expected = Backtracker::new(&pattern, haystack).all_matches();
                assert!(expected.is_none_or(|own| own == groups(regex, haystack)), "on \"{}\"", haystack.escape_ascii());
            }
        });
        checked.unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn so_are_those_without_a_small_dfa(pattern in prop_oneof![exploding(), tried()], haystacks in vec("([ab]{15,45} ){4}", 4)) {
        let cx = &mut context(Caller::Search);
        let checked = with_regex(&parsed(&pattern.text(), cx), ENGINES[0], cx, |regex| {
            for haystack in haystacks.iter().map(String::as_bytes) {
                assert_eq!(Some(groups(regex, haystack)), Backtracker::new(&pattern, haystack).all_matches());
            }
        });
        checked.unwrap();
    }
}
