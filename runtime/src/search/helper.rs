//! Finding candidates with a helper automaton.

use super::automaton::{Automaton, NOWHERE};
use super::program::{Aids, HELPER, MAX_LENGTH};
use crate::kernels::filter::Window;
use crate::kernels::spans::Spans;
use crate::kernels::vector::Cpu;
use crate::portable::image::Image;
use crate::portable::table::START;
use crate::portable::target::Fast;
use crate::portable::utf8;

/// The most bytes that are read to confirm a hit.
const CONFIRMED: usize = 48;

/// What about half of all programs have. Like their `Annex`, it is in a binary only for those.
pub struct Helper(pub(super) Fast<Helping>);

#[derive(Clone, Copy)]
pub(super) struct Helping {
    pub(super) automaton: Automaton,
    pub(super) start: u32,
    pub(super) spans: Spans,
    max_length: usize,
}

impl Helper {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        let part = &image.part(HELPER);
        let max_length = match image.number(MAX_LENGTH) {
            u32::MAX => usize::MAX,
            bound => bound as usize,
        };
        Self(Fast::new(Helping {
            automaton: Automaton::new(part),
            start: part.number(START),
            spans: Spans::new(part),
            max_length,
        }))
    }
}

impl Aids {
    #[inline(always)]
    pub(super) fn may_match(&self, byte: u8) -> bool {
        self.matched_bytes.is_none_or(|bits| bits[usize::from(byte / 8)] >> (byte % 8) & 1 != 0)
    }

    /// The first offset from `floor` on where a match can start and still be under way at a hit; and
    /// that hit, which is `hit` or the first after it that is confirmed.
    #[inline(never)]
    pub(super) fn lead_in(
        &self,
        cpu: Cpu,
        haystack: &[u8],
        floor: usize,
        mut hit: usize,
        window: &mut Window,
    ) -> Option<(usize, usize)> {
        while self.confirmer.is_some_and(|confirmer| !confirms(confirmer, haystack, hit)) {
            hit = self.filter.next(cpu, haystack, hit + 1, window)?;
        }
        let Helping { automaton: helper, start, .. } = self.helper?;
        // A character that the hit cuts would stop the helper short.
        let whole = if helper.table.classes.cuts(haystack, hit) {
            utf8::lead_before(haystack, hit).unwrap_or(hit).max(floor)
        } else {
            hit
        };
        Some((helper.backward(*start, haystack, floor, whole).min(whole), hit))
    }

    /// The leftmost match holds every byte from its start to the first place where any ends.
    #[inline(never)]
    pub(super) fn scout(&self, haystack: &[u8], mut at: usize) -> Option<(usize, usize)> {
        let Helping { automaton: helper, start, .. } = self.helper?;
        while helper.table.classes.cuts(haystack, at) {
            at += 1;
        }
        let end = helper.forward(*start, haystack, at, true).end;
        let before = haystack.get(at.max(end.saturating_sub(self.helper?.max_length))..end)?;
        Some((end - before.iter().rev().take_while(|&&byte| self.may_match(byte)).count(), end))
    }
}

#[inline(always)]
fn confirms((confirmer, start): &(Automaton, u32), haystack: &[u8], hit: usize) -> bool {
    let near = haystack.get(..hit + CONFIRMED).unwrap_or(haystack);
    let scan = confirmer.forward(*start, near, hit, true);
    // The last character may be cut short.
    scan.end != NOWHERE || scan.reached + 4 > hit + CONFIRMED
}
