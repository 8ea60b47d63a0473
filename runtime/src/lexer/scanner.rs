//! Finding the next token.
//!
//! There are three ways, and each leaves to the next what it is not sure of: a batch over a long
//! input, generated code, and the plain table.

use core::ops::Range;

pub use regular_dfa_format::lexer::scanner::SKIP;
use regular_dfa_format::lexer::scanner::{BACKS_UP, FIRST_ROWS, FRAMED, LONG_ERRORS, TAGS};
use regular_dfa_format::portable::table::{START, TERMINAL, TEXT};

use crate::kernels::loops::Loops;
use crate::kernels::restarts::{BATCH, Restarts};
use crate::portable::image::{Image, read};
use crate::portable::linear::{FailedStates, OVERSHOOT};
use crate::portable::table::{Automaton, DEAD, Table};
use crate::portable::target::Fast;
use crate::portable::{steps, utf8};
use crate::questions::asking::Asking;
use crate::questions::room::Room;
use crate::questions::{Oracle, Questions};

/// Generated code. From an offset, it passes skipped text and gives a rule with the start and end
/// of its token; or [`SKIP`], and the start of a token that it leaves to the table.
pub type Code = fn(&[u8], usize) -> (u16, usize, usize);

/// The automaton of all the rules of a lexer.
pub struct LexerProgram {
    pub(crate) table: Table,
    pub(super) loops: Fast<Loops>,
    restarts: Fast<Restarts>,
    first_rows: Fast<&'static [u8]>,
    tags: &'static [u8],
    start: u32,
    pub(super) terminal: u32,
    pub(crate) text: bool,
    pub(crate) framed: bool,
    pub(super) backs_up: bool,
    long_errors: bool,
    /// With the function that asks them, which only such a lexer links.
    questions: Option<(&'static Questions, ByAsking)>,
}

/// As [`by_table`].
type ByAsking = fn(
    &mut Option<FailedStates>,
    (&LexerProgram, &Oracle<'_>),
    &[u8],
    usize,
) -> (Option<u16>, usize);

impl LexerProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        Self {
            table: Table::new(image),
            loops: Fast::new(Loops::new(image)),
            restarts: Fast::new(Restarts::new(image)),
            first_rows: Fast::new(image.section(FIRST_ROWS)),
            tags: image.section(TAGS),
            start: image.number(START),
            terminal: image.number(TERMINAL),
            text: image.flag(TEXT),
            framed: image.flag(FRAMED),
            backs_up: image.flag(BACKS_UP),
            long_errors: image.flag(LONG_ERRORS),
            questions: None,
        }
    }

    /// The same, with the questions of that image.
    #[inline]
    pub const fn asking(self, _: &Image<'_>, questions: &'static Questions) -> Self {
        Self {
            questions: if questions.is_empty() { None } else { Some((questions, by_asking)) },
            ..self
        }
    }

    #[inline(always)]
    pub(crate) fn questions(&self) -> Option<&'static Questions> {
        self.questions.map(|own| own.0)
    }

    /// The class of the symbol that ends at `at`.
    #[inline(always)]
    pub fn class_before(&self, input: &[u8], at: usize) -> u8 {
        self.table.classes.before(input, at).0
    }

    /// The class of the one that starts there.
    #[inline(always)]
    pub fn class_after(&self, input: &[u8], at: usize) -> u8 {
        self.table.classes.after(input, at).0
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn enter(&self, input: &[u8], at: usize) -> u32 {
        let table = &self.table;
        if self.framed {
            table.next(table.width, self.start, self.class_before(input, at))
        } else {
            self.start
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn first_row(&self, input: &[u8], at: usize) -> usize {
        let rows = self.first_rows.get().filter(|_| self.framed);
        rows.map_or(0, |rows| read(rows, 2, self.class_before(input, at).into()) as usize)
    }

    /// The last accepting state from `at`, the end of its token, and how far the scan read.
    #[cfg_attr(optimised, inline(always))]
    fn longest(&self, dfa: &impl Automaton, input: &[u8], mut at: usize) -> (u32, usize, usize) {
        let table = &self.table;
        let (mut state, mut best, from) = (self.enter(input, at), (DEAD, at), at);
        while self.framed || at < input.len() {
            let (class, length) = table.classes.after(input, at);
            let before = state;
            state = dfa.next_at(state, class, at);
            at += length;
            if let Some(loops) = self.loops.get().filter(|_| state == before && length == 1) {
                at += loops.run_length(state, input.get(at..).unwrap_or_default());
            }
            if table.accepts(state) {
                best = (state, if self.framed { at - length } else { at });
            }
            if state <= self.terminal || self.framed && length == 0 {
                break;
            }
        }
        steps::count(at - from);
        (best.0, best.1, at)
    }

    /// The end of the error at `start`. It reads no further than that, so errors take linear time.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn error_end(&self, dfa: &impl Automaton, input: &[u8], start: usize) -> usize {
        let (table, shortest) = (&self.table, utf8::symbol_end(input, start, self.text));
        if !self.long_errors {
            return shortest;
        }
        let (mut state, mut at) = (self.enter(input, start), start);
        while state != DEAD && at < input.len() {
            let (class, length) = table.classes.after(input, at);
            state = dfa.next_at(state, class, at);
            at += if state == DEAD { 0 } else { length };
        }
        steps::count(at - start);
        shortest.max(if self.text { utf8::unfinished_start(input, at) } else { at })
    }

    #[inline(always)]
    pub(super) fn tag(&self, state: u32) -> Option<u16> {
        Some(read(self.tags, 2, (state as usize).checked_sub(1)?) as u16)
    }

    /// The rule that the whole input is a token of.
    #[inline]
    pub fn classify(&self, input: &[u8]) -> Option<u16> {
        self.prefix(input)
            .filter(|&(rule, end)| rule != SKIP && end == input.len())
            .map(|own| own.0)
    }

    /// The rule of the longest prefix that has one, and the length of that.
    #[inline]
    pub fn prefix(&self, input: &[u8]) -> Option<(u16, usize)> {
        let (table, room) = (&self.table, &mut Room::Empty);
        let (state, end, _) = match self.questions() {
            Some(questions) => {
                let oracle = &Oracle::new(questions, input, room.memo(questions.has_endless));
                self.longest(&Asking { dfa: table, table, oracle }, input, 0)
            }
            None => self.longest(table, input, 0),
        };
        Some((self.tag(state)?, end))
    }

    #[cfg_attr(optimised, inline(always))]
    fn ask(
        &self,
        (questions, by_asking): (&Questions, ByAsking),
        (failed, room): (&mut Option<FailedStates>, &mut Room),
        input: &[u8],
        start: usize,
    ) -> (Option<u16>, usize) {
        let oracle = &Oracle::new(questions, input, room.memo(questions.has_endless));
        by_asking(failed, (self, oracle), input, start)
    }
}

/// How far lexing has come.
#[derive(Clone)]
pub struct Scanner {
    /// Where the next token starts, whenever the batch has none to give.
    at: usize,
    /// For a batch, or for a memo.
    pub(super) room: Room,
    /// Tokens to take in another way before a batch is tried again.
    wait: u8,
    failed: Option<FailedStates>,
}

/// A token this long is skipped through faster than a batch steps through it.
const LONG_TOKEN: usize = 96;

/// A rule, or `None` for an error, and its range.
pub type Token = (Option<u16>, Range<usize>);

impl Scanner {
    /// At an offset. A constant would fill the room for a batch with zeros.
    #[cfg_attr(optimised, inline(always))]
    pub const fn at(at: usize) -> Self {
        Self { at, room: Room::Empty, wait: 0, failed: None }
    }

    /// Goes on from a later offset, which a token may not have ended at.
    #[cfg_attr(optimised, inline(always))]
    pub fn move_to(&mut self, at: usize) {
        self.at = at;
        if let Some(batch) = self.room.batch() {
            batch.pause();
        }
    }

    /// The next token, if a batch has it. A long input gets one.
    #[cfg_attr(optimised, inline(always))]
    pub fn batched(
        &mut self,
        program: &LexerProgram,
        has_code: bool,
        input: &[u8],
    ) -> Option<(u16, Range<usize>)> {
        let restarts = program.restarts.get().filter(|restarts| !restarts.is_empty())?;
        if has_code && input.len() < BATCH {
            return None;
        }
        let mut resumed = false;
        loop {
            let from = self.at;
            if let Some(token) = self.room.batch().and_then(|batch| batch.next(&mut self.at)) {
                return Some(token);
            }
            // A batch that gave up where it was resumed has met a token that it cannot take.
            let is_stuck = resumed && self.at == from;
            resumed = self.at < input.len()
                && self.wait == 0
                && !is_stuck
                && !(program.backs_up && self.failed.is_some())
                && self.room.make_batch()?.resume(self.at, |events| {
                    restarts.fill::<{ u8::MAX }>(
                        program.first_row(input, self.at),
                        input.get(self.at..)?,
                        events,
                    )
                });
            if !resumed {
                return None;
            }
        }
    }

    /// The next token or skipped text, when [`Self::batched`] has none.
    #[cfg_attr(optimised, inline(always))]
    pub fn single(
        &mut self,
        program: &LexerProgram,
        code: Option<Code>,
        input: &[u8],
    ) -> Option<Token> {
        if self.at >= input.len() {
            return None;
        }
        let (mut tag, mut start, mut end) = (Some(SKIP), self.at, self.at);
        if let Some(code) = code.filter(|_| !(program.backs_up && self.failed.is_some())) {
            let rule;
            (rule, start, end) = code(input, start);
            steps::count(end - self.at);
            tag = Some(rule);
        }
        if tag == Some(SKIP) && start < input.len() {
            (tag, end) = if let Some(own) = program.questions {
                program.ask(own, (&mut self.failed, &mut self.room), input, start)
            } else if code.is_some() {
                let mut failed = self.failed.filter(|_| program.backs_up);
                let token = rarely_by_table(&mut failed, program, input, start);
                self.failed = failed;
                token
            } else {
                by_table(&mut self.failed, (program, &program.table), input, start)
            };
        }
        self.at = end;
        if program.restarts.get().is_some_and(|restarts| !restarts.is_empty())
            && (code.is_none() || input.len() >= BATCH)
        {
            self.wait = if end - start >= LONG_TOKEN { 6 } else { self.wait.saturating_sub(1) };
        }
        Some((tag, start..end))
    }
}

/// Kept apart from generated code, and given only what it needs, so that the rest of the scanner
/// can stay in registers.
#[cold]
#[inline(never)]
fn rarely_by_table(
    failed: &mut Option<FailedStates>,
    program: &LexerProgram,
    input: &[u8],
    start: usize,
) -> (Option<u16>, usize) {
    by_table(failed, (program, &program.table), input, start)
}

#[inline]
fn by_asking(
    failed: &mut Option<FailedStates>,
    (program, oracle): (&LexerProgram, &Oracle<'_>),
    input: &[u8],
    start: usize,
) -> (Option<u16>, usize) {
    let table = &program.table;
    by_table(failed, (program, &Asking { dfa: table, table, oracle }), input, start)
}

/// The tag and the end of the token at `start`, or `None` and the end of an error.
#[cfg_attr(optimised, inline(always))]
fn by_table(
    failed: &mut Option<FailedStates>,
    (program, dfa): (&LexerProgram, &impl Automaton),
    input: &[u8],
    start: usize,
) -> (Option<u16>, usize) {
    let (mut state, mut end) = (DEAD, start);
    if !program.backs_up || failed.is_none() {
        let reached;
        (state, end, reached) = program.longest(dfa, input, start);
        if program.backs_up && reached - end > OVERSHOOT {
            *failed = Some(FailedStates::NONE);
        }
    }
    if let Some(known) = failed.as_mut().filter(|_| program.backs_up) {
        (state, end) = known
            .scan(dfa, program.framed, program.enter(input, start), input, start)
            .unwrap_or_default();
        if known.states().is_empty() {
            *failed = None;
        }
    }
    // No rule accepts the empty word, but a forged table may.
    if state == DEAD || program.framed && end == start {
        return (None, program.error_end(dfa, input, start));
    }
    (program.tag(state), end)
}
