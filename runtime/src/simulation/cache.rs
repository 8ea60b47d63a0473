//! The states that a lazy DFA has built.
//!
//! States are only ever added, by one writer at a time. So any number of searches can read a cache meanwhile, and what
//! they have read stays true. Only a search that has a cache to itself may clear it.
//!
//! The words are: some rows at fixed places, a header, a hash table of states, and the states.
//! A state is the offset of its row of moves. After the row come the length of its key, and the key.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use crate::portable::statics::{Word, fence};

/// The words below this are rows without keys, for the caller to use.
pub(super) const FIRST_KEYED: u32 = 1024;
/// 1 while a state is being added. No search waits for that.
const LOCK: usize = FIRST_KEYED as usize;
/// The words that states have taken.
const USED: usize = LOCK + 1;
/// 1 once a state has found no room.
const IS_FULL: usize = USED + 1;
/// The number by which the pool of spare caches knows the pattern, once it has asked for one.
pub(super) const PATTERN: usize = IS_FULL + 1;
const TABLE: usize = PATTERN + 1;
/// The hash table has one word in so many.
const TABLE_SHARE: usize = 8;
/// With this many other states in the way of a new one, the hash table counts as full.
const PROBES: usize = 32;
/// A row is placed so that this many low bits of its state are flags of the caller's choice.
const FLAG_BITS: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Cache<'a> {
    pub(super) words: &'a [Word],
    /// The length of a row.
    pub(super) classes: usize,
}

impl<'a> Cache<'a> {
    /// A move, or 0 if it is not known yet.
    #[inline(always)]
    pub(super) fn get(self, state: u32, class: u8) -> u32 {
        // In two steps, so that only the load has to wait for the state.
        let column =
            if class as usize <= self.words.len() { &self.words[class as usize..] } else { &[] };
        if (state as usize) < column.len() { column[state as usize].load(Relaxed) } else { 0 }
    }

    /// Makes the keys of the states that [`Self::get`] has given visible to this thread.
    #[inline(always)]
    pub(super) fn see_keys() {
        fence(Acquire);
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

    /// One word of a key, after [`Self::see_keys`].
    #[inline(always)]
    pub(super) fn key_word(self, state: u32, index: usize) -> u32 {
        self.word(state as usize + self.classes + 1 + index)
    }

    #[inline(always)]
    fn word(self, index: usize) -> u32 {
        self.words.get(index).map_or(0, |word| word.load(Relaxed))
    }

    #[inline]
    pub(super) fn is_full(self) -> bool {
        self.word(IS_FULL) != 0
    }

    /// Notes a move to a state that is known. Whoever sees that move also sees the key of that state.
    #[inline]
    pub(super) fn set(self, state: u32, class: u8, next: u32) {
        if let Some(word) = self.words.get(state as usize + usize::from(class)) {
            word.store(next, Release);
        }
    }

    /// The state with this key, which decides its flags. `None` if there is no room, or another thread is adding one.
    #[inline]
    pub(super) fn intern(self, key: &[u32], flags: u32) -> Option<u32> {
        debug_assert!(flags < 1 << FLAG_BITS);
        let (lock, is_full) = (self.words.get(LOCK)?, self.words.get(IS_FULL)?);
        if lock.load(Relaxed) != 0 || lock.compare_exchange(0, 1, Acquire, Relaxed).is_err() {
            return None;
        }
        let state = self.find_or_add(key, flags);
        if state.is_none() {
            is_full.store(1, Relaxed);
        }
        lock.store(0, Release);
        state
    }

    #[inline]
    fn find_or_add(self, key: &[u32], flags: u32) -> Option<u32> {
        let table = self.words.get(TABLE..self.first_state())?;
        let mix = |hash: u64, &word: &u32| {
            (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let first = ((key.iter().fold(0, mix) >> 32) as usize).checked_rem(table.len())?;
        let is_place = |state: u32| state == 0 || self.key(state).eq(key.iter().copied());
        let slot = table
            .iter()
            .cycle()
            .skip(first)
            .take(PROBES)
            .find(|slot| is_place(slot.load(Relaxed)))?;
        if slot.load(Relaxed) == 0 {
            let (used, row) = (self.word(USED) as usize, flags as usize + self.classes);
            let (start, size) =
                (self.first_state() + used, (row + 1 + key.len()).next_multiple_of(1 << FLAG_BITS));
            let values = [key.len() as u32].into_iter().chain(key.iter().copied());
            for (word, value) in self.words.get(start + row..start + size)?.iter().zip(values) {
                word.store(value, Relaxed);
            }
            self.words.get(USED)?.store((used + size) as u32, Relaxed);
            slot.store(start as u32 + flags, Relaxed);
        }
        Some(slot.load(Relaxed))
    }

    #[inline]
    fn first_state(self) -> usize {
        (TABLE + self.words.len() / TABLE_SHARE).next_multiple_of(1 << FLAG_BITS)
    }

    /// Empties a cache that no other search uses.
    #[inline]
    pub(super) fn clear(self) {
        // The words after the last state are still 0.
        let written = self.first_state() + self.word(USED) as usize;
        self.words.iter().take(written).for_each(|word| word.store(0, Relaxed));
    }
}
