//! The lazy DFA: the subset construction, done for each move when a search first needs it.
//!
//! Forwards it builds the automaton that the compiler's `conversions::determinize_threads` describes,
//! and a key is a header and then threads. Backwards a key is a header and a set of live states.

use regular_dfa_format::portable::classes::MULTIBYTE;
use regular_dfa_format::simulation::lazy::CLASS_COUNT;
use regular_dfa_format::simulation::program::{BY_CHARACTER, COUNT, Thread};

use super::cache::{Cache, FIRST_KEYED};
use super::closure::{Closure, Reached};
use super::live::step_back;
use super::pikevm::PIKEVM;
use super::pool::{Lease, Pool};
use super::program::Program;
use super::scratch::{Scratch, scratch, small_scratch};
use crate::kernels::zeroed::Zeroed;
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::statics::{HAS_STATICS, Statics};
use crate::portable::table::DEAD;
use crate::scan::{Automaton, Level};

/// In the number of a state, and in its header.
const ACCEPTS: u32 = 1;
const RESTARTS: u32 = 2;
/// In a header: the match is not from the tracked start; the first group of threads is from that
/// start; threads still start; the state reads backwards; it is at the end of the match.
const LOST: u32 = 4;
const TRACKED: u32 = 8;
const OPEN: u32 = 16;
const BACKWARDS: u32 = 32;
const AT_END: u32 = 64;
/// Above those, a header has the kind of the last symbol that was read.
const KIND_SHIFT: u32 = 8;

/// Stands for a state that could not be built. It accepts, and has no moves.
pub(crate) const GAVE_UP: u32 = ACCEPTS;
/// How a move to the dead state is cached, since 0 is a move that is not known.
const TO_DEAD: u32 = 2;
/// Stands for a first state that could not be built. Every move from it gives up.
const NOT_ENTERED: u32 = 4;
/// The start states, which first read the symbol next to the place where they start.
const FORWARD_START: u32 = FIRST_KEYED / 2;
const BACKWARD_START: u32 = FORWARD_START + 256;

/// In a key, this ends a group of threads.
const BREAK: u32 = u32::MAX;
/// In a key, a thread with one count less than the last, and as many more as the high half says.
const RUN: u32 = 1 << 15;

/// The identity of the cache that all searches for a pattern share.
const SHARED: u32 = PIKEVM + 1;
/// The spare caches of a program, and the words of each.
const SPARES: usize = 32;
const SPARE_WORDS: usize = 1 << if HAS_STATICS { 19 } else { 0 };

/// What a lazy DFA needs beside its program.
#[derive(Clone, Copy)]
pub(crate) struct LazyParts {
    statics: Statics,
    classes: usize,
    /// Chosen during const evaluation, so that only a program with a lazy DFA compiles it.
    build: fn(&LazyDfa<'_>, u32, u8) -> u32,
    /// The second is for a state that the first is too small for.
    scratch: [Scratch; 2],
}

impl LazyParts {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>, program: &Program) -> Option<Self> {
        let Some(statics) = image.statics else { return None };
        let classes = image.number(CLASS_COUNT) as u8 as usize;
        Some(Self {
            statics,
            classes,
            build,
            scratch: [small_scratch(program.states), scratch(program.states)],
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct LazyDfa<'a> {
    program: &'a Program,
    parts: &'a LazyParts,
    pub(super) cache: Cache<'a>,
    identity: u32,
    /// That of the direction in which it reads.
    start: u32,
}

impl<'a> LazyDfa<'a> {
    /// Does some work with the pattern's cache, and if it gives up there, with a spare. `None` leaves it to the PikeVM.
    ///
    /// It begins with the engine whose states the caller has kept, if any. Going back to an earlier one for each match
    /// could take quadratic time.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn with_a_cache<T>(
        program: &Program,
        parts: &Option<LazyParts>,
        owner: Option<u32>,
        mut work: impl FnMut(LazyDfa<'_>) -> Option<T>,
    ) -> Option<T> {
        let parts = parts.as_ref().filter(|_| HAS_STATICS && owner != Some(PIKEVM))?;
        let shared = Cache { words: (parts.statics)(), classes: parts.classes };
        let (mut lease, mut is_shared) = (None, owner.is_none_or(|owner| owner == SHARED));
        loop {
            let (cache, identity) = match is_shared {
                true => (shared, SHARED),
                false => {
                    let lease = lease.insert(spare(shared)?);
                    (lease.cache, lease.identity)
                }
            };
            match work(LazyDfa { program, parts, cache, identity, start: FORWARD_START }) {
                None if is_shared => is_shared = false,
                result => return result,
            }
        }
    }

    #[inline(always)]
    pub(crate) const fn backwards(self) -> Self {
        Self { start: BACKWARD_START, ..self }
    }

    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.cache.is_full()
    }

    /// Whether the match of an accepting state is not from the tracked start.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn has_lost_start(&self, state: u32) -> bool {
        Cache::see_keys();
        self.cache.key_word(state, 0) & LOST != 0
    }

    /// Whether a state has threads from that start.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn has_tracked_threads(&self, state: u32) -> bool {
        Cache::see_keys();
        self.cache.key_word(state, 0) & TRACKED != 0
    }

    /// Writes the key of the state after a symbol, and gives its length: 0 for the dead state.
    #[inline]
    fn successor(
        &self,
        state: u32,
        class: u8,
        words: &mut [u32],
        bytes: &mut [u8],
    ) -> Option<usize> {
        let (program, kind) = (self.program, self.program.kind(class));
        let (key, spare) = words.split_at_mut_checked(words.len() / 4 * 3)?;
        let ([header], body) = key.split_first_chunk_mut()?;
        *header = u32::from(kind) << KIND_SHIFT;
        if state < FIRST_KEYED {
            *header |= if state == FORWARD_START { OPEN | RESTARTS } else { BACKWARDS | AT_END };
            return Some(1);
        }
        let mut old = self.cache.key(state);
        let old_header = old.next()?;
        let old_kind = (old_header >> KIND_SHIFT) as u8;
        let (flags, length) = if old_header & BACKWARDS == 0 {
            let mut closure = Closure::new(program, spare, bytes);
            closure.move_to(class, (old_kind, kind));
            step_forward(program, &mut closure, old_header, old, body)?
        } else {
            spare.iter_mut().zip(old).for_each(|(word, old)| *word = old);
            let live = (old_header & AT_END == 0).then_some(&*spare);
            let earlier = body.get_mut(..program.states.div_ceil(32))?;
            let accepts =
                step_back(program, live, class, (kind, old_kind), |_| false, bytes, earlier)?;
            let length =
                if accepts || earlier.iter().any(|&word| word != 0) { earlier.len() } else { 0 };
            (BACKWARDS | u32::from(accepts), length)
        };
        *header |= flags;
        Some(if length > 0 || flags & (ACCEPTS | OPEN) != 0 { 1 + length } else { 0 })
    }
}

impl Automaton for LazyDfa<'_> {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        &self.program.classes
    }

    #[inline(always)]
    fn identity(&self) -> u32 {
        self.identity
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        true
    }

    #[inline(always)]
    fn is_unanchored(&self) -> bool {
        true
    }

    #[cfg_attr(optimised, inline(always))]
    fn enter(&self, context: impl FnOnce() -> u8) -> u32 {
        match self.next(self.start, context(), 0) {
            GAVE_UP => NOT_ENTERED,
            state => state,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn next(&self, state: u32, class: u8, _: usize) -> u32 {
        match self.cache.get(state, class) {
            known if known > TO_DEAD => known,
            TO_DEAD => DEAD,
            _ if state <= GAVE_UP => DEAD,
            _ => (self.parts.build)(&{ *self }, state, class),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn known(&self, state: u32, class: u8) -> Option<u32> {
        let next = if class == MULTIBYTE { 0 } else { self.cache.get(state, class) };
        if next > TO_DEAD { Some(next) } else { None }
    }

    #[inline(always)]
    fn test(&self, level: Level) -> u32 {
        [0, ACCEPTS, ACCEPTS | RESTARTS][level as usize]
    }

    #[inline(always)]
    fn passes(&self, state: u32, flags: u32) -> bool {
        state & flags != 0
    }

    #[inline(always)]
    fn is_final(&self, state: u32) -> bool {
        state <= GAVE_UP
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        state & ACCEPTS != 0
    }

    #[inline(always)]
    fn restarts(&self, state: u32) -> bool {
        state & RESTARTS != 0
    }
}

#[cold]
#[inline]
fn spare(shared: Cache<'_>) -> Option<Lease<'static>> {
    static POOL: Zeroed<{ Pool::size(SPARES, SPARE_WORDS) }> = Zeroed::new();
    // Each thread has a stack of its own.
    let thread = (core::ptr::from_ref(&shared).addr() as u64 >> 16) as u32;
    Pool { words: POOL.words(), spares: SPARES }.lease(shared, thread)
}

/// Works out a move, and caches it.
#[cold]
#[inline]
fn build(dfa: &LazyDfa<'_>, state: u32, class: u8) -> u32 {
    if dfa.program.kind(class) == BY_CHARACTER || state == NOT_ENTERED || dfa.cache.is_full() {
        return GAVE_UP;
    }
    let mut next = None;
    for scratch in dfa.parts.scratch {
        scratch(&mut |words, bytes| {
            next = dfa.successor(state, class, words, bytes).map(|length| {
                match words.get(..length)? {
                    [] => Some(TO_DEAD),
                    key @ [header, ..] => dfa.cache.intern(key, header & (ACCEPTS | RESTARTS)),
                }
            });
        });
        if next.is_some() {
            break;
        }
    }
    let Some(Some(next)) = next else { return GAVE_UP };
    dfa.cache.set(state, class, next);
    if next == TO_DEAD { DEAD } else { next }
}

/// Writes the threads that follow some, and gives their flags and the words that they take.
#[inline]
fn step_forward(
    program: &Program,
    closure: &mut Closure<'_>,
    header: u32,
    mut old: impl Iterator<Item = u32>,
    words: &mut [u32],
) -> Option<(u32, usize)> {
    let mut new = Threads { words, length: 0, last: BREAK };
    let (mut flags, mut is_tracked) = (0, header & TRACKED != 0);
    let (mut thread, mut in_run, mut is_open) = (BREAK, 0, header & OPEN != 0);
    while flags & ACCEPTS == 0 || program.longest {
        let word = if in_run > 0 { Some(RUN | ((in_run - 1) * COUNT)) } else { old.next() };
        match word {
            Some(word) if word & RUN == 0 => thread = word,
            Some(word) if word != BREAK => {
                (thread, in_run) = (thread.checked_sub(COUNT)?, word / COUNT)
            }
            _ if flags & ACCEPTS != 0 || word.is_none() && !is_open => break,
            _ => {
                // Only leftmost-longest needs to tell the later starts apart.
                if core::mem::take(&mut is_tracked) || program.longest {
                    new.push(BREAK);
                }
                if word.is_some() {
                    continue;
                }
                (thread, is_open, is_tracked) = (program.entry, false, new.length == 0);
                flags |= if is_tracked { RESTARTS } else { 0 };
            }
        }
        closure.follow(thread, &(), 0, |reached| {
            match reached {
                Reached::Symbol { next, .. } => new.push(next),
                Reached::Match => flags |= if is_tracked { ACCEPTS } else { ACCEPTS | LOST },
            }
            flags & ACCEPTS != 0 && !program.longest
        })?;
        flags |= if is_tracked && new.length > 0 { TRACKED } else { 0 };
    }
    flags |= if flags & ACCEPTS == 0 { header & OPEN } else { 0 };
    new.words.get(new.length)?;
    Some((flags, new.length - usize::from(new.length > 0 && new.last == BREAK)))
}

/// The threads of a new key.
struct Threads<'a> {
    words: &'a mut [u32],
    length: usize,
    last: Thread,
}

impl Threads<'_> {
    #[inline]
    fn push(&mut self, thread: Thread) {
        let last = core::mem::replace(&mut self.last, thread);
        let goes_on_a_run = last != BREAK && thread == last.wrapping_sub(COUNT);
        match self.words.get_mut(self.length.wrapping_sub(1)) {
            _ if thread == last => {}
            Some(word) if goes_on_a_run && *word & RUN != 0 => *word = word.wrapping_add(COUNT),
            _ => {
                if let Some(word) = self.words.get_mut(self.length) {
                    (*word, self.length) =
                        (if goes_on_a_run { RUN } else { thread }, self.length + 1);
                }
            }
        }
    }
}
