//! Answering whether a look-around holds at a place.

use core::cell::Cell;

use regular_dfa_format::questions::{BEHIND, CONTEXT, ENDLESS, NEGATED, NESTED};

use super::Questions;
use crate::portable::table::DEAD;
use crate::portable::target::VECTOR;
use crate::scan::{
    Asks, Input, Limits, Scan, SharedMemo, Status, Stepper, backward, longest, verdict,
};

/// The symbols that are read before a scan is set up: for a question with a bound, and for one without.
const FEW_BOUNDED: usize = 32;
const FEW_ENDLESS: usize = 4;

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
    input: Input<'a>,
    memo: Option<SharedMemo<'a>>,
    /// How many questions are being answered.
    depth: Cell<usize>,
    doubt: Cell<Option<Doubt>>,
}

impl<'a> Oracle<'a> {
    /// `memo` has seen no other text.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(
        questions: &'a Questions,
        input: Input<'a>,
        memo: Option<SharedMemo<'a>>,
    ) -> Self {
        Self { questions, input, memo, depth: Cell::new(0), doubt: Cell::new(None) }
    }

    /// The first doubt stays, and no more is read.
    #[inline]
    fn doubt(&self, doubt: Doubt) -> bool {
        self.doubt.set(self.doubt.get().or(Some(doubt)));
        false
    }

    /// Whether the body of a question matches, if its first few symbols tell. Those of most do.
    #[cfg_attr(optimised, inline(always))]
    fn matches_soon(&self, &[start, _, flags, _]: &[u8; 4], at: usize) -> Option<bool> {
        let (table, Input { bytes, floor, .. }) = (&self.questions.dfa.table, self.input);
        let may_pass_floor = floor > 0 && at < floor + FEW_BOUNDED * char::MAX.len_utf8();
        if !VECTOR
            || table.width != 1
            || flags & CONTEXT != 0 && at >= bytes.len()
            || may_pass_floor
        {
            return None;
        }
        let state = if flags & CONTEXT == 0 {
            start.into()
        } else {
            table.next(1, start.into(), self.context(flags, at))
        };
        match flags & BEHIND {
            0 => verdict::<false>(
                table,
                1,
                bytes,
                state,
                at,
                if flags & ENDLESS == 0 { FEW_BOUNDED } else { FEW_ENDLESS },
            ),
            _ => verdict::<true>(table, 1, bytes, state, at, FEW_BOUNDED),
        }
    }

    /// The class of the symbol on the side of a place that a question does not read.
    #[cfg_attr(optimised, inline(always))]
    fn context(&self, flags: u8, at: usize) -> u8 {
        let (classes, bytes) = (&self.questions.dfa.table.classes, self.input.bytes);
        if flags & BEHIND == 0 { classes.before(bytes, at).0 } else { classes.after(bytes, at).0 }
    }

    /// Whether the body of a question matches.
    #[inline(never)]
    fn matches(&self, record: &[u8; 4], at: usize) -> bool {
        let (&[low, high, flags, _], table, input) =
            (record, &self.questions.dfa.table, self.input);
        let (mut state, is_behind) =
            (u32::from(u16::from_le_bytes([low, high])), flags & BEHIND != 0);
        if flags & CONTEXT != 0 {
            if is_behind && input.goes_on && at >= input.bytes.len() {
                return self.doubt(Doubt::Later);
            } else if !is_behind && at < input.floor {
                return self.doubt(Doubt::Earlier);
            }
            state = table.next(table.width, state, self.context(flags, at));
        }
        let depth = self.depth.get();
        // Only a forged table has its questions ask each other in a circle.
        if state <= table.accepting || depth >= NESTED || self.is_unsure() {
            return table.accepts(state);
        }
        // Each question has entries of its own, since one may be asked while the memo carries those of another.
        let dfa = &Stepper {
            identity: record.as_ptr().addr() as u32,
            ..self.questions.dfa.stepper::<0, _>(self)
        };
        self.depth.set(depth + 1);
        let matches = if is_behind {
            let start = backward(dfa, input.bytes, state, input.floor, at, true);
            let is_known = input.floor == 0
                || at >= input.floor && (start.is_settled || start.accepted != DEAD);
            if is_known { start.accepted != DEAD } else { self.doubt(Doubt::Earlier) }
        } else {
            let scan = match self.memo {
                Some(memo) if flags & ENDLESS != 0 => {
                    memo.look_ahead(dfa, input, Scan::in_state(state, at), depth)
                }
                _ => longest(dfa, input, Scan::in_state(state, at), Limits::EARLIEST),
            };
            scan.has_match() || scan.status == Status::Open && self.doubt(Doubt::Later)
        };
        self.depth.set(depth);
        matches
    }
}

impl Asks for Oracle<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn holds(&self, question: u32, at: usize) -> bool {
        let Some(record @ &[_, _, flags, _]) = self.questions.records.get(question as usize) else {
            return false;
        };
        self.matches_soon(record, at).unwrap_or_else(|| self.matches(record, at))
            != (flags & NEGATED != 0)
    }

    #[inline(always)]
    fn is_unsure(&self) -> bool {
        self.doubt.get().is_some()
    }

    #[inline(always)]
    fn has_lost_context(&self) -> bool {
        self.doubt.get() == Some(Doubt::Earlier)
    }
}
