//! What keeps scans from reading the same text again and again.
//!
//! To settle a match, a scan may read far past its end, and the next scan would read that text again. `[a-z](?=.*!)`
//! asks at every letter, and each time its look-ahead could read the rest of the line. But a scan that comes to the state
//! of an earlier one, at the same offset, has the same future. So the memo keeps a state of each long scan, and carries
//! it along as the text is worked through. A new scan steps beside those, and stops when it *joins* one.
//!
//! This is Reps' memo for maximal munch, kept for one place only, so that it needs no heap. While it has room, no byte is
//! read by more long scans than the DFA has states.

use core::cell::Cell;

use super::automaton::{Automaton, Input};
use super::longest::{Limits, Scan, Status, longest};
use crate::portable::steps;
use crate::portable::table::DEAD;

/// The most entries. Every stream has room for them, which a microcontroller has little of.
pub(crate) const CAPACITY: usize = if cfg!(target_os = "none") { 6 } else { 32 };
/// The most look-aheads inside each other that wait for a stream's input without being read again.
const WAITING: usize = if cfg!(target_os = "none") { 1 } else { 3 };
/// A scan that reads no further than this past its match is not worth remembering.
pub(super) const OVERSHOOT: usize = 32;
/// A look-ahead that reads no further than this is not worth remembering.
const SHORT_LOOK_AHEAD: usize = 24;
/// The bound for one inside another. It is asked at each step of that, so the costs of reading again would multiply.
const SHORT_NESTED: usize = 4;
/// How far a scan steps beside the entries of a full memo. It is unlikely to join one, and each step costs that many.
const PATIENCE: usize = 64;

/// The bit of an entry's state which says that it leads to a match.
const ACCEPTS: u32 = 1 << 31;

/// A state of the automaton `owner`, for which it is known whether the text after `at` leads to another match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Entry {
    pub(crate) at: usize,
    pub(crate) owner: u32,
    pub(crate) state: u32,
}

impl Entry {
    const FREE: Self = Self { at: 0, owner: 0, state: DEAD };

    /// What a settled scan has learnt of the text after its match, if it has read far into that.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn of_failure(dfa: &impl Automaton, bytes: &[u8], scan: &Scan) -> Option<Self> {
        let (classes, owner) = (dfa.classes(), dfa.identity());
        match scan.accepted {
            _ if scan.overshoot() <= OVERSHOOT => None,
            DEAD => Some(Self {
                at: scan.start,
                owner,
                state: dfa.enter(|| classes.before(bytes, scan.start).0),
            }),
            state if dfa.is_late() => {
                Some(Self { at: scan.end + classes.after(bytes, scan.end).1, owner, state })
            }
            state => Some(Self { at: scan.end, owner, state }),
        }
    }
}

impl Scan {
    /// The bytes that it has read in vain.
    #[inline(always)]
    pub(crate) fn overshoot(&self) -> usize {
        self.at.saturating_sub(if self.has_match() { self.end } else { self.start })
    }
}

/// A look-ahead that was asked at `place`, and has come to the end of the input so far.
#[derive(Clone, Copy)]
struct Waiting {
    place: usize,
    reached: Entry,
}

/// What is known of one text.
#[derive(Clone, Copy)]
pub(crate) struct Memo {
    /// The later entries are free, and the one before them is not.
    count: usize,
    entries: [Entry; CAPACITY],
    waiting: [Waiting; WAITING],
}

impl Memo {
    pub(crate) const EMPTY: Self = Self {
        count: 0,
        entries: [Entry::FREE; CAPACITY],
        waiting: [Waiting { place: 0, reached: Entry::FREE }; WAITING],
    };

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        (self.count, self.waiting) = (0, Self::EMPTY.waiting);
    }

    /// A scan may ask a question while it steps beside entries, so they share it.
    #[inline(always)]
    pub(crate) fn share(&mut self) -> SharedMemo<'_> {
        SharedMemo {
            count: Cell::from_mut(&mut self.count),
            entries: Cell::from_mut(&mut self.entries[..]).as_slice_of_cells(),
            waiting: Cell::from_mut(&mut self.waiting[..]).as_slice_of_cells(),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct SharedMemo<'a> {
    count: &'a Cell<usize>,
    entries: &'a [Cell<Entry>],
    waiting: &'a [Cell<Waiting>],
}

/// Reads on as `longest` does, but stops a fresh scan when it joins an entry. With `after_match` it looks for those only
/// once it has a match.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn longest_beside(
    dfa: &impl Automaton,
    input: Input<'_>,
    scan: Scan,
    limits: Limits,
    memo: Option<SharedMemo<'_>>,
    after_match: bool,
) -> Scan {
    match memo {
        Some(memo) if scan.status == Status::Fresh && memo.has(dfa.identity()) => {
            let mut lent = Scan::at(scan.start);
            memo.longest(&{ *dfa }, &{ input }, &mut lent, limits, after_match);
            lent.by_fields()
        }
        _ => longest(dfa, input, scan, limits),
    }
}

/// One copy serves all that the memo reads.
#[inline(never)]
fn longest_apart(dfa: &impl Automaton, input: &Input<'_>, scan: &mut Scan, limits: Limits) {
    *scan = longest(dfa, *input, *scan, limits);
}

impl<'a> SharedMemo<'a> {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn entries_of(self, owner: u32) -> impl Iterator<Item = &'a Cell<Entry>> {
        self.entries.iter().take(self.count.get()).filter(move |slot| slot.get().owner == owner)
    }

    /// The automaton of one of its entries.
    #[inline(always)]
    pub(crate) fn any_owner(self) -> Option<u32> {
        Some(self.entries.get(self.count.get().checked_sub(1)?)?.get().owner)
    }

    #[inline]
    pub(crate) fn has(self, owner: u32) -> bool {
        self.entries_of(owner).next().is_some()
    }

    /// Frees the entries that pass a test.
    #[inline]
    pub(crate) fn forget(self, is_stale: impl Fn(Entry) -> bool) {
        let mut count = 0;
        for (index, slot) in self.entries.iter().enumerate().take(self.count.get()) {
            if slot.get() == Entry::FREE || is_stale(slot.get()) {
                slot.set(Entry::FREE);
            } else {
                count = index + 1;
            }
        }
        self.count.set(count);
    }

    /// If there is no free entry, it takes one that the offset picks at random.
    #[inline]
    pub(crate) fn add(self, entry: Entry) {
        let count = self.count.get();
        debug_assert!(count <= CAPACITY && entry.owner != Entry::FREE.owner);
        let slot = self.entries_of(Entry::FREE.owner).next().or_else(|| {
            self.count.set(CAPACITY.min(count + 1));
            self.entries.get(if count < CAPACITY { count } else { entry.at % CAPACITY })
        });
        slot.inspect(|slot| slot.set(entry));
    }

    /// Adds an entry of a scan that has read more than `short` bytes after it.
    ///
    /// Each entry makes every later step dearer. So of scans that have joined another, and cost only the way up to that,
    /// ever longer ones are kept. `[a-z]{40,}=` would otherwise fill the memo with a state for each count.
    #[inline]
    pub(crate) fn remember(self, entry: Entry, scan: &Scan, short: usize) {
        let rivals =
            if scan.status == Status::Joined { self.entries_of(entry.owner).count() } else { 0 };
        if scan.at.saturating_sub(entry.at).checked_shr(rivals as u32) > Some(short) {
            self.add(entry);
        }
    }

    /// Notes how a settled scan has failed.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn remember_failure(self, dfa: &impl Automaton, bytes: &[u8], scan: &Scan) {
        if let Some(entry) = Entry::of_failure(dfa, bytes, scan) {
            self.remember(entry, scan, OVERSHOOT);
        }
    }

    /// The scan of a look-ahead from `state` at `place`, up to its first match. It is asked inside `depth` others.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn look_ahead(
        self,
        dfa: &impl Automaton,
        input: Input<'_>,
        first: Scan,
        depth: usize,
    ) -> Scan {
        let (owner, place) = (dfa.identity(), first.at);
        let short = if depth == 0 { SHORT_LOOK_AHEAD } else { SHORT_NESTED };
        let Some(waiting) = self.waiting.get(depth % WAITING) else { return first };
        let (dfa, mut scan, mut joined) = (&{ *dfa }, first, None);
        match waiting.get() {
            // It has outlived every entry that it could have joined.
            Waiting { place: asked, reached } if asked == place && reached.owner == owner => {
                scan = Scan::in_state(reached.state, reached.at);
            }
            _ if !self.has(owner) => {}
            _ => joined = self.read_beside(dfa, &input, &mut scan, Limits::EARLIEST),
        }
        if scan.status == Status::Open && !scan.has_match() && !dfa.is_unsure() {
            longest_apart(dfa, &input, &mut scan, Limits::EARLIEST);
        }
        let entry = Entry {
            at: place,
            owner,
            state: first.state | if scan.has_match() { ACCEPTS } else { 0 },
        };
        match joined {
            _ if scan.status == Status::Open && !scan.has_match() => {
                waiting.set(Waiting {
                    place,
                    reached: Entry { at: scan.at, owner, state: scan.state },
                });
            }
            _ if scan.at - place <= short => {}
            // A backward scan asks at ever earlier places.
            Some(slot) if scan.at - slot.get().at <= short => slot.set(entry),
            _ => self.remember(entry, &scan, short),
        }
        scan
    }

    #[inline(never)]
    fn longest(
        self,
        dfa: &impl Automaton,
        input: &Input<'_>,
        scan: &mut Scan,
        limits: Limits,
        after_match: bool,
    ) {
        if after_match {
            longest_apart(dfa, input, scan, Limits { is_earliest: true, ..limits });
            if scan.status != Status::Open || !scan.has_match() {
                return;
            }
        }
        self.read_beside(dfa, input, scan, Limits::NONE);
        if scan.status == Status::Open && !dfa.is_unsure() {
            longest_apart(dfa, input, scan, limits);
        }
    }

    /// Steps a scan beside the entries of its automaton, for as long as any lives. Gives the one that it joins.
    #[inline(never)]
    fn read_beside(
        self,
        dfa: &impl Automaton,
        input: &Input<'_>,
        scan: &mut Scan,
        limits: Limits,
    ) -> Option<&'a Cell<Entry>> {
        let (owner, from, mut states) = (dfa.identity(), scan.at, [DEAD; CAPACITY]);
        self.carry_to(dfa, input.bytes, from);
        scan.enter(dfa, input.bytes);
        loop {
            let (at, mut is_any_alive) = (scan.at, false);
            let class = dfa.classes().after(input.bytes, at).0;
            for (slot, state) in self.entries.iter().zip(&mut states).take(self.count.get()) {
                let entry = slot.get();
                if entry.owner != owner {
                    continue;
                } else if entry.at == at {
                    *state = entry.state & !ACCEPTS;
                }
                is_any_alive |= *state != DEAD || entry.at > at;
                if *state == DEAD {
                    continue;
                } else if *state == scan.state {
                    scan.status = Status::Joined;
                    scan.accepted = if entry.state & ACCEPTS == 0 { scan.accepted } else { *state };
                    return Some(slot);
                }
                steps::count(1);
                *state = if at < input.bytes.len() { dfa.next(*state, class, at) } else { DEAD };
            }
            steps::count(1);
            let is_in_vain = self.count.get() == CAPACITY && at - from > PATIENCE;
            if !is_any_alive || is_in_vain || scan.step(dfa, *input, limits) == 0 {
                return None;
            }
        }
    }

    /// Carries the entries of an automaton up to an offset, and drops those that end or merge before it.
    #[cfg_attr(optimised, inline(always))]
    fn carry_to(self, dfa: &impl Automaton, bytes: &[u8], to: usize) {
        let Some(bytes) = bytes.get(..to).filter(|_| !dfa.classes().cuts(bytes, to)) else {
            return;
        };
        for slot in self.entries_of(dfa.identity()).filter(|slot| slot.get().at < to) {
            let (entry, input) = (slot.get(), Input { bytes, goes_on: true, floor: 0 });
            let mut scan = Scan::in_state(entry.state & !ACCEPTS, entry.at);
            longest_apart(dfa, &input, &mut scan, Limits::EARLIEST);
            let later = Entry { at: to, state: scan.state | entry.state & ACCEPTS, ..entry };
            let goes_on = scan.status == Status::Open && scan.at == to && !scan.has_match();
            let is_new = goes_on && self.entries_of(entry.owner).all(|other| other.get() != later);
            slot.set(if is_new { later } else { Entry::FREE });
        }
        self.forget(|_| false);
    }
}
