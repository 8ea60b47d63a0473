//! Random automata over awkward symbols and names read back from every format and stage.

#[path = "../../src/stage.rs"]
mod stage;

use clap::ValueEnum;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::models::nfa::{Label, Nfa};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::{Context, Language};
use regular_dfa_syntax::read::files::parse;
use regular_dfa_syntax::write::files::{jflap, table};
use stage::Stage;

const SYMBOLS: &str =
    "ab01F{}[]()<>,;|│\"'`\\*_-−=+@?^$&~#: \t\r\nελΛ∈€∅→δé\u{A0}\u{200B}\u{FEFF}\u{2028}";
const NAMES: &[&str] = &[
    "p", "q", "0", "1", "F", "a", "-", "--", "∅", "φ", "none", "{p}", "{p,q}", "{}", "{", "}",
    "(p,r)", "[q]", "(", "p q", "p,q", "*p", "->p", "→", "\"", "'", "a|b", "state", "δ", "ε", "=1",
    "x\ny", "`p`", "Source:", "**",
];

fn automaton() -> impl Strategy<Value = Nfa> {
    let symbol = select(SYMBOLS.chars().collect::<Vec<_>>());
    let label = (vec(symbol, 0..3), select(vec![0, 0, 0, 0, 2, 12]));
    let states = vec((select(NAMES), any::<bool>()), 1..5);
    (states, vec((0..4_u32, label, 0..4_u32), 0..7), vec(0..4_u32, 1..3)).prop_map(
        |(states, moves, starts)| {
            let (mut nfa, count) = (Nfa::new(Unit::Text), states.len() as u32);
            for (name, accepts) in states {
                let state = nfa.add_state();
                nfa.tags[state as usize] = accepts.into();
                nfa.names.push(name.into());
            }
            for (from, (symbols, width), to) in moves {
                let range = |&c: &char| [c as u32, c as u32 + if c < ' ' { 0 } else { width }];
                let label = match symbols.is_empty() {
                    true => Label::Epsilon,
                    false => {
                        Label::Symbols(SymbolSet::from_ranges(symbols.iter().map(range).collect()))
                    }
                };
                nfa.add_move(from % count, label, to % count);
            }
            nfa.starts = starts.iter().map(|start| start % count).collect();
            nfa.starts.sort_unstable();
            nfa.starts.dedup();
            nfa
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 60 * std::env::var("PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap()),
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn every_format_and_stage_reads_back(nfa in automaton()) {
        let language = Language::from_nfa(nfa);
        for &stage in Stage::value_variants() {
            let cx = &mut Context::default();
            let nfa = stage::build(&language, stage, cx).unwrap();
            let closures = stage == Stage::Enfa;
            for text in [table::csv(&nfa, closures, cx), table::markdown(&nfa, closures, cx), jflap::render(&nfa, cx)] {
                let text = text.unwrap();
                cx.warnings.clear();
                let read = parse(text.as_bytes(), "file", cx).map_err(|error| TestCaseError::fail(format!("{error}\n{text}")))?;
                let witness = read.witness(Operator::SymmetricDifference, &language, cx).unwrap();
                prop_assert!(witness.is_none(), "{}", text);
                cx.warnings.retain(|warning| !warning.contains("no state accepts"));
                prop_assert!(cx.warnings.is_empty() && cx.doubts.is_empty(), "{:?}\n{}", cx, text);
            }
        }
    }
}
