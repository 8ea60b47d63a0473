//! Whose turn it is to skip. That depends on the haystack, so it is decided while searching.
//!
//! A filter earns *credit* for what it skips, and pays for each call. When the first has none left, the
//! second takes over for a while, and if that does not pay either, both pause. While they do pay, their
//! false candidates tell which is better.
//!
//! This is all for speed. Any order of turns gives the same matches, in linear time.

use crate::kernels::filter::Window;

/// Unoptimised, vector code slows down so many times more than a DFA does.
const SLOWDOWN: usize = if cfg!(optimised) { 1 } else { 8 };
/// What asking a filter costs, in bytes that a DFA reads in the same time.
pub(super) const CALL_COST: usize = 20 * SLOWDOWN;
/// What a filter starts its turn with, in such bytes, and the most that it can save up.
const FIRST_CREDIT: usize = 96 * SLOWDOWN;
const MOST_CREDIT: usize = 512 * SLOWDOWN;
/// What does not pay is left alone for so many bytes.
pub(super) const PAUSE: usize = 4096;
/// The false candidates after which the two filters are compared.
const ROUND: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Turn {
    First,
    /// The second stands in, up to an offset.
    Relief(usize),
    /// The second, for as long as it has fewer false candidates.
    Rival,
}

/// What a prefilter keeps from one call to the next in the same haystack.
#[derive(Clone, Copy)]
pub(in crate::search) struct Turns {
    pub(super) window: Window,
    turn: Turn,
    credit: usize,
    /// The offset up to which the filters are not worth asking, and the same for the required bytes.
    pub(in crate::search) paused_until: usize,
    pub(super) required_due: usize,
    /// The filters have nothing more to say up to this offset.
    pub(super) last_hit: usize,
}

/// The false candidates of one search.
pub(in crate::search) struct Misses {
    count: usize,
    /// Where this round started.
    start: usize,
    /// How far the other filter went in its last round.
    rival: usize,
}

impl Misses {
    #[inline(always)]
    pub(in crate::search) const fn new(start: usize) -> Self {
        Self { count: 0, start, rival: usize::MAX }
    }
}

impl Turns {
    pub(in crate::search) const FIRST: Self = Self {
        window: Window::NONE,
        turn: Turn::First,
        credit: FIRST_CREDIT,
        paused_until: 0,
        required_due: 0,
        last_hit: 0,
    };

    #[inline(always)]
    pub(super) fn is_second(&self) -> bool {
        self.turn != Turn::First
    }

    #[inline(always)]
    fn hand_to(&mut self, turn: Turn) {
        (self.turn, self.credit, self.window) = (turn, FIRST_CREDIT, Window::NONE);
    }

    /// Notes a call that skipped so many bytes at some cost, and came to `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn count(&mut self, skipped: usize, cost: usize, at: usize, has_second: bool) {
        match ((self.credit + skipped).checked_sub(cost), self.turn) {
            (Some(_), Turn::Relief(end)) if at > end => self.hand_to(Turn::First),
            (Some(left), _) => self.credit = left.min(MOST_CREDIT),
            (None, Turn::First) if has_second => self.hand_to(Turn::Relief(at + PAUSE)),
            (None, Turn::Rival) => self.hand_to(Turn::First),
            (None, _) => {
                self.hand_to(Turn::First);
                self.paused_until = at + PAUSE;
            }
        }
    }

    /// Notes a false candidate of one of two filters. After a round of those, the other takes over if its
    /// last round went further. The second must go twice as far, as it was the dearer one to begin with.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn miss(&mut self, misses: &mut Misses, at: usize) {
        misses.count += 1;
        if misses.count < ROUND {
            return;
        }
        let (covered, mut rival) = (at - misses.start, misses.rival);
        let has_paid = self.paused_until <= misses.start && covered > ROUND * CALL_COST;
        let score = if self.is_second() { covered / 2 } else { covered };
        if has_paid && score < rival {
            self.hand_to(if self.is_second() { Turn::First } else { Turn::Rival });
            rival = score;
        }
        // The loser gains on the winner, so that it is tried again some time.
        *misses = Misses { rival: rival.saturating_add(rival / 8), ..Misses::new(at) };
    }
}
