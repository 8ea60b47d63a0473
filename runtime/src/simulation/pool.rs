//! Spare caches, for searches that need a state which their pattern's cache has no room for.
//!
//! The threads that search for a pattern share its cache, and since that is never cleared, none can take a state away
//! from another. A search that needs more leases a spare, which is cleared only while no other search uses it. It keeps its
//! states for the next search of the same pattern. When all are in use, a search joins one of its pattern that has room.
//!
//! All patterns share the pool: a program may have hundreds with a lazy DFA, and a binary has room for only 2 GiB of
//! statics.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use super::cache::{Cache, PATTERN};
use crate::portable::statics::Word;

/// The header of a spare takes a cache line, so that threads do not write to each other's.
const HEADER: usize = 16;
/// In that: how many searches use it, its pattern, the thread that last had it, its identity, and the words in use.
const USERS: usize = 0;
const LAST_PATTERN: usize = 1;
const LAST_THREAD: usize = 2;
const IDENTITY: usize = 3;
const LENGTH: usize = 4;
/// In place of a number of users: one is making it ready, and no other may join.
const ALONE: u32 = u32::MAX;
/// The lower identities are left to the caller.
const FIRST_IDENTITY: u32 = 16;

/// Its words are a counter, the headers, and the caches.
pub(super) struct Pool<'a> {
    pub(super) words: &'a [Word],
    pub(super) spares: usize,
}

#[derive(Clone, Copy)]
struct Spare<'a> {
    header: &'a [Word; HEADER],
    words: &'a [Word],
}

/// How well a spare suits a search, from the best down.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    LastUsedByIt,
    Unused,
    OfItsPattern,
    OfAnotherPattern,
    InUseForItsPattern,
}

pub(super) struct Lease<'a> {
    pub(super) cache: Cache<'a>,
    /// It is another after each clearing.
    pub(super) identity: u32,
    users: &'a Word,
}

impl<'a> Pool<'a> {
    /// The words of a pool of so many spares of some size.
    pub(super) const fn size(spares: usize, words: usize) -> usize {
        HEADER + spares * (HEADER + words)
    }

    /// A spare for the pattern of the `shared` cache. `thread` is any number that tells most threads apart.
    #[inline]
    pub(super) fn lease(&self, shared: Cache<'_>, thread: u32) -> Option<Lease<'a>> {
        let counter = self.words.first()?;
        let new_number = || FIRST_IDENTITY + counter.fetch_add(1, Relaxed) % (1 << 31);
        let number = shared.words.get(PATTERN)?;
        if number.load(Relaxed) == 0 {
            _ = number.compare_exchange(0, new_number(), Relaxed, Relaxed);
        }
        let pattern = number.load(Relaxed);
        let Spare { header, words } = self.best(pattern, thread)?;
        let cache = Cache { words: words.get(..shared.words.len()).unwrap_or(words), ..shared };
        let users = Some(header[USERS].load(Relaxed)).filter(|&users| users != ALONE)?;
        let claim = if users == 0 { ALONE } else { users + 1 };
        header[USERS].compare_exchange(users, claim, Acquire, Relaxed).ok()?;
        if claim == ALONE {
            if header[LAST_PATTERN].load(Relaxed) != pattern || cache.is_full() {
                Cache {
                    words: words.get(..header[LENGTH].load(Relaxed) as usize).unwrap_or(words),
                    ..shared
                }
                .clear();
                header[LENGTH].store(cache.words.len() as u32, Relaxed);
                header[LAST_PATTERN].store(pattern, Relaxed);
                header[IDENTITY].store(new_number(), Relaxed);
            }
            header[LAST_THREAD].store(thread, Relaxed);
            header[USERS].store(1, Release);
        }
        // One that it has joined may have gone to another pattern since it was chosen.
        let lease =
            Lease { cache, identity: header[IDENTITY].load(Relaxed), users: &header[USERS] };
        (header[LAST_PATTERN].load(Relaxed) == pattern).then_some(lease)
    }

    #[inline]
    fn best(&self, pattern: u32, thread: u32) -> Option<Spare<'a>> {
        let (headers, caches) = self.words.split_at_checked(Self::size(self.spares, 0))?;
        let (headers, size) = (headers.as_chunks().0.get(1..)?, caches.len() / self.spares);
        // Each search starts at a place of its own, where it usually finds its spare at once.
        let first = (pattern.wrapping_add(thread).wrapping_mul(0x9E37_79B1) >> 16) as usize;
        let mut best = None;
        for index in (first..first + self.spares).map(|turn| turn % self.spares) {
            let spare = Spare {
                header: headers.get(index)?,
                words: caches.get(index * size..)?.get(..size)?,
            };
            match spare.fit(pattern, thread) {
                Some(Fit::LastUsedByIt) => return Some(spare),
                Some(fit) if best.is_none_or(|(best, _)| fit < best) => best = Some((fit, spare)),
                _ => {}
            }
        }
        best.map(|(_, spare)| spare)
    }
}

impl Spare<'_> {
    #[inline]
    fn fit(self, pattern: u32, thread: u32) -> Option<Fit> {
        let last = self.header[LAST_PATTERN].load(Relaxed);
        if self.header[USERS].load(Relaxed) > 0 {
            // A full one gets no more users, so that it comes to be cleared.
            let has_room = || !Cache { words: self.words, classes: 0 }.is_full();
            return (last == pattern && has_room()).then_some(Fit::InUseForItsPattern);
        }
        Some(match last {
            0 => Fit::Unused,
            _ if last != pattern => Fit::OfAnotherPattern,
            _ if self.header[LAST_THREAD].load(Relaxed) != thread => Fit::OfItsPattern,
            _ => Fit::LastUsedByIt,
        })
    }
}

impl Drop for Lease<'_> {
    #[inline]
    fn drop(&mut self) {
        let users = self.users.fetch_sub(1, Release);
        debug_assert!(users > 0 && users != ALONE);
    }
}
