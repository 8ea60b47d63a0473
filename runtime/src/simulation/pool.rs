//! Spare caches, each of which belongs to one search at a time.
//!
//! The threads that search for a pattern share its cache, and since that is never cleared, none can take a state away
//! from another. A search that needs a state which that cache cannot take leases a spare, and clears it when it is full.
//! A spare keeps its states for the next search of the same pattern on the same thread.
//!
//! All patterns share the pool: a program may have hundreds with a lazy DFA, and a binary has room for only 2 GiB of
//! statics.

use core::sync::atomic::Ordering::Relaxed;

use super::cache::{Cache, Guard, PATTERN};
use crate::portable::statics::Word;

/// The header of a spare takes a cache line, so that threads do not write to each other's.
const HEADER: usize = 16;
/// In that: the lock, the pattern and the thread that last had it, its identity, and the words to clear.
const LOCK: usize = 0;
const LAST_PATTERN: usize = 1;
const LAST_THREAD: usize = 2;
const IDENTITY: usize = 3;
const WRITTEN: usize = 4;
/// The lower identities are left to the caller.
const FIRST_IDENTITY: u32 = 16;

type Header = [Word; HEADER];

/// Its words are a counter, the headers, and the caches.
pub(super) struct Pool<'a> {
    pub(super) words: &'a [Word],
    pub(super) spares: usize,
}

pub(super) struct Lease<'a> {
    pub(super) cache: Cache<'a>,
    /// It is another after each clearing.
    pub(super) identity: u32,
    header: &'a Header,
    _guard: Guard<'a>,
}

impl<'a> Pool<'a> {
    /// The words of a pool of so many spares of some size.
    pub(super) const fn size(spares: usize, words: usize) -> usize {
        HEADER + spares * (HEADER + words)
    }

    /// A spare with room, for the pattern of the `shared` cache. `thread` is any number that tells most threads apart.
    #[inline]
    pub(super) fn lease(&self, shared: Cache<'_>, thread: u32) -> Option<Lease<'a>> {
        let (headers, caches) = self.words.split_at_checked(Self::size(self.spares, 0))?;
        let ([counter, ..], headers) = headers.as_chunks::<HEADER>().0.split_first()?;
        let new_number = || FIRST_IDENTITY + counter.fetch_add(1, Relaxed) % (1 << 31);
        let number = shared.words.get(PATTERN)?;
        if number.load(Relaxed) == 0 {
            _ = number.compare_exchange(0, new_number(), Relaxed, Relaxed);
        }
        let pattern = number.load(Relaxed);
        let (index, guard) = lock_best(headers, pattern, thread)?;
        let (header, words) =
            (headers.get(index)?, caches.chunks_exact(caches.len() / self.spares).nth(index)?);
        let cache = Cache { words: words.get(..shared.words.len()).unwrap_or(words), ..shared };
        if header[LAST_PATTERN].load(Relaxed) != pattern || cache.is_full() {
            let written = header[WRITTEN].load(Relaxed) as usize;
            words.iter().take(written).for_each(|word| word.store(0, Relaxed));
            header[LAST_PATTERN].store(pattern, Relaxed);
            header[IDENTITY].store(new_number(), Relaxed);
        }
        header[LAST_THREAD].store(thread, Relaxed);
        Some(Lease { cache, identity: header[IDENTITY].load(Relaxed), header, _guard: guard })
    }
}

/// Locks the free spare that suits a search best: its own, then an unused one, one of the same pattern, and any.
#[inline]
fn lock_best(headers: &[Header], pattern: u32, thread: u32) -> Option<(usize, Guard<'_>)> {
    let rank = |header: &Header| match header[LAST_PATTERN].load(Relaxed) {
        0 => 1,
        last if last != pattern => 3,
        _ if header[LAST_THREAD].load(Relaxed) != thread => 2,
        _ => 0,
    };
    // Each search starts at a place of its own, where it usually finds its spare at once.
    let first = (pattern.wrapping_add(thread).wrapping_mul(0x9E37_79B1) >> 16) as usize;
    (0..4).find_map(|wanted| {
        (first..first + headers.len()).map(|turn| turn % headers.len()).find_map(|index| {
            let header = headers.get(index).filter(|header| rank(header) <= wanted)?;
            Some((index, Guard::try_lock(&header[LOCK])?))
        })
    })
}

impl Drop for Lease<'_> {
    #[inline]
    fn drop(&mut self) {
        self.header[WRITTEN].store(self.cache.written() as u32, Relaxed);
    }
}
