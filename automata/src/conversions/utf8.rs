//! Lowering automata from characters to their UTF-8 bytes.
//!
//! The moves of a state become a trie over the bytes of a character. Equal subtries are shared.

use std::rc::Rc;

use crate::conversions::minimize::minimize;
use crate::models::dfa::Dfa;
use crate::models::look::Look;
use crate::models::nfa::{Label, Nfa, Question, State};
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::flat::Interner;
use crate::support::gather::{Gather, sorted_by};
use crate::{Context, Result};

/// The symbols `first..=last` lead to a state: `[first, last, to]`.
type Span = [u32; 3];

/// For each length of an encoding: its code points, and the fixed bits of its first byte.
pub(crate) const ENCODINGS: [([u32; 2], u32); 4] =
    [([0, 0x7F], 0), ([0x80, 0x7FF], 0xC0), ([0x800, 0xFFFF], 0xE0), ([0x1_0000, 0x10_FFFF], 0xF0)];

/// The inner nodes of the tries, which become the states from `base` on.
struct Tries {
    nodes: Interner,
    base: State,
}

impl Tries {
    /// The moves on first bytes, for disjoint ascending spans of characters.
    fn root(&mut self, spans: &[Span], cx: &mut Context) -> Result<Vec<Span>> {
        let mut moves = Vec::new();
        for (trailing, ([first, last], lead)) in (0..).zip(ENCODINGS) {
            self.branch(&clip(spans, first, last), trailing, lead, &mut moves, cx)?;
        }
        Ok(moves)
    }

    /// Adds the moves on a byte that has `trailing` more after it.
    fn branch(
        &mut self,
        spans: &[Span],
        trailing: u32,
        fixed_bits: u32,
        moves: &mut Vec<Span>,
        cx: &mut Context,
    ) -> Result<()> {
        let (shift, mask) = (6 * trailing, if fixed_bits == 0 { 0x7F } else { 0x3F });
        let (mut rest, mut next) = (spans, 0);
        while let &[[first, last, to], ..] = rest {
            cx.charge(40)?;
            let first = first.max(next);
            let block = first >> shift;
            // The blocks that this span fills share one node; a partly filled one has its own.
            let whole = first == block << shift && (last + 1) >> shift > block;
            let last_block = if whole { ((last + 1) >> shift) - 1 } else { block };
            let to = if trailing == 0 {
                to
            } else {
                let mut inner = Vec::new();
                let part = clip(rest, first, ((block + 1) << shift) - 1);
                self.branch(&part, trailing - 1, 0x80, &mut inner, cx)?;
                self.base + self.nodes.sequence(inner.as_flattened())
            };
            let bytes = [fixed_bits | block & mask, fixed_bits | last_block & mask];
            match moves.last_mut() {
                Some([_, end, same]) if *same == to && *end + 1 == bytes[0] => *end = bytes[1],
                _ => moves.push([bytes[0], bytes[1], to]),
            }
            next = (last_block + 1) << shift;
            rest = &rest[rest.iter().count_while(|span| span[1] < next)..];
        }
        Ok(())
    }

    fn inner_moves(&self) -> impl Iterator<Item = &[Span]> {
        (0..self.nodes.len() as u32).map(|node| self.nodes.get(node).as_chunks().0)
    }
}

fn clip(spans: &[Span], from: u32, to: u32) -> Vec<Span> {
    let inside = spans.iter().skip_while(|span| span[1] < from).take_while(|span| span[0] <= to);
    inside.map_vec(|&[first, last, target]| [first.max(from), last.min(to), target])
}

/// The minimal DFA over bytes for the encodings of the words of a minimal DFA over text.
pub fn dfa_to_bytes(dfa: &Dfa, cx: &mut Context) -> Result<Dfa> {
    if dfa.unit == Unit::Bytes || dfa.classes.iter().all(SymbolSet::is_ascii) {
        return Ok(Dfa { unit: Unit::Bytes, ..dfa.clone() });
    }
    let mut tries = Tries { nodes: Interner::new(), base: dfa.states() as State };
    let mut roots = Vec::new();
    for state in 0..dfa.states() as State {
        let mut spans: Vec<Span> = Vec::new();
        for (class, to) in dfa.edges(state) {
            dfa.classes[class as usize]
                .ranges()
                .iter()
                .map(|&[a, b]| [a, b, to])
                .push_to(&mut spans);
        }
        roots.push(tries.root(&sorted_by(&spans, &|span| span[0]), cx)?);
        cx.check_states(dfa.states() + tries.nodes.len())?;
    }
    let mut rows: Vec<&[Span]> = roots.iter().map_vec(Vec::as_slice);
    tries.inner_moves().push_to(&mut rows);
    let mut is_cut = [false; 257];
    for &row in &rows {
        for &[first, last, _] in row {
            (is_cut[first as usize], is_cut[last as usize + 1]) = (true, true);
        }
    }
    let cuts: Vec<u32> = (0..=256).filter_vec(|&byte| is_cut[byte as usize]);
    let classes = cuts.windows(2).map_vec(|pair| SymbolSet::range(pair[0], pair[1] - 1));
    let mut bytes = Dfa::new(Unit::Bytes, classes);
    bytes.starts = dfa.starts.clone();
    for (state, row) in (0..).zip(rows) {
        for &[first, last, to] in row {
            let classes =
                cuts.partition_point(|&c| c < first)..cuts.partition_point(|&c| c <= last);
            cx.charge(classes.len())?;
            for class in classes {
                bytes.add_edge(class as u32, to);
            }
        }
        bytes.finish_state(if state < tries.base { dfa.tag(state) } else { 0 });
    }
    minimize(&bytes, cx)
}

/// An NFA over bytes for the encodings of the words of `nfa`. Moves keep their order. A look-around of one
/// character outside ASCII becomes a question.
pub fn nfa_to_bytes(nfa: &Nfa, cx: &mut Context) -> Result<Nfa> {
    let mut bytes = nfa.without_moves();
    (bytes.unit, bytes.ranks) = (Unit::Bytes, nfa.ranks.clone());
    let mut tries = Tries { nodes: Interner::new(), base: nfa.states() as State };
    let add = |bytes: &mut Nfa, from: State, spans: &[Span]| {
        for &[first, last, to] in spans {
            bytes.add_move(from, Label::Symbols(SymbolSet::range(first, last)), to);
        }
        bytes.check_size()
    };
    let mut asked: Vec<(&Label, Label)> = Vec::new();
    for (from, m) in nfa.all_moves() {
        match &m.label {
            Label::Look(_) | Label::Question(_) if nfa.unit == Unit::Text => {
                cx.charge(asked.len())?;
                let known = asked.iter().position(|own| *own.0 == m.label).unwrap_or(asked.len());
                if known == asked.len() {
                    asked.push((&m.label, look_to_bytes(&m.label, cx)?));
                }
                bytes.add_move(from, asked[known].1.clone(), m.to);
            }
            Label::Symbols(symbols) if nfa.unit == Unit::Text && !symbols.is_ascii() => {
                let spans: Vec<Span> = symbols.ranges().iter().map_vec(|&[a, b]| [a, b, m.to]);
                add(&mut bytes, from, &tries.root(&spans, cx)?)?;
            }
            label => bytes.add_move(from, label.clone(), m.to),
        }
    }
    for spans in tries.inner_moves() {
        let state = bytes.add_state();
        add(&mut bytes, state, spans)?;
    }
    Ok(bytes)
}

fn look_to_bytes(label: &Label, cx: &mut Context) -> Result<Label> {
    match label {
        Label::Look(Look::Beside(own)) if !own.symbols.is_ascii() => {
            look_to_bytes(&Question::of_symbol(own, Unit::Text), cx)
        }
        Label::Question(own) => question_to_bytes(own, cx).map(Label::Question),
        _ => Ok(label.clone()),
    }
}

/// The same question about the bytes of a text.
pub(crate) fn question_to_bytes(question: &Question, cx: &mut Context) -> Result<Rc<Question>> {
    let length = question.length.and_then(|symbols| symbols.checked_mul(ENCODINGS.len() as u32));
    Ok(Question::new(question.sense, nfa_to_bytes(&question.body, cx)?, length))
}

/// The bytes that each place of an encoding can have, for each length that occurs in `symbols`.
pub fn byte_patterns(unit: Unit, symbols: &SymbolSet) -> Vec<Vec<SymbolSet>> {
    if unit == Unit::Bytes || symbols.is_ascii() {
        return vec![vec![symbols.clone()]];
    }
    let mut patterns = Vec::new();
    for (trailing, ([first, last], lead)) in (0..).zip(ENCODINGS) {
        let part = symbols.intersect(&SymbolSet::range(first, last));
        let place = |place: u32| {
            let shift = 6 * (trailing - place);
            let mut bytes = Vec::new();
            for (first, last) in part.ranges().iter().map(|r| (r[0] >> shift, r[1] >> shift)) {
                let (low, high) = (0x80 | first & 0x3F, 0x80 | last & 0x3F);
                match place {
                    0 => bytes.push([lead | first, lead | last]),
                    _ if last - first >= 0x3F => return SymbolSet::range(0x80, 0xBF),
                    _ if low <= high => bytes.push([low, high]),
                    _ => bytes.extend_from_slice(&[[0x80, high], [low, 0xBF]]),
                }
            }
            SymbolSet::from_ranges(bytes)
        };
        if !part.is_empty() {
            patterns.push((0..=trailing).map_vec(place));
        }
    }
    patterns
}
