//! The table of a lexer, and the scan for one token.

use core::ops::Range;

use regular_dfa_format::lexer::scanner::{BACKS_UP, FIRST_ROWS, LONG_ERRORS, SKIP, TAGS};
use regular_dfa_format::portable::table::TEXT;

use crate::kernels::restarts::Restarts;
use crate::portable::image::{Image, read};
use crate::portable::target::Fast;
use crate::portable::utf8;
use crate::questions::{Oracle, Questions};
use crate::scan::{
    Asks, BatchOrMemo, Input, Limits, Scan, ScanTable, SharedMemo, Status, Stepper, longest_beside,
};

/// A token, some skipped text, or an error.
pub struct Token {
    /// `None` for an error.
    pub rule: Option<u16>,
    /// Its bytes.
    pub range: Range<usize>,
}

/// The automaton of all the rules of a lexer. A terminator, and a type whose longest prefix is wanted, have one too.
///
/// If its rules see the symbols around a token, it reads the one before that first, and accepts on the one after it.
pub struct LexerProgram {
    pub(crate) dfa: ScanTable,
    pub(super) restarts: Fast<Restarts>,
    first_rows: Fast<&'static [u8]>,
    tags: &'static [u8],
    pub(crate) text: bool,
    pub(crate) backs_up: bool,
    pub(crate) long_errors: bool,
    pub(crate) questions: Option<&'static Questions>,
}

impl LexerProgram {
    /// Reads an image, which has these questions.
    #[inline]
    pub const fn new(image: &Image<'_>, questions: Option<&'static Questions>) -> Self {
        Self {
            dfa: ScanTable::new(image),
            restarts: Fast::new(Restarts::new(image)),
            first_rows: Fast::new(image.section(FIRST_ROWS)),
            tags: image.section(TAGS),
            text: image.flag(TEXT),
            backs_up: image.flag(BACKS_UP),
            long_errors: image.flag(LONG_ERRORS),
            questions,
        }
    }

    /// The class of the symbol that ends at `at`.
    #[inline(always)]
    pub fn class_before(&self, input: &[u8], at: usize) -> u8 {
        self.dfa.table.classes.before(input, at).0
    }

    /// The class of the one that starts there.
    #[inline(always)]
    pub fn class_after(&self, input: &[u8], at: usize) -> u8 {
        self.dfa.table.classes.after(input, at).0
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn first_row(&self, input: &[u8], at: usize) -> usize {
        let rows = self.first_rows.get().filter(|_| self.dfa.has_context);
        rows.map_or(0, |rows| read(rows, 2, self.class_before(input, at).into()) as usize)
    }

    #[inline(always)]
    fn stepper<'a, A>(&'a self, oracle: &'a A) -> Stepper<'a, 0, A> {
        Stepper { is_late: self.dfa.has_context, ..self.dfa.stepper(oracle) }
    }

    /// The scan for the token at an offset. In an input that goes on, it waits if the `groups` of that may look ahead.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn scan(
        &self,
        input: Input<'_>,
        at: usize,
        groups_look_ahead: bool,
        memory: &mut BatchOrMemo,
    ) -> Scan {
        let scan = match self.questions {
            Some(questions) => memory.with_memo(questions.has_endless, |memo| {
                self.scan_with(
                    &Oracle::new(questions, input, memo),
                    input,
                    at,
                    groups_look_ahead,
                    memo,
                )
            }),
            None => self.scan_with(&(), input, at, groups_look_ahead, memory.memo()),
        };
        if self.backs_up && scan.status != Status::Open {
            memory.remember_failure(&self.stepper(&()), input.bytes, &scan, &mut 0);
        }
        scan
    }

    #[cfg_attr(optimised, inline(always))]
    fn scan_with(
        &self,
        oracle: &impl Asks,
        input: Input<'_>,
        at: usize,
        groups_look_ahead: bool,
        memo: Option<SharedMemo<'_>>,
    ) -> Scan {
        let (dfa, memo) = (&self.stepper(oracle), if self.backs_up { memo } else { None });
        // A long error takes all that its scan reads, and has to know how much that is.
        let mut scan =
            longest_beside(dfa, input, Scan::at(at), Limits::NONE, memo, self.long_errors);
        if input.goes_on {
            scan.settle_early(dfa, groups_look_ahead);
        }
        scan
    }

    /// What a settled scan has found.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn token(&self, bytes: &[u8], scan: &Scan) -> Token {
        // No rule accepts the empty word, but a forged table may.
        if scan.has_nonempty_match() {
            return Token { rule: self.rule(scan.accepted), range: scan.start..scan.end };
        }
        let shortest = utf8::symbol_end(bytes, scan.start, self.text);
        let end = match self.text {
            _ if !self.long_errors => shortest,
            true => utf8::unfinished_start(bytes, scan.at),
            false => scan.at,
        };
        Token { rule: None, range: scan.start..end.max(shortest) }
    }

    #[inline(always)]
    pub(crate) fn rule(&self, state: u32) -> Option<u16> {
        Some(read(self.tags, 2, (state as usize).checked_sub(1)?) as u16)
    }

    /// The rule that the whole input is a token of.
    #[cfg_attr(optimised, inline(always))]
    pub fn classify(&self, input: &[u8]) -> Option<u16> {
        let (rule, end) = self.prefix(input)?;
        (rule != SKIP && end == input.len()).then_some(rule)
    }

    /// The rule of the longest prefix that has one, and the length of that.
    #[cfg_attr(optimised, inline(always))]
    pub fn prefix(&self, input: &[u8]) -> Option<(u16, usize)> {
        let scan = Self { backs_up: false, ..*self }.scan(
            Input::whole(input),
            0,
            false,
            &mut BatchOrMemo::Neither,
        );
        Some((self.rule(scan.accepted)?, scan.end))
    }
}
