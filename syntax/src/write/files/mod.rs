//! Automata as files. Each format escapes users' text in its own way, and wants every state named.

pub mod jflap;
pub mod mermaid;
pub mod rust;
pub mod svg;
pub mod table;

use std::collections::{HashSet, VecDeque};

use regular_dfa_automata::models::nfa::{Nfa, State};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Result};

/// `{q0,q1}`
pub fn set_name(states: &[State], names: &[String], cx: &mut Context) -> Result<String> {
    let members: Vec<&str> = states.iter().map(|&state| names[state as usize].as_str()).collect();
    cx.charge(members.iter().map_sum(|name| name.len() + 1))?;
    Ok(format!("{{{}}}", members.join(",")))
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
