//! Threads that share a lazy DFA, whose caches are so small that they fill all the time.

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search::Engine;

use crate::support::load::with_regex;
use crate::support::oracle::{groups, groups_of_the_regex_crate};
use crate::support::{Dice, cx, regex};

#[test]
fn a_search_is_right_when_other_threads_fill_the_caches() {
    for pattern in ["(a[ab]{3})(c|b+c)", "([ab]*)(c[ab]{2})$", "(a+)[ab]{2}c|(b)"] {
        let oracle = &groups_of_the_regex_crate(pattern).unwrap();
        let search = |ours, mut dice: Dice| {
            for _ in 0..30 {
                let haystack: String =
                    (0..200).map(|_| ['a', 'b', 'a', 'b', 'c'][dice.below(5)]).collect();
                assert_eq!(
                    groups(ours, haystack.as_bytes()),
                    oracle(&haystack),
                    "{pattern} in {haystack}"
                );
            }
        };
        with_regex(&regex(pattern), (Engine::SmallCache, Plan::Best), &mut cx(), |ours| {
            std::thread::scope(|scope| {
                // They are more than the spare caches.
                for seed in 0..40 {
                    scope.spawn(move || search(ours, Dice(seed)));
                }
            });
        })
        .unwrap();
    }
}
