//! The output formats of `regular show`. Each escapes users' text in its own way.

mod jflap;
mod mermaid;
mod rust;
mod svg;
mod table;

use std::collections::{HashSet, VecDeque};

use clap::ValueEnum;
use regular_dfa_automata::nfa::Nfa;
use regular_dfa_automata::print::dot::dot;
use regular_dfa_automata::{Context, Result};
use regular_dfa_syntax::regex::class_names;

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

/// The names as `clean` spells them, with a number added to any that would repeat.
fn distinct_names(nfa: &Nfa, clean: impl Fn(&str) -> String) -> Vec<String> {
    let mut taken = HashSet::new();
    let distinct = |(state, name): (usize, &String)| {
        let mut name = clean(name);
        while !taken.insert(name.clone()) {
            name = format!("q{name}_{state}").replace(['{', ',', '}'], "_");
        }
        name
    };
    nfa.names.iter().enumerate().map(distinct).collect()
}

/// Each state's distance from a start. Those that cannot be reached come one step after the rest.
fn depths(nfa: &Nfa) -> Vec<usize> {
    let mut depths = vec![None; nfa.states()];
    let mut queue: VecDeque<_> = nfa.starts.iter().map(|&start| (start as usize, 0)).collect();
    let mut beyond = 0;
    while let Some((state, depth)) = queue.pop_front() {
        if depths[state].is_none() {
            (depths[state], beyond) = (Some(depth), depth + 1);
            queue.extend(nfa.moves[state].iter().map(|m| (m.to as usize, depth + 1)));
        }
    }
    depths.into_iter().map(|depth| depth.unwrap_or(beyond)).collect()
}

/// Whether XML 1.0 has this character, even as a reference.
fn is_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// A name on one line, and safe in XML once its markup is escaped.
fn one_line(name: &str) -> String {
    name.replace(|c: char| c.is_control() || !is_xml(c), " ")
}
