//! Short inputs in which one group matches in some way, to show what a field would get from them.

use std::ops::Range;

use crate::algebra::regular_operations::concat;
use crate::algebra::shortest_word::{Word, easiest};
use crate::conversions::grouped::Grouped;
use crate::conversions::resolve_looks::resolve_looks;
use crate::conversions::thompson::{Detail, slots_of_group};
use crate::conversions::utf8::nfa_to_bytes;
use crate::models::dfa::{DEAD, Dfa};
use crate::models::nfa::{Label, Nfa, Note, State};
use crate::models::symbols::{SetIndex, SymbolSet, Unit};
use crate::support::flat::{Interner, Marks, NONE, filled};
use crate::support::gather::Gather;
use crate::{Context, Language, Result};

/// Through each place, so many inputs of one length are followed, and so many lengths. The first may
/// be one that an earlier rule takes, or that shows no harm.
const INPUTS: usize = 4;
const LENGTHS: u32 = 6;
pub(super) const OPEN: Note = Note::Slot(0);
pub(super) const CLOSE: Note = Note::Slot(1);

/// A language with one group.
#[derive(Clone)]
pub struct Samples {
    /// Without looks, and with only the states of accepting paths.
    pub(super) nfa: Nfa,
}

/// What [`Samples`] make of anchors, word boundaries and look-around.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Looks {
    /// They hold anywhere, so what is true of all samples is true whatever stands around a match.
    Ignored,
    /// They see just the sample, so each sample is a real input.
    Obeyed,
}

/// A state of the automaton; how many of the wanted passes are done; and inside the next, the state
/// of its DFA, or else [`DEAD`].
type Place = [u32; 3];

/// The inputs that have come through a place.
#[derive(Clone, Default)]
struct Visits {
    lengths: u32,
    /// The last of those lengths, and its inputs.
    length: u32,
    inputs: Vec<u32>,
}

impl Visits {
    /// Whether an input is new here, and there is room for it.
    fn admit(&mut self, input: u32, length: u32) -> bool {
        if self.lengths == 0 || self.length != length {
            *self = Self { lengths: self.lengths + 1, length, inputs: Vec::new() };
        }
        let is_admitted =
            self.lengths <= LENGTHS && self.inputs.len() < INPUTS && !self.inputs.contains(&input);
        self.inputs.extend(is_admitted.then_some(input));
        is_admitted
    }
}

impl Samples {
    /// For the group with this index, from 0.
    pub fn of_group(
        grouped: Grouped<'_>,
        index: usize,
        looks: Looks,
        cx: &mut Context,
    ) -> Result<Self> {
        let slots = slots_of_group(index);
        let mut nfa = grouped.with_looks(Detail::of_slots(&slots), cx)?;
        nfa.map_slots(&|slot| Some(slot % 2));
        Self::new(nfa, looks, cx)
    }

    fn new(mut nfa: Nfa, looks: Looks, cx: &mut Context) -> Result<Self> {
        if looks == Looks::Ignored {
            nfa.relabel(&|label| {
                matches!(label, Label::Look(_) | Label::Question(_)).then_some(Label::Epsilon)
            });
        }
        if nfa.has_looks() {
            nfa = resolve_looks(&nfa, cx)?;
        }
        Ok(Self { nfa: nfa.trimmed() })
    }

    /// Whether there is no input at all.
    pub fn is_empty(&self) -> bool {
        self.nfa.starts.is_empty()
    }

    /// Whether a pass of the group can be empty.
    pub fn can_pass_nothing(&self) -> bool {
        self.alone().passes(&[]).is_some()
    }

    /// The same over the bytes of its words.
    pub fn over_bytes(&self, cx: &mut Context) -> Result<Self> {
        Ok(Self { nfa: nfa_to_bytes(&self.nfa, cx)? })
    }

    /// What its symbols are.
    pub fn unit(&self) -> Unit {
        self.nfa.unit
    }

    /// For a group around the whole language.
    pub fn of_whole(language: &Language, looks: Looks, cx: &mut Context) -> Result<Self> {
        let held = language.as_held();
        let inside = if looks == Looks::Ignored { held.operand(cx)? } else { held.nfa(cx)? };
        let [open, close] = [OPEN, CLOSE].map(|note| {
            let mut mark = Nfa::new(inside.unit);
            let (from, to) = (mark.add_state(), mark.add_state());
            mark.add_move(from, Label::Epsilon, to);
            mark.set_note(from, note);
            (mark.starts, mark.tags[to as usize]) = (vec![from], 1);
            mark
        });
        Self::new(concat(inside.unit, &[&open, inside, &close], cx)?, looks, cx)
    }

    /// The states that follow those with the note `from`, up to those with the note `until`.
    fn between(&self, from: Note, until: Note) -> Vec<State> {
        let (mut seen, mut found) = (Marks::new(self.nfa.states()), Vec::new());
        let mut stack = self.states_with(from);
        while let Some(state) = stack.pop() {
            if seen.insert(state) {
                found.push(state);
                let moves = self.nfa.moves[state as usize].iter();
                moves.filter(|_| self.nfa.note(state) != until).map(|m| m.to).push_to(&mut stack);
            }
        }
        found
    }

    pub(super) fn states_with(&self, note: Note) -> Vec<State> {
        (0..self.nfa.states() as State).filter_vec(|&state| self.nfa.note(state) == note)
    }

    /// Whether some path passes the group more than once.
    pub fn can_repeat(&self) -> bool {
        self.between(CLOSE, OPEN).iter().any(|&state| self.nfa.note(state) == OPEN)
    }

    /// The symbols that the group can hold.
    pub fn symbols_inside(&self) -> SymbolSet {
        self.symbols_of(&self.between(OPEN, CLOSE))
    }

    /// The symbols that can stand before and after it.
    pub fn symbols_outside(&self) -> SymbolSet {
        let mut states = (0..self.nfa.states() as State).gather();
        self.between(OPEN, CLOSE).iter().for_each(|&state| states[state as usize] = NONE);
        states.retain(|&state| state != NONE);
        self.symbols_of(&states)
    }

    fn symbols_of(&self, states: &[State]) -> SymbolSet {
        let mut distinct = SetIndex::default();
        for (symbols, _) in self.nfa.letter_moves_of(states) {
            distinct.number(symbols);
        }
        SymbolSet::union(&distinct.sets)
    }

    /// The group without what stands around it.
    pub fn alone(&self) -> Self {
        let (inside, mut nfa) = (self.between(OPEN, CLOSE), Nfa::new(self.nfa.unit));
        let mut number = filled(NONE, self.nfa.states());
        inside.iter().for_each(|&state| number[state as usize] = nfa.add_state());
        let end = nfa.add_state();
        nfa.tags[end as usize] = 1;
        for (from, &state) in (0..).zip(&inside) {
            let note = self.nfa.note(state);
            nfa.set_note(from, note);
            nfa.starts.extend((note == OPEN).then_some(from));
            for m in &self.nfa.moves[state as usize] {
                nfa.add_move(
                    from,
                    m.label.clone(),
                    if note == CLOSE { end } else { number[m.to as usize] },
                );
            }
        }
        Self { nfa }
    }

    /// The fewest symbols that the group holds, and the most if there is a bound.
    pub fn lengths(&self, cx: &mut Context) -> Result<(u32, Option<u32>)> {
        Ok(Language::from_nfa(self.alone().nfa).minimal(cx)?.lengths())
    }

    /// The minimal DFA that accepts the symbol 0 as often as some path passes the group.
    pub fn counts(&self, cx: &mut Context) -> Result<Dfa> {
        let mut nfa = self.nfa.without_moves();
        for (from, m) in self.nfa.all_moves() {
            let is_pass = self.nfa.note(from) == CLOSE;
            nfa.add_move(
                from,
                if is_pass { Label::Symbols(SymbolSet::of([0])) } else { Label::Epsilon },
                m.to,
            );
        }
        Language::from_nfa(nfa).minimal(cx).cloned()
    }

    /// What the group matches in each of its passes on the preferred path, if the input matches.
    pub fn passes(&self, input: &[u32]) -> Option<Vec<Range<usize>>> {
        // A trail is an offset at which a slot was passed, and the trail before it.
        let (mut seen, mut trails) = (Interner::new(), Vec::<(usize, u32)>::new());
        let mut stack = self.nfa.starts.iter().rev().map_vec(|&start| (start, 0, NONE));
        while let Some((state, at, mut trail)) = stack.pop() {
            if seen.len() > seen.sequence(&[state, at as u32]) as usize {
                continue;
            }
            if self.nfa.tags[state as usize] != 0 && at == input.len() {
                let mut offsets = Vec::new();
                while let Some(&(offset, before)) = trails.get(trail as usize) {
                    offsets.push(offset);
                    trail = before;
                }
                return Some(offsets.rchunks_exact(2).map_vec(|pair| pair[1]..pair[0]));
            }
            if self.nfa.note(state) != Note::None {
                trails.push((at, trail));
                trail = trails.len() as u32 - 1;
            }
            for m in self.nfa.moves[state as usize].iter().rev() {
                match (&m.label, input.get(at)) {
                    (Label::Symbols(set), Some(&next)) if set.contains(next) => {
                        stack.push((m.to, at + 1, trail))
                    }
                    (Label::Symbols(_), _) => {}
                    _ => stack.push((m.to, at, trail)),
                }
            }
        }
        None
    }

    /// Tries inputs, the shorter first, in which some path has its first passes of the group in
    /// `wanted`, until `judge` takes one. It tries at least one, if there is any.
    pub fn find(
        &self,
        wanted: &[&Dfa],
        cx: &mut Context,
        judge: &mut dyn FnMut(&Word) -> bool,
    ) -> Result<bool> {
        // An input is a shorter one and a symbol. The first is the empty one.
        let (mut inputs, mut places) = (Interner::new(), Interner::new());
        let (mut visits, mut next) = (Vec::new(), Vec::<(Place, u32)>::new());
        let empty = inputs.sequence(&[]);
        let mut layer = self.nfa.starts.iter().rev().map_vec(|&start| ([start, 0, DEAD], empty));
        let mut length = 0;
        while let Some((place @ [state, mut done, mut inner], input)) = layer.pop() {
            let number = places.sequence(&place);
            visits.resize(places.len(), Visits::default());
            let is_new = visits[number as usize].admit(input, length);
            let dfa = wanted.get(done as usize);
            let goes_on = match (self.nfa.note(state), dfa) {
                (OPEN, Some(dfa)) => {
                    inner = dfa.start();
                    true
                }
                (CLOSE, Some(dfa)) => {
                    done += 1;
                    dfa.tag(std::mem::replace(&mut inner, DEAD)) != 0
                }
                _ => true,
            };
            if is_new && goes_on {
                if self.nfa.tags[state as usize] != 0
                    && dfa.is_none()
                    && judge(&self.spelled(&inputs, input))
                {
                    return Ok(true);
                }
                for m in self.nfa.moves[state as usize].iter().rev() {
                    cx.charge(100)?;
                    let mut read = |symbols: &SymbolSet, inner: State| {
                        let symbol = self.pick(symbols, length);
                        next.push(([m.to, done, inner], inputs.sequence(&[input, symbol])));
                    };
                    match (&m.label, dfa.filter(|_| inner != DEAD)) {
                        (Label::Symbols(symbols), None) => read(symbols, DEAD),
                        (Label::Symbols(symbols), Some(dfa)) => {
                            for (class, to) in dfa.edges(inner) {
                                cx.charge(symbols.ranges().len())?;
                                let both = symbols.intersect(&dfa.classes[class as usize]);
                                if !both.is_empty() {
                                    read(&both, to);
                                }
                            }
                        }
                        _ => layer.push(([m.to, done, inner], input)),
                    }
                }
            }
            if layer.is_empty() {
                next.reverse();
                (layer, length) = (std::mem::take(&mut next), length + 1);
            }
        }
        Ok(false)
    }

    fn spelled(&self, inputs: &Interner, mut input: u32) -> Word {
        let mut symbols = Vec::new();
        while let &[shorter, symbol] = inputs.get(input) {
            symbols.push(symbol);
            input = shorter;
        }
        symbols.reverse();
        Word { unit: self.nfa.unit, symbols }
    }

    /// A symbol for the place with this index. An input such as `1234` shows more than `0000` does.
    fn pick(&self, symbols: &SymbolSet, index: u32) -> u32 {
        let (digit, lower, upper) = ('1' as u32, 'a' as u32, 'A' as u32);
        for symbol in
            [digit + index % 9, lower + index % 26, upper + index % 26, digit, lower, upper]
        {
            if symbols.contains(symbol) {
                return symbol;
            }
        }
        easiest(self.nfa.unit, symbols).1
    }
}
