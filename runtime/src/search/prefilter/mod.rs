//! Prefilters, which skip text where no match can start.
//!
//! A pattern can have a filter for the start of a match, one for a place inside it, and bytes that every
//! match requires. They take `turns`.
//!
//! With look-around, all that may be for an *outline* of the pattern, which has the text that the look-arounds see too.
//! That can start some bytes before the match.

pub mod reverse_inner;
mod turns;

use regular_dfa_format::kernels::filter::MAX_PROBE_OFFSET;
use regular_dfa_format::search::prefilter::{
    INNER_FIRST, MAX_BEFORE, MIN_BEFORE, NEVER_PAUSES, PREFIX, REQUIRED_FIRST, REVERSE_INNER,
};

use crate::kernels::filter::{Filter, Window};
use crate::kernels::required::{BLOCK, Required};
use crate::kernels::vector::Cpu;
use crate::portable::image::Image;
use crate::portable::target::Fast;
use crate::search::engines::Stretch;
use reverse_inner::Depth;
pub use reverse_inner::ReverseInner;
use turns::{CALL_COST, PAUSE};
pub(super) use turns::{Misses, Turns};

/// Required bytes are looked for only if so many bytes are left, and go on while they skip as many.
pub(super) const LONG: usize = 512;

#[derive(Clone, Copy)]
pub(super) struct Prefilter {
    pub(super) prefix: &'static [u8],
    /// The search for that, which runs where the filter cannot. Only a pattern with one links it.
    find_prefix: Option<FindPrefix>,
    /// In the order in which they take their turns.
    filters: Fast<[Option<(Filter, Inside)>; 2]>,
    required: Fast<[Option<Required>; 2]>,
    required_first: bool,
    /// Whether the engine costs more than it does, however little it skips.
    never_pauses: bool,
    /// The fewest and the most bytes by which the outline starts before a match.
    min_before: u32,
    max_before: u32,
}

type FindPrefix = fn(&[u8], &[u8]) -> Option<usize>;

/// `None` for hits at the start of a match.
type Inside = Option<&'static ReverseInner>;

/// No match starts before `first`, and the prefilter has nothing more to say up to `hit`.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub(super) first: usize,
    pub(super) hit: usize,
}

impl Prefilter {
    #[inline]
    pub(super) const fn new(image: &Image<'_>, inner: Inside) -> Self {
        #[inline]
        const fn some(image: &Image<'_>, inside: Inside) -> Option<(Filter, Inside)> {
            let filter = Filter::new(image);
            if filter.is_empty() { None } else { Some((filter, inside)) }
        }
        let (prefix, start) = (image.section(PREFIX), some(image, None));
        let inner = if inner.is_some() { some(&image.part(REVERSE_INNER), inner) } else { None };
        Self {
            prefix,
            find_prefix: if prefix.is_empty() { None } else { Some(memchr::memmem::find) },
            filters: Fast::new(if image.flag(INNER_FIRST) {
                [inner, start]
            } else {
                [start, inner]
            }),
            required: Fast::new([Required::new(image, 0), Required::new(image, 1)]),
            required_first: image.flag(REQUIRED_FIRST),
            never_pauses: image.flag(NEVER_PAUSES),
            min_before: image.number(MIN_BEFORE),
            max_before: image.number(MAX_BEFORE),
        }
    }

    /// Where an engine has to look next, from `at` on. `None` if no match is left.
    ///
    /// The stretch ends where the prefilter has more to say. If it `may_skip`, that includes the next look for required
    /// bytes, and if one is due now it first skips what lacks them.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn stretch(
        &self,
        haystack: &[u8],
        at: usize,
        may_skip: bool,
        turns: &mut Fast<Turns>,
    ) -> Option<Stretch> {
        let (earliest, before) =
            (at.saturating_sub(self.max_before as usize), self.max_before as usize);
        let from = match turns.get_mut() {
            Some(turns) if may_skip && earliest >= turns.required_due => {
                self.skip(haystack, earliest, &mut turns.required_due)?
            }
            _ => earliest,
        };
        let known = turns
            .get()
            .map(|turns| turns.paused_until.max(turns.last_hit))
            .filter(|&known| earliest < known);
        let Candidate { first, hit } = match known {
            Some(_) => Candidate { first: from, hit: from },
            None => self.next(haystack, from, turns)?,
        };
        let mut until = if self.is_empty() { usize::MAX } else { hit };
        if let Some(turns) = turns.get_mut() {
            if known.is_none() && !self.never_pauses {
                self.count(turns, first - earliest, CALL_COST + (hit - first), hit);
            }
            turns.last_hit = turns.last_hit.max(hit);
            let due = if may_skip { turns.required_due.max(hit) } else { usize::MAX };
            until = until.max(turns.paused_until).max(turns.last_hit).min(due);
        }
        let from = at.max(first.saturating_add(self.min_before as usize));
        (from <= haystack.len())
            .then_some(Stretch { from, until: until.saturating_add(before).max(from) })
    }

    /// Whether it looks for required bytes before a candidate has been false.
    #[inline(always)]
    pub(super) fn starts_by_skipping(&self, turns: &Fast<Turns>) -> bool {
        turns.get().is_some_and(|turns| turns.required_due == 0 && self.required_first)
    }

    #[inline(never)]
    fn skip(&self, haystack: &[u8], from: usize, due: &mut usize) -> Option<usize> {
        let (mut at, mut farthest) = (from, from);
        *due = usize::MAX;
        if at + LONG <= haystack.len()
            && let (Some(all), Some(cpu)) = (self.required.get(), Cpu::detect())
        {
            for required in all.iter().flatten() {
                let hit;
                (at, hit) = required.skip(cpu, haystack, at)?;
                farthest = farthest.max(hit);
                *due = farthest + if at - from >= LONG { BLOCK } else { PAUSE };
            }
        }
        Some(at)
    }

    /// Notes a call that skipped so many bytes at some cost, and came to `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn count(&self, turns: &mut Turns, skipped: usize, cost: usize, at: usize) {
        turns.count(skipped, cost, at, self.has_second());
    }

    /// Notes that a candidate was false, and that the search goes on at `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn miss(&self, turns: &mut Turns, misses: &mut Misses, at: usize) {
        if self.has_second() {
            turns.miss(misses, at);
        }
    }

    #[inline(always)]
    fn has_second(&self) -> bool {
        matches!(self.filters.get(), Some([_, Some(_)]))
    }

    /// Whether it skips nothing.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn is_empty(&self) -> bool {
        self.find_prefix.is_none() && self.vectors(false).is_none()
    }

    #[cfg_attr(optimised, inline(always))]
    fn vectors(&self, second: bool) -> Option<(Cpu, &(Filter, Inside))> {
        let vectors = self.filters.get()?[usize::from(second)].as_ref()?;
        Some((Cpu::detect()?, vectors))
    }

    /// The first candidate from `at` on. Without one there is no match.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next(
        &self,
        haystack: &[u8],
        at: usize,
        turns: &mut Fast<Turns>,
    ) -> Option<Candidate> {
        let vectors =
            turns.get_mut().and_then(|turns| Some((self.vectors(turns.is_second())?, turns)));
        let Some(((cpu, (filter, inside)), turns)) = vectors else {
            let at = self.next_prefix(haystack, at)?;
            return Some(Candidate { first: at, hit: at });
        };
        let window = &mut turns.window;
        let hit = filter.next(cpu, haystack, at, window)?;
        let Some(inner) = inside else { return Some(Candidate { first: hit, hit }) };
        inner.candidate(haystack, at, hit, move |from| filter.next(cpu, haystack, from, window))
    }

    /// The first candidate from `at` on in a haystack that may go on. A place whose probes may lie past the end counts as
    /// a hit.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next_in_part(&self, haystack: &[u8], at: usize) -> Option<Candidate> {
        let seen = haystack
            .len()
            .checked_sub(MAX_PROBE_OFFSET + 1)
            .filter(|&seen| at < seen && self.max_before == 0)?;
        let (cpu, mut candidate) = (Cpu::detect()?, None::<Candidate>);
        for (filter, inside) in self.filters.get()?.iter().flatten() {
            let Candidate { first: from, hit: last_hit } =
                candidate.unwrap_or(Candidate { first: at, hit: at });
            let hit = filter
                .next(cpu, haystack, from, &mut { Window::NONE })
                .map_or(seen, |hit| hit.min(seen));
            let first =
                inside.map_or(hit, |inner| inner.read_back(haystack, from, hit, Depth::All));
            candidate = Some(Candidate { first, hit: hit.max(last_hit) });
        }
        candidate
    }

    /// Where the prefix next starts. That takes linear time.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next_prefix(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let Some(find) = self.find_prefix else { return Some(at) };
        Some(at + find(haystack.get(at..)?, self.prefix)?)
    }
}
