//! Nondeterministic automata.

use crate::Result;
use crate::models::look::Look;
use crate::models::symbols::{SymbolSet, Unit};
use crate::support::flat::{NONE, filled};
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
    /// Any one of the symbols, of which there is at least one.
    Symbols(SymbolSet),
}

/// A move out of a state.
#[derive(Clone, Debug)]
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

/// What a state does beside its one move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    /// Nothing.
    None,
    /// It records the position in this slot.
    Slot(u32),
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
#[derive(Clone, Debug)]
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
        self.ranks.iter().map(|rank| rank.family.wrapping_add(1)).max().unwrap_or(0)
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

    /// The symbols of every move that reads one, state by state.
    pub fn letter_sets(&self) -> impl Iterator<Item = &SymbolSet> {
        (0..self.states() as State).flat_map(|from| self.letter_moves(from)).map(|(set, _)| set)
    }

    /// The accepting states.
    pub fn accepting(&self) -> impl Iterator<Item = State> + '_ {
        (0..).zip(&self.tags).filter(|&(_, &tag)| tag != 0).map(|(state, _)| state)
    }

    /// The distinct looks on its moves.
    pub fn looks(&self) -> Vec<&Look> {
        let mut looks = Vec::new();
        for (_, m) in self.all_moves() {
            match &m.label {
                Label::Look(look) if !looks.contains(&look) => looks.push(look),
                _ => {}
            }
        }
        looks
    }

    /// Whether it has a Unicode word boundary, which cannot be decided on bytes.
    pub fn has_unicode_look(&self) -> bool {
        self.looks().iter().any(|look| look.is_unicode())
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
        let fresh =
            (0..).map(|n: usize| format!("q{n}")).filter(|name| !taken.contains_key(name.as_str()));
        self.names.iter().cloned().chain(fresh).take(self.states()).gather()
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
        trimmed.starts = self.starts.iter().map(|&s| number[s as usize]).gather();
        trimmed.starts.retain(|&start| start != NONE);
        trimmed
    }
}
