//! Nondeterministic automata.

use std::rc::Rc;

use crate::Result;
use crate::models::look::{Beside, Look, Sense};
use crate::models::symbols::{SetIndex, SymbolSet, Unit};
use crate::support::flat::{Interner, NONE, filled, mix};
use crate::support::gather::Gather;
use crate::support::limits::NFA_SIZE;

/// A state's number.
pub type State = u32;

/// What an accepting state accepts as: 1, or in a lexer the rank of a variant from 1 on, where
/// the lowest wins. 0 does not accept.
pub type Tag = u32;

/// What a move reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    /// Nothing.
    Epsilon,
    /// Nothing, where the look holds. Only a regex has these, until `resolve_looks`.
    Look(Look),
    /// The same for a look-around of more than one symbol.
    Question(Rc<Question>),
    /// Any one of the symbols, of which there is at least one.
    Symbols(SymbolSet),
}

/// A look-around that the symbols beside its place do not settle. A matcher has to ask whether it holds.
#[derive(Debug, PartialEq, Eq)]
pub struct Question {
    /// It comes first, so that a comparison mostly ends with it.
    hash: u32,
    /// Which of the four it is.
    pub sense: Sense,
    /// The most symbols of a word of its body, if there is a bound.
    pub length: Option<u32>,
    /// It reads from left to right, in a look-behind too.
    pub body: Nfa,
}

impl Question {
    /// It is shared by the moves that ask it.
    pub fn new(sense: Sense, body: Nfa, length: Option<u32>) -> Rc<Self> {
        let mut hash = 0;
        for (_, m) in body.all_moves() {
            let own = match &m.label {
                Label::Symbols(symbols) => symbols.fingerprint(),
                Label::Question(inner) => inner.hash,
                Label::Look(look) => look.symbols().map_or(1, SymbolSet::fingerprint),
                Label::Epsilon => 0,
            };
            hash = mix(mix(hash ^ own) ^ m.to);
        }
        Rc::new(Self { hash, sense, length, body })
    }

    /// The label of a move that asks a new one.
    pub fn label(sense: Sense, body: Nfa, length: Option<u32>) -> Label {
        Label::Question(Self::new(sense, body, length))
    }

    /// The most symbols that it reads on one side of its place, if there is a bound.
    pub fn reach(&self, is_behind: bool) -> Option<u32> {
        let own = if self.sense.is_behind == is_behind { self.length? } else { 0 };
        own.checked_add(self.body.reach(is_behind)?)
    }

    /// The same for a look-around of one symbol, where a matcher cannot tell that from its classes.
    pub fn of_symbol(look: &Beside, unit: Unit) -> Label {
        let mut body = Nfa::new(unit);
        let (start, end) = (body.add_state(), body.add_state());
        body.add_move(start, Label::Symbols(look.symbols.clone()), end);
        (body.starts, body.tags[end as usize]) = (vec![start], 1);
        Self::label(look.sense, body, Some(1))
    }
}

/// A move out of a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// What it reads.
    pub label: Label,
    /// Where it leads.
    pub to: State,
}

/// Where a state stands among the copies of counted repetitions.
///
/// States of one *family* are the same place in different copies. Of two such, one accepts every
/// word that the other does if, in each repetition, it has the lower or the same rank: it has
/// more copies left to take, or fewer that it must.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rank {
    /// `NONE` outside every counted repetition.
    pub family: u32,
    /// A rank for each of up to [`Self::DEPTH`] nested repetitions, in [`Self::BITS`] bits.
    pub copies: u64,
}

impl Rank {
    /// Of a state that no other is compared with.
    pub const NONE: Self = Self { family: NONE, copies: 0 };
    /// Repetitions nested deeper than this are not ranked.
    pub const DEPTH: u32 = 3;
    /// Enough for a count, and a bit above it that stays clear.
    pub const BITS: u32 = 21;
}

/// What a state does beside moving.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    /// Nothing.
    None,
    /// It records the position in this slot.
    Slot(u32),
    /// It is the choice of a lazy repetition, and prefers to stop.
    Lazy,
    /// It takes its move from `min` to `max` times.
    Count {
        /// The fewest times.
        min: u32,
        /// The most times, or `None` for any number.
        max: Option<u32>,
        /// Whether more are preferred to fewer.
        greedy: bool,
    },
}

/// An NFA, possibly with ε-moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    /// What its symbols are.
    pub unit: Unit,
    /// The start states.
    pub starts: Vec<State>,
    /// The moves of each state, the one that a search prefers first.
    pub moves: Vec<Vec<Move>>,
    /// The tag of each state.
    pub tags: Vec<Tag>,
    /// The user's names for the first states, if any.
    pub names: Vec<String>,
    /// The ranks of the first states, if any.
    pub ranks: Vec<Rank>,
    /// The notes on the first states, if any.
    pub notes: Vec<Note>,
    size: usize,
}

impl Nfa {
    /// An automaton without states.
    pub fn new(unit: Unit) -> Self {
        let (starts, moves, tags, names, ranks, notes) = Default::default();
        Self { unit, starts, moves, tags, names, ranks, notes, size: 0 }
    }

    /// The same automaton over another unit. Its symbols have to be the same in both.
    pub fn with_unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.moves.len()
    }

    /// States and moves together.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Refuses an automaton past the size limit.
    pub fn check_size(&self) -> Result<()> {
        NFA_SIZE.check(self.size)
    }

    /// Adds a state that does not accept.
    pub fn add_state(&mut self) -> State {
        self.moves.push(Vec::new());
        self.tags.push(0);
        self.size += 1;
        self.tags.len() as State - 1
    }

    /// The rank of a state.
    pub fn rank(&self, state: State) -> Rank {
        self.ranks.get(state as usize).copied().unwrap_or(Rank::NONE)
    }

    /// Gives a state a rank.
    pub fn set_rank(&mut self, state: State, rank: Rank) {
        if rank.family != NONE {
            self.ranks.resize(self.ranks.len().max(state as usize + 1), Rank::NONE);
            self.ranks[state as usize] = rank;
        }
    }

    /// The note on a state.
    pub fn note(&self, state: State) -> Note {
        self.notes.get(state as usize).copied().unwrap_or(Note::None)
    }

    /// Gives a state that has no note yet one.
    pub fn set_note(&mut self, state: State, note: Note) {
        if note != Note::None {
            self.notes.resize(self.notes.len().max(state as usize + 1), Note::None);
            self.notes[state as usize] = note;
        }
    }

    /// Gives each slot that a note records another number, or drops the note.
    pub fn map_slots(&mut self, number: &dyn Fn(u32) -> Option<u32>) {
        for note in &mut self.notes {
            if let Note::Slot(slot) = *note {
                *note = number(slot).map_or(Note::None, Note::Slot);
            }
        }
    }

    /// One more than the highest family.
    pub fn families(&self) -> u32 {
        self.ranks.iter().map_max(|rank| rank.family.wrapping_add(1)).unwrap_or(0)
    }

    /// Adds a move, unless no symbol could take it.
    pub fn add_move(&mut self, from: State, label: Label, to: State) {
        if !matches!(&label, Label::Symbols(symbols) if symbols.is_empty()) {
            self.moves[from as usize].push(Move { label, to });
            self.size += 1;
        }
    }

    /// An automaton with the same states and no moves.
    pub fn without_moves(&self) -> Self {
        Self {
            unit: self.unit,
            starts: self.starts.clone(),
            moves: vec![Vec::new(); self.states()],
            tags: self.tags.clone(),
            names: self.names.clone(),
            ranks: Vec::new(),
            notes: self.notes.clone(),
            size: self.states(),
        }
    }

    /// Every move, with the state that it leaves.
    pub fn all_moves(&self) -> impl Iterator<Item = (State, &Move)> {
        (0..).zip(&self.moves).flat_map(|(from, moves)| moves.iter().map(move |m| (from, m)))
    }

    /// The moves of a state that read a symbol.
    pub fn letter_moves(&self, from: State) -> impl Iterator<Item = (&SymbolSet, State)> {
        self.moves[from as usize].iter().filter_map(|m| match &m.label {
            Label::Symbols(symbols) => Some((symbols, m.to)),
            _ => None,
        })
    }

    /// The same of several states.
    pub fn letter_moves_of(&self, states: &[State]) -> Vec<(&SymbolSet, State)> {
        let mut moves = Vec::new();
        for &from in states {
            self.letter_moves(from).push_to(&mut moves);
        }
        moves
    }

    /// The symbols of every move that reads one, state by state.
    pub fn letter_sets(&self) -> Vec<&SymbolSet> {
        self.all_moves().filter_map_vec(|(_, m)| match &m.label {
            Label::Symbols(symbols) => Some(symbols),
            _ => None,
        })
    }

    /// Whether its moves read nothing but ASCII.
    pub fn reads_only_ascii(&self) -> bool {
        !self.has_label(&|label| matches!(label, Label::Symbols(symbols) if !symbols.is_ascii()))
    }

    /// Replaces each label for which `new` gives another.
    pub fn relabel(&mut self, new: &dyn Fn(&Label) -> Option<Label>) {
        for moves in &mut self.moves {
            for m in moves {
                if let Some(label) = new(&m.label) {
                    m.label = label;
                }
            }
        }
    }

    /// The accepting states.
    pub fn accepting(&self) -> impl Iterator<Item = State> + '_ {
        (0..self.states() as State).filter(|&state| self.tags[state as usize] != 0)
    }

    /// The distinct looks on its moves.
    pub fn looks(&self) -> Vec<&Look> {
        // Those with one set of symbols are few.
        let (mut sets, mut by_set, mut looks) = (SetIndex::default(), vec![Vec::new()], Vec::new());
        for (_, m) in self.all_moves() {
            let Label::Look(look) = &m.label else { continue };
            let set = look.symbols().map_or(0, |symbols| 1 + sets.number(symbols));
            by_set.resize(1 + sets.sets.len(), Vec::new());
            if !by_set[set].contains(&look) {
                by_set[set].push(look);
                looks.push(look);
            }
        }
        looks
    }

    /// The distinct questions on its moves, without those inside them.
    pub fn questions(&self) -> Vec<&Rc<Question>> {
        let (mut hashes, mut by_hash, mut questions) = (Interner::new(), Vec::new(), Vec::new());
        for (_, m) in self.all_moves() {
            let Label::Question(question) = &m.label else { continue };
            let hash = hashes.sequence(&[question.hash]) as usize;
            by_hash.resize(hashes.len(), Vec::new());
            if !by_hash[hash].contains(&question) {
                by_hash[hash].push(question);
                questions.push(question);
            }
        }
        questions
    }

    fn has_label(&self, test: &dyn Fn(&Label) -> bool) -> bool {
        self.moves.iter().any(|moves| moves.iter().any(|m| test(&m.label)))
    }

    /// Whether it has a look or a question.
    pub fn has_looks(&self) -> bool {
        self.has_label(&|label| matches!(label, Label::Look(_) | Label::Question(_)))
    }

    /// Whether it has a look-around of any length.
    pub fn has_look_around(&self) -> bool {
        self.has_label(&|label| matches!(label, Label::Look(Look::Beside(_)) | Label::Question(_)))
    }

    /// Whether it has a question.
    pub fn has_questions(&self) -> bool {
        self.has_label(&|label| matches!(label, Label::Question(_)))
    }

    /// Whether it has a Unicode word boundary, which cannot be decided on bytes.
    pub fn has_unicode_look(&self) -> bool {
        self.has_label(&|label| matches!(label, Label::Look(look) if look.is_unicode()))
            || self.questions().iter().any(|question| question.body.has_unicode_look())
    }

    /// The most symbols that its looks and questions read on one side of their place, if there is a bound.
    pub fn reach(&self, is_behind: bool) -> Option<u32> {
        self.questions()
            .iter()
            .try_fold(self.has_looks().into(), |most, own| Some(own.reach(is_behind)?.max(most)))
    }

    /// Whether a look may see the text after a match, or if `is_behind` that before it.
    pub fn looks_past(&self, is_behind: bool) -> bool {
        let is_first = self.reached(self.starts.clone(), false);
        let looking = self.all_moves().filter(|(_, m)| matches!(m.label, Label::Look(_)));
        let is_outer = match is_behind {
            true => looking.map(|(from, _)| from).any(|from| is_first[from as usize]),
            false => {
                let is_next = self.reached(looking.map_vec(|(_, m)| m.to), false);
                self.accepting().any(|state| is_next[state as usize])
            }
        };
        is_outer || self.questions().iter().any(|own| own.reach(is_behind) != Some(0))
    }

    /// Whether it reads bytes, and has such a boundary all the same. Only a simulation can run that.
    pub fn decodes_for_looks(&self) -> bool {
        self.unit == Unit::Bytes && self.has_unicode_look()
    }

    /// A name for every state: the user's, or else `q` and a number that the user has not taken.
    pub fn state_names(&self) -> Vec<String> {
        let mut taken = std::collections::HashMap::<String, State>::new();
        for (state, name) in (0..).zip(&self.names) {
            taken.insert(name.clone(), state);
        }
        let (mut names, mut number) = (self.names.clone(), 0);
        while names.len() < self.states() {
            let name = format!("q{number}");
            if !taken.contains_key(name.as_str()) {
                names.push(name);
            }
            number += 1;
        }
        names.truncate(self.states());
        names
    }

    /// Whether all that it reads, and all that its look-arounds do, is the same as text and as bytes.
    pub fn is_ascii(&self) -> bool {
        self.reads_only_ascii()
            && self.looks().iter().all(|look| look.symbols().is_none_or(SymbolSet::is_ascii))
            && self.questions().iter().all(|question| question.body.is_ascii())
    }

    /// For each state, whether a path leads to it from one on the stack.
    pub fn reached(&self, mut stack: Vec<State>, may_read: bool) -> Vec<bool> {
        let mut is_reached = vec![false; self.states()];
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut is_reached[state as usize], true) {
                for m in &self.moves[state as usize] {
                    if may_read || !matches!(m.label, Label::Symbols(_)) {
                        stack.push(m.to);
                    }
                }
            }
        }
        is_reached
    }

    /// For each state, whether a path leads from it to one of the goals.
    pub fn leads_to(&self, goals: Vec<State>) -> Vec<bool> {
        let mut sources = vec![Vec::new(); self.states()];
        for (from, m) in self.all_moves() {
            sources[m.to as usize].push(from);
        }
        let (mut leads, mut stack) = (vec![false; self.states()], goals);
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut leads[state as usize], true) {
                stack.extend_from_slice(&sources[state as usize]);
            }
        }
        leads
    }

    /// Keeps the states on some accepting path, numbered depth first from the starts. A chain of
    /// states thus gets consecutive numbers.
    pub fn trimmed(&self) -> Self {
        let useful = self.leads_to(self.accepting().gather());
        let mut trimmed = Self::new(self.unit);
        let mut number = filled(NONE, self.states());
        let mut stack = self.starts.iter().rev().copied().gather();
        while let Some(state) = stack.pop() {
            let state = state as usize;
            if useful[state] && number[state] == NONE {
                number[state] = trimmed.add_state();
                trimmed.tags[number[state] as usize] = self.tags[state];
                trimmed.set_note(number[state], self.note(state as State));
                self.moves[state].iter().rev().map(|m| m.to).push_to(&mut stack);
            }
        }
        for (from, m) in self.all_moves() {
            let (from, to) = (number[from as usize], number[m.to as usize]);
            if from != NONE && to != NONE {
                trimmed.add_move(from, m.label.clone(), to);
            }
        }
        trimmed.starts = self.starts.iter().map_vec(|&s| number[s as usize]);
        trimmed.starts.retain(|&start| start != NONE);
        trimmed
    }
}
