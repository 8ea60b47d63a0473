//! Finding candidates with a helper automaton.

use super::automaton::NOWHERE;
use super::program::Aids;
use crate::kernels::filter::Window;
use crate::kernels::vector::Cpu;
use crate::portable::table::DEAD;
use crate::portable::utf8;

/// The most bytes that are read to confirm a hit.
const CONFIRMED: usize = 48;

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
        while self.confirmer_start != DEAD && !self.confirms(haystack, hit) {
            hit = self.filter.next(cpu, haystack, hit + 1, window)?;
        }
        let helper = &self.helper;
        // A character that the hit cuts would stop the helper short.
        let whole = if helper.table.classes.cuts(haystack, hit) {
            utf8::lead_before(haystack, hit).unwrap_or(hit).max(floor)
        } else {
            hit
        };
        Some((helper.backward(self.helper_start, haystack, floor, whole).min(whole), hit))
    }

    #[inline(always)]
    fn confirms(&self, haystack: &[u8], hit: usize) -> bool {
        let near = haystack.get(..hit + CONFIRMED).unwrap_or(haystack);
        let scan = self.confirmer.forward(self.confirmer_start, near, hit, true);
        // The last character may be cut short.
        scan.end != NOWHERE || scan.reached + 4 > hit + CONFIRMED
    }

    /// The leftmost match holds every byte from its start to the first place where any ends.
    #[inline(never)]
    pub(super) fn scout(&self, haystack: &[u8], mut at: usize) -> Option<(usize, usize)> {
        let helper = &self.helper;
        while helper.table.classes.cuts(haystack, at) {
            at += 1;
        }
        let end = helper.forward(self.helper_start, haystack, at, true).end;
        let before = haystack.get(at.max(end.saturating_sub(self.max_length))..end)?;
        Some((end - before.iter().rev().take_while(|&&byte| self.may_match(byte)).count(), end))
    }
}
