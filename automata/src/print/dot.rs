//! Automata for Graphviz.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use super::class::label;
use crate::nfa::{Nfa, State};
use crate::symbols::SymbolSet;

/// One labelled arrow for each pair of states that has moves.
pub fn arrows(nfa: &Nfa) -> Vec<(State, String, State)> {
    let mut labels: HashMap<Vec<&SymbolSet>, String> = HashMap::new();
    let mut arrows = Vec::new();
    for (from, moves) in (0..).zip(&nfa.moves) {
        let mut by_target: BTreeMap<State, (usize, Vec<&SymbolSet>)> = BTreeMap::new();
        moves.iter().for_each(|m| by_target.entry(m.to).or_default().0 += 1);
        nfa.letter_moves(from).for_each(|(set, to)| by_target.entry(to).or_default().1.push(set));
        for (to, (count, sets)) in by_target {
            let mut parts = if count > sets.len() { vec!["ε"] } else { Vec::new() };
            if !sets.is_empty() {
                let text = |sets: &Vec<&SymbolSet>| {
                    label(nfa.unit, &SymbolSet::union(sets.iter().copied()))
                };
                parts.push(labels.entry(sets).or_insert_with_key(text));
            }
            arrows.push((from, parts.join(","), to));
        }
    }
    arrows
}

/// The automaton in the DOT language.
pub fn dot(nfa: &Nfa) -> String {
    let mut out = String::from("digraph {\n    rankdir=LR;\n    node [shape=circle];\n");
    for ((state, name), &tag) in (0..).zip(nfa.state_names()).zip(&nfa.tags) {
        let shape = if tag == 0 { "" } else { ", shape=doublecircle" };
        let _ = writeln!(out, "    {state} [label=\"{}\"{shape}];", escape(&name));
    }
    for start in &nfa.starts {
        let _ = writeln!(out, "    start{start} [shape=point];\n    start{start} -> {start};");
    }
    for (from, label, to) in arrows(nfa) {
        let _ = writeln!(out, "    {from} -> {to} [label=\"{}\"];", escape(&label));
    }
    out + "}\n"
}

/// Graphviz also reads HTML entities in a quoted label.
fn escape(text: &str) -> String {
    let text = text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(char::is_control, " ")
}
