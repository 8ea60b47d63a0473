//! Automaton to expression to automaton is the same language.

use proptest::prelude::*;
use regular_dfa_automata::Language;
use regular_dfa_syntax::read::regex::class_names;
use regular_dfa_syntax::write::expression::to_regex;
use regular_dfa_syntax::write::{Style, Syntax};

use crate::generate::{self, automaton, seeded};
use crate::support::oracle::equivalent;
use crate::support::{cx, regex, textbook};

const AWKWARD: &[char] = &[
    '1', '2', '+', '*', '(', '\\', ' ', '\n', 'ε', '∅', '^', '-', ']', '.', '&', '²', 'Σ',
    '\u{301}',
];

fn round_trip(language: &Language, syntax: Syntax) -> Result<(), TestCaseError> {
    let text = to_regex(language, Style { syntax, names: &class_names() }, &mut cx()).unwrap();
    let back = if syntax == Syntax::Regex { regex(&text) } else { textbook(&text) };
    prop_assert!(equivalent(language, &back), "{}", text);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn automata_come_back(plain in automaton(&['a', 'b']), awkward in automaton(AWKWARD)) {
        for language in [plain, awkward].map(|automaton| Language::from_nfa(automaton.nfa())) {
            round_trip(&language, Syntax::Regex)?;
            round_trip(&language, Syntax::Textbook)?;
        }
    }

    #[test]
    fn patterns_come_back(pattern in generate::regex(0), course in generate::textbook()) {
        round_trip(&regex(&pattern), Syntax::Regex)?;
        round_trip(&textbook(&course), Syntax::Textbook)?;
    }
}

#[test]
fn named_classes_come_back() {
    for pattern in [r"\w+", r"[\w--a]", r"\W", r"[\d-]", r"[^\s,]", r"\pL\p{Greek}"] {
        round_trip(&regex(pattern), Syntax::Regex).unwrap();
    }
}
