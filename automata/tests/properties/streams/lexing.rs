//! Tokens against those of the whole input.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::{Image, Plan};
use regular_dfa_automata::matchers::lexer::{self, Follower};
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_runtime::stream::Stream;

use super::{certain, inputs, tiny_regex, words};
use crate::generate::{self, seeded};
use crate::support::oracle::tokens;
use crate::support::stream::{Delivery, next_token, with_streamed};
use crate::support::{Dice, cx, regex, textbook};

/// The last rule is skipped.
fn image(
    patterns: &[String],
    followers: Option<&[Option<Follower>]>,
    long_errors: bool,
    plan: Plan,
) -> Image {
    let mut cx = cx();
    let non_empty = |pattern: &String| {
        Language::combine(Operator::Difference, &[regex(pattern), textbook("ε")], &mut cx).unwrap()
    };
    let rules: Vec<Language> = patterns.iter().map(non_empty).collect();
    let followers = followers.map_or(vec![None; rules.len()], |all| all[..rules.len()].to_vec());
    let lexicon = lexer::Lexicon::new(&rules, &followers, &mut cx).unwrap();
    let shape = lexer::Shape {
        variants: rules.len() - 1,
        batches: None,
        long_errors,
        takes_text: lexicon.dfa.unit == Unit::Text,
    };
    lexer::image_of(&lexicon, shape, plan, &mut cx).unwrap()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn tokens_are_those_of_the_whole_input(
        patterns in vec(generate::regex(2), 2..5),
        followers in proptest::option::of(vec(proptest::option::weighted(0.3, (select(&["a", r"\w", "[é ]", "[^b]"][..]), any::<bool>())), 4)),
        long_errors: bool,
        plan in select(&[Plan::Best, Plan::Portable][..]),
        inputs in inputs(),
        seed: u64,
    ) {
        // Over bytes, a character outside ASCII is no single symbol.
        let followers = followers.filter(|_| !patterns.iter().any(|pattern| pattern.starts_with("(?-u)")));
        let followers = followers.map(|all| Vec::from_iter(all.iter().map(|own| own.map(|(set, wanted)| (regex(set), wanted)))));
        let image = image(&patterns, followers.as_deref(), long_errors, plan);
        with_streamed(&image, |lexer| {
            for input in &inputs {
                for delivery in Delivery::several(input.len(), &mut Dice(seed)) {
                    let items = delivery.items(input, |stream| next_token(stream, lexer));
                    delivery.check(&items, &tokens(lexer.program, input), input.len(), &input.escape_ascii().to_string());
                }
            }
        });
    }

    #[test]
    fn a_token_comes_as_soon_as_nothing_could_change_it(patterns in vec(tiny_regex(), 2..4), is_framed: bool, input in "[aab ]{8}") {
        let (endings, input, followers) = (words(b"ab ", 4), input.as_bytes(), [None, None, None]);
        let image = image(&patterns, is_framed.then_some(&followers), false, Plan::Best);
        with_streamed(&image, |lexer| {
            let (mut stream, mut given) = (Stream::new(vec![0; 16]), Vec::new());
            for length in 1..=input.len() {
                stream.feed(&input[length - 1..length]);
                given.extend(std::iter::from_fn(|| next_token(&mut stream, lexer)).flatten());
                let expected = certain(&input[..length], &endings, |whole| tokens(lexer.program, whole));
                assert_eq!(given, expected, "on \"{}\"", input[..length].escape_ascii());
            }
        });
    }
}
