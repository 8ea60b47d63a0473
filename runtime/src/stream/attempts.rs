//! Looking for an item at one place after another.
//!
//! An *attempt* is a scan from one place, which goes on when more bytes come. Tokens, values, terminators and the matches
//! of a regex are all found in this way. The first attempt that is still open holds the bytes back. If it fills the
//! buffer, bytes have to be dropped, and until its `rivals` are settled nothing is taken for an item.

use super::matcher::{Matcher, Place, step_threads};
use super::rivals::{Rivals, Trust};
use super::tracked::{Tracked, Tracks};
use crate::portable::table::DEAD;
use crate::portable::utf8::{is_continuation, splits_character};
use crate::questions::Oracle;
use crate::scan::{Asks, Automaton, Input, Limits, Memo, Scan, SharedMemo, Status, longest_beside};
use crate::search::engines::Simulation;
use crate::search::partial::Forward;
use crate::simulation::closure::Closure;
use crate::simulation::lazy::{GAVE_UP, LazyDfa};
use crate::simulation::pikevm::{PIKEVM, Request, WaitingThreads};
use crate::simulation::scratch::scratch;

/// What has come of the attempt.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Matched,
    /// No match starts there. If it is fresh, it has gone on to a later place by itself.
    Failed,
    /// It needs more input.
    Open,
    /// It needs bytes that have been dropped.
    Blind,
    /// A match that started in dropped bytes has ended, and the stream is in step at that end.
    Finished,
    /// The bytes up to its start have been dropped, and there may be items in them or just before.
    Dropped,
}

#[derive(Clone, Copy)]
pub(super) struct Attempts {
    pub(super) scan: Scan,
    /// Those at the start of the scan. It is that of the first, if there are any.
    pub(super) rivals: Rivals,
    pub(super) memo: Memo,
    /// Of a simulation: the engine whose state the scan has, and the threads if that is the PikeVM.
    owner: u32,
    threads: WaitingThreads,
}

impl Attempts {
    pub(super) const NEW: Self = Self {
        scan: Scan::at(0),
        rivals: Rivals::NONE,
        memo: Memo::EMPTY,
        owner: 0,
        threads: WaitingThreads::NONE,
    };

    #[inline(always)]
    pub(super) fn move_to(&mut self, at: usize) {
        self.scan = Scan::at(at);
    }

    /// Reads on. An unanchored automaton goes on to later places, up to `until`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn run(&mut self, matcher: &Matcher<'_>, input: Input<'_>, until: usize) -> Step {
        let (start, length, is_in_step) =
            (self.scan.start, input.bytes.len(), self.rivals.is_in_step());
        // Where nothing waits, there is nothing to drop either.
        let has_nothing = start >= length && input.goes_on;
        let blind = if has_nothing { Step::Open } else { Step::Blind };
        if self.scan.status == Status::Fresh {
            // Only an empty match, or the end of one, can be settled where no symbol has come.
            let can_settle = if is_in_step { matcher.may_match_empty } else { !input.goes_on || self.rivals.first().is_some() };
            if start > length || start == length && !can_settle {
                return Step::Open;
            } else if matcher.needs_context && start < input.floor {
                return blind;
            } else if !is_in_step && self.rivals.first().is_none() {
                self.drop_to(matcher, input, start + 1);
                return Step::Dropped;
            }
        }
        if matches!(self.scan.status, Status::Fresh | Status::Open) && self.read_on(matcher, input, until) {
            return blind;
        }
        match self.scan {
            Scan { status: Status::Open, .. } => Step::Open,
            Scan { accepted: DEAD, .. } if is_in_step => Step::Failed,
            _ if is_in_step => Step::Matched,
            Scan { accepted: DEAD, .. } if has_nothing => Step::Open,
            Scan { accepted: DEAD, at, .. } => {
                self.drop_to(matcher, input, at.max(start + 1));
                Step::Dropped
            }
            _ => {
                self.rivals.reset(false);
                Step::Finished
            }
        }
    }

    /// Tells whether it has asked about bytes that are gone.
    #[cfg_attr(optimised, inline(always))]
    fn read_on(&mut self, matcher: &Matcher<'_>, input: Input<'_>, until: usize) -> bool {
        let (scan, rival, memo) = (&mut self.scan, self.rivals.first(), self.memo.share());
        let oracle = &matcher.questions.map(|questions| Oracle::new(questions, input, Some(memo)));
        let attempt = Attempt {
            matcher,
            input,
            until,
            memo: (matcher.backs_up && rival.is_none()).then_some(memo),
        };
        if let Forward::Simulation(simulation) = matcher.engine {
            *scan = attempt.simulate(
                simulation,
                *scan,
                rival,
                &mut self.owner,
                &mut self.threads,
                oracle,
            );
        } else if let Some(dfa) = &matcher.table(oracle, rival.is_none()) {
            if let (Some(state), Status::Fresh) = (rival, scan.status) {
                scan.begin(dfa, state);
            }
            *scan = attempt.scan(dfa, *scan);
        } else {
            scan.status = Status::Open;
        }
        oracle.as_ref().is_some_and(Oracle::has_lost_context)
    }

    /// Makes room when the attempt cannot wait: drops its bytes up to the end of its match so far, or else all that it has
    /// read. Gives where that ends. The buffer has bytes up to `end`, of which the last may be a part of a character.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn release(&mut self, matcher: &Matcher<'_>, input: Input<'_>, end: usize) -> usize {
        let Scan { start, at, end: match_end, .. } = self.scan;
        if start >= input.bytes.len() && input.goes_on {
            self.rivals.reset(true);
            self.move_to(end);
        } else {
            self.drop_to(
                matcher,
                input,
                if self.scan.has_match() && match_end > start {
                    match_end
                } else {
                    at.max(start + 1)
                },
            );
        }
        self.scan.start.min(end)
    }

    /// Takes the rivals up to an offset, or to where the stream is in step, and moves the attempt there.
    #[cfg_attr(optimised, inline(always))]
    fn drop_to(&mut self, matcher: &Matcher<'_>, input: Input<'_>, to: usize) {
        let (rivals, bytes, mut at) = (&mut self.rivals, input.bytes, self.scan.start);
        if at >= bytes.len() {
            debug_assert!(!input.goes_on);
            rivals.reset(false);
            return self.move_to(at + 1);
        }
        let oracle = matcher
            .questions
            .map(|questions| Oracle::new(questions, input, Some(self.memo.share())));
        let mut walk = |mut closure: Option<&mut Closure<'_>>| {
            while at < to.min(bytes.len()) || matcher.decodes && splits_character(bytes, at) {
                let classes = match matcher.engine {
                    Forward::Table { dfa, .. } => Some(&dfa.table.classes),
                    Forward::Simulation(simulation) => Some(&simulation.program.classes),
                    Forward::None => None,
                };
                // Without a known start of the character, a state would mean nothing.
                let is_cut = rivals.is_unknown()
                    && matcher.decodes
                    && bytes.get(at).is_some_and(|&byte| is_continuation(byte));
                let Some(classes) =
                    classes.filter(|_| !is_cut && (!matcher.needs_context || at >= input.floor))
                else {
                    rivals.reset(true);
                    at += 1;
                    continue;
                };
                let has_stepped =
                    rivals.step(matcher.failures_consume, &mut |origin, trust, rivals| {
                        let place = Place {
                            input,
                            at,
                            trust,
                            oracle: oracle.as_ref().filter(|_| trust == Trust::Asks),
                        };
                        match (matcher.engine, closure.as_deref_mut()) {
                            (Forward::Simulation(simulation), Some(closure)) => {
                                step_threads(&simulation.program, closure, place, origin, rivals)
                            }
                            _ => matcher.step_table(place, origin, rivals),
                        }
                    });
                if has_stepped {
                    at += classes.after(bytes, at).1;
                } else if !(matcher.decodes && splits_character(bytes, at)) {
                    break;
                }
            }
        };
        match matcher.engine {
            Forward::Simulation(Simulation { program, .. }) => {
                scratch(program.states)(&mut |stack, stamps| {
                    walk(Some(&mut Closure::new(program, stack, stamps)))
                });
            }
            _ => walk(None),
        }
        self.move_to(at);
    }
}

/// One turn of an attempt.
#[derive(Clone, Copy)]
struct Attempt<'a> {
    matcher: &'a Matcher<'a>,
    input: Input<'a>,
    until: usize,
    /// For its failures.
    memo: Option<SharedMemo<'a>>,
}

impl Attempt<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn scan(self, dfa: &impl Tracks, scan: Scan) -> Scan {
        let Self { matcher, input, until, memo } = self;
        let mut scan = longest_beside(
            dfa,
            input,
            scan,
            Limits { until, is_earliest: false },
            memo,
            matcher.failures_consume,
        );
        if scan.status == Status::Open
            && (scan.at > scan.start || scan.has_match())
            && !dfa.is_under_way(scan.state)
        {
            scan.status = Status::Settled;
        }
        scan.settle_early(dfa, matcher.groups_look_ahead);
        if let (Some(memo), Status::Settled | Status::Joined, false) = (
            memo,
            scan.status,
            scan.accepted == GAVE_UP && matches!(matcher.engine, Forward::Simulation(_)),
        ) {
            memo.remember_failure(dfa, input.bytes, &scan);
        }
        scan
    }

    /// A lazy DFA runs unless it gives up. The threads of the PikeVM are the only states that outlast a cache, so rivals are those.
    #[inline]
    fn simulate(
        self,
        simulation: &Simulation,
        mut scan: Scan,
        rival: Option<u32>,
        owner: &mut u32,
        threads: &mut WaitingThreads,
        oracle: &dyn Asks,
    ) -> Scan {
        let last = if rival.is_some() {
            Some(PIKEVM)
        } else if scan.status == Status::Open {
            Some(*owner)
        } else {
            self.memo.and_then(SharedMemo::any_owner)
        };
        let mut hand_to = |engine: u32, scan: &mut Scan| {
            if core::mem::replace(owner, engine) != engine {
                *scan = Scan::at(scan.start);
                self.memo.inspect(|memo| memo.forget(|entry| entry.owner != engine));
            }
        };
        let lazily = LazyDfa::with_a_cache(&simulation.program, &simulation.lazy, last, |dfa| {
            hand_to(dfa.identity(), &mut scan);
            let (goes_on, is_lost) =
                (|state| dfa.has_tracked_threads(state), |state| dfa.has_lost_start(state));
            scan = self.scan(&Tracked { dfa, goes_on, is_lost, may_restart: true }, scan);
            // A full cache may lack the moves that would settle it early.
            (scan.accepted != GAVE_UP && !(scan.status == Status::Open && dfa.is_full())).then_some(scan)
        });
        lazily.unwrap_or_else(|| {
            hand_to(PIKEVM, &mut scan);
            if let (Some(thread), Status::Fresh) = (rival, scan.status) {
                threads.set_alone(thread, scan.start);
                scan.status = Status::Open;
            }
            let request = Request {
                input: self.input,
                is_earliest: false,
                oracle,
                memo: self.memo,
                waiting: Some(threads),
            };
            (simulation.pikevm)(&simulation.program, request, scan)
        })
    }
}
