//! Prefilters, which skip text where no match can start.
//!
//! A pattern can have a filter for the start of a match, one for a place inside it, and bytes that every
//! match requires. They take `turns`.

pub mod reverse_inner;
mod turns;

use regular_dfa_format::kernels::filter::MAX_PROBE_OFFSET;
use regular_dfa_format::search::prefilter::{INNER_FIRST, PREFIX, REQUIRED_FIRST, REVERSE_INNER};

use crate::kernels::filter::{Filter, Window};
use crate::kernels::required::{BLOCK, Required};
use crate::kernels::vector::Cpu;
use crate::portable::image::Image;
use crate::portable::target::Fast;
use reverse_inner::Depth;
pub use reverse_inner::ReverseInner;
use turns::{CALL_COST, PAUSE};
pub(super) use turns::{Misses, Progress};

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
}

type FindPrefix = fn(&[u8], &[u8]) -> Option<usize>;

/// `None` for hits at the start of a match.
type Inside = Option<&'static ReverseInner>;

/// No match starts before `first`, and the prefilter has nothing more to say up to `hit`.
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
        }
    }

    /// The next candidate from `at` on, and the offset past which an engine should give the prefilter its turn
    /// again. `None` if no match is left. So many bytes before `at` count as skipped too.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn stretch(
        &self,
        haystack: &[u8],
        at: usize,
        skipped: usize,
        progress: &mut Fast<Progress>,
    ) -> Option<(Candidate, usize)> {
        let Candidate { first, hit } = self.next(haystack, at, progress)?;
        let mut until = if self.is_empty() { usize::MAX } else { hit };
        if let Some(progress) = progress.get_mut() {
            self.count(progress, skipped + (first - at), CALL_COST + (hit - first), hit);
            until = until.max(progress.paused_until);
        }
        Some((Candidate { first, hit }, until))
    }

    /// Whether it looks for required bytes before a candidate has been false.
    #[inline(always)]
    pub(super) fn starts_by_skipping(&self, progress: &Fast<Progress>) -> bool {
        progress.get().is_some_and(|own| own.required_due == 0 && self.required_first)
    }

    /// As [`Self::stretch`], which it ends where the next look for required bytes is due. If one is due
    /// now and it `may_skip`, it first skips what lacks them.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn skip_to_stretch(
        &self,
        haystack: &[u8],
        at: usize,
        may_skip: bool,
        progress: &mut Fast<Progress>,
    ) -> Option<(Candidate, usize)> {
        let from = match progress.get_mut() {
            Some(own) if may_skip && at >= own.required_due => {
                self.skip(haystack, at, &mut own.required_due)?
            }
            _ => at,
        };
        let (candidate, until) = self.stretch(haystack, from, from - at, progress)?;
        let due = progress.get().map_or(usize::MAX, |own| own.required_due.max(candidate.hit));
        Some((candidate, until.min(due)))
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
    pub(super) fn count(&self, progress: &mut Progress, skipped: usize, cost: usize, at: usize) {
        progress.count(skipped, cost, at, self.has_second());
    }

    /// Notes that a candidate was false, and that the search goes on at `at`.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn miss(&self, progress: &mut Progress, misses: &mut Misses, at: usize) {
        if self.has_second() {
            progress.miss(misses, at);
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
        progress: &mut Fast<Progress>,
    ) -> Option<Candidate> {
        let vectors =
            progress.get_mut().and_then(|own| Some((self.vectors(own.is_second())?, own)));
        let Some(((cpu, (filter, inside)), progress)) = vectors else {
            let at = self.next_prefix(haystack, at)?;
            return Some(Candidate { first: at, hit: at });
        };
        let window = &mut progress.window;
        let hit = filter.next(cpu, haystack, at, window)?;
        let Some(inner) = inside else { return Some(Candidate { first: hit, hit }) };
        inner.candidate(haystack, at, hit, move |from| filter.next(cpu, haystack, from, window))
    }

    /// Skips what the filter for the start of a match rules out in a haystack that may go on.
    #[inline(always)]
    pub(super) fn skip_in_part(&self, haystack: &[u8], at: usize) -> usize {
        self.hit_in_part(haystack, at, false).map_or(at, |(hit, _)| hit)
    }

    /// The same by the filter for a place inside, if there is one.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn inner_in_part(&self, haystack: &[u8], at: usize) -> Option<Candidate> {
        let (hit, inner) = self.hit_in_part(haystack, at, true)?;
        Some(Candidate { first: inner?.read_back(haystack, at, hit, Depth::All), hit })
    }

    /// The next hit of one of the filters. A place whose probes may lie past the end counts as one.
    #[cfg_attr(optimised, inline(always))]
    fn hit_in_part(&self, haystack: &[u8], at: usize, is_inner: bool) -> Option<(usize, Inside)> {
        let seen = haystack.len().checked_sub(MAX_PROBE_OFFSET + 1).filter(|&seen| at < seen)?;
        let mut filters = self.filters.get()?.iter().flatten();
        let (filter, inside) = filters.find(|(_, inside)| inside.is_some() == is_inner)?;
        let hit = filter.next(Cpu::detect()?, haystack, at, &mut { Window::NONE });
        Some((hit.map_or(seen, |hit| hit.min(seen)), *inside))
    }

    /// Where the prefix next starts. That takes linear time.
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn next_prefix(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let Some(find) = self.find_prefix else { return Some(at) };
        Some(at + find(haystack.get(at..)?, self.prefix)?)
    }
}
