//! The states that a lazy DFA has built, shared by all searches for one pattern on all threads.
//!
//! Nothing is ever changed or removed once it is there, so no lock is needed, and the number of a
//! state stays good. A full cache keeps what it has. That is what haystacks needed first, and so
//! most likely what they need most.
//!
//! The words are: some rows at fixed places, a hash table of states, and the states. A state is
//! the offset of its row of moves. After the row come the length of its key, and the key.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::fence;

use crate::portable::statics::Word;

/// The words below this are rows without keys, for the caller to use.
pub(super) const FIRST_KEYED: u32 = 1024;
/// The word that counts those which states have taken. The hash table follows it.
const USED: usize = FIRST_KEYED as usize;
/// The hash table has one word in so many.
const TABLE_SHARE: usize = 8;
/// With this many other states in the way of a new one, the hash table counts as full.
const PROBES: usize = 32;
/// A row is placed so that this many low bits of its state are flags of the caller's choice.
const FLAG_BITS: usize = 2;

#[derive(Clone, Copy)]
pub(super) struct Cache {
    pub(super) words: &'static [Word],
    /// The length of a row.
    pub(super) classes: usize,
}

impl Cache {
    /// A move, or 0 if it is not known yet.
    #[inline(always)]
    pub(super) fn get(self, state: u32, class: u8) -> u32 {
        self.words.get(state as usize + usize::from(class)).map_or(0, |word| word.load(Relaxed))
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
        let table = self.words.get(USED + 1..self.first_state())?;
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
        (USED + 1 + self.words.len() / TABLE_SHARE).next_multiple_of(1 << FLAG_BITS)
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
