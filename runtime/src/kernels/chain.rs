//! Taking the first steps of a try at once.
//!
//! Many patterns start with a *chain* of states that each have one way on, as a literal or a date
//! does. One comparison of 16 bytes tells how far along it the input goes.

use super::vector::Narrow;
use crate::portable::image::{Image, fields};

fields! {
    /// For each of 16 places the bits to set; then the bias and the limit by which a byte with those
    /// set is out of range; then the 17 states of the chain, each a `u16`.
    CHAIN: fast,
}

/// The most steps of a chain.
pub const STEPS: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Chain(Option<&'static [u8; 3 * STEPS + 2 * (STEPS + 1)]>);

impl Chain {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self(image.section(CHAIN).first_chunk())
    }

    /// The state and the offset that `state` at `at` leads to, if it starts the chain.
    #[inline(always)]
    pub(crate) fn follow(self, state: u32, haystack: &[u8], at: usize) -> Option<(u32, usize)> {
        let (tests, states) = self.0?.split_at(3 * STEPS);
        let state_at =
            |steps: usize| Some(u16::from_le_bytes(*states.as_chunks().0.get(steps)?).into());
        if state_at(0)? != state {
            return None;
        }
        let test = |index: usize| Narrow::load(&tests.as_chunks().0[index]);
        let bytes = Narrow::load(haystack.get(at..)?.first_chunk()?);
        let steps =
            bytes.or(test(0)).exceeds(test(1), test(2)).top_bits().trailing_zeros() as usize;
        Some((state_at(steps)?, at + steps))
    }
}
