//! The operations against sets of words, and their laws.

use proptest::prelude::*;
use regular_dfa_automata::algebra::product::Operator::{
    self, Difference, Intersection, SymmetricDifference, Union,
};
use regular_dfa_automata::support::context::{Alphabet, Caller};
use regular_dfa_automata::{Context, Language};

use crate::generate::{self, automaton, seeded, words};
use crate::support::oracle::equivalent;
use crate::support::{cx, regex, textbook};

type Member<'a> = &'a dyn Fn(&str) -> bool;

fn over_ab(caller: Caller) -> Context {
    Context::new(caller, Some(Alphabet::text("ab")), None)
}

fn op(operator: Operator, a: &Language, b: &Language) -> Language {
    Language::combine(operator, &[a.clone(), b.clone()], &mut cx()).unwrap()
}

fn then(a: &Language, b: &Language) -> Language {
    Language::concat(&[a.clone(), b.clone()], &mut cx()).unwrap()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn operations_agree_with_sets_of_words(x in automaton(&['a', 'b']), y in automaton(&['a', 'b']), nfa: bool) {
        let both = [Language::from_nfa(x.nfa()), Language::from_nfa(y.nfa())];
        let cx = &mut over_ab(if nfa { Caller::NfaMacro } else { Caller::Macro });
        let cuts = |word: &str| (0..=word.len()).map(|at| (word[..at].to_owned(), word[at..].to_owned())).collect::<Vec<_>>();
        let in_star = |word: &str| {
            let mut ends = vec![0];
            for end in 1..=word.len() {
                if ends.iter().any(|&start| x.accepts(&word[start..end])) {
                    ends.push(end);
                }
            }
            ends.contains(&word.len())
        };
        let cases: [(_, Member<'_>); 8] = [
            (Language::combine(Union, &both, cx), &|w| x.accepts(w) || y.accepts(w)),
            (Language::combine(Intersection, &both, cx), &|w| x.accepts(w) && y.accepts(w)),
            (Language::combine(Difference, &both, cx), &|w| x.accepts(w) && !y.accepts(w)),
            (Language::combine(SymmetricDifference, &both, cx), &|w| x.accepts(w) != y.accepts(w)),
            (both[0].complement(cx), &|w| !x.accepts(w)),
            (Language::concat(&both, cx), &|w| cuts(w).iter().any(|(u, v)| x.accepts(u) && y.accepts(v))),
            (both[0].star(cx), &in_star),
            (both[0].reverse(cx), &|w| x.accepts(&w.chars().rev().collect::<String>())),
        ];
        for (case, (language, expected)) in cases.into_iter().enumerate() {
            let language = language.unwrap();
            let dfa = language.minimal(cx).unwrap();
            for word in words(5) {
                prop_assert_eq!(dfa.accepts(word.chars().map(u32::from)), expected(&word), "case {} on {:?}", case, word);
            }
        }
    }

    #[test]
    fn laws_hold(a in generate::textbook(), b in generate::textbook(), c in generate::textbook()) {
        let (a, b, c) = (&textbook(&a), &textbook(&b), &textbook(&c));
        let not = |x: &Language| x.complement(&mut cx()).unwrap();
        let star = |x: &Language| x.star(&mut cx()).unwrap();
        let reverse = |x: &Language| x.reverse(&mut cx()).unwrap();
        let laws = [
            ("double complement", not(&not(a)), a.clone()),
            ("De Morgan", not(&op(Union, a, b)), op(Intersection, &not(a), &not(b))),
            ("difference", op(Difference, a, b), op(Intersection, a, &not(b))),
            ("symmetric difference", op(SymmetricDifference, a, b), op(Union, &op(Difference, a, b), &op(Difference, b, a))),
            ("distribution", then(a, &op(Union, b, c)), op(Union, &then(a, b), &then(a, c))),
            ("association", then(a, &then(b, c)), then(&then(a, b), c)),
            ("unrolling", star(a), op(Union, &textbook("ε"), &then(a, &star(a)))),
            ("denesting", star(&op(Union, a, b)), star(&then(&star(a), &star(b)))),
            ("reversal", reverse(&then(a, b)), then(&reverse(b), &reverse(a))),
        ];
        for (name, left, right) in laws {
            prop_assert!(equivalent(&left, &right), "{}", name);
        }
    }

    #[test]
    fn counterexamples_are_shortest(x in automaton(&['a', 'b']), y in automaton(&['a', 'b'])) {
        let witness = Language::from_nfa(x.nfa()).witness(SymmetricDifference, &Language::from_nfa(y.nfa()), &mut cx()).unwrap();
        let shortest = words(7).into_iter().find(|word| x.accepts(word) != y.accepts(word));
        prop_assert_eq!(witness.as_ref().map(|w| w.word.len()).filter(|&length| length <= 7), shortest.map(|word| word.len()));
        if let Some(witness) = witness {
            let word: String = witness.word.iter().filter_map(|&c| char::from_u32(c)).collect();
            prop_assert_eq!((x.accepts(&word), y.accepts(&word)), (witness.in_left, !witness.in_left));
        }
    }

    #[test]
    fn text_beside_bytes_is_its_encoding(pattern in generate::text_regex(0)) {
        let encoded = regex(&format!("(?-u)(?u:{pattern})"));
        prop_assert!(equivalent(&regex(&pattern), &encoded));
    }
}
