//! Patterns that ask nearly everywhere, on haystacks that fill batches of the lanes.

use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::support::context::Caller;

use super::backtrack::Backtracker;
use super::tree::{BYTES, CHARACTERS, Greed, Parts, Pattern, TEXT, Tree};
use super::{context, parsed};
use crate::generate::seeded;
use crate::support::Dice;
use crate::support::load::{AnyRegex, with_regex};
use crate::support::oracle::groups;
use crate::support::stream::{Delivery, check_search};

/// A few symbols in a row, some of them repeated.
fn row(parts: Parts, is_bounded: bool) -> impl Strategy<Value = Tree> {
    let most = if is_bounded { Some(3) } else { None };
    let count = select(vec![(1, Some(1)), (1, Some(1)), (2, Some(2)), (0, most), (1, most)]);
    let atom = prop_oneof![6 => select(parts.symbols), 1 => select(parts.others)];
    let factor = (atom, count)
        .prop_map(|(atom, count)| Tree::Repeat(Tree::Atom(atom).into(), count, Greed::Greedy));
    vec(factor, 1..4).prop_map(Tree::Concat)
}

/// Without a middle, every match is empty.
fn dense(parts: Parts) -> impl Strategy<Value = Pattern> {
    let look = move |is_behind: bool| {
        let own = (row(parts, is_behind), any::<bool>());
        weighted(
            0.7,
            own.prop_map(move |(body, is_negated)| {
                Tree::Around(body.into(), is_behind, is_negated)
            }),
        )
    };
    let branch = (look(true), weighted(0.7, row(parts, false)), look(false))
        .prop_map(|all| Tree::Concat(<[_; 3]>::from(all).into_iter().flatten().collect()));
    (vec(branch, 1..3))
        .prop_map(move |all| Pattern(parts.flags, Tree::Group(Tree::Union(all).into())))
}

/// Of ASCII, of any text, and with stray bytes. Each ends near the end of a batch, or in a tail.
fn haystacks(dice: &mut Dice) -> [Vec<u8>; 3] {
    const PIECES: [&[u8]; 12] = [
        b"a",
        b"a",
        b"b",
        b"ab",
        b" ",
        b"\n",
        b"\xC3\xA9",
        b"\xE2\x98\x83",
        b"\xF0\x9F\x98\x80",
        b"\xC3",
        b"\xA9",
        b"\xE2\x98",
    ];
    [6, 9, 12].map(|kinds| {
        let (length, mut haystack) =
            ([20, 62, 100, 510, 574, 1_100][dice.below(6)] + dice.below(4), Vec::new());
        while haystack.len() < length {
            let copies = if dice.below(60) == 0 { 40 } else { 1 };
            haystack.extend(PIECES[dice.below(kinds)].repeat(copies));
        }
        haystack
    })
}

fn with_engine<R>(pattern: &Pattern, plan: Plan, f: impl FnOnce(AnyRegex) -> R) -> R {
    let cx = &mut context(Caller::Search);
    with_regex(&parsed(&pattern.text(), cx), (Engine::Best, plan), cx, f).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_lanes_find_what_asking_at_each_place_does(
        pattern in prop_oneof![4 => dense(TEXT), 1 => dense(BYTES), 1 => dense(CHARACTERS)],
        seed: u64,
    ) {
        let dice = &mut Dice(seed);
        let haystacks = haystacks(dice);
        // A portable image has no lanes.
        with_engine(&pattern, Plan::Portable, |plain| with_engine(&pattern, Plan::Best, |fast| {
            for haystack in haystacks.iter().map(Vec::as_slice) {
                let case = format!("{pattern:?} on \"{}\"", haystack.escape_ascii());
                // The backtracker has the regex crate's `\b`, which takes a stray later byte for the character before it.
                let expected = str::from_utf8(haystack).ok().and_then(|_| Backtracker::new(&pattern, haystack).all_matches());
                assert_eq!(groups(fast, haystack), expected.unwrap_or_else(|| groups(plain, haystack)), "{case}");
                for at in (0..8).map(|_| dice.below(haystack.len())) {
                    let alone = |own: AnyRegex| {
                        (own.find_at(haystack, at).map(|found| found.range()), own.is_match_at(haystack, at))
                    };
                    let (first, shortest) = (alone(plain), fast.shortest_match_at(haystack, at));
                    assert_eq!(alone(fast), first, "{case} from {at}");
                    assert_eq!(shortest.is_some(), first.1, "{case} from {at}");
                    assert!(first.0.zip(shortest).is_none_or(|(span, end)| (span.start..=span.end).contains(&end)), "{case} from {at}");
                }
                let delivery = Delivery::several(haystack.len(), dice)[dice.below(7)];
                check_search(fast, haystack, delivery, None, &case);
            }
        }));
    }
}
