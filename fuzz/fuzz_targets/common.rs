//! What the targets for parsers share.

use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::conversions::eliminate_states::eliminate_states;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, Language, Result};
use regular_dfa_syntax::write::{Style, Syntax};

/// Whatever parses must come back from state elimination as the same language. Large languages
/// are given up early, to keep the fuzzer fast.
pub fn round_trip(parse: impl FnOnce(&mut Context) -> Result<Language>) {
    Context::default().attempt(300, |cx| {
        let language = parse(cx).inspect_err(|error| assert!(!error.to_string().is_empty()))?;
        let nfa = language.nfa(cx)?;
        let is_small =
            nfa.unit == Unit::Text && nfa.letter_sets().iter().all(|symbols| symbols.len() < 50);
        for syntax in [Syntax::Regex].into_iter().chain(is_small.then_some(Syntax::Textbook)) {
            let text = eliminate_states(nfa, None, &Style { syntax, names: &[] }, cx)?;
            let back = match syntax {
                Syntax::Regex => regular_dfa_syntax::read::regex::language(&text, nfa.unit, cx),
                Syntax::Textbook => regular_dfa_syntax::read::textbook::language(&text, cx),
            };
            let back = back.inspect_err(|error| {
                assert!(error.to_string().contains("limit"), "{text}: {error}")
            })?;
            assert_eq!(language.witness(Operator::SymmetricDifference, &back, cx)?, None, "{text}");
        }
        Ok(())
    });
}
