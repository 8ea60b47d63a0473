//! Prefilters, which skip text where no match can start.

use super::engines::table::SearchTable;
use crate::kernels::filter::{Filter, Window};
use crate::kernels::vector::Cpu;
use crate::portable::image::{Image, fields};
use crate::portable::target::Fast;
use crate::portable::utf8;

fields! {
    /// A literal that every match starts with.
    PREFIX: portable,
    /// 1 when the hits of the filter are one byte before a match.
    BEFORE_START: number,
    /// If they are inside one: the image of the automaton that reads back to where it can start.
    REVERSE_INNER: fast,
    /// From a hit nearer than this, it is no faster to read back than to read up to it.
    NEAR: number,
}

/// What asking a prefilter costs, in bytes that a DFA reads in the same time.
pub(super) const CALL_COST: usize = 8;
/// The most that a prefilter can save up, in such bytes. It starts with that.
const MOST_CREDIT: usize = 96;
/// One that has used up its credit is left alone for so many bytes.
const REST: usize = 4096;

#[derive(Clone, Copy)]
pub(super) struct Prefilter {
    pub(super) prefix: &'static [u8],
    /// The search for that, which runs where the filter cannot. Only a pattern with one links it.
    find_prefix: Option<FindPrefix>,
    vectors: Fast<Option<(Filter, Hits)>>,
}

type FindPrefix = fn(&[u8], &[u8]) -> Option<usize>;

/// Where the hits of a filter lie in a match.
#[derive(Clone, Copy)]
enum Hits {
    Start,
    BeforeStart,
    Inside(SearchTable, u32),
}

/// No match starts before `first`, and the prefilter has nothing more to say up to `hit`.
pub(super) struct Candidate {
    pub(super) first: usize,
    pub(super) hit: usize,
}

/// What a prefilter keeps from one call to the next in the same haystack.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    window: Window,
    credit: usize,
    /// The offset up to which the prefilter is not worth asking.
    pub(super) rests_until: usize,
}

impl Progress {
    pub(super) const NONE: Self =
        Self { window: Window::NONE, credit: MOST_CREDIT, rests_until: 0 };

    /// Notes a call that skipped so many bytes at some cost, and came to `at`.
    #[inline(always)]
    pub(super) fn count(&mut self, skipped: usize, cost: usize, at: usize) {
        match (self.credit + skipped).checked_sub(cost) {
            Some(left) => self.credit = left.min(MOST_CREDIT),
            None => (self.credit, self.rests_until) = (MOST_CREDIT, at + REST),
        }
    }
}

impl Prefilter {
    #[inline]
    pub(super) const fn new(image: &Image<'_>) -> Self {
        let (prefix, filter) = (image.section(PREFIX), Filter::new(image));
        let hits = match image.has_part(REVERSE_INNER) {
            true => Hits::Inside(SearchTable::new(&image.part(REVERSE_INNER)), image.number(NEAR)),
            false if image.flag(BEFORE_START) => Hits::BeforeStart,
            false => Hits::Start,
        };
        Self {
            prefix,
            find_prefix: if prefix.is_empty() { None } else { Some(memchr::memmem::find) },
            vectors: Fast::new(if filter.is_empty() { None } else { Some((filter, hits)) }),
        }
    }

    /// Whether it skips nothing.
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.find_prefix.is_none() && self.vectors().is_none()
    }

    #[inline(always)]
    fn vectors(&self) -> Option<(Cpu, &(Filter, Hits))> {
        let vectors = self.vectors.get()?.as_ref()?;
        Some((Cpu::detect()?, vectors))
    }

    /// The first candidate from `at` on. Without one there is no match.
    #[inline(always)]
    pub(super) fn next(
        &self,
        haystack: &[u8],
        at: usize,
        progress: &mut Fast<Progress>,
    ) -> Option<Candidate> {
        let (Some((cpu, (filter, hits))), Some(progress)) = (self.vectors(), progress.get_mut())
        else {
            let at = self.next_prefix(haystack, at)?;
            return Some(Candidate { first: at, hit: at });
        };
        let behind = usize::from(matches!(hits, Hits::BeforeStart));
        let hit = match at.checked_sub(behind) {
            Some(from) => filter.next(cpu, haystack, from, &mut progress.window)? + behind,
            None => at,
        };
        let first = match hits {
            Hits::Inside(_, near) if hit - at < *near as usize => at,
            Hits::Inside(table, _) => read_back(table, haystack, at, hit),
            _ => hit,
        };
        Some(Candidate { first, hit })
    }

    /// Where the prefix next starts. That takes linear time.
    #[inline(always)]
    pub(super) fn next_prefix(&self, haystack: &[u8], at: usize) -> Option<usize> {
        let Some(find) = self.find_prefix else { return Some(at) };
        Some(at + find(haystack.get(at..)?, self.prefix)?)
    }
}

/// An offset from `at` on before which no match can start and still be under way at `hit`.
#[inline(never)]
fn read_back(table: &SearchTable, haystack: &[u8], at: usize, mut hit: usize) -> usize {
    // A character that the hit cuts would stop the automaton short.
    if table.table.classes.cuts(haystack, hit) {
        hit = utf8::lead_before(haystack, hit).unwrap_or(hit).max(at);
    }
    // What is read backwards is read again forwards, so past half of the way it would save nothing.
    let (start, is_done) = table.backward(haystack, at.midpoint(hit), hit);
    if is_done { start.unwrap_or(hit) } else { at }
}
