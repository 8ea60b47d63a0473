//! All that threads share is in two files of the runtime. This compiles them with loom's atomics.

#[path = "../../../runtime/src/simulation/cache.rs"]
mod cache;
#[path = "../../../runtime/src/simulation/pool.rs"]
mod pool;

mod portable {
    pub mod statics {
        pub use loom::sync::atomic::{AtomicU32 as Word, fence};
    }
}

use std::sync::Arc;

use cache::{Cache, FIRST_KEYED};
use pool::Pool;
use portable::statics::Word;

/// A cache of so many words has room for two states with a key of [`LONG`] words.
const WORDS: usize = 1204;
const LONG: usize = 7;
/// A row without a key.
const START: u32 = FIRST_KEYED / 2;

fn zeros(count: usize) -> Vec<Word> {
    (0..count).map(|_| Word::new(0)).collect()
}

fn cache(words: &[Word]) -> Cache<'_> {
    Cache { words, classes: 2 }
}

/// Runs some work on two threads, numbered 1 and 2, in each order that switches between them up to three times.
fn on_two_threads<S: Send + Sync + 'static, R: Send + 'static>(
    share: fn() -> S,
    work: fn(&S, u32) -> R,
    check: fn([R; 2]),
) {
    let mut model = loom::model::Builder::new();
    (model.max_branches, model.preemption_bound) = (10 * WORDS, Some(3));
    model.check(move || {
        let shared = Arc::new(share());
        let lent = Arc::clone(&shared);
        let other = loom::thread::spawn(move || work(&lent, 2));
        check([work(&shared, 1), other.join().unwrap()]);
    });
}

fn whoever_sees_a_move_sees_the_key_of_its_state() {
    let work = |words: &Vec<Word>, thread: u32| {
        let (cache, other) = (cache(words), 3 - thread);
        let state = cache.intern(&[thread, thread], 0);
        state.inspect(|&state| cache.set(START, thread as u8 - 1, state));
        if let seen @ 1.. = cache.get(START, other as u8 - 1) {
            Cache::see_keys();
            assert_eq!(cache.key_word(seen, 1), other);
            assert!(cache.key(seen).eq([other, other]));
        }
        state
    };
    // One that finds the cache locked gives up, but never both.
    on_two_threads(|| zeros(WORDS), work, |[first, second]| assert_ne!(first, second));
}

fn one_key_is_one_state() {
    let work = |words: &Vec<Word>, _: u32| cache(words).intern(&[7], 0);
    on_two_threads(
        || zeros(WORDS),
        work,
        |states| {
            assert!(matches!(states, [None, Some(_)] | [Some(_), None]) || states[0] == states[1]);
        },
    );
}

/// Each thread searches for a pattern of its own and fills the only spare, so the other has to clear that.
fn a_spare_is_cleared_only_when_no_other_search_uses_it() {
    let share = || [zeros(Pool::size(1, WORDS)), zeros(WORDS), zeros(WORDS)];
    let work = |words: &[Vec<Word>; 3], thread: u32| {
        let pool = Pool { words: &words[0], spares: 1 };
        let lease = pool.lease(cache(&words[thread as usize]), thread)?;
        assert_eq!(lease.cache.get(START, 0), 0);
        let state = lease.cache.intern(&[thread; LONG], 0).unwrap();
        lease.cache.set(START, 0, state);
        assert!(lease.cache.intern(&[3; LONG], 0).is_some());
        assert!(lease.cache.intern(&[4; LONG], 0).is_none() && lease.cache.is_full());
        assert!(lease.cache.key(lease.cache.get(START, 0)).eq([thread; LONG]));
        Some(lease.identity)
    };
    on_two_threads(share, work, |[first, second]| assert_ne!(first, second));
}

/// Both threads search for one pattern in the only spare, whether one joins the other or comes after it.
fn searches_that_share_a_spare_keep_their_states() {
    let share = || [zeros(Pool::size(1, WORDS)), zeros(WORDS)];
    let work = |[pool, shared]: &[Vec<Word>; 2], thread: u32| {
        let lease = Pool { words: pool, spares: 1 }.lease(cache(shared), thread)?;
        if let Some(state) = lease.cache.intern(&[thread], 0) {
            assert!(lease.cache.key(state).eq([thread]));
        }
        Some(lease.identity)
    };
    on_two_threads(share, work, |identities| {
        assert!(
            matches!(identities, [None, Some(_)] | [Some(_), None])
                || identities[0] == identities[1]
        );
    });
}

fn main() {
    searches_that_share_a_spare_keep_their_states();
    whoever_sees_a_move_sees_the_key_of_its_state();
    one_key_is_one_state();
    a_spare_is_cleared_only_when_no_other_search_uses_it();
    println!("loom finds no race in the caches");
}
