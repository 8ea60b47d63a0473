//! Whether the way in which a word matches can depend on the symbol after it.

use crate::models::look::Look;
use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::{EDGE, SymbolSet};
use crate::support::gather::{Gather, number_in};

/// Whether one word may match whatever follows it, but by different paths, as in `(a)\b|(a)`. Its groups
/// are then not known until the next symbol is.
///
/// That takes two paths that end in different looks, or one that ends in a look and one that does not. Only
/// their last symbols are compared.
pub fn may_look_ahead(nfa: &Nfa) -> bool {
    if !nfa.has_looks() || nfa.has_questions() {
        return nfa.has_looks();
    }
    let mut sources: Vec<Vec<(State, &Label)>> = vec![Vec::new(); nfa.states()];
    for (from, m) in nfa.all_moves() {
        sources[m.to as usize].push((from, &m.label));
    }
    // Each has an entry for the paths without a look after their last symbol, and one for the others.
    let mut seen = vec![[false; 2]; nfa.states()];
    let mut last_symbols: [Vec<SymbolSet>; 2] = Default::default();
    let mut looks: Vec<&Look> = Vec::new();
    let mut stack = nfa.accepting().map_vec(|state| (state, 0));
    while let Some((state, has_look)) = stack.pop() {
        if std::mem::replace(&mut seen[state as usize][has_look], true) {
            continue;
        }
        if nfa.starts.contains(&state) {
            last_symbols[has_look].push(SymbolSet::one(EDGE));
        }
        for &(from, label) in &sources[state as usize] {
            match label {
                Label::Symbols(symbols) => last_symbols[has_look].push(symbols.clone()),
                Label::Epsilon | Label::Question(_) => stack.push((from, has_look)),
                Label::Look(look) => {
                    number_in(&mut looks, look);
                    stack.push((from, 1));
                }
            }
        }
    }
    let (plain, looking) = (SymbolSet::union(&last_symbols[0]), SymbolSet::union(&last_symbols[1]));
    looks.len() > 1 || !plain.intersect(&looking).is_empty()
}
