//! Looking for an item at one place after another.
//!
//! An *attempt* is a scan from one place, which goes on when more bytes come. Tokens, values, terminators and the matches
//! of a regex are all found in this way. The first attempt that is still open holds the bytes back. If it fills the
//! buffer, bytes have to be dropped, and until its `rivals` are settled nothing is taken for an item.

use super::dropping::Dropping;
use super::matcher::Matcher;
use super::rivals::Rivals;
use super::tracked::{Tracked, Tracks};
use super::window::Window;
use crate::questions::Oracle;
use crate::scan::{Asks, Automaton, Input, Limits, Memo, Scan, SharedMemo, Status, longest_beside};
use crate::search::engines::Simulation;
use crate::search::partial::Forward;
use crate::simulation::lazy::{GAVE_UP, LazyDfa};
use crate::simulation::pikevm::{PIKEVM, Request, WaitingThreads};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Step {
    Matched,
    /// No match starts there. If it is fresh, it has gone on to a later place by itself.
    Failed,
    /// It needs more input, and there is room for that.
    Waits,
    /// It needs more input, or if it `is_blind` bytes that are gone. Other bytes wait before it.
    Open {
        is_blind: bool,
    },
    /// It had no room, and goes on as the first rival without the bytes before the new start of the scan.
    Released,
    /// The bytes up to the new start of the scan have been dropped, and there may be items in them or just before.
    Dropped,
    /// A match that started in dropped bytes has ended at the new start of the scan. The stream is in step there.
    Finished,
}

/// What has come of an attempt, and its scan before any bytes were dropped.
pub(super) struct Attempt {
    pub(super) step: Step,
    pub(super) scan: Scan,
}

#[derive(Clone, Copy)]
pub(super) struct Attempts {
    pub(super) scan: Scan,
    /// Those at the start of the scan. It is that of the first, if there are any.
    pub(super) rivals: Rivals,
    pub(super) memo: Memo,
    simulating: Simulating,
}

/// The engine whose state the scan of a simulation has, and the threads if that is the PikeVM.
#[derive(Clone, Copy)]
struct Simulating {
    owner: u32,
    threads: WaitingThreads,
}

/// What attempts are made in.
pub(super) struct Scene<'a, 'b> {
    pub(super) matcher: &'a Matcher<'a>,
    pub(super) window: &'a mut Window,
    pub(super) buffer: &'b [u8],
    pub(super) input: Input<'b>,
}

impl Scene<'_, '_> {
    #[inline(always)]
    pub(super) fn can_wait(&mut self) -> bool {
        self.window.can_wait(self.matcher.reach_behind(), self.buffer)
    }
}

impl Attempts {
    pub(super) const NEW: Self = Self {
        scan: Scan::at(0),
        rivals: Rivals::NONE,
        memo: Memo::EMPTY,
        simulating: Simulating { owner: 0, threads: WaitingThreads::NONE },
    };

    #[inline(always)]
    pub(super) fn move_to(&mut self, at: usize) {
        self.scan = Scan::at(at);
    }

    /// Reads on. An unanchored automaton goes on to later places, up to `until`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn run(&mut self, scene: &mut Scene<'_, '_>, until: usize) -> Attempt {
        let Self { scan, rivals, memo, simulating } = self;
        let (matcher, input, memo) = (scene.matcher, scene.input, memo.share());
        let mut turn = Turn { scan, rivals, simulating, memo, until };
        match matcher.questions {
            Some(questions) => turn.take(scene, || Oracle::new(questions, input, Some(memo))),
            None => turn.take(scene, || ()),
        }
    }
}

/// One turn of an attempt.
struct Turn<'a> {
    scan: &'a mut Scan,
    rivals: &'a mut Rivals,
    simulating: &'a mut Simulating,
    memo: SharedMemo<'a>,
    until: usize,
}

/// How far a scan could come.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Settled,
    NeedsInput,
    /// It needs bytes that are gone, or the state that those led to.
    Blind,
}

impl Turn<'_> {
    #[cfg_attr(optimised, inline(always))]
    fn take<A: Asks>(&mut self, scene: &mut Scene<'_, '_>, oracle: impl Fn() -> A) -> Attempt {
        let (matcher, input) = (scene.matcher, scene.input);
        let progress = self.advance(matcher, input, &oracle());
        let (scan, length) = (self.scan.by_fields(), input.bytes.len());
        let has_bytes = scan.start < length || scan.start == length && !input.goes_on;
        let step = match progress {
            Progress::Settled if self.rivals.is_in_step() => {
                if scan.has_match() {
                    Step::Matched
                } else {
                    Step::Failed
                }
            }
            Progress::Settled if scan.has_match() => {
                self.rivals.reset(false);
                *self.scan = Scan::at(scan.end);
                Step::Finished
            }
            _ if scan.start.min(length) > scene.window.start => {
                Step::Open { is_blind: progress == Progress::Blind }
            }
            _ => {
                let is_hopeless = has_bytes && progress != Progress::NeedsInput;
                if !is_hopeless && scene.can_wait() {
                    Step::Waits
                } else {
                    self.drop_bytes(scene, &oracle());
                    let goes_on = !is_hopeless && self.rivals.first().is_some();
                    if goes_on { Step::Released } else { Step::Dropped }
                }
            }
        };
        Attempt { step, scan }
    }

    #[cfg_attr(optimised, inline(always))]
    fn advance(&mut self, matcher: &Matcher<'_>, input: Input<'_>, oracle: &impl Asks) -> Progress {
        let (is_in_step, is_fresh) = (self.rivals.is_in_step(), self.scan.status == Status::Fresh);
        // Only an empty match, or the end of one, can be settled where no symbol has come.
        let may_be_empty = matcher.may_match_empty || !is_in_step;
        if is_fresh && self.scan.start >= input.bytes.len() + usize::from(may_be_empty) {
            return Progress::NeedsInput;
        } else if !is_fresh && self.scan.status != Status::Open {
            return Progress::Settled;
        } else if is_fresh && matcher.needs_context && self.scan.start < input.floor
            || !is_in_step && self.rivals.first().is_none()
        {
            return Progress::Blind;
        }
        self.read_on(matcher, input, oracle);
        match self.scan.status {
            _ if oracle.has_lost_context() => Progress::Blind,
            Status::Open => Progress::NeedsInput,
            _ => Progress::Settled,
        }
    }

    /// Takes the rivals over what the scan has read, and starts it afresh after that.
    #[cfg_attr(optimised, inline(always))]
    fn drop_bytes(&mut self, scene: &Scene<'_, '_>, oracle: &impl Asks) {
        let (scan, input) = (&*self.scan, scene.input);
        let end = if scan.start < input.bytes.len() {
            // What follows a match so far may be read again.
            let to = if scan.has_nonempty_match() { scan.end } else { scan.at.max(scan.start + 1) };
            Dropping { matcher: *scene.matcher, input, oracle, range: scan.start..to }
                .run(self.rivals)
        } else {
            // Not even one character fits, or the input has ended.
            self.rivals.reset(input.goes_on);
            scene.window.end + usize::from(!input.goes_on)
        };
        *self.scan = Scan::at(end);
    }

    #[cfg_attr(optimised, inline(always))]
    fn read_on(&mut self, matcher: &Matcher<'_>, input: Input<'_>, oracle: &impl Asks) {
        let rival = self.rivals.first();
        if let Forward::Simulation(simulation) = matcher.engine {
            // Lending a copy lets the optimiser see through the original, and leave all this out of firmware.
            self.simulate(simulation, &{ *matcher }, input, oracle);
        } else if let Some(dfa) = &matcher.table(oracle, rival.is_none()) {
            if let (Some(state), Status::Fresh) = (rival, self.scan.status) {
                self.scan.begin(dfa, state);
            }
            self.scan(dfa, matcher, input);
        } else {
            self.scan.status = Status::Open;
        }
    }

    /// The memo, if it is of use for the failures of this attempt.
    #[inline(always)]
    fn failures(&self, matcher: &Matcher<'_>) -> Option<SharedMemo<'_>> {
        if matcher.backs_up && self.rivals.is_in_step() { Some(self.memo) } else { None }
    }

    #[cfg_attr(optimised, inline(always))]
    fn scan(&mut self, dfa: &impl Tracks, matcher: &Matcher<'_>, input: Input<'_>) {
        let (limits, memo) =
            (Limits { until: self.until, is_earliest: false }, self.failures(matcher));
        let mut scan =
            longest_beside(dfa, input, *self.scan, limits, memo, matcher.failures_consume);
        if scan.status == Status::Open
            && (scan.at > scan.start || scan.has_match())
            && !dfa.is_under_way(scan.state)
        {
            scan.status = Status::Settled;
        }
        scan.settle_early(dfa, matcher.groups_look_ahead);
        if let (Some(memo), Status::Settled | Status::Joined) = (memo, scan.status) {
            memo.remember_failure(dfa, input.bytes, &scan);
        }
        *self.scan = scan;
    }

    /// A lazy DFA runs unless it gives up. Only the threads of the PikeVM outlast a cache, so rivals are those.
    #[inline]
    fn simulate(
        &mut self,
        simulation: &Simulation,
        matcher: &Matcher<'_>,
        input: Input<'_>,
        oracle: &dyn Asks,
    ) {
        let rival = self.rivals.first();
        let last = match self.scan.status {
            _ if rival.is_some() => Some(PIKEVM),
            Status::Open => Some(self.simulating.owner),
            _ => self.memo.any_owner(),
        };
        let lazily = LazyDfa::with_a_cache(&simulation.program, &simulation.lazy, last, |dfa| {
            self.hand_to(dfa.identity());
            let (goes_on, is_lost) =
                (|state| dfa.has_tracked_threads(state), |state| dfa.has_lost_start(state));
            self.scan(&Tracked { dfa, goes_on, is_lost, may_restart: true }, matcher, input);
            // A full cache may lack the moves that would settle it early.
            (self.scan.accepted != GAVE_UP && !(self.scan.status == Status::Open && dfa.is_full()))
                .then_some(())
        });
        if lazily.is_none() {
            self.hand_to(PIKEVM);
            if let (Some(thread), Status::Fresh) = (rival, self.scan.status) {
                self.simulating.threads.set_alone(thread, self.scan.start);
                self.scan.status = Status::Open;
            }
            let memo = Some(self.memo).filter(|_| self.failures(matcher).is_some());
            let request = Request {
                input,
                is_earliest: false,
                oracle,
                memo,
                waiting: Some(&mut self.simulating.threads),
            };
            *self.scan = (simulation.pikevm)(&simulation.program, request, *self.scan);
        }
    }

    /// Forgets the states of any other engine.
    #[inline]
    fn hand_to(&mut self, engine: u32) {
        let last = core::mem::replace(&mut self.simulating.owner, engine);
        if last != engine {
            *self.scan = Scan::at(self.scan.start);
            self.memo.forget(|entry| entry.owner == last);
        }
    }
}
