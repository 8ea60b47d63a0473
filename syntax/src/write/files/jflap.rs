//! A JFLAP file, with states in columns by their distance from the start.

use regular_dfa_automata::models::nfa::{Label, Nfa};
use regular_dfa_automata::models::symbols::{Unit, describe, printable};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error, Result};

use super::{depths, is_xml, one_line};
use crate::read::files::jflap::SYMBOL;
use regular_dfa_automata::support::error::quoted;

/// JFLAP's pixels between columns and between rows.
const SPACING: usize = 130;

/// The most symbols of a range that gets a transition for each, and the most of those in a file.
const LISTED: (u32, usize) = (256, 20_000);

/// The XML of an automaton. It warns where a range has to stay.
pub fn render(nfa: &Nfa, cx: &mut Context) -> Result<String> {
    let nfa = &with_one_start(nfa);
    let mut out = String::from(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<structure>\n  <type>fa</type>\n  <automaton>\n",
    );
    let mut heights = vec![0; nfa.states() + 1];
    for (state, depth) in depths(nfa).into_iter().enumerate() {
        // JFLAP draws straight arrows, so a stagger keeps them from running through states.
        let (x, y) = (80 + SPACING * depth, 80 + SPACING * heights[depth] + [0, 60, 20][depth % 3]);
        heights[depth] += 1;
        let initial = if nfa.starts == [state as u32] { "<initial/>" } else { "" };
        let accepting = if nfa.tags[state] == 0 { "" } else { "<final/>" };
        let name = escape(&one_line(&nfa.names[state]));
        out += &format!(
            "    <state id=\"{state}\" name=\"{name}\"><x>{x}.0</x><y>{y}.0</y>{initial}{accepting}</state>\n"
        );
    }
    let sizes = nfa
        .letter_sets()
        .into_iter()
        .flat_map(|set| set.ranges())
        .map(|[first, last]| last - first + 1);
    let count: usize = sizes.filter(|&size| size <= LISTED.0).map_sum(|size| size as usize);
    let (longest, mut kept) = (if count <= LISTED.1 { LISTED.0 } else { 3 }, None);
    for (from, m) in nfa.all_moves() {
        let reads = match &m.label {
            Label::Symbols(symbols) => symbols
                .ranges()
                .iter()
                .map(|&range| labels(nfa.unit, range, longest))
                .collect::<Result<_>>()?,
            _ => vec![vec![String::new()]],
        };
        for read in reads.concat() {
            cx.charge(80)?;
            let note = if read == "λ" || read == "ε" {
                format!("<!--{SYMBOL}-->")
            } else {
                String::new()
            };
            out += &format!(
                "    <transition><from>{from}</from><to>{}</to><read>{}</read>{note}</transition>\n",
                m.to,
                escape(&read)
            );
            kept = kept.or(read.starts_with('[').then_some(read));
        }
    }
    if let Some(range) = kept {
        cx.warnings.push(format!(
            "the range {} is one transition, which JFLAP's simulator understands, while its \
             conversions and its equivalence check take it for a word; narrow the language with \
             `--alphabet`, to at most {} symbols without `[`",
            quoted(&range),
            LISTED.0
        ));
    }
    Ok(out + "  </automaton>\n</structure>\n")
}

/// JFLAP has one initial state.
fn with_one_start(nfa: &Nfa) -> Nfa {
    let mut nfa = nfa.clone();
    if nfa.starts.len() != 1 {
        let start = nfa.add_state();
        for old in std::mem::replace(&mut nfa.starts, vec![start]) {
            nfa.add_move(start, Label::Epsilon, old);
        }
        nfa.names = nfa.state_names();
    }
    nfa
}

/// A label for each symbol of a range, or one for all if they are more than `longest`.
fn labels(unit: Unit, [first, last]: [u32; 2], longest: u32) -> Result<Vec<String>> {
    let character = |symbol: u32| {
        char::from_u32(symbol)
            .filter(|&c| is_xml(c) && (c.is_ascii() || unit == Unit::Text))
            .ok_or_else(|| {
                Error::new(format!(
                    "a JFLAP file cannot hold the symbol `{}`",
                    describe(unit, symbol)
                ))
                .help("narrow the language with `--alphabet`, or use `--format csv`")
            })
    };
    if last - first >= longest || (first..=last).any(|symbol| character(symbol).is_err()) {
        return Ok(vec![format!("[{}-{}]", character(first)?, character(last)?)]);
    }
    let label = |c: char| if c == '[' { "[[-[]".into() } else { c.into() };
    (first..=last).map(|symbol| character(symbol).map(label)).collect()
}

fn escape(text: &str) -> String {
    let one = |c: char| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        '"' => "&quot;".into(),
        _ => printable(Unit::Text, c.into())
            .map_or_else(|| format!("&#{};", u32::from(c)), String::from),
    };
    text.chars().map(one).collect()
}
