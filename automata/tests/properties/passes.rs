//! Every pass of a group, against a backtracker. The last of them is the regex crate's.

use std::collections::HashSet;
use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::conversions::grouped::Grouped;
use regular_dfa_automata::conversions::thompson::Detail;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::captures::passes;
use regular_dfa_automata::matchers::search::Engine;
use regular_dfa_automata::models::look::surroundings;
use regular_dfa_automata::models::nfa::{Label, Nfa, Note};
use regular_dfa_automata::models::symbols::EDGE;

use crate::generate::{self, seeded};
use crate::support::load::with_passes;
use crate::support::oracle::live_input;
use crate::support::{Dice, cx, regex};

/// The passes on the first path that accepts a word.
fn backtrack(nfa: &Nfa, word: &str) -> Vec<Range<usize>> {
    let kinds = surroundings(nfa.unit, &nfa.looks());
    let kind = |c: Option<char>| {
        kinds.iter().find(|own| own.1.contains(c.map_or(EDGE, u32::from))).unwrap().0
    };
    let (mut seen, mut stack) = (HashSet::new(), vec![(nfa.starts[0], 0, Vec::new())]);
    loop {
        let (state, at, mut offsets) = stack.pop().unwrap();
        if nfa.tags[state as usize] != 0 && at == word.len() {
            return offsets.chunks(2).map(|pair: &[usize]| pair[0]..pair[1]).collect();
        }
        offsets.extend((nfa.note(state) != Note::None).then_some(at));
        let (before, after, is_new) =
            (word[..at].chars().next_back(), word[at..].chars().next(), seen.insert((state, at)));
        for m in nfa.moves[state as usize].iter().rev().filter(|_| is_new) {
            let length = match &m.label {
                Label::Epsilon => Some(0),
                Label::Look(look) => look.may_hold(kind(before), kind(after)).then_some(0),
                Label::Question(_) => unreachable!("these patterns have no look-around"),
                Label::Symbols(symbols) => {
                    after.filter(|&c| symbols.contains(c.into())).map(char::len_utf8)
                }
            };
            stack.extend(length.map(|length| (m.to, at + length, offsets.clone())));
        }
    }
}

/// Checks the first group, on those beginnings of random walks that match.
fn check(pattern: &str, dice: &mut Dice) {
    let (language, oracle) =
        (regex(pattern), regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap());
    let grouped = Grouped::Regex(language.pattern().unwrap());
    let nfa = grouped.nfa(Detail::of_slots(&[true; 2]), &mut cx()).unwrap();
    let mut cases = Vec::new();
    for length in [6, 12, 12, 40, 400] {
        let walk = live_input(language.minimal(&mut cx()).unwrap(), length, dice);
        let walk = String::from_utf8_lossy(&walk);
        let words = (0..=walk.len()).rev().filter_map(|end| walk.get(..end));
        for word in words.filter(|word| oracle.is_match(word)).take(3) {
            let passes = backtrack(&nfa, word);
            let last = oracle.captures(word).unwrap().get(1).map(|last| last.range());
            assert_eq!(passes.last(), last.as_ref(), "{pattern} on {word:?}");
            cases.push((format!("a{word}a"), passes));
        }
    }
    for (engine, plan) in [
        (Engine::Best, Plan::Best),
        (Engine::Best, Plan::Portable),
        (Engine::Simulation, Plan::Best),
    ] {
        with_passes(&passes::image(grouped, 0, engine, plan, &mut cx()).unwrap(), |program| {
            for (text, expected) in &cases {
                let mut found = Vec::new();
                program.each(text.as_bytes(), 1..text.len() - 1, |start, end| {
                    found.push(start - 1..end - 1);
                    true
                });
                assert_eq!(&found, expected, "{pattern} with {engine:?} on {text:?}");
            }
        });
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn the_passes_are_those_of_the_preferred_path(
        parts in vec(prop_oneof![generate::text_regex(1), Just(String::new())], 4),
        item in generate::text_regex(1),
        repeat in proptest::sample::select(&["*", "+", "*?", "{3}", "{1,4}", "{2,}?"][..]),
        seed: u64,
    ) {
        let [before, open, close, after] = &parts[..] else { unreachable!() };
        check(&format!("{before}(?:{open}({item}){close}){repeat}{after}"), &mut Dice(seed));
    }
}

#[test]
fn a_pass_may_wait_for_what_follows() {
    for pattern in [
        "(?:([0-9]+),)*[0-9]+",
        "([ab]{1,2})+",
        "(?:(a+)b)*a*c?",
        "(?:(.),)*.*",
        "(..)*.?.?.?;",
        "(.)*.{4}",
        "(a*)*",
        "(|a)+",
        r"(\<|.)*",
    ] {
        check(pattern, &mut Dice(1));
    }
}

#[test]
fn usual_lists_need_no_simulation() {
    for pattern in [
        "(?:([^,]*),?)*",
        r"(?:(\w+)\s*)+;.*",
        "(?:(.+?);)*",
        "(?:([0-9]{1,3}),){1,200}",
        "(?:([a-z]{1,63})[.])+[a-z]{2,63}",
        "(?-u)(?s)(.)*.{4}",
        "(?-u)(?s)(..){1,125}..",
        r#"(?:("(?:[^"]|"")*"|[^,"]*)(?:,|$))*"#,
    ] {
        let language = regex(pattern);
        let [best, simulation] = [Engine::Best, Engine::Simulation].map(|engine| {
            passes::image(
                Grouped::Regex(language.pattern().unwrap()),
                0,
                engine,
                Plan::Best,
                &mut cx(),
            )
            .unwrap()
        });
        assert_ne!(best.portable, simulation.portable, "{pattern}");
    }
}
