//! Prefilters, which skip text where no match can start.
//!
//! A pattern can have a filter for the start of a match, and one for a place inside it. Which is
//! better depends on the haystack. So when the first stops paying the second takes over for a while, and
//! if that does not pay either, both pause.

use super::engines::table::SearchTable;
use crate::kernels::filter::{Filter, Window};
use crate::kernels::vector::Cpu;
use crate::portable::image::{Image, fields};
use crate::portable::target::{Fast, VECTOR};
use crate::portable::utf8;

fields! {
    /// A literal that every match starts with.
    PREFIX: portable,
    /// The image of the filter for a place inside, and of the automaton that reads back from there.
    REVERSE_INNER: fast,
    /// The image of an automaton that dies on most false hits of that filter.
    VERIFIER: fast,
    /// 1 when that filter comes first.
    INNER_FIRST: number,
    /// From a hit nearer than this, it is no faster to read back than to read up to it.
    NEAR: number,
}

/// What asking a prefilter costs, in bytes that a DFA reads in the same time.
pub(super) const CALL_COST: usize = 8;
/// The most that a prefilter can save up, in such bytes. It starts with that.
const MOST_CREDIT: usize = 96;
/// One that has used up its credit is left alone for so many bytes.
const PAUSE: usize = 4096;
/// The most symbols that a verifier reads. It is not asked about more than one hit in so many bytes.
const VERIFIED: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Prefilter {
    pub(super) prefix: &'static [u8],
    /// The search for that, which runs where the filter cannot. Only a pattern with one links it.
    find_prefix: Option<FindPrefix>,
    /// In the order in which they take their turns.
    filters: Fast<[Option<(Filter, Inside)>; 2]>,
}

/// What makes a candidate of a hit inside a match. It stands apart from a program, so that it is in a
/// binary only where it is used.
pub struct ReverseInner {
    verifier: Option<SearchTable>,
    near: usize,
    backward: SearchTable,
}

impl ReverseInner {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Option<Self> {
        if !VECTOR || !image.has_part(REVERSE_INNER) {
            return None;
        }
        let verifier = SearchTable::new(&image.part(VERIFIER));
        Some(Self {
            verifier: if image.has_part(VERIFIER) { Some(verifier) } else { None },
            near: image.number(NEAR) as usize,
            backward: SearchTable::new(&image.part(REVERSE_INNER)),
        })
    }
}

type FindPrefix = fn(&[u8], &[u8]) -> Option<usize>;

/// `None` for hits at the start of a match.
type Inside = Option<&'static ReverseInner>;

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
    /// If it is the second filter's turn: the offset at which that ends.
    second_until: Option<usize>,
    /// The offset up to which the prefilter is not worth asking.
    pub(super) paused_until: usize,
}

impl Progress {
    pub(super) const NONE: Self =
        Self { window: Window::NONE, credit: MOST_CREDIT, second_until: None, paused_until: 0 };
}

impl Prefilter {
    #[inline]
    pub(super) const fn new(image: &Image<'_>, inner: Inside) -> Self {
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
        }
    }

    /// Notes a call that skipped so many bytes at some cost, and came to `at`.
    #[inline(always)]
    pub(super) fn count(&self, progress: &mut Progress, skipped: usize, cost: usize, at: usize) {
        let fresh = Progress { paused_until: progress.paused_until, ..Progress::NONE };
        *progress = match ((progress.credit + skipped).checked_sub(cost), progress.second_until) {
            (Some(_), Some(end)) if at > end => fresh,
            (Some(left), _) => return progress.credit = left.min(MOST_CREDIT),
            (None, None) if self.vectors(true).is_some() => {
                Progress { second_until: Some(at + PAUSE), ..fresh }
            }
            (None, _) => Progress { paused_until: at + PAUSE, ..fresh },
        };
    }

    /// Whether it skips nothing.
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.find_prefix.is_none() && self.vectors(false).is_none()
    }

    #[inline(always)]
    fn vectors(&self, second: bool) -> Option<(Cpu, &(Filter, Inside))> {
        let vectors = self.filters.get()?[usize::from(second)].as_ref()?;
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
        let vectors = progress
            .get_mut()
            .and_then(|own| Some((self.vectors(own.second_until.is_some())?, own)));
        let Some(((cpu, (filter, inside)), progress)) = vectors else {
            let at = self.next_prefix(haystack, at)?;
            return Some(Candidate { first: at, hit: at });
        };
        let mut hit = filter.next(cpu, haystack, at, &mut progress.window)?;
        let Some(inner) = inside else { return Some(Candidate { first: hit, hit }) };
        if let Some(verifier) = &inner.verifier {
            hit = verified(verifier, (cpu, filter), haystack, (at, hit), &mut progress.window)?;
        }
        let is_near = hit - at < inner.near;
        let first = if is_near { at } else { read_back(&inner.backward, haystack, at, hit) };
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
    let (start, is_done) = table.start_of(haystack, at.midpoint(hit), hit, false);
    if is_done { start.unwrap_or(hit) } else { at }
}

/// The first hit from `hit` on that the verifier lives through, or that is among too many since `at`.
#[inline(never)]
fn verified(
    verifier: &SearchTable,
    (cpu, filter): (Cpu, &Filter),
    haystack: &[u8],
    (mut at, mut hit): (usize, usize),
    window: &mut Window,
) -> Option<usize> {
    while at <= hit && verifier.dies_within(VERIFIED, haystack, hit) {
        (at, hit) = (at + VERIFIED, filter.next(cpu, haystack, hit + 1, window)?);
    }
    Some(hit)
}
