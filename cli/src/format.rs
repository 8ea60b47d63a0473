//! The output formats of `regular show`.

use clap::ValueEnum;
use regular_dfa_automata::models::nfa::Nfa;
use regular_dfa_automata::{Context, Result};
use regular_dfa_syntax::read::regex::class_names;
use regular_dfa_syntax::write::dot::dot;
use regular_dfa_syntax::write::files::{jflap, mermaid, rust, svg, table};

use crate::stage::Stage;

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    /// A transition table in Markdown
    Table,
    /// A transition table for a spreadsheet
    Csv,
    /// A graph for Graphviz
    Dot,
    /// A Mermaid flowchart
    Mermaid,
    /// A picture
    Svg,
    /// A JFLAP file
    Jflap,
    /// A block to paste into a macro
    Rust,
}

pub fn render(nfa: &Nfa, stage: Stage, format: Format, cx: &mut Context) -> Result<String> {
    match format {
        Format::Table => table::markdown(nfa, stage == Stage::Enfa, cx),
        Format::Csv => table::csv(nfa, stage == Stage::Enfa, cx),
        Format::Dot => Ok(dot(nfa, &class_names())),
        Format::Mermaid => Ok(mermaid::render(nfa)),
        Format::Svg => svg::render(nfa),
        Format::Jflap => jflap::render(nfa, cx),
        Format::Rust => rust::render(nfa, matches!(stage, Stage::Subsets | Stage::Minimal), cx),
    }
}
