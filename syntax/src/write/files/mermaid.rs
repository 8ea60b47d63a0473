//! A Mermaid flowchart.

use crate::read::regex::class_names;
use crate::write::dot::arrows;
use regular_dfa_automata::models::nfa::Nfa;

use super::one_line;

/// The flowchart of an automaton.
pub fn render(nfa: &Nfa) -> String {
    let mut out = String::from("flowchart LR\n");
    for (state, name) in nfa.names.iter().enumerate() {
        let (open, close) = if nfa.tags[state] == 0 { ("((", "))") } else { ("(((", ")))") };
        out += &format!("    s{state}{open}\"{}\"{close}\n", escape(name));
    }
    for start in &nfa.starts {
        out += &format!(
            "    start{start}[\" \"] --> s{start}\n    style start{start} fill:none,stroke:none\n"
        );
    }
    for (from, label, to) in arrows(nfa, &class_names()) {
        out += &format!("    s{from} -->|\"{}\"| s{to}\n", escape(&label));
    }
    out
}

/// Mermaid reads HTML and Markdown in a label, so all other punctuation becomes an entity.
fn escape(text: &str) -> String {
    let one = |c: char| match c.is_ascii_punctuation() && !"{,}".contains(c) {
        true => format!("#{};", u32::from(c)),
        false => c.into(),
    };
    one_line(text).chars().map(one).collect()
}
