//! Building an NFA from named states and labelled moves, as a macro block or a file lists them.

use std::collections::HashMap;

use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Error, Result};

/// What a written move reads: a set of symbols for each place. No places is ε.
#[derive(Clone, Debug)]
pub struct Word {
    /// What the symbols are.
    pub unit: Unit,
    /// The places.
    pub places: Vec<SymbolSet>,
}

impl Word {
    /// The characters of `text`, in turn.
    pub fn text(text: &str) -> Self {
        Self { unit: Unit::Text, places: text.chars().map_vec(SymbolSet::one) }
    }

    /// One place.
    pub fn symbols(unit: Unit, symbols: SymbolSet) -> Self {
        Self { unit, places: vec![symbols] }
    }

    /// Whether some input starts with both words, so that a DFA could not choose between them.
    pub fn overlaps(&self, other: &Self) -> bool {
        self.places.iter().zip(&other.places).all(|(a, b)| match (a.only(), b.only()) {
            (Some(a), Some(b)) => a == b,
            _ => !a.intersect(b).is_empty(),
        })
    }
}

/// An automaton under construction. All named states come before any move.
pub struct Machine {
    nfa: Nfa,
    by_name: HashMap<String, State>,
    has_wide_text: bool,
}

impl Machine {
    /// The state with this name.
    pub fn find(&self, name: &str) -> Option<State> {
        self.by_name.get(name).copied()
    }

    /// The state with this name, added if it is new.
    pub fn state(&mut self, name: &str) -> State {
        self.find(name).unwrap_or_else(|| {
            let state = self.nfa.add_state();
            self.nfa.names.push(name.to_owned());
            self.by_name.insert(name.to_owned(), state);
            state
        })
    }

    /// Makes a state a start.
    pub fn start(&mut self, state: State) {
        self.nfa.starts.push(state);
    }

    /// Whether there is a start.
    pub fn has_start(&self) -> bool {
        !self.nfa.starts.is_empty()
    }

    /// Makes a state accept.
    pub fn accept(&mut self, state: State) {
        self.nfa.tags[state as usize] = 1;
    }

    /// Adds a move, through new states if it reads several symbols.
    pub fn add_move(
        &mut self,
        mut from: State,
        word: &Word,
        to: State,
        cx: &mut Context,
    ) -> Result<()> {
        cx.charge(20 * (1 + word.places.len()))?;
        match word.unit {
            Unit::Bytes => self.nfa.unit = Unit::Bytes,
            Unit::Text => self.has_wide_text |= !word.places.iter().all(SymbolSet::is_ascii),
        }
        if self.has_wide_text && self.nfa.unit == Unit::Bytes {
            return Err(Error::new("this automaton reads both bytes and non-ASCII characters")
                .help(r#"write such a character as its bytes, as in `b"\xC3\xA9"` for `é`"#));
        }
        if word.places.is_empty() {
            self.nfa.add_move(from, Label::Epsilon, to);
        }
        for (index, symbols) in word.places.iter().enumerate() {
            cx.check_symbols(word.unit, symbols)?;
            let next = if index + 1 == word.places.len() { to } else { self.nfa.add_state() };
            self.nfa.add_move(from, Label::Symbols(symbols.clone()), next);
            from = next;
        }
        self.nfa.check_size()
    }

    /// The automaton.
    pub fn finish(mut self) -> Nfa {
        self.nfa.starts.sort_unstable();
        self.nfa.starts.dedup();
        self.nfa
    }
}

impl Default for Machine {
    fn default() -> Self {
        Self { nfa: Nfa::new(Unit::Text), by_name: HashMap::new(), has_wide_text: false }
    }
}
