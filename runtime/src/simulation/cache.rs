//! The states that a lazy DFA has built, shared by all searches for one pattern on all threads.
//!
//! Between two clearings nothing is changed or removed, so threads add states without a lock, and no
//! thread ever waits. A full cache keeps what it has until searches have done without it for about
//! as long as it takes to fill. Then it is cleared.
//!
//! Each clearing starts a new *generation*, as in a sequence lock. A search that was under way may
//! read words of either. So it may write only while its generation lasts, and its result counts only
//! if that has lasted to the end.
//!
//! The words are: some rows at fixed places, four counters, a hash table of states, and the states.
//! A state is the offset of its row of moves. After the row come the length of its key, and the key.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release, SeqCst};

use crate::portable::statics::{Word, fence};

/// The words below this are rows without keys, for the caller to use.
pub(super) const FIRST_KEYED: u32 = 1024;
/// The generation, which is odd during a clearing.
const GENERATION: usize = FIRST_KEYED as usize;
/// The threads that are adding to the cache.
const WRITERS: usize = GENERATION + 1;
/// The words that states have taken.
const USED: usize = WRITERS + 1;
/// 0 until a state has found no room, and then about the bytes that were read without the cache.
const MISSED: usize = USED + 1;
const TABLE: usize = MISSED + 1;
/// A cache is cleared when one byte has been missed for so many of its words.
const WORDS_A_MISS: usize = 16;
/// The hash table has one word in so many.
const TABLE_SHARE: usize = 8;
/// With this many other states in the way of a new one, the hash table counts as full.
const PROBES: usize = 32;
/// A row is placed so that this many low bits of its state are flags of the caller's choice.
const FLAG_BITS: usize = 2;

#[derive(Clone, Copy)]
pub(crate) struct Cache {
    words: &'static [Word],
    /// The length of a row.
    classes: usize,
    pub(crate) generation: u32,
}

impl Cache {
    /// `None` during a clearing.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(words: &'static [Word], classes: usize) -> Option<Self> {
        let generation = words.get(GENERATION)?.load(Acquire);
        generation.is_multiple_of(2).then_some(Self { words, classes, generation })
    }

    /// Whether all that has been read is of its generation.
    #[inline(always)]
    pub(crate) fn has_lasted(self) -> bool {
        fence(Acquire);
        self.words.get(GENERATION).is_some_and(|word| word.load(SeqCst) == self.generation)
    }

    /// Runs `write`, unless the generation has ended. No clearing starts meanwhile.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn hold<T>(self, write: impl FnOnce() -> Option<T>) -> Option<T> {
        let writers = self.words.get(WRITERS)?;
        writers.fetch_add(1, SeqCst);
        // Whoever reads what is written here then sees that this generation has begun.
        fence(Release);
        let result = if self.has_lasted() { write() } else { None };
        writers.fetch_add(1_u32.wrapping_neg(), Release);
        result
    }

    /// Notes that a search has read so many bytes in a slower way, and clears the cache if that is due.
    #[cold]
    #[inline]
    pub(crate) fn miss(self, bytes: usize) -> Option<()> {
        let missed = self.words.get(MISSED).filter(|word| word.load(Relaxed) > 0)?;
        let due = self.words.len() / WORDS_A_MISS;
        if missed.fetch_add(bytes.min(due) as u32, Relaxed) as usize + bytes < due {
            return None;
        }
        let (generation, own) = (self.words.get(GENERATION)?, self.generation);
        generation.compare_exchange(own, own + 1, SeqCst, Relaxed).ok()?;
        fence(Release);
        // With a writer at work, this is left to the next miss.
        if self.words.get(WRITERS)?.load(SeqCst) == 0 {
            let words = self.words.iter().take(GENERATION).chain(self.words.iter().skip(USED));
            words.for_each(|word| word.store(0, Relaxed));
        }
        generation.store(own.wrapping_add(2), Release);
        Some(())
    }

    /// A move, or 0 if it is not known yet.
    #[inline(always)]
    pub(super) fn get(self, state: u32, class: u8) -> u32 {
        // In two steps, so that only the load has to wait for the state.
        let column =
            if class as usize <= self.words.len() { &self.words[class as usize..] } else { &[] };
        if (state as usize) < column.len() { column[state as usize].load(Relaxed) } else { 0 }
    }

    #[inline]
    pub(super) fn set(self, state: u32, class: u8, next: u32) {
        if let Some(word) = self.words.get(state as usize + usize::from(class)) {
            word.store(next, Release);
        }
    }

    /// The key of a state.
    #[inline]
    pub(super) fn key(self, state: u32) -> impl Iterator<Item = u32> + Clone {
        let words = self.words.get(state as usize + self.classes..).unwrap_or_default();
        Self::see_keys();
        let mut words = words.iter().map(|word| word.load(Relaxed));
        let length = words.next().unwrap_or(0);
        words.take(length as usize)
    }

    /// Makes the keys of the states that [`Self::get`] has given visible to this thread.
    #[inline(always)]
    pub(super) fn see_keys() {
        fence(Acquire);
    }

    /// One word of a key, after [`Self::see_keys`].
    #[inline(always)]
    pub(super) fn key_word(self, state: u32, index: usize) -> u32 {
        let word = self.words.get(state as usize + self.classes + 1 + index);
        word.map_or(0, |word| word.load(Relaxed))
    }

    /// The state with this key, which decides its flags. `None` if it is new and there is no room.
    #[inline]
    pub(super) fn intern(self, key: &[u32], flags: u32) -> Option<u32> {
        let state = self.find_or_add(key, flags);
        if state.is_none() {
            self.words.get(MISSED)?.fetch_add(1, Relaxed);
        }
        state
    }

    #[inline]
    fn find_or_add(self, key: &[u32], flags: u32) -> Option<u32> {
        let table = self.words.get(TABLE..self.first_state())?;
        let mix = |hash: u64, &word: &u32| {
            (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let first = ((key.iter().fold(0, mix) >> 32) as usize).checked_rem(table.len())?;
        let mut own = None;
        for slot in table.iter().cycle().skip(first).take(PROBES) {
            let mut state = slot.load(Relaxed);
            if state == 0 {
                let new = own.or_else(|| self.add(key, flags))?;
                let Err(other) = slot.compare_exchange(0, new, Release, Relaxed) else {
                    return Some(new);
                };
                (own, state) = (Some(new), other);
            }
            if self.key(state).eq(key.iter().copied()) {
                return Some(state);
            }
        }
        None
    }

    #[inline]
    fn first_state(self) -> usize {
        (TABLE + self.words.len() / TABLE_SHARE).next_multiple_of(1 << FLAG_BITS)
    }

    /// Writes a state into words that no other thread has.
    #[inline]
    fn add(self, key: &[u32], flags: u32) -> Option<u32> {
        let size = (flags as usize + self.classes + 1 + key.len()).next_multiple_of(1 << FLAG_BITS);
        let counter = self.words.get(USED)?;
        let mut used = counter.load(Relaxed);
        loop {
            let start = self.first_state() + used as usize;
            let words = self.words.get(start..start + size)?;
            if let Err(now) = counter.compare_exchange(used, used + size as u32, Relaxed, Relaxed) {
                used = now;
                continue;
            }
            let values = [key.len() as u32].into_iter().chain(key.iter().copied());
            for (word, value) in words.iter().skip(flags as usize + self.classes).zip(values) {
                word.store(value, Relaxed);
            }
            return Some(start as u32 + flags);
        }
    }
}
