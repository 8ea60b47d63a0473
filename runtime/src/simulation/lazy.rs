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
use super::program::Program;
use super::scratch::{Scratch, scratch, small_scratch};
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::statics::{HAS_STATICS, Statics};
use crate::portable::table::{Automaton, DEAD};

/// In the number of a state, and in its header.
pub(crate) const ACCEPTS: u32 = 1;
pub(crate) const RESTARTS: u32 = 2;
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
pub(crate) const FORWARD_START: u32 = FIRST_KEYED / 2;
pub(crate) const BACKWARD_START: u32 = FORWARD_START + 256;

/// In a key, this ends a group of threads.
const BREAK: u32 = u32::MAX;
/// In a key, a thread with one count less than the last, and as many more as the high half says.
const RUN: u32 = 1 << 15;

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
    pub(crate) cache: Cache,
}

impl<'a> LazyDfa<'a> {
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn new(program: &'a Program, parts: &'a Option<LazyParts>) -> Option<Self> {
        let parts = parts.as_ref().filter(|_| HAS_STATICS)?;
        Some(Self { program, parts, cache: Cache::new((parts.statics)(), parts.classes)? })
    }

    /// The first state from a start state, beside a symbol of `class`.
    #[inline(always)]
    pub(crate) fn enter(&self, start: u32, class: u8) -> u32 {
        match self.next(start, class) {
            GAVE_UP => NOT_ENTERED,
            state => state,
        }
    }

    /// A move that is in the cache, unless it is to the dead state.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn known(&self, state: u32, class: u8) -> Option<u32> {
        let next = if class == MULTIBYTE { 0 } else { self.cache.get(state, class) };
        (next > TO_DEAD).then_some(next)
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
                step_back(program, live, (class, (kind, old_kind)), ((), 0), bytes, earlier)?;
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

    #[cfg_attr(optimised, inline(always))]
    fn next(&self, state: u32, class: u8) -> u32 {
        match self.cache.get(state, class) {
            known if known > TO_DEAD => known,
            TO_DEAD => DEAD,
            _ if state <= GAVE_UP => DEAD,
            // Lending a copy lets the caller's loop keep the original in registers.
            _ => (self.parts.build)(&{ *self }, state, class),
        }
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        state & ACCEPTS != 0
    }
}

/// Works out a move, and caches it.
#[cold]
#[inline]
fn build(dfa: &LazyDfa<'_>, state: u32, class: u8) -> u32 {
    if dfa.program.kind(class) == BY_CHARACTER || state == NOT_ENTERED {
        return GAVE_UP;
    }
    let next = dfa.cache.hold(|| {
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
        next?.inspect(|&next| dfa.cache.set(state, class, next))
    });
    next.map_or(GAVE_UP, |next| if next == TO_DEAD { DEAD } else { next })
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
        closure.follow(thread, |reached| {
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
