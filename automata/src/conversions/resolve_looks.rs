//! Compiling anchors and word boundaries away, for a language that is matched as a whole.
//!
//! A state also remembers the kind of the last symbol, and which kinds the looks that it has
//! passed still allow for the next. A look narrows that choice and a symbol must meet it.

use crate::models::look::{Kind, kinds};
use crate::models::nfa::{Label, Nfa};
use crate::models::symbols::{SetIndex, SymbolSet};
use crate::support::flat::Interner;
use crate::support::gather::Gather;
use crate::{Context, Result};

const ANY_KIND: u32 = (1 << Kind::ALL.len()) - 1;

/// An ε-NFA without looks for the words that `nfa` matches from edge to edge.
pub fn resolve_looks(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let kinds = kinds(nfa.unit, &nfa.looks());
    let (mut known, mut by_kind) = (SetIndex::default(), Vec::<Vec<SymbolSet>>::new());
    let mut states = Interner::new();
    let mut result = Nfa::new(nfa.unit);
    for &start in &nfa.starts {
        result.starts.push(states.sequence(&[start, Kind::Edge as u32, ANY_KIND]));
    }
    while result.states() < states.len() {
        let from = result.add_state();
        let &[state, before, allowed] = states.get(from) else { continue };
        let allows = |kind: Kind| allowed >> kind as u32 & 1 != 0;
        if allows(Kind::Edge) {
            result.tags[from as usize] = nfa.tags[state as usize];
        }
        for m in &nfa.moves[state as usize] {
            cx.charge(80)?;
            let mut add = |label: Label, before: u32, allowed: u32| {
                result.add_move(from, label, states.sequence(&[m.to, before, allowed]));
            };
            match &m.label {
                Label::Epsilon => add(Label::Epsilon, before, allowed),
                Label::Look(look) => {
                    let passing = look.passing(Kind::ALL[before as usize]);
                    if allowed & passing != 0 {
                        add(Label::Epsilon, before, allowed & passing);
                    }
                }
                Label::Symbols(symbols) => {
                    let set = known.number(symbols);
                    if set == by_kind.len() {
                        cx.charge(kinds.iter().map(|(_, set)| 2 * set.ranges().len()).sum())?;
                        by_kind.push(kinds.iter().map(|(_, k)| symbols.intersect(k)).gather());
                    }
                    for (part, &(kind, _)) in by_kind[set].iter().zip(&kinds) {
                        if allows(kind) && !part.is_empty() {
                            add(Label::Symbols(part.clone()), kind as u32, ANY_KIND);
                        }
                    }
                }
            }
        }
        result.check_size()?;
    }
    Ok(result)
}
