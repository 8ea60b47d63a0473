//! Automata for Graphviz.

use std::fmt::Write;

use super::class::{Names, label};
use regular_dfa_automata::models::nfa::{Label, Nfa, State};
use regular_dfa_automata::models::symbols::{SetIndex, SymbolSet};
use regular_dfa_automata::support::gather::{Gather, grouped};

/// One labelled arrow for each pair of states that has moves.
pub fn arrows(nfa: &Nfa, names: &Names) -> Vec<(State, String, State)> {
    let (mut known, mut labels) = (SetIndex::default(), Vec::new());
    let mut arrows = Vec::new();
    for (from, moves) in (0..).zip(&nfa.moves) {
        let reads = moves.iter().map(|m| match &m.label {
            Label::Symbols(symbols) => (m.to, Some(symbols)),
            _ => (m.to, None),
        });
        for (to, reads) in grouped(&reads.gather()) {
            let symbols = match reads[..] {
                [Some(only)] => only.clone(),
                _ => SymbolSet::union(reads.iter().filter_map(|&read| read)),
            };
            let set = known.number(&symbols);
            if set == labels.len() {
                labels.push(label(nfa.unit, &symbols, names));
            }
            let epsilon = if reads.contains(&None) { "ε" } else { "" };
            let comma = if epsilon.is_empty() || symbols.is_empty() { "" } else { "," };
            arrows.push((from, format!("{epsilon}{comma}{}", labels[set]), to));
        }
    }
    arrows
}

/// The automaton in the DOT language.
pub fn dot(nfa: &Nfa, names: &Names) -> String {
    let mut out = String::from("digraph {\n    rankdir=LR;\n    node [shape=circle];\n");
    for ((state, name), &tag) in (0..).zip(nfa.state_names()).zip(&nfa.tags) {
        let shape = if tag == 0 { "" } else { ", shape=doublecircle" };
        let _ = writeln!(out, "    {state} [label=\"{}\"{shape}];", escape(&name));
    }
    for start in &nfa.starts {
        let _ = writeln!(out, "    start{start} [shape=point];\n    start{start} -> {start};");
    }
    for (from, label, to) in arrows(nfa, names) {
        let _ = writeln!(out, "    {from} -> {to} [label=\"{}\"];", escape(&label));
    }
    out + "}\n"
}

/// Graphviz also reads HTML entities in a quoted label.
fn escape(text: &str) -> String {
    let text = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(char::is_control, " ")
}
