//! A word that is all there is: the minimal DFA, and the groups of a parser.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::conversions::grouped::Grouped;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::captures;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::support::context::Caller;

use super::backtrack::Backtracker;
use super::{any_pattern, context, parsed};
use crate::generate::seeded;
use crate::support::Dice;
use crate::support::load::with_captures;
use crate::support::oracle::{live_input, verdict};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn words_and_groups_are_a_backtrackers(pattern in any_pattern(), words in vec("[aaabb é\n]{0,4}", 8), seed: u64) {
        let (cx, dice) = (&mut context(Caller::Macro), &mut Dice(seed));
        let language = parsed(&pattern.text(), cx);
        let (dfa, written) = (language.minimal(cx).unwrap(), language.pattern().unwrap());
        let reversed = language.reverse(cx).unwrap();
        let reversed = reversed.minimal(cx).unwrap();
        let wanted = vec![true; written.groups.len()];
        let image = captures::of_word(Grouped::Regex(written), &wanted, Engine::Best, Plan::Best, cx).unwrap();
        let walks = Vec::from_iter((0..8).map(|length| live_input(dfa, length, dice)));
        for word in words.into_iter().map(String::into_bytes).chain(walks) {
            let oracle = Backtracker::new(&pattern, &word);
            let expected = oracle.first_match(0, &|end| end == word.len());
            prop_assume!(oracle.has_lasted());
            let backwards: Vec<u8> = match pattern.is_over_bytes() {
                true => word.iter().rev().copied().collect(),
                false => String::from_iter(str::from_utf8(&word).unwrap().chars().rev()).into(),
            };
            let accepts = [verdict(dfa, &word), verdict(reversed, &backwards)].map(|own| own.rejected_at.is_none());
            prop_assert_eq!(accepts, [expected.is_some(); 2], "on \"{}\"", word.escape_ascii());
            let Some(expected) = expected else { continue };
            let mut slots = vec![0; 2 * wanted.len()];
            with_captures(&image, |program| program.fill(&word, 0, word.len(), &mut slots));
            let found = Vec::from_iter(slots.chunks(2).map(|own| own[0].checked_sub(1).zip(own[1].checked_sub(1))));
            prop_assert_eq!(&found, &expected[1..], "on \"{}\"", word.escape_ascii());
        }
    }
}
