//! The dense transition table, with states in the order that the runtime expects.

use std::ops::Range;

use regular_dfa_format::portable::table::{ACCEPTING, CELL_WIDTH, CELLS, START, STATES, TERMINAL};

use super::SHUFFLE_STATES;
use super::classes::{ClassMap, stepped_unit};
use super::image::{Image, bits, write};
use crate::Result;
use crate::models::dfa::{DEAD, Dfa, question_of};
use crate::models::nfa::{State, Tag};
use crate::support::flat::filled;
use crate::support::gather::Gather;
use crate::support::limits::TABLE_SIZE;

/// A DFA in the runtime's numbering, where 0 is the dead state.
pub(crate) struct Grid<'a> {
    pub(crate) dfa: &'a Dfa,
    pub(crate) classes: ClassMap,
    /// With the dead state, and without those that ask.
    pub(crate) states: usize,
    pub(crate) width: usize,
    pub(crate) starts: Vec<State>,
    /// The tags of the states from 1 on, for as long as they accept.
    pub(crate) tags: Vec<Tag>,
    /// The state of `dfa` behind each state from 1 on.
    pub(crate) order: Vec<State>,
    /// The states that have the mark of [`Self::with_marks`].
    pub(crate) marked: Range<State>,
    terminal: usize,
    cells: Box<[u8]>,
    /// The record of each state that asks.
    questions: Vec<[u32; 3]>,
}

fn cell_width(dfa: &Dfa) -> usize {
    match dfa.states() {
        ..=0xFF => 1,
        0x100..=0xFFFF => 2,
        _ => 4,
    }
}

pub(crate) fn cell_bytes(dfa: &Dfa) -> usize {
    (dfa.states() + 1) * dfa.classes.len() * cell_width(dfa)
}

impl<'a> Grid<'a> {
    pub(crate) fn new(dfa: &'a Dfa) -> Result<Self> {
        Self::with_marks(dfa, 0)
    }

    /// The states whose tags have the bit `mark` are numbered in a row. That bit does not accept.
    pub(crate) fn with_marks(dfa: &'a Dfa, mark: Tag) -> Result<Self> {
        TABLE_SIZE.check(cell_bytes(dfa))?;
        let (classes, width) = (dfa.symbol_classes(), cell_width(dfa));
        let mut groups: [Vec<State>; 6] = Default::default();
        for state in 0..dfa.states() as State {
            let (first, end) = dfa.span(state);
            let group = match (dfa.tag(state) & !mark != 0, dfa.tag(state) & mark != 0) {
                _ if question_of(dfa.tag(state)).is_some() => 5,
                (true, false) => usize::from(first < end),
                (true, true) => 2,
                (false, true) => 3,
                (false, false) => 4,
            };
            groups[group].push(state);
        }
        let first_of = |group: usize| 1 + groups[..group].iter().map_sum(Vec::len) as State;
        let (order, states) = (groups[..5].concat(), first_of(5) as usize);
        let mut number = filled(0, dfa.states());
        for (new, &old) in (1..).zip(order.iter().chain(&groups[5])) {
            number[old as usize] = new;
        }
        let renumber = |state: State| if state == DEAD { 0 } else { number[state as usize] };
        let questions = groups[5].iter().filter_map(|&state| dfa.question(state));
        let questions = questions.map_vec(|(own, [no, yes])| [own, renumber(no), renumber(yes)]);
        let mut cells = vec![0; states * classes.len() * width].into_boxed_slice();
        for &state in &order {
            let (mut edge, end) = dfa.span(state);
            while edge < end {
                let index =
                    dfa.class.items[edge] as usize * states + number[state as usize] as usize;
                write(&mut cells, width, index, number[dfa.target.items[edge] as usize]);
                edge += 1;
            }
        }
        let classes = ClassMap::new(stepped_unit(dfa.unit, classes), classes);
        Ok(Self {
            dfa,
            // The records of the questions lie where the columns of later classes would.
            classes: if questions.is_empty() { classes } else { classes.without_offset() },
            states,
            width,
            starts: dfa.starts.iter().map_vec(|&start| renumber(start)),
            tags: order
                .iter()
                .map(|&state| dfa.tag(state))
                .take_while(|&tag| tag & !mark != 0)
                .gather(),
            marked: first_of(2)..first_of(4),
            order,
            terminal: groups[0].len(),
            cells,
            questions,
        })
    }

    /// The next state. A class without a column leads to the dead state.
    #[inline(always)]
    pub(crate) fn next(&self, state: State, class: u8) -> State {
        let at = (class as usize * self.states + state as usize) * self.width;
        let (mut next, mut byte) = (0, 0);
        while byte < self.width && at < self.cells.len() {
            next |= (self.cells[at + byte] as State) << (8 * byte);
            byte += 1;
        }
        next
    }

    /// A bit for each state from which a move leads to a `goal`, directly or through other states. A goal is
    /// known by its tag. Neither it nor a state on the way has a bit of `barred` in that.
    pub(crate) fn states_before(&self, goal: &dyn Fn(Tag) -> bool, barred: Tag) -> Vec<u8> {
        let dfa = self.dfa;
        let mut sources = vec![Vec::<State>::new(); dfa.states()].into_boxed_slice();
        for state in 0..dfa.states() as State {
            let ((mut edge, end), mut last) = (dfa.span(state), DEAD);
            while edge < end {
                let to = dfa.target.items[edge];
                if to != last && dfa.tags.items[to as usize] & barred == 0 {
                    sources[to as usize].push(state);
                }
                (edge, last) = (edge + 1, to);
            }
        }
        let mut is_before = vec![false; dfa.states()];
        let mut stack = self.order.iter().copied().filter_vec(|&state| goal(dfa.tag(state)));
        while let Some(state) = stack.pop() {
            for source in std::mem::take(&mut sources[state as usize]) {
                stack.extend(
                    (!std::mem::replace(&mut is_before[source as usize], true)).then_some(source),
                );
            }
        }
        bits([false].into_iter().chain(self.order.iter().map(|&state| is_before[state as usize])))
    }

    /// For each byte, the next state of each of the first few states.
    pub(crate) fn byte_rows(&self) -> [[u8; SHUFFLE_STATES]; 256] {
        let row = |class: usize| -> [u8; SHUFFLE_STATES] {
            std::array::from_fn(|state| {
                if state < self.states { self.next(state as State, class as u8) as u8 } else { 0 }
            })
        };
        let rows: Vec<_> = (0..=self.dfa.classes.len().min(255)).map_vec(row);
        self.classes.of_bytes.map(|class| rows[usize::from(class).min(rows.len() - 1)])
    }

    pub(crate) fn write(&self, fast: bool, image: &mut Image) {
        image.set(STATES, self.states as u32);
        image.set(START, self.starts[0]);
        image.set(ACCEPTING, self.tags.len() as u32);
        image.set(TERMINAL, self.terminal as u32);
        image.set(CELL_WIDTH, self.width as u32);
        let mut cells = self.cells.to_vec();
        if !self.questions.is_empty() {
            cells.resize(cells.len() + self.states * self.width, 0);
        }
        for value in self.questions.iter().rev().flatten() {
            cells.extend_from_slice(&value.to_le_bytes());
        }
        image.put(CELLS, &cells);
        self.classes.write(fast, image);
    }
}
