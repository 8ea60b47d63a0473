//! The lexer's table against trying every rule at every length.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Language, matchers::lexer};

use crate::generate::{self, seeded};
use crate::support::load::with_lexer;
use crate::support::oracle::{Token, live_input, tokens, verdict};
use crate::support::{Dice, cx, regex, textbook};

/// Checks both plans against each rule's own longest prefix. The last rule is skipped.
fn check(rules: &[Language], input: &[u8]) {
    let dfa = lexer::combine(rules, &mut cx()).unwrap();
    let (mut expected, mut at) = (Vec::<Token>::new(), 0);
    while at < input.len() {
        let length = |rule: &Language| {
            verdict(rule.minimal(&mut cx()).unwrap(), &input[at..]).longest_prefix
        };
        let best = rules
            .iter()
            .enumerate()
            .filter_map(|(index, rule)| Some((length(rule)?, std::cmp::Reverse(index))))
            .max();
        let character =
            input[at..].utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        let error = character.filter(|_| dfa.unit == Unit::Text).map_or(1, char::len_utf8);
        let (length, variant) =
            best.map_or((error, None), |(length, index)| (length, Some(index.0 as u16)));
        if variant != Some(rules.len() as u16 - 1) {
            expected.push((variant, at..at + length));
        }
        at += length;
    }
    for plan in [Plan::Best, Plan::Portable] {
        let image = matchers::lexer::image(&dfa, rules.len() - 1, plan, &mut cx()).unwrap();
        assert_eq!(
            with_lexer(&image, |lexer| tokens(lexer, input)),
            expected,
            "{plan:?} on {}",
            input.escape_ascii()
        );
    }
}

/// Mostly words of the rules, of very different lengths, with some noise between.
fn input(rules: &[Language], noise: &[Vec<u8>], length: usize, dice: &mut Dice) -> Vec<u8> {
    let mut input = Vec::new();
    while input.len() < length {
        let (rule, most) =
            (&rules[dice.below(rules.len())], if dice.below(30) == 0 { 600 } else { 8 });
        let word = live_input(rule.minimal(&mut cx()).unwrap(), 1 + dice.below(most), dice);
        input.extend(if word.is_empty() || dice.below(20) == 0 {
            [&noise[dice.below(noise.len())][..], b" "].concat()
        } else {
            word
        });
    }
    input
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_longest_match_wins_and_then_the_earliest_rule(
        patterns in vec(generate::regex(0), 2..5),
        noise in vec(generate::bytes(), 3),
        length in 0..900_usize,
        seed: u64,
    ) {
        let non_empty = |pattern: &String| Language::combine(Operator::Difference, &[regex(pattern), textbook("ε")], &mut cx()).unwrap();
        let rules: Vec<Language> = patterns.iter().map(non_empty).collect();
        check(&rules, &input(&rules, &noise, length, &mut Dice(seed)));
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn lanes_that_start_inside_strings_and_comments_are_corrected(noise in vec(generate::bytes(), 3), unicode: bool, seed: u64) {
        let name = if unicode { r"\pL\w*" } else { "[a-z]+" };
        let rules = ["if", name, r"[0-9]+(\.[0-9]+)?", r#""([^"\\]|\\.)*""#, r"[-./]|\.\.\.", r"[ \n]+|//.*"].map(regex);
        check(&rules, &input(&rules, &noise, 1500, &mut Dice(seed)));
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn batches_see_around_a_token_as_the_table_does(
        patterns in vec((generate::regex(3), proptest::option::weighted(0.3, (select(&["a", r"\w", "[é ]", "[^b]"][..]), any::<bool>()))), 2..5),
        noise in vec(generate::bytes(), 3),
        long_errors: bool,
        seed: u64,
    ) {
        let mut cx = cx();
        let words: Vec<Language> = patterns.iter().map(|own| regex(&own.0)).collect();
        let followers: Vec<_> = patterns.iter().map(|own| own.1.map(|(set, wanted)| (regex(set), wanted))).collect();
        let non_empty = |word: &Language| Language::combine(Operator::Difference, &[word.clone(), textbook("ε")], &mut cx).ok();
        let rules: Option<Vec<Language>> = words.iter().map(non_empty).collect();
        let Some(Ok(lexicon)) = rules.map(|rules| lexer::Lexicon::new(&rules, &followers, &mut cx)) else { return Ok(()) };
        let (unframed, input) = (lexer::Unframed::new(&lexicon.dfa, lexicon.is_framed, &mut cx).unwrap(), input(&words, &noise, 900, &mut Dice(seed)));
        let [batched, plain] = [Some(&unframed), None].map(|batches| {
            let shape = lexer::Shape { variants: words.len() - 1, batches, long_errors, takes_text: lexicon.dfa.unit == Unit::Text };
            with_lexer(&lexer::image_of(&lexicon, shape, Plan::Best, &mut cx).unwrap(), |lexer| tokens(lexer, &input))
        });
        prop_assert_eq!(batched, plain, "{}", input.escape_ascii());
    }
}

#[test]
fn a_token_that_goes_on_only_with_a_long_character_is_not_cut_short() {
    let rules = ["a", "b", "ab☃", r"\p{Lu}+", " "].map(regex);
    check(&rules, "ab☃ abЯ aЖЖ".repeat(60).as_bytes());
}
