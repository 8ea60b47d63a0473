//! Sets of symbols as text.

use regular_dfa_automata::models::symbols::{SymbolSet, Unit, describe, printable};
use regular_dfa_automata::support::gather::Gather;

/// Large Unicode classes with their short names, such as `\w`.
pub type Names = [(&'static str, SymbolSet)];

/// One symbol or class in the regex syntax. Over bytes, it is for a pattern with Unicode off.
pub fn regex(unit: Unit, symbols: &SymbolSet, names: &Names) -> String {
    if let Some(only) = symbols.only() {
        return escaped(unit, only, r"\.+*?()|[]{}^$");
    }
    let rest = unit.universe().subtract(symbols);
    match rest.ranges() {
        [] => return "(?s:.)".into(),
        [[10, 10]] => return ".".into(),
        _ if symbols.is_empty() => return r"[^\s\S]".into(),
        _ => {}
    }
    let (inside, outside) = (members(unit, symbols, names), members(unit, &rest, names));
    if names.iter().any(|&(name, _)| name == inside) {
        inside
    } else if outside.len() + 1 < inside.len() {
        format!("[^{outside}]")
    } else {
        format!("[{inside}]")
    }
}

/// A class that reads as one wherever it stands: in brackets, or by its name.
pub fn bracketed(unit: Unit, symbols: &SymbolSet, names: &Names) -> String {
    match regex(unit, symbols, names) {
        _ if symbols.only().is_some() => format!("[{}]", members(unit, symbols, names)),
        dot if dot == "." => r"[^\n]".into(),
        class => class,
    }
}

/// What stands between the brackets of a class.
fn members(unit: Unit, symbols: &SymbolSet, names: &Names) -> String {
    let listed = |symbols: &SymbolSet| -> String {
        let symbol = |symbol: u32| escaped(unit, symbol, r"\[]^-&~");
        let range = |&[first, last]: &[u32; 2]| match last - first {
            0 => symbol(first),
            1 => symbol(first) + &symbol(last),
            _ => format!("{}-{}", symbol(first), symbol(last)),
        };
        symbols.ranges().iter().map(range).collect()
    };
    if unit == Unit::Bytes || symbols.is_ascii() || symbols.ranges().len() < 8 {
        return listed(symbols);
    }
    let alike = names.iter().filter(|(_, set)| set.ranges().len() < 2 * symbols.ranges().len());
    let spellings = alike.map(|(name, set)| {
        match (listed(&symbols.subtract(set)), listed(&set.subtract(symbols))) {
            (more, less) if less.is_empty() => format!("{name}{more}"),
            (more, less) => format!("{name}{more}--{less}"),
        }
    });
    spellings.chain([listed(symbols)]).least_by(String::len).unwrap_or_default()
}

fn escaped(unit: Unit, symbol: u32, special: &str) -> String {
    match printable(unit, symbol) {
        Some(c) if special.contains(c) => format!("\\{c}"),
        _ => describe(unit, symbol),
    }
}

/// The label of an edge in a picture: a few symbols with commas, or else a class, cut short if
/// it is long. A symbol that could be taken for notation is put in quotes.
pub fn label(unit: Unit, symbols: &SymbolSet, names: &Names) -> String {
    const MAX_LABEL: usize = 48;
    if symbols.len() <= 4 {
        let symbol = |symbol: u32| match printable(unit, symbol) {
            Some(c @ (',' | ' ' | 'ε')) => format!("'{c}'"),
            _ => describe(unit, symbol),
        };
        return symbols.iter().map_vec(symbol).join(",");
    }
    match bracketed(unit, symbols, names).as_str() {
        "(?s:.)" => "any".into(),
        long if long.chars().count() > MAX_LABEL => long.chars().take(MAX_LABEL).spell() + "…]",
        class => class.into(),
    }
}
