//! Each stage keeps the language, and minimisation is minimal.

use std::collections::BTreeMap;

use proptest::prelude::*;
use regular_dfa_automata::Language;
use regular_dfa_automata::conversions::determinize::{determinize, determinize_with_subsets};
use regular_dfa_automata::conversions::minimize::minimize;
use regular_dfa_automata::conversions::remove_epsilon::remove_epsilon;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers;
use regular_dfa_automata::models::dfa::{DEAD, Dfa};
use regular_dfa_automata::models::nfa::Label;

use crate::generate::{self, automaton, seeded, words};
use crate::support::load::{with_dfa, with_nfa};
use crate::support::{cx, regex};

/// Moore's refinement on the complete DFA. The class of the dead state is not counted.
fn naive_state_count(dfa: &Dfa) -> usize {
    let states: Vec<u32> = (0..dfa.states() as u32).chain([DEAD]).collect();
    let mut block: BTreeMap<u32, usize> =
        states.iter().map(|&s| (s, dfa.tag(s) as usize)).collect();
    loop {
        let signature = |state: u32| {
            let after =
                dfa.classes.iter().map(|class| block[&dfa.step(state, class.first().unwrap())]);
            (block[&state], after.collect::<Vec<_>>())
        };
        let mut numbers = BTreeMap::new();
        let mut number = |signature| {
            let fresh = numbers.len();
            *numbers.entry(signature).or_insert(fresh)
        };
        let next: BTreeMap<u32, usize> =
            states.iter().map(|&s| (s, number(signature(s)))).collect();
        if next == block {
            return numbers.len() - 1;
        }
        block = next;
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn tables_agree_with_direct_simulation(automaton in automaton(&['a', 'b'])) {
        let language = Language::from_nfa(automaton.nfa());
        let table = matchers::dfa::image(language.minimal(&mut cx()).unwrap(), Plan::Best, &mut cx()).unwrap();
        let bits = matchers::nfa::image(&language, &mut cx()).unwrap();
        with_dfa(&table, |dfa| with_nfa(&bits, |nfa| {
            for word in words(6) {
                assert_eq!([dfa.accepts(&word), nfa.accepts(&word)], [automaton.accepts(&word); 2], "{word}");
            }
        }));
    }

    #[test]
    fn every_route_gives_the_same_bytes(automaton in automaton(&['a', 'b', 'é'])) {
        let nfa = automaton.nfa();
        let plain = remove_epsilon(&nfa, &mut cx()).unwrap();
        prop_assert_eq!(plain.states(), nfa.states());
        prop_assert!(plain.all_moves().all(|(_, m)| m.label != Label::Epsilon));
        let image = |dfa: Dfa| matchers::dfa::image(&minimize(&dfa, &mut cx()).unwrap(), Plan::Best, &mut cx()).unwrap();
        let direct = image(determinize(&nfa, &mut cx()).unwrap());
        prop_assert_eq!(&direct, &image(determinize(&plain, &mut cx()).unwrap()));
        prop_assert_eq!(&direct, &image(determinize_with_subsets(&nfa, &mut cx()).unwrap().0));
    }

    #[test]
    fn pruning_keeps_the_language(pattern in generate::counted(), min in 0..3_u32, more in proptest::option::of(0..3_u32)) {
        let (language, max) = (regex(&pattern), more.map(|more| min + more));
        prop_assume!(language.pattern().unwrap().expr.unfolded_size() < 30);
        let repeated = language.repeat(min, max, &mut cx()).unwrap();
        for language in [&language, &repeated, &Language::concat(&[language.clone(), language.reverse(&mut cx()).unwrap()], &mut cx()).unwrap()] {
            let image = |dfa: &Dfa| matchers::dfa::image(&minimize(dfa, &mut cx()).unwrap(), Plan::Portable, &mut cx()).unwrap();
            let unpruned = cx().attempt(3_000, |cx| determinize_with_subsets(language.nfa(cx)?, cx));
            prop_assume!(unpruned.is_some());
            prop_assert_eq!(image(language.minimal(&mut cx()).unwrap()), image(&unpruned.unwrap().0));
        }
        if !pattern.contains(r"\b") {
            let written = regex(&format!("(?:{pattern}){{{min},{}}}", max.map_or(String::new(), |max| max.to_string())));
            prop_assert!(crate::support::oracle::equivalent(&repeated, &written));
        }
    }

    #[test]
    fn hopcroft_agrees_with_a_naive_minimiser(automaton in automaton(&['a', 'b', 'c']), pattern in generate::regex(0)) {
        for nfa in [&automaton.nfa(), regex(&pattern).nfa(&mut cx()).unwrap()] {
            let (subsets, _) = determinize_with_subsets(nfa, &mut cx()).unwrap();
            prop_assert_eq!(minimize(&subsets, &mut cx()).unwrap().states(), naive_state_count(&subsets));
        }
    }
}

#[test]
fn counts_that_subsume_each_other_stay_few() {
    for (pattern, most) in [
        (".+@.{1,17}", 60),
        (".{1,64}@.{1,255}", 9_000),
        (r"\S+@\S{1,63}", 200),
        (".*key.{0,30}", 200),
        ("[xy]{0,16}x[xy]{0,16}", 400),
        (r"(\w{1,20}\.?){1,20}", 1_000),
        (r".*\b@.{1,99}", 800),
    ] {
        let subsets = determinize(regex(pattern).nfa(&mut cx()).unwrap(), &mut cx()).unwrap();
        assert!(subsets.states() <= most, "{pattern}: {}", subsets.states());
    }
}
