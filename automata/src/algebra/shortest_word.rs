//! A shortest word of a language, to show as a counterexample.

use std::fmt;

use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::State;
use crate::models::symbols::{SymbolSet, Unit, printable};
use crate::support::gather::Gather;

/// A word that refutes a claim about two languages.
#[derive(Debug, PartialEq, Eq)]
pub struct Witness {
    /// What its symbols are.
    pub unit: Unit,
    /// Its symbols.
    pub word: Vec<u32>,
    /// Whether the left language has it.
    pub in_left: bool,
    /// Whether the right language has it.
    pub in_right: bool,
}

/// A word, which displays as a Rust literal.
pub struct Word {
    /// What its symbols are.
    pub unit: Unit,
    /// Its symbols.
    pub symbols: Vec<u32>,
}

impl Word {
    /// Its symbols as characters. A byte stands for the character of its number.
    pub fn text(&self) -> String {
        self.symbols.iter().copied().filter_map(char::from_u32).spell()
    }

    /// The same word over a unit. Only text can become bytes.
    pub fn over(&self, unit: Unit) -> Self {
        if (self.unit, unit) != (Unit::Text, Unit::Bytes) {
            return Self { unit: self.unit, symbols: self.symbols.clone() };
        }
        Self { unit, symbols: self.text().bytes().map_vec(u32::from) }
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.unit {
            _ if self.symbols.is_empty() => write!(f, "the empty word \"\" (ε)"),
            Unit::Text => write!(f, "{:?}", self.text()),
            Unit::Bytes => {
                let bytes = self.symbols.iter().map_vec(|&byte| byte as u8);
                write!(f, "b\"{}\"", bytes.escape_ascii())
            }
        }
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Word { unit: self.unit, symbols: self.word.clone() }.fmt(f)?;
        f.write_str(match (self.in_left, self.in_right) {
            (true, true) => " is accepted by both",
            (true, false) => " is accepted by the left language only",
            (false, _) => " is accepted by the right language only",
        })
    }
}

/// A shortest accepted word, and among those the easiest to read.
pub fn shortest_word(dfa: &Dfa) -> Option<Vec<u32>> {
    let choices: Vec<(u64, u32)> = dfa.classes.iter().map_vec(|class| easiest(dfa.unit, class));
    // For each state that has been reached: its depth, the word's cost, and its last step.
    let mut best: Vec<Option<(usize, u64, State, u32)>> = vec![None; dfa.states()];
    *best.get_mut(dfa.start() as usize)? = Some((0, 0, DEAD, 0));
    let mut layer = vec![dfa.start()];
    while !layer.is_empty() {
        let accepting = layer.iter().filter(|&&state| dfa.tag(state) != 0);
        if let Some(&(mut state)) = accepting.least_by(|&&state| best[state as usize]) {
            let mut word = Vec::new();
            while let Some((1.., _, from, symbol)) = best[state as usize] {
                word.push(symbol);
                state = from;
            }
            word.reverse();
            return Some(word);
        }
        for from in std::mem::take(&mut layer) {
            let (depth, cost, ..) = best[from as usize]?;
            for (class, to) in dfa.edges(from) {
                let (extra, symbol) = choices[class as usize];
                let offer = (depth + 1, cost + extra, from, symbol);
                match &mut best[to as usize] {
                    Some(known) => *known = offer.min(*known),
                    unknown => {
                        *unknown = Some(offer);
                        layer.push(to);
                    }
                }
            }
        }
    }
    None
}

/// The most readable symbol of a class, with a cost for how hard it is to read.
pub(crate) fn easiest(unit: Unit, class: &SymbolSet) -> (u64, u32) {
    let cost = |symbol: u32| match printable(unit, symbol) {
        Some(c) if c.is_ascii_alphanumeric() => 0,
        Some(c) if c.is_ascii_graphic() => 1,
        Some(' ') => 3,
        Some(_) => 2,
        None => 1 << 32,
    };
    let (mut best, mut left) = (None, 4096);
    for &[first, last] in class.ranges() {
        for symbol in first..(last + 1).min(first + left.min(201)) {
            let own = cost(symbol);
            if best.is_none_or(|(least, _)| own < least) {
                best = Some((own, symbol));
            }
            left -= 1;
        }
    }
    best.unwrap_or((0, 0))
}
