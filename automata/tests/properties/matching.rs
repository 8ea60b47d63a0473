//! Random patterns through the real tables and every kernel, against the regex crate.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::matchers;

use regular_dfa_automata::models::symbols::Unit;

use crate::generate::{self, seeded};
use crate::support::load::{with_dfa, with_nfa};
use crate::support::oracle::{check_dfa, live_input, verdict};
use crate::support::{Dice, PLANS, cx, regex};

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn whole_input_matching_agrees_with_the_regex_crate(
        pattern in generate::regex(1),
        mut inputs in vec(generate::bytes(), 12),
        seed: u64,
    ) {
        let language = regex(&pattern);
        let minimal = language.minimal(&mut cx()).unwrap();
        let mut dice = Dice(seed);
        for length in [2, 5, 9, 150, 700] {
            let input = live_input(minimal, length, &mut dice);
            inputs.push([&input[..dice.below(input.len() + 1)], &inputs[length % 12]].concat());
            inputs.push(input);
        }
        let oracle = regex::bytes::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        let verdicts: Vec<_> = inputs.iter().map(|input| verdict(minimal, input)).collect();
        for (input, verdict) in inputs.iter().zip(&verdicts) {
            prop_assert_eq!(verdict.rejected_at.is_none(), oracle.is_match(input), "{}", input.escape_ascii());
        }
        for plan in PLANS {
            let image = matchers::dfa::image(minimal, plan, &mut cx()).unwrap();
            for (input, verdict) in inputs.iter().zip(&verdicts) {
                let piece = 1 + dice.below(input.len() + 1);
                prop_assert_eq!(with_dfa(&image, |dfa| check_dfa(dfa, input, verdict, piece)), Ok(()), "{:?}", plan);
            }
        }
        with_nfa(&matchers::nfa::image(&language, &mut cx()).unwrap(), |nfa| {
            for (input, verdict) in inputs.iter().zip(&verdicts) {
                let mut run = nfa.run();
                input.chunks(1 + dice.below(4)).for_each(|chunk| run.feed(chunk));
                let accepted = verdict.rejected_at.is_none();
                let found = (nfa.accepts(input), run.is_accepting(), run.is_dead());
                assert_eq!(found, (accepted, accepted, verdict.dead), "{}", input.escape_ascii());
            }
        });
    }
}

#[test]
fn the_decoder_classifies_every_character() {
    let language = regex(r"\w");
    let minimal = language.minimal(&mut cx()).unwrap();
    assert_eq!(minimal.unit, Unit::Text);
    let word = &minimal.classes[0];
    let edges = word.ranges().iter().flat_map(|&[first, last]| [first - 1, first, last, last + 1]);
    let codes: Vec<char> =
        edges.chain((0..0x11_0000).step_by(61)).filter_map(char::from_u32).collect();
    for plan in [PLANS[0], PLANS[1]] {
        with_dfa(&matchers::dfa::image(minimal, plan, &mut cx()).unwrap(), |dfa| {
            for &c in &codes {
                assert_eq!(dfa.accepts(c.to_string()), word.contains(c.into()), "{c:?}");
            }
        });
    }
}

#[test]
fn more_classes_than_a_decoder_holds_are_stepped_as_bytes() {
    let word: String = ('一'..).take(300).collect();
    let language = regex(&word);
    let image =
        matchers::dfa::image(language.minimal(&mut cx()).unwrap(), PLANS[0], &mut cx()).unwrap();
    with_dfa(&image, |dfa| {
        assert_eq!((dfa.accepts(&word), dfa.state_count()), (true, 301));
        assert_eq!(dfa.check("一七").unwrap_err().offset(), 3);
    });
    assert!(
        with_nfa(&matchers::nfa::image(&language, &mut cx()).unwrap(), |nfa| nfa.accepts(&word))
    );
}
