//! The stages of the pipeline, each as an automaton with named states.

use clap::ValueEnum;
use regular_dfa_automata::conversions::determinize::determinize_with_subsets;
use regular_dfa_automata::conversions::remove_epsilon::remove_epsilon;
use regular_dfa_automata::models::nfa::Nfa;
use regular_dfa_automata::{Context, Language, Result};
use regular_dfa_syntax::write::files::set_name;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Stage {
    /// The ε-NFA, from Thompson's construction or as a file has it
    Enfa,
    /// The same states without ε-moves
    Nfa,
    /// The DFA of the subset construction
    Subsets,
    /// The minimal DFA
    Minimal,
}

/// The automaton of a stage. Every state has a name.
pub fn build(language: &Language, stage: Stage, cx: &mut Context) -> Result<Nfa> {
    let mut nfa = match stage {
        Stage::Enfa => in_reading_order(language.nfa(cx)?),
        Stage::Nfa => remove_epsilon(&build(language, Stage::Enfa, cx)?, cx)?,
        Stage::Subsets => {
            let source = build(language, Stage::Enfa, cx)?;
            let (dfa, subsets) = determinize_with_subsets(&source, cx)?;
            let mut nfa = dfa.to_nfa(cx)?;
            nfa.names = subsets
                .iter()
                .map(|subset| set_name(subset, &source.names, cx))
                .collect::<Result<_>>()?;
            nfa
        }
        Stage::Minimal => language.minimal(cx)?.to_nfa(cx)?,
    };
    nfa.names = nfa.state_names();
    Ok(nfa)
}

/// Numbers the states of an expression's automaton from left to right. A file's stay as they are.
fn in_reading_order(nfa: &Nfa) -> Nfa {
    let renumbered = nfa.names.is_empty().then(|| nfa.trimmed());
    renumbered.filter(|trimmed| trimmed.states() > 0).unwrap_or_else(|| nfa.clone())
}
