//! A block to paste into a macro.

use regular_dfa_automata::models::nfa::{Label, Nfa, State};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit, describe};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Result};

use super::distinct_names;

/// An `nfa` block, or a `dfa` block if `deterministic`.
pub fn render(nfa: &Nfa, deterministic: bool, cx: &mut Context) -> Result<String> {
    let names = distinct_names(nfa, identifier);
    let list = |states: &mut dyn Iterator<Item = State>| {
        states.map_vec(|state| names[state as usize].as_str()).join(", ")
    };
    let mut out = format!("{} {{\n", if deterministic { "dfa" } else { "nfa" });
    let mut mentioned = vec![false; nfa.states()];
    for (from, m) in nfa.all_moves() {
        (mentioned[from as usize], mentioned[m.to as usize]) = (true, true);
    }
    if mentioned.contains(&false) || nfa.reached(nfa.starts.clone(), true).contains(&false) {
        out += &format!("    states: {};\n", list(&mut (0..nfa.states() as State)));
    }
    out += &format!("    start: {};\n", list(&mut nfa.starts.iter().copied()));
    out += &format!("    accept: {};\n", list(&mut nfa.accepting()));
    for (from, m) in nfa.all_moves() {
        let label = match &m.label {
            Label::Symbols(symbols) => label(nfa.unit, symbols),
            _ => "eps".into(),
        };
        let line = format!("    {}, {label} => {};\n", names[from as usize], names[m.to as usize]);
        cx.charge(line.len())?;
        out += &line;
    }
    Ok(out + "}\n")
}

fn identifier(name: &str) -> String {
    if name.parse::<u32>().is_ok_and(|number| number.to_string() == name) {
        return name.into();
    }
    let words: Vec<&str> =
        name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    if joined.starts_with(|c: char| c.is_ascii_alphabetic()) {
        joined
    } else {
        format!("q{joined}")
    }
}

fn label(unit: Unit, symbols: &SymbolSet) -> String {
    let literal = |symbol: u32| {
        let text = describe(unit, symbol);
        let escape = if text == "'" || text == "\\" { "\\" } else { "" };
        format!("{}'{escape}{text}'", if unit == Unit::Bytes { "b" } else { "" })
    };
    let range = |&[first, last]: &[u32; 2]| match last - first {
        0 => literal(first),
        1 => format!("{} | {}", literal(first), literal(last)),
        _ => format!("{}..={}", literal(first), literal(last)),
    };
    symbols.ranges().iter().map_vec(range).join(" | ")
}
