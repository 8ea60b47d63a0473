//! What is under way in the bytes that a stream has had to drop.
//!
//! An attempt that fills the buffer may yet fail. The next item of the whole input then starts somewhere in the dropped
//! bytes, and may reach past them. So while it drops bytes, a stream makes an attempt at each place in them, all at once,
//! and keeps the states of those that are still under way: the *rivals*, the earliest first.
//!
//! - Of two in one state, the later can never win.
//! - When one matches, all later ones lie inside its match. So the end of a long string is not taken for the start of one.
//! - When none is left, the whole input has a border between items there, and the stream is *in step* again.
//!
//! A rival is *certain* if it is the attempt of the whole input in case all earlier ones fail. Only then does its match rule
//! out others. Where the stream cannot tell, it takes too many rivals and never too few: each answer to a question, and after
//! a gap every state that there is.

use crate::portable::target::VECTOR;

/// The most that are told apart.
const CAPACITY: usize = if VECTOR { 64 } else { 16 };

/// Where a step starts.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    State(u32),
    /// An attempt at this place.
    Fresh,
    /// Every state that there is.
    Any,
}

/// How much a step may conclude.
#[derive(Clone, Copy)]
pub(super) struct Trust {
    pub(super) is_certain: bool,
    /// Only the first rival asks its questions, as its attempt has done before. Each could read all of the buffer.
    pub(super) may_ask: bool,
}

/// What a step has come across.
#[derive(Default)]
pub(super) struct Stepped {
    /// A match that ends before the symbol.
    pub(super) has_matched: bool,
    pub(super) has_guessed: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Rivals {
    count: usize,
    /// How many of the first are certain.
    certain: usize,
    /// Whether there are later ones, in states that are not known.
    is_partial: bool,
    states: [u32; CAPACITY],
}

impl Rivals {
    pub(super) const NONE: Self =
        Self { count: 0, certain: 0, is_partial: false, states: [0; CAPACITY] };

    #[inline(always)]
    pub(super) const fn is_in_step(&self) -> bool {
        self.count == 0 && !self.is_partial
    }

    /// Whether nothing is known of them.
    #[inline(always)]
    pub(super) const fn is_unknown(&self) -> bool {
        self.count == 0 && self.is_partial
    }

    /// Forgets all. If the stream `is_inside_item`, anything may then be under way.
    #[inline(always)]
    pub(super) fn reset(&mut self, is_inside_item: bool) {
        (self.count, self.certain, self.is_partial) = (0, 0, is_inside_item);
    }

    /// The state of the first, if that is certain.
    #[inline(always)]
    pub(super) const fn first(&self) -> Option<u32> {
        if self.certain > 0 { Some(self.states[0]) } else { None }
    }

    #[inline]
    pub(super) fn push(&mut self, state: u32) {
        let is_known = self.states.iter().take(self.count).any(|&known| known == state);
        match self.states.get_mut(self.count) {
            _ if is_known => {}
            Some(slot) => (*slot, self.count) = (state, self.count + 1),
            None => self.is_partial = true,
        }
    }

    /// Notes that a step has left some out.
    #[inline(always)]
    pub(super) fn leave_out(&mut self) {
        self.is_partial = true;
    }

    /// Takes them over one symbol, unless all end before it. `step` pushes what one becomes. If `failures_consume`, a
    /// failed attempt is not followed by one at the next place.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn step(
        &mut self,
        failures_consume: bool,
        mut step: impl FnMut(Origin, Trust, &mut Self) -> Stepped,
    ) -> bool {
        debug_assert!(self.certain <= self.count && self.count <= CAPACITY);
        let old = *self;
        self.reset(false);
        let (mut is_certain, mut is_cut) = (true, false);
        // The old ones in turn, then any that were left out, and last a fresh one.
        for turn in 0..old.count + 2 {
            let origin = match old.states.get(turn) {
                _ if turn > old.count => Origin::Fresh,
                _ if is_cut => continue,
                Some(&state) if turn < old.count => Origin::State(state),
                // Every state takes long, so that waits until the known ones have died.
                _ if old.is_partial && self.count == 0 => Origin::Any,
                _ => {
                    self.is_partial |= old.is_partial;
                    continue;
                }
            };
            let is_first = self.is_in_step();
            is_certain = match origin {
                Origin::Fresh if is_first && !old.is_in_step() => return false,
                Origin::Fresh if self.is_partial => break,
                Origin::Fresh => is_first || is_certain && !failures_consume,
                _ => is_certain && turn < old.certain && !self.is_partial,
            };
            let stepped = step(origin, Trust { is_certain, may_ask: is_certain && is_first }, self);
            is_certain &= !stepped.has_guessed;
            if is_certain {
                (self.certain, is_cut) = (self.count, stepped.has_matched);
            }
        }
        true
    }
}
