//! Transition tables, which `file:` reads back.

use crate::read::files::table::{CLOSURE, suggests_epsilon};
use crate::read::regex::class_names;
use crate::write::class::{Names, bracketed};
use regular_dfa_automata::conversions::closure::Closure;
use regular_dfa_automata::models::nfa::{Label, Nfa, State};
use regular_dfa_automata::models::partition::partition;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit, printable};
use regular_dfa_automata::support::error::columns;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Result};

use super::distinct_names;
use super::set_name;

/// With up to this many symbols each has its own column, as in a textbook.
const SMALL_ALPHABET: usize = 8;

/// A Markdown table, with a column of ε-closures if `closures`.
pub fn markdown(nfa: &Nfa, closures: bool, cx: &mut Context) -> Result<String> {
    let mut rows = rows(nfa, closures, "∅", cx)?;
    for heading in &mut rows[0] {
        *heading = heading.replace('\\', r"\\").replace("](", r"]\(");
        for special in ['|', '*', '_', '`', '<', '&', '~'] {
            *heading = heading.replace(special, &format!("\\{special}"));
        }
    }
    let width = |cell: &String| cell.chars().map_sum(columns);
    let widest =
        |column: usize| rows.iter().map_max(|row| width(&row[column])).unwrap_or(0).clamp(3, 60);
    let widths: Vec<usize> = (0..rows[0].len()).map(widest).collect();
    cx.charge(rows.len() * widths.iter().sum::<usize>())?;
    rows.insert(1, widths.iter().map(|&width| "-".repeat(width)).collect());
    let pad = |(cell, wanted): (&String, &usize)| {
        format!("| {cell}{} ", " ".repeat(wanted.saturating_sub(width(cell))))
    };
    Ok(rows
        .iter()
        .map(|row| row.iter().zip(&widths).map(pad).collect::<String>() + "|\n")
        .collect())
}

/// The same table as CSV.
pub fn csv(nfa: &Nfa, closures: bool, cx: &mut Context) -> Result<String> {
    let quote = |cell: &String| match cell.contains([',', '"', ';', '|']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.clone(),
    };
    let line = |row: &Vec<String>| row.iter().map_vec(quote).join(",") + "\n";
    Ok(rows(nfa, closures, "", cx)?.iter().map(line).collect())
}

/// The header, and a row for each state.
fn rows(nfa: &Nfa, closures: bool, nothing: &str, cx: &mut Context) -> Result<Vec<Vec<String>>> {
    let mut classes = partition(&nfa.letter_sets(), cx)?.classes;
    let symbols = SymbolSet::union(&classes);
    if symbols.len() <= SMALL_ALPHABET {
        classes = symbols.iter().map(SymbolSet::one).collect();
    }
    let class_names = class_names();
    let mut header: Vec<String> = ["state".into()]
        .into_iter()
        .chain(classes.iter().map(|c| heading(nfa.unit, c, &class_names)))
        .collect();
    // A column reads any one of its symbols, or nothing.
    let mut reads: Vec<Option<u32>> = classes.iter().map(SymbolSet::first).collect();
    if closures || classes.is_empty() {
        header.push("ε".into());
        reads.push(None);
    }
    cx.charge(nfa.size() * reads.len() * 4)?;
    let targets = |state: usize, read: Option<u32>| {
        let taken = nfa.moves[state].iter().filter(|m| match &m.label {
            Label::Symbols(symbols) => read.is_some_and(|symbol| symbols.contains(symbol)),
            _ => read.is_none(),
        });
        let mut targets: Vec<State> = taken.map(|m| m.to).collect();
        targets.sort_unstable();
        targets.dedup();
        targets
    };
    let single =
        (0..nfa.states()).all(|state| reads.iter().all(|&read| targets(state, read).len() <= 1));
    let names = distinct_names(nfa, |name| plain_name(name, single));
    let mut closure = Closure::new(nfa);
    header.extend(closures.then(|| CLOSURE.into()));
    let mut rows = vec![header];
    for (state, name) in names.iter().enumerate() {
        let start = if nfa.starts.contains(&(state as State)) { "→ " } else { "" };
        let mut row =
            vec![format!("{start}{}{name}", if nfa.tags[state] == 0 { "" } else { "* " })];
        for &read in &reads {
            row.push(match targets(state, read)[..] {
                [] => nothing.into(),
                [only] if single => names[only as usize].clone(),
                ref set => set_name(set, &names, cx)?,
            });
            cx.charge(row.last().map_or(0, String::len))?;
        }
        if closures {
            row.push(set_name(&closure.sorted(&[state as State]), &names, cx)?);
        }
        rows.push(row);
    }
    Ok(rows)
}

/// A symbol stands bare unless a reader, or a spreadsheet looking for a formula, could mistake it.
fn heading(unit: Unit, class: &SymbolSet, names: &Names) -> String {
    match class.only().and_then(|symbol| printable(unit, symbol)) {
        Some(c) if !c.is_whitespace() && !suggests_epsilon(c) && !"=+-@{".contains(c) => c.into(),
        _ if unit == Unit::Bytes && !class.is_ascii() => {
            format!("(?-u:{})", bracketed(unit, class, names))
        }
        _ => bracketed(Unit::Text, class, names),
    }
}

/// A name that is no mark, markup or formula. It may look like a set only if no cell holds one.
fn plain_name(name: &str, sets_allowed: bool) -> String {
    if let Some(members) =
        name.strip_prefix('{').and_then(|name| name.strip_suffix('}')).filter(|_| sets_allowed)
    {
        return format!(
            "{{{}}}",
            members.split(',').map_vec(|member| plain_name(member, false)).join(",")
        );
    }
    let plain = name.replace(|c: char| !c.is_alphanumeric() && !".'".contains(c), "_");
    let plain = plain.trim_start_matches(['_', '\'']);
    if plain.is_empty() { "q".into() } else { plain.into() }
}
