//! Why a look-ahead without a bound takes linear time.
//!
//! `[a-z](?=.*!)` asks at every letter, and each time its DFA could read the rest of the line. But a *run* of a
//! DFA that comes to the state of an earlier run, at the same offset, has the same verdict. So the memo keeps a
//! state of each long run, and carries it along as the questions move on. A new run steps beside those, and
//! stops when it joins one. It is long only if it has joined none, so no byte is read in a long run more often
//! than the DFA has states.
//!
//! A question at an earlier place reads up to the kept states, and puts its own in the place of the one that it
//! joins. That costs no more than the matcher has paid to go back there.

use core::cell::Cell;

use super::Questions;
use crate::portable::steps;

/// The most runs that are kept. With more that never join, some are read again. Every stream has room for them,
/// which a microcontroller has little of.
const CAPACITY: usize = if cfg!(target_os = "none") { 3 } else { 28 };

/// The most runs inside each other that wait for a stream's input without being read again.
const WAITING: usize = if cfg!(target_os = "none") { 1 } else { 3 };

/// A run of up to so many bytes is read again rather than kept. One for a question inside another is asked
/// at each step of that, so the costs would multiply.
const SHORT_RUN: (usize, usize) = (24, 4);

/// In place of an owner, a free slot. In place of a state, a run that has ended.
const NONE: u16 = 0;

/// What a run has come to, and where.
#[derive(Clone, Copy)]
pub(super) enum Reading {
    Open(u16, usize),
    Settled(bool, usize),
    /// From this state on, it needs what a part of an input cannot tell.
    Unsure(u16, usize),
}

/// A state, from which the text after `at` leads to a known verdict.
#[derive(Clone, Copy)]
struct Run {
    at: usize,
    /// Tells questions apart. It is even, plus 1 if the run accepts.
    owner: u32,
    state: u16,
    /// What it has become beside the present run.
    ahead: u16,
}

impl Run {
    const FREE: Self = Self { at: 0, owner: NONE as u32, state: NONE, ahead: NONE };

    #[inline(always)]
    const fn is_of(&self, owner: u32) -> bool {
        self.owner & !1 == owner
    }
}

/// The number of the question that has this record, among those of all matchers.
#[inline(always)]
fn owner(record: &[u8; 4]) -> u32 {
    record.as_ptr().addr() as u32 & !1
}

/// The long runs in one text.
#[derive(Clone, Copy)]
pub(crate) struct Memo {
    /// The later slots are free.
    count: usize,
    runs: [Run; CAPACITY],
    /// In a stream, for each depth: a run that waits for more input, and the place where it was asked.
    waiting: [(Run, usize); WAITING],
    /// What [`Self::forget_guesses`] was last told.
    guessed_end: usize,
}

impl Memo {
    pub(crate) const NONE: Self = Self {
        count: 0,
        runs: [Run::FREE; CAPACITY],
        waiting: [(Run::FREE, 0); WAITING],
        guessed_end: 0,
    };

    /// Follows the text, of which so many bytes have been dropped from the front. It forgets the runs that then
    /// stand before `first`.
    #[inline]
    pub(crate) fn move_back(&mut self, by: usize, first: usize) {
        self.guessed_end = self.guessed_end.wrapping_sub(by);
        self.waiting.iter_mut().for_each(|(_, place)| *place = place.wrapping_sub(by));
        let waiting = self.waiting.iter_mut().map(|(run, _)| run);
        for run in self.runs.iter_mut().take(self.count).chain(waiting) {
            *run = run
                .at
                .checked_sub(by)
                .filter(|&at| at >= first)
                .map_or(Run::FREE, |at| Run { at, ..*run });
        }
    }

    /// For questions that take the `end` of a stream's buffer for that of the input. It forgets their runs, if that
    /// has moved.
    #[inline]
    pub(crate) fn forget_guesses(&mut self, questions: &Questions, end: usize) {
        if core::mem::replace(&mut self.guessed_end, end) != end {
            let is_theirs =
                |run: &&mut Run| questions.records.iter().any(|record| run.is_of(owner(record)));
            self.runs
                .iter_mut()
                .take(self.count)
                .filter(is_theirs)
                .for_each(|run| *run = Run::FREE);
        }
    }

    /// Whether it keeps no run.
    #[inline(always)]
    pub(super) const fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// A question may be asked while another is being answered, so they share it.
    #[inline(always)]
    pub(super) fn share(&mut self) -> Shared<'_> {
        Shared {
            count: Cell::from_mut(&mut self.count),
            runs: Cell::from_mut(&mut self.runs[..]).as_slice_of_cells(),
            waiting: Cell::from_mut(&mut self.waiting[..]).as_slice_of_cells(),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Shared<'a> {
    count: &'a Cell<usize>,
    runs: &'a [Cell<Run>],
    waiting: &'a [Cell<(Run, usize)>],
}

impl<'a> Shared<'a> {
    /// Whether the run from `start` at `place` accepts, for the question with a record that is asked inside `depth`
    /// others.
    ///
    /// `read` takes a state at one offset up to another.
    #[inline]
    pub(super) fn accepts(
        self,
        (record, depth): (&[u8; 4], usize),
        (start, place): (u16, usize),
        read: impl Fn(u16, usize, usize) -> Reading,
    ) -> bool {
        let (owner, short) = (owner(record), if depth == 0 { SHORT_RUN.0 } else { SHORT_RUN.1 });
        let (mut reading, mut joined) = (Reading::Open(start, place), None);
        let Some(waiting) = self.waiting.get(depth % WAITING) else { return false };
        match waiting.get() {
            // It has outlived every run that it could have joined.
            (run, own) if run.is_of(owner) && own == place => {
                reading = read(run.state, run.at, usize::MAX)
            }
            _ => self.bring_up(owner, place, &read),
        }
        let (accepts, end) = loop {
            match reading {
                Reading::Open(state, at) => match self.step_beside(owner, state, at, &read) {
                    Ok(until) => reading = read(state, at, until),
                    Err(slot) => break (joined.insert(slot).get().owner & 1 != 0, at),
                },
                Reading::Settled(accepts, end) => break (accepts, end),
                Reading::Unsure(state, at) => {
                    waiting.set((Run { at, owner, state, ahead: NONE }, place));
                    return false;
                }
            }
        };
        if end - place > short {
            let replaced = joined.filter(|slot| end - slot.get().at <= short);
            let run =
                Run { at: place, owner: owner | u32::from(accepts), state: start, ahead: NONE };
            replaced.or_else(|| self.free_slot(place)).inspect(|slot| slot.set(run));
        }
        accepts
    }

    #[cfg_attr(optimised, inline(always))]
    fn slots_of(self, owner: u32) -> impl Iterator<Item = &'a Cell<Run>> {
        self.runs.iter().take(self.count.get()).filter(move |slot| slot.get().is_of(owner))
    }

    /// Carries the runs of a question up to a place, and drops those that end or join before it.
    #[cfg_attr(optimised, inline(always))]
    fn bring_up(self, owner: u32, place: usize, read: &impl Fn(u16, usize, usize) -> Reading) {
        for slot in self.slots_of(owner) {
            let mut run = slot.get();
            if run.at < place {
                let is_kept = |state: u16, at: usize| {
                    self.slots_of(owner)
                        .any(|other| (other.get().state, other.get().at) == (state, at))
                };
                run = match read(run.state, run.at, place) {
                    Reading::Open(state, at) if !is_kept(state, at) => Run { state, at, ..run },
                    _ => Run::FREE,
                };
            }
            slot.set(Run { ahead: run.state, ..run });
        }
        while self
            .runs
            .get(self.count.get().wrapping_sub(1))
            .is_some_and(|last| last.get().is_of(NONE.into()))
        {
            self.count.set(self.count.get() - 1);
        }
    }

    /// Steps the kept runs over the symbol at `at`, and tells how far a run in `state` can then read without
    /// meeting one. Or it gives the one that this has joined.
    #[cfg_attr(optimised, inline(always))]
    fn step_beside(
        self,
        owner: u32,
        state: u16,
        at: usize,
        read: &impl Fn(u16, usize, usize) -> Reading,
    ) -> Result<usize, &'a Cell<Run>> {
        if let Some(slot) =
            self.slots_of(owner).find(|slot| slot.get().at <= at && slot.get().ahead == state)
        {
            return Err(slot);
        }
        let mut until = usize::MAX;
        for slot in self.slots_of(owner).filter(|slot| slot.get().ahead != NONE) {
            steps::count(1);
            let run = slot.get();
            until = until.min(run.at.max(at + 1));
            if run.at <= at {
                let ahead = if let Reading::Open(next, _) = read(run.ahead, at, at + 1) {
                    next
                } else {
                    NONE
                };
                slot.set(Run { ahead, ..run });
            }
        }
        Ok(until)
    }

    /// If there is none, one that the place picks at random.
    #[inline]
    fn free_slot(self, place: usize) -> Option<&'a Cell<Run>> {
        let count = self.count.get();
        self.slots_of(NONE.into()).next().or_else(|| {
            self.count.set(CAPACITY.min(count + 1));
            self.runs.get(if count < CAPACITY { count } else { place % CAPACITY })
        })
    }
}
