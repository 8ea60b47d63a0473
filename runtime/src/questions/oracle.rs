//! Answering whether a look-around holds at a place.

use core::cell::Cell;

use regular_dfa_format::portable::classes::MULTIBYTE;
use regular_dfa_format::questions::{AT_A_PLACE, BEHIND, CONTEXT, ENDLESS, NEGATED, NESTED};

use super::Questions;
use super::memo::{Memo, Reading, Shared};
use crate::kernels::runs::Runs;
use crate::portable::attempt::Input;
use crate::portable::steps;
use crate::portable::table::{DEAD, Table};
use crate::portable::target::VECTOR;
use crate::portable::utf8::is_continuation;

/// After so many bytes of easy steps, it looks whether it is in a run that it can skip.
const STRETCH: usize = 4;
/// The steps that are taken before anything is set up: for a question with a bound, and for one without.
const GLANCE: (usize, usize) = (32, 4);

/// What a matcher asks. `()` stands in where a pattern has no questions, and compiles to nothing.
pub(crate) trait Asks: Copy {
    /// Whether the question with this number holds at an offset.
    fn holds(self, question: u32, at: usize) -> bool;

    /// The state that `state` leads to, once it has asked what it has to at an offset.
    fn settle(self, table: &Table, state: u32, at: usize) -> u32;

    /// As `Table::cell`, but also `None` for a move that asks.
    fn cell(self, table: &Table, width: u8, state: u32, class: u8) -> Option<u32>;

    /// Whether nothing can be settled yet, for a matcher that has come to this offset of a stream.
    fn waits_at(self, at: usize) -> bool;
}

impl Asks for () {
    #[inline(always)]
    fn holds(self, _: u32, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn settle(self, _: &Table, state: u32, _: usize) -> u32 {
        state
    }

    #[inline(always)]
    fn cell(self, table: &Table, width: u8, state: u32, class: u8) -> Option<u32> {
        table.cell(width, state, class)
    }

    #[inline(always)]
    fn waits_at(self, _: usize) -> bool {
        false
    }
}

/// Why an answer was only a guess.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    /// It needs bytes that have not come.
    Later,
    /// It needs bytes that have been dropped.
    Earlier,
}

/// Answers the questions of one matcher about one text.
pub(crate) struct Oracle<'a> {
    questions: &'a Questions,
    text: &'a [u8],
    /// What lies before this offset is not known, unless it is `None`.
    floor: Option<usize>,
    goes_on: bool,
    memo: Option<Shared<'a>>,
    /// How many questions are being answered.
    depth: Cell<usize>,
    doubt: Cell<Option<Doubt>>,
}

impl<'a> Oracle<'a> {
    /// For a whole text. `memo` has seen no other.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(
        questions: &'a Questions,
        text: &'a [u8],
        memo: Option<&'a mut Memo>,
    ) -> Self {
        let (memo, depth, doubt) = (memo.map(Memo::share), Cell::new(0), Cell::new(None));
        Self { questions, text, floor: None, goes_on: false, memo, depth, doubt }
    }

    /// For what there is of an input.
    #[inline]
    pub(crate) fn of_part(
        questions: &'a Questions,
        input: Input<'a>,
        memo: Option<&'a mut Memo>,
    ) -> Self {
        let text = input.complete_bytes();
        // The first bytes may be the rest of a character.
        let is_cut = |&&byte: &&u8| input.is_text && is_continuation(byte);
        let floor = input.has_earlier.then(|| text.iter().take(3).take_while(is_cut).count());
        Self { floor, goes_on: !input.is_closed, ..Self::new(questions, text, memo) }
    }

    /// Whether any answer was a guess.
    #[inline(always)]
    pub(crate) fn is_unsure(&self) -> bool {
        self.doubt.get().is_some()
    }

    /// Whether no later input can mend that.
    #[inline(always)]
    pub(crate) fn has_lost_context(&self) -> bool {
        self.doubt.get() == Some(Doubt::Earlier)
    }

    /// The state that one which asks leads to.
    #[inline(never)]
    fn ask(&self, table: &Table, mut state: u32, at: usize) -> u32 {
        for _ in 0..AT_A_PLACE {
            let Some([question, no, yes]) = table.question(state) else { break };
            state = if self.answer(question, at) { yes } else { no };
            if state < table.states {
                return state;
            }
        }
        DEAD
    }

    #[cfg_attr(optimised, inline(always))]
    fn answer(&self, question: u32, at: usize) -> bool {
        VECTOR
            .then(|| self.at_a_glance(question, at))
            .flatten()
            .unwrap_or_else(|| self.in_full(question, at))
    }

    /// Most questions take a few steps that are one load each.
    #[cfg_attr(optimised, inline(always))]
    fn at_a_glance(&self, question: u32, at: usize) -> Option<bool> {
        let table = Some(&self.questions.table).filter(|own| own.width == 1)?;
        let (&[start, _, flags, _], classes) =
            (self.questions.records.get(question as usize)?, table.classes.quick());
        // Unlike `cell`, this takes a class without a column to the dead state.
        let step = |state: u32, at: usize| {
            let class = classes[usize::from(*self.text.get(at)?)];
            Some(table.next(1, state, class))
                .filter(|&next| class != MULTIBYTE && next < table.states)
        };
        let (mut next, other, way) = match flags & BEHIND {
            0 => (at, at.wrapping_sub(1), 1),
            _ => (at.wrapping_sub(1), at, usize::MAX),
        };
        let mut state =
            if flags & CONTEXT == 0 { start.into() } else { step(start.into(), other)? };
        (state > table.accepting).then_some(())?;
        for _ in 0..if flags & ENDLESS == 0 { GLANCE.0 } else { GLANCE.1 } {
            steps::count(1);
            (state, next) = (step(state, next)?, next.wrapping_add(way));
            if state <= table.accepting {
                return Some((state != DEAD) != (flags & NEGATED != 0));
            }
        }
        None
    }

    #[inline(never)]
    fn in_full(&self, question: u32, at: usize) -> bool {
        let (table, depth) = (&self.questions.table, self.depth.get());
        let Some(record @ &[low, high, flags, _]) = self.questions.records.get(question as usize)
        else {
            return false;
        };
        let (mut state, is_behind) =
            (u32::from(u16::from_le_bytes([low, high])), flags & BEHIND != 0);
        if flags & CONTEXT != 0 {
            let symbol = if is_behind { self.after(at) } else { self.before(at) };
            state = symbol.map_or(DEAD, |(class, _)| table.next(table.width, state, class));
        }
        self.depth.set(depth + 1);
        let accepts = match self.memo {
            // Only a forged table has its questions ask each other in a circle.
            _ if depth >= NESTED || self.is_unsure() => false,
            _ if is_behind => self.read_back(state, at),
            Some(memo) if flags & ENDLESS != 0 && state > table.accepting => {
                memo.accepts((record, depth), (state as u16, at), |state, at, until| {
                    self.read_apart(state, at, until)
                })
            }
            _ => matches!(self.read(state, at, usize::MAX), Reading::Settled(true, _)),
        };
        self.depth.set(depth);
        accepts != (flags & NEGATED != 0)
    }

    /// The class and length of the symbol at an offset, if that is known.
    #[inline(always)]
    fn after(&self, at: usize) -> Option<(u8, usize)> {
        if at >= self.text.len() && self.goes_on {
            self.doubt.set(self.doubt.get().or(Some(Doubt::Later)));
            return None;
        }
        Some(self.questions.table.classes.after(self.text, at))
    }

    /// The same for the symbol before it.
    #[inline(always)]
    fn before(&self, at: usize) -> Option<(u8, usize)> {
        if self.floor.is_some_and(|floor| at <= floor) {
            self.doubt.set(self.doubt.get().or(Some(Doubt::Earlier)));
            return None;
        }
        Some(self.questions.table.classes.before(self.text, at))
    }

    /// The next state, unless that is a guess.
    #[cfg_attr(optimised, inline(always))]
    fn next(&self, state: u32, class: u8, at: usize) -> Option<u32> {
        steps::count(1);
        let table = &self.questions.table;
        match table.next(table.width, state, class) {
            next if next < table.states => Some(next),
            asking => Some(self.ask(table, asking, at)).filter(|_| !self.is_unsure()),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn read_back(&self, mut state: u32, mut at: usize) -> bool {
        let table = &self.questions.table;
        while state > table.accepting {
            let Some((class, length)) = self.before(at) else { return false };
            (state, at) = (self.next(state, class, at).unwrap_or(DEAD), at - length);
            if length == 0 {
                break;
            }
        }
        table.accepts(state)
    }

    #[inline(never)]
    fn read_apart(&self, state: u16, at: usize, until: usize) -> Reading {
        self.read(state.into(), at, until)
    }

    /// Reads on until there is a verdict, or up to an offset.
    #[cfg_attr(optimised, inline(always))]
    fn read(&self, mut state: u32, mut at: usize, until: usize) -> Reading {
        let table = &self.questions.table;
        while state > table.accepting {
            if let Some(runs) = self.questions.runs.get() {
                (state, at) =
                    self.inner_loop(runs, self.text.get(..until).unwrap_or(self.text), state, at);
            }
            if state <= table.accepting {
                break;
            }
            if at >= until {
                return Reading::Open(state as u16, at);
            }
            let step = self
                .after(at)
                .and_then(|(class, length)| Some((self.next(state, class, at)?, length)));
            let Some((next, length)) = step else { return Reading::Unsure(state as u16, at) };
            (state, at) = (next, at + length);
            if length == 0 {
                break;
            }
        }
        Reading::Settled(table.accepts(state), at)
    }

    /// Takes the steps that are one load each, up to a verdict.
    #[cfg_attr(optimised, inline(always))]
    fn inner_loop(&self, runs: &Runs, text: &[u8], mut state: u32, from: usize) -> (u32, usize) {
        let (table, mut at) = (&self.questions.table, from);
        let classes = table.classes.quick();
        'steps: while at < text.len() && table.width == 1 {
            for &byte in text.get(at..).unwrap_or_default().iter().take(STRETCH) {
                let Some(next) = self.cell(table, 1, state, classes[usize::from(byte)]) else {
                    break 'steps;
                };
                (state, at) = (next, at + 1);
                if state <= table.accepting {
                    break 'steps;
                }
            }
            at = runs.skip(state, text, at);
        }
        steps::count(at - from);
        (state, at)
    }
}

impl Asks for &Oracle<'_> {
    #[inline(always)]
    fn holds(self, question: u32, at: usize) -> bool {
        self.answer(question, at)
    }

    #[inline(always)]
    fn settle(self, table: &Table, state: u32, at: usize) -> u32 {
        if state < table.states { state } else { self.ask(table, state, at) }
    }

    #[inline(always)]
    fn cell(self, table: &Table, width: u8, state: u32, class: u8) -> Option<u32> {
        // The records of the states that ask may lie where the column of that class would.
        table.cell(width, state, class).filter(|&next| class != MULTIBYTE && next < table.states)
    }

    #[inline(always)]
    fn waits_at(self, at: usize) -> bool {
        self.after(at).is_none() || self.is_unsure()
    }
}
