//! What the shape of a pattern tells about all its matches.

use crate::conversions::determinize_threads::Order;
use crate::models::look::{Kind, Look};
use crate::models::nfa::{Label, Nfa, State};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

pub(super) struct Analysis<'a> {
    pub(super) language: &'a Language,
    /// Its automaton as written.
    pub(super) nfa: &'a Nfa,
    pub(super) order: Order,
    /// Bounds on the bytes of a match.
    pub(super) min_length: u32,
    pub(super) max_length: Option<u32>,
    /// Whether a match can only start, or only end, where the haystack does.
    pub(super) is_anchored_at_start: bool,
    pub(super) is_anchored_at_end: bool,
}

impl<'a> Analysis<'a> {
    pub(super) fn new(language: &'a Language, longest: bool, cx: &mut Context) -> Result<Self> {
        let (nfa, pattern) = (language.written(cx)?, language.pattern());
        let (min_length, max_length) =
            pattern.map_or((0, None), |pattern| pattern.expr.lengths(pattern.unit));
        let is_anchored_at_start = is_anchored(nfa, false, &[Kind::Edge]);
        let is_anchored_at_end = is_anchored(nfa, true, &[Kind::Edge]);
        let order = if longest || pattern.is_none() { Order::Longest } else { Order::First };
        Ok(Self {
            language,
            nfa,
            order,
            min_length,
            max_length,
            is_anchored_at_start,
            is_anchored_at_end,
        })
    }

    /// Whether a match is the whole haystack.
    pub(super) fn is_whole(&self) -> bool {
        self.is_anchored_at_start && self.is_anchored_at_end
    }

    /// Whether every match is empty, and look-around decides where there is one.
    pub(super) fn only_looks(&self) -> bool {
        self.max_length == Some(0)
            && self.nfa.has_look_around()
            && self.language.pattern().is_some_and(|pattern| !pattern.expr.is_always_nullable())
    }

    /// If a match can only start where a line does, the bytes that end one.
    pub(super) fn line_ends(&self) -> Option<SymbolSet> {
        let kinds = [Kind::Edge, Kind::LineFeed, Kind::Return];
        let count = (1..=2).find(|&count| is_anchored(self.nfa, false, &kinds[..=count]))?;
        Some(SymbolSet::of(b"\n\r"[..count].iter().map(|&byte| byte.into())))
    }

    /// Whether the automata read characters, and may match the empty word between any two bytes.
    pub(super) fn may_be_empty_in_text(&self) -> bool {
        self.nfa.unit == Unit::Text
            && self.min_length == 0
            && !self.is_anchored_at_start
            && !self.is_anchored_at_end
    }
}

/// Whether every path from a start, or back from the end, passes a look that wants one of some `kinds`
/// beside the match before it reads anything.
fn is_anchored(nfa: &Nfa, at_end: bool, kinds: &[Kind]) -> bool {
    let is_anchor = |look: &Look| {
        let look = if at_end { look.mirrored() } else { look.clone() };
        Kind::ALL.iter().all(|before| kinds.contains(before) || look.passing(*before) == 0)
    };
    if !nfa.looks().into_iter().any(is_anchor) {
        return false;
    }
    let mut onward: Vec<Vec<(State, &Label)>> = vec![Vec::new(); nfa.states()];
    for (from, m) in nfa.all_moves() {
        let (from, to) = if at_end { (m.to, from) } else { (from, m.to) };
        onward[from as usize].push((to, &m.label));
    }
    let mut seen = vec![false; nfa.states()];
    let mut stack = if at_end { nfa.accepting().gather() } else { nfa.starts.clone() };
    while let Some(state) = stack.pop() {
        if if at_end { nfa.starts.contains(&state) } else { nfa.tags[state as usize] != 0 } {
            return false;
        }
        for &(to, label) in &onward[state as usize] {
            match label {
                Label::Symbols(_) => return false,
                Label::Look(look) if is_anchor(look) => {}
                _ if std::mem::replace(&mut seen[to as usize], true) => {}
                _ => stack.push(to),
            }
        }
    }
    true
}

/// Whether one of the chosen moves reads each byte. A character outside ASCII counts as all such bytes.
pub(super) fn bytes_of_moves(nfa: &Nfa, is_chosen: &dyn Fn(State, State) -> bool) -> [bool; 256] {
    let mut is_read = [false; 256];
    for (from, m) in nfa.all_moves() {
        let (Label::Symbols(symbols), true) = (&m.label, is_chosen(from, m.to)) else { continue };
        for &[first, last] in symbols.ranges() {
            if nfa.unit == Unit::Text && last >= 0x80 {
                is_read[first.min(0x80) as usize..].fill(true);
                break;
            }
            is_read[first as usize..=last as usize].fill(true);
        }
    }
    is_read
}
