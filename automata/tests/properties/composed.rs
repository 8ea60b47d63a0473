//! Named groups under the operations, against the regex crate on the one regex that says the same.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::compose::compose;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::conversions::grouped::Grouped;
use regular_dfa_automata::matchers::captures::of_word;
use regular_dfa_automata::matchers::parse::{Looks, Samples};

use crate::generate::{self, seeded};
use crate::support::load::with_captures;
use crate::support::{ENGINES, cx, regex};

#[derive(Clone, Debug)]
enum Tree {
    /// A regex, with a named group around it if true.
    Regex(String, bool),
    Concat(Vec<Tree>),
    Union(Vec<Tree>),
    Repeat(Box<Tree>, u32, Option<u32>),
    /// An intersection or a difference that takes no word away.
    Unchanged(Box<Tree>, Operator),
}

fn tree() -> impl Strategy<Value = Tree> {
    let leaves = [
        "a",
        "b",
        "a+",
        "a*?b",
        "[ab]+?",
        "a|ab",
        "ab|a",
        "[ab]{1,3}",
        "é|[^b]",
        "",
        "|b",
        "b|",
        "a*",
        "a*?",
        "a??",
        r"\b",
        r"\ba*",
        r"\Bb?",
        "^",
        "a?$",
        r"(?:\b|a)*",
    ];
    let leaf = (proptest::sample::select(leaves.to_vec()), any::<bool>());
    let leaf = leaf.prop_map(|(body, is_named)| Tree::Regex(body.into(), is_named));
    leaf.prop_recursive(3, 10, 3, |inner| {
        let counts = proptest::sample::select(vec![(0, None), (1, None), (0, Some(1)), (1, Some(3)), (2, None)]);
        let operator = prop_oneof![Just(Operator::Intersection), Just(Operator::Difference)];
        prop_oneof![
            2 => vec(inner.clone(), 2..4).prop_map(Tree::Concat),
            1 => vec(inner.clone(), 2).prop_map(Tree::Union),
            1 => (inner.clone(), counts).prop_map(|(body, (min, max))| Tree::Repeat(body.into(), min, max)),
            1 => (inner, operator).prop_map(|(body, operator)| Tree::Unchanged(body.into(), operator)),
        ]
    })
}

/// The language and its regex. `groups` counts the names so far.
fn build(tree: &Tree, groups: &mut usize) -> (Language, String) {
    let mut all = |parts: &[Tree]| -> (Vec<_>, Vec<_>) {
        parts.iter().map(|part| build(part, groups)).unzip()
    };
    let (language, pattern) = match tree {
        Tree::Regex(body, is_named) => {
            *groups += usize::from(*is_named);
            let pattern = if *is_named { format!("(?<g{groups}>{body})") } else { body.clone() };
            (Ok(regex(&pattern)), pattern)
        }
        Tree::Concat(parts) => {
            let (languages, patterns) = all(parts);
            (Language::concat(&languages, &mut cx()), patterns.concat())
        }
        Tree::Union(parts) => {
            let (languages, patterns) = all(parts);
            (Language::combine(Operator::Union, &languages, &mut cx()), patterns.join("|"))
        }
        Tree::Repeat(body, min, max) => {
            let (language, pattern) = build(body, groups);
            let most = max.map_or(String::new(), |max| max.to_string());
            (language.repeat(*min, *max, &mut cx()), format!("{pattern}{{{min},{most}}}"))
        }
        Tree::Unchanged(body, operator) => {
            // Without a group inside, the result would prefer its longest word.
            let (language, pattern) = build(
                &Tree::Concat(vec![(**body).clone(), Tree::Regex(String::new(), true)]),
                groups,
            );
            let other = regex(if *operator == Operator::Difference { "a*x" } else { "(?s:..)*.?" });
            (Language::combine(*operator, &[language, other], &mut cx()), pattern)
        }
    };
    (language.unwrap(), format!("(?:{pattern})"))
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn groups_are_those_of_the_one_regex(tree in tree()) {
        let mut count = 0;
        let (language, pattern) = build(&Tree::Concat(vec![tree, Tree::Regex("[ab]*".into(), true)]), &mut count);
        let (oracle, nfa) = (regex::Regex::new(&format!(r"\A{pattern}\z")).unwrap(), compose(&language, &mut cx()).unwrap());
        let words = generate::words(5).into_iter().flat_map(|word| [word.replacen('a', "é", 1), word]);
        let spans = |word: &str| Some(oracle.captures(word)?.iter().skip(1).map(|group| group.map(|m| m.range())).collect::<Vec<_>>());
        let cases: Vec<_> = words.filter_map(|word| Some((spans(&word)?, word))).collect();
        let dfa = language.minimal(&mut cx()).unwrap();
        for word in generate::words(4) {
            prop_assert_eq!(dfa.accepts(word.chars().map(u32::from)), oracle.is_match(&word), "{} on {}", pattern, word);
        }
        for (engine, plan) in ENGINES {
            let image = of_word(Grouped::Composed(&nfa), &vec![true; count], engine, plan, &mut cx()).unwrap();
            with_captures(&image, |program| {
                for (expected, word) in &cases {
                    let mut slots = vec![0; 2 * count];
                    assert!(program.fill(word.as_bytes(), 0, word.len(), &mut slots));
                    let found: Vec<_> = slots.chunks(2).map(|ends| Some(ends[0].checked_sub(1)?..ends[1] - 1)).collect();
                    assert_eq!(&found, expected, "{pattern} with {engine:?} on {word}");
                }
            });
        }
        // An error says what the first group matches by a way of its own, which is exact without looks.
        let samples = Samples::of_group(Grouped::Composed(&nfa), 0, Looks::Obeyed, &mut cx()).unwrap();
        for (expected, word) in cases.iter().filter(|case| case.1.is_ascii() && !nfa.has_looks()) {
            let passes = samples.passes(&word.bytes().map(u32::from).collect::<Vec<_>>()).unwrap();
            prop_assert_eq!(passes.last(), expected[0].as_ref(), "{} on {}", pattern, word);
        }
    }
}
