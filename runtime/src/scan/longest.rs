//! Reading forwards for as long as a match can go on.

use core::hint::select_unpredictable;

use super::automaton::{Automaton, Input, Level};
use crate::portable::steps;
use crate::portable::table::DEAD;
use crate::portable::target::VECTOR;

/// It takes a word so that a [`Scan`] has no padding to copy.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
pub(crate) enum Status {
    /// Nothing has been read from its start on.
    Fresh,
    /// More symbols could change its outcome.
    Open,
    Settled,
    /// It is settled, since it has come to a state whose future a memo knows.
    Joined,
}

/// How far a DFA has come in a text.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    pub(crate) status: Status,
    /// Where it started, or last restarted.
    pub(crate) start: usize,
    /// The state, and the offset of the next symbol or of the one on which it died.
    pub(crate) state: u32,
    pub(crate) at: usize,
    /// The last accepting state and the end of its match; or else [`DEAD`], and an offset up to `start`.
    pub(crate) accepted: u32,
    pub(crate) end: usize,
}

/// Where a scan stops early.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// At the first restart after this offset. It is then fresh.
    pub(crate) until: usize,
    /// At the first match.
    pub(crate) is_earliest: bool,
}

impl Limits {
    pub(crate) const NONE: Self = Self { until: usize::MAX, is_earliest: false };
    pub(crate) const EARLIEST: Self = Self { until: usize::MAX, is_earliest: true };
}

impl Scan {
    #[inline(always)]
    pub(crate) const fn at(start: usize) -> Self {
        Self { status: Status::Fresh, start, state: DEAD, at: start, accepted: DEAD, end: start }
    }

    #[inline(always)]
    pub(crate) const fn in_state(state: u32, at: usize) -> Self {
        Self { status: Status::Open, state, ..Self::at(at) }
    }

    /// Whether there is a match, which may yet grow.
    #[inline(always)]
    pub(crate) const fn has_match(&self) -> bool {
        self.accepted != DEAD
    }

    #[inline(always)]
    pub(crate) const fn has_nonempty_match(&self) -> bool {
        self.has_match() && self.end > self.start
    }

    /// A copy that can stay in registers. A plain one is made in blocks, and stalls on the fields that were just written.
    #[inline(always)]
    pub(crate) const fn by_fields(&self) -> Self {
        Self { ..*self }
    }

    /// Puts it into a state at its start.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn begin(&mut self, dfa: &impl Automaton, state: u32) {
        (self.state, self.status) = (state, Status::Open);
        if !dfa.is_late() && dfa.accepts(state) {
            self.accepted = state;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn enter(&mut self, dfa: &impl Automaton, bytes: &[u8]) {
        if self.status == Status::Fresh {
            self.begin(dfa, dfa.enter(|| dfa.classes().before(bytes, self.start).0));
        }
    }

    /// Reads one symbol, and gives its length. That is 0 if the scan has stopped, or has to wait.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn step(&mut self, dfa: &impl Automaton, input: Input<'_>, limits: Limits) -> usize {
        let at = self.at;
        if at >= input.bytes.len() && (input.goes_on || !dfa.is_late()) {
            self.status = if input.goes_on { Status::Open } else { Status::Settled };
            return 0;
        }
        let (class, length) = dfa.classes().after(input.bytes, at);
        let next = dfa.next(self.state, class, at);
        if dfa.is_unsure() {
            return 0;
        }
        if dfa.restarts(next) {
            self.start = at;
            // An empty match here may yet grow, so it is left to the next scan.
            if at > limits.until {
                self.status = Status::Fresh;
                return 0;
            }
        }
        (self.state, self.at) = (next, if next == DEAD { at } else { at + length });
        if dfa.accepts(next) {
            (self.accepted, self.end) = (next, if dfa.is_late() { at } else { at + length });
        }
        if length == 0 || dfa.is_final(next) {
            self.status = Status::Settled;
            return 0;
        }
        if limits.is_earliest && self.has_match() { 0 } else { length }
    }

    /// Settles a late scan that waits for input, if every symbol would end it in the same way. If the `groups` of its
    /// match depend on that symbol, it has to die.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn settle_early(&mut self, dfa: &impl Automaton, groups_look_ahead: bool) {
        if !dfa.is_late() || self.status != Status::Open || dfa.is_unsure() {
            return;
        }
        let next = dfa.next(self.state, 0, self.at);
        if next != DEAD && (groups_look_ahead || !dfa.is_final(next)) {
            return;
        }
        // `all` may not be inlined, and the caller would then lose the table as a constant.
        for class in 0..dfa.classes().last {
            if dfa.next(self.state, class + 1, self.at) != next {
                return;
            }
        }
        if !dfa.is_unsure() {
            self.status = Status::Settled;
            if next != DEAD {
                (self.accepted, self.end) = (next, self.at);
            }
        }
    }
}

/// Reads on, until a scan that is fresh or open is settled or has to wait.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn longest(
    dfa: &impl Automaton,
    input: Input<'_>,
    mut scan: Scan,
    limits: Limits,
) -> Scan {
    debug_assert!(matches!(scan.status, Status::Fresh | Status::Open));
    scan.enter(dfa, input.bytes);
    // The length of the last symbol that the inner loop has left to this one.
    let (from, mut length) = (scan.at, 1);
    while length > 0 {
        if VECTOR {
            if scan.has_match() || !dfa.is_unanchored() && !limits.is_earliest {
                inner_loop::<_, true, false>(dfa, input.bytes, &mut scan, usize::MAX);
            } else if length == 2 {
                inner_loop::<_, false, true>(dfa, input.bytes, &mut scan, limits.until);
            } else {
                inner_loop::<_, false, false>(dfa, input.bytes, &mut scan, limits.until);
            }
            if scan.start > limits.until {
                scan.status = Status::Fresh;
                break;
            }
        }
        length = scan.step(dfa, input, limits);
    }
    steps::count(1 + scan.at - from);
    scan
}

/// Takes the steps that are one load each. It notes the last match if it `TAKES_MATCHES`, and else the last restart.
/// `TWO_BYTES` takes such characters too, which slows ASCII.
#[cfg_attr(optimised, inline(always))]
fn inner_loop<D: Automaton, const TAKES_MATCHES: bool, const TWO_BYTES: bool>(
    dfa: &D,
    bytes: &[u8],
    scan: &mut Scan,
    until: usize,
) {
    let (stop, note) = match TAKES_MATCHES {
        false => (dfa.test(Level::Accepting), dfa.test(Level::Restarting)),
        true => (dfa.test(Level::Final), dfa.test(Level::Accepting)),
    };
    let classes = dfa.classes().quick();
    while scan.at < bytes.len() {
        let near = bytes.get(..scan.at.saturating_add(D::STRETCH)).unwrap_or(bytes);
        while scan.at < near.len() {
            let (at, byte) = (scan.at, near[scan.at]);
            let wide = if TWO_BYTES { dfa.classes().of_two_bytes(bytes, at, byte) } else { None };
            let (class, length) = match wide {
                Some(class) => (class, 2),
                None => (classes[byte as usize], 1),
            };
            let next = match dfa.known(scan.state, class) {
                Some(next) if !dfa.passes(next, stop) => next,
                _ => return,
            };
            let is_noted = dfa.passes(next, note);
            (scan.state, scan.at) = (next, at + length);
            if TAKES_MATCHES {
                let end = if dfa.is_late() { at } else { at + length };
                scan.accepted = select_unpredictable(is_noted, next, scan.accepted);
                scan.end = select_unpredictable(is_noted, end, scan.end);
            } else {
                scan.start = select_unpredictable(is_noted, at, scan.start);
                if scan.start > until {
                    return;
                }
            }
        }
        scan.at = dfa.skip(scan.state, bytes, scan.at);
    }
}
