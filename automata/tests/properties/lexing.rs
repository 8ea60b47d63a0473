//! The lexer's table against trying every rule at every length.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::layout::{self, Plan};
use regular_dfa_automata::product::Operator;
use regular_dfa_automata::{Language, lexer};

use crate::generate::{self, seeded};
use crate::support::load::with_lexer;
use crate::support::{cx, regex, textbook};

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_longest_match_wins_and_then_the_earliest_rule(
        patterns in vec(generate::regex(0), 1..4),
        input in generate::text(8),
        run in generate::text(1),
    ) {
        let input = [run.repeat(20), input.clone(), input, run.repeat(20)].concat().into_bytes();
        let non_empty = |pattern: &String| Language::combine(Operator::Difference, &[regex(pattern), textbook("ε")], &mut cx()).unwrap();
        let rules: Vec<Language> = patterns.iter().map(non_empty).collect();
        let oracles: Vec<_> = patterns.iter().map(|p| regex::bytes::Regex::new(&format!(r"\A(?:{p})\z")).unwrap()).collect();
        let expected = |at: usize| (at + 1..=input.len()).rev().find_map(|end| {
            Some((oracles.iter().position(|oracle| oracle.is_match(&input[at..end]))? as u16, end))
        });
        let places: Vec<_> = (0..input.len()).step_by(7).map(|at| (at, expected(at))).collect();
        let dfa = lexer::combine(&rules, &mut cx()).unwrap();
        for plan in [Plan::Best, Plan::Portable] {
            with_lexer(&layout::lexer(&dfa, rules.len(), plan, &mut cx()).unwrap(), |lexer| {
                places.iter().for_each(|&(at, expected)| assert_eq!(lexer.longest(&input, at), expected, "at {at}"));
            });
        }
    }
}
