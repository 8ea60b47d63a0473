//! The vector loops of a prefilter.
//!
//! Every match holds, somewhere, one of up to eight short sequences of byte sets. A few *probes*
//! test the rarest offsets of those for 128 places at once, with one bit for each sequence.

use core::hint::select_unpredictable;

use regular_dfa_format::kernels::filter::{BEHIND, MASKED, MAX_PROBES, PROBES, RARE_BYTES, UNSEEN};

use super::bloom::Bloom;
use super::vector::{Cpu, Ends, Nibbles, Wide, vectorized, zeros};
use crate::portable::image::Image;

/// From this many bytes on, it pays to set the probes up and to align their loads.
const LONG: usize = 512;

type Record = [u8; 33];

/// The first of 64 places, and a bit for each that is a hit. Without any, none follows either.
type Hits = (usize, u64);

#[derive(Clone, Copy)]
pub(crate) struct Filter {
    probes: &'static [Record],
    rare_bytes: Option<[u8; 4]>,
    unseen: u8,
    behind: bool,
    bloom: Bloom,
    /// Chosen during const evaluation, so that a call makes no choice, and a program links only
    /// the loops that it runs.
    scan: Option<Scan>,
}

type Scan = fn(Cpu, &Filter, &[u8], usize) -> Hits;

/// The verdicts on up to 64 places, kept from one match to the next.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    base: usize,
    end: usize,
    hits: u64,
}

impl Window {
    pub(crate) const NONE: Self = Self { base: 0, end: 0, hits: 0 };

    /// One place, which is a hit.
    #[inline(always)]
    const fn at(place: usize) -> Self {
        Self { base: place, end: place + 1, hits: 1 }
    }
}

impl Filter {
    #[inline]
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        let (probes, bloom) = (image.records(PROBES), Bloom::new(image));
        // A shape is twice the number of probes, and 1 more if they are masked bytes.
        let scan: Option<Scan> = match (probes.len(), image.flag(MASKED)) {
            (0, _) if bloom.is_empty() => None,
            (0, _) => Some(sample),
            (1, true) => Some(probe::<3>),
            (2, true) => Some(probe::<5>),
            (3, true) => Some(probe::<7>),
            (_, true) => Some(probe::<9>),
            (1, _) => Some(probe::<2>),
            (2, _) => Some(probe::<4>),
            (3, _) => Some(probe::<6>),
            (4, _) => Some(probe::<8>),
            (5 | 6, _) => Some(probe::<12>),
            _ => Some(probe::<16>),
        };
        let rare_bytes = image.section(RARE_BYTES).first_chunk().copied();
        let (unseen, behind) = (image.number(UNSEEN) as u8, image.flag(BEHIND));
        Self { probes, rare_bytes, unseen, behind, bloom, scan }
    }

    #[inline(always)]
    pub(crate) const fn is_empty(&self) -> bool {
        self.scan.is_none()
    }

    /// The first window from `from` on that has a hit.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn window(&self, cpu: Cpu, haystack: &[u8], from: usize) -> Option<Window> {
        let behind = usize::from(self.behind);
        let Some(from) = from.checked_sub(behind) else { return Some(Window::at(0)) };
        let (base, hits) = self.scan?(cpu, self, haystack, from);
        let seen = haystack.len().saturating_sub(self.unseen.into());
        if hits == 0 {
            let hit =
                if self.unseen == 0 { None } else { self.unseen_hit(haystack, from.max(seen)) }?;
            return Some(Window::at(hit + behind));
        }
        // A Bloom filter judges one place at a time, so nothing is known past its hits.
        let width = if self.probes.is_empty() { 64 - hits.leading_zeros() as usize } else { 64 };
        Some(Window { base: base + behind, end: seen.min(base + width) + behind, hits })
    }

    /// The first hit among the unseen places from `from` on, by the probes that lie within the haystack.
    #[inline(never)]
    fn unseen_hit(&self, haystack: &[u8], from: usize) -> Option<usize> {
        (from..haystack.len()).find(|&place| {
            let test = |record: &Record| match haystack.get(place + usize::from(record[32])) {
                Some(&byte) => record[usize::from(byte % 16)] & record[usize::from(16 + byte / 16)],
                None => u8::MAX,
            };
            self.probes.iter().fold(u8::MAX, |bits, record| bits & test(record)) != 0
        })
    }

    /// The first hit at `from` or later. `from` never decreases for a window.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn next(
        &self,
        cpu: Cpu,
        haystack: &[u8],
        mut from: usize,
        window: &mut Window,
    ) -> Option<usize> {
        if from < window.end {
            from = from.max(window.base);
            match window.hits >> ((from - window.base) % 64) {
                0 => from = window.end,
                left => return Some(from + left.trailing_zeros() as usize),
            }
        }
        *window = self.window(cpu, haystack, from)?;
        Some(window.base + window.hits.trailing_zeros() as usize)
    }
}

/// A test of 32 places that is not 0 where it passes.
trait Probe: Copy {
    /// Whether it is worth looking for rare bytes before it.
    const IS_SLOW: bool = false;

    fn load(cpu: Cpu, record: &Record) -> Self;
    fn test(&self, bytes: Wide) -> Wide;
}

impl Probe for Nibbles {
    const IS_SLOW: bool = true;

    #[inline(always)]
    fn load(cpu: Cpu, record: &Record) -> Self {
        Self::load(cpu, record, 0)
    }

    #[cfg_attr(optimised, inline(always))]
    fn test(&self, bytes: Wide) -> Wide {
        Nibbles::test(self, bytes)
    }
}

/// A byte with some bits ignored, such as a letter in either case. It takes a third of the time.
impl Probe for [Wide; 2] {
    #[cfg_attr(optimised, inline(always))]
    fn load(cpu: Cpu, record: &Record) -> Self {
        [cpu.splat(record[0]), cpu.splat(record[1])]
    }

    #[cfg_attr(optimised, inline(always))]
    fn test(&self, bytes: Wide) -> Wide {
        bytes.or(self[0]).equals(self[1])
    }
}

/// One of two bytes.
#[derive(Clone, Copy)]
struct Either([Wide; 2]);

impl Probe for Either {
    #[inline(always)]
    fn load(cpu: Cpu, record: &Record) -> Self {
        Self(Probe::load(cpu, record))
    }

    #[cfg_attr(optimised, inline(always))]
    fn test(&self, bytes: Wide) -> Wide {
        bytes.equals(self.0[0]).or(bytes.equals(self.0[1]))
    }
}

/// What some probes make of the 128 places from `at` on.
#[cfg_attr(optimised, inline(always))]
fn passed<P: Probe>(cpu: Cpu, lanes: &[(P, &[u8])], at: usize) -> Option<[Wide; 4]> {
    let mut passed = [cpu.splat(u8::MAX); 4];
    for (probe, lane) in lanes {
        let (block, mut part) = (cpu.load_four(lane.get(at..)?.first_chunk()?), 0);
        while part < 4 {
            passed[part] = passed[part].and(probe.test(block[part]));
            part += 1;
        }
    }
    Some(passed)
}

#[cfg_attr(optimised, inline(always))]
fn is_zero([a, b, c, d]: &[Wide; 4]) -> bool {
    a.or(*b).or(c.or(*d)).zeros() == u32::MAX
}

/// Whether none of the 128 places from `at` on has a rare byte.
#[cfg_attr(optimised, inline(always))]
fn lacks(cpu: Cpu, lane: &(Either, &[u8]), at: usize) -> Option<bool> {
    Some(is_zero(&passed(cpu, core::slice::from_ref(lane), at)?))
}

/// The first hits among the 128 places from `at` on, if there are any.
#[cfg_attr(optimised, inline(always))]
fn block_hits<P: Probe>(cpu: Cpu, lanes: &[(P, &[u8])], at: usize) -> Option<Option<Hits>> {
    let all = &passed(cpu, lanes, at)?;
    if is_zero(all) {
        return Some(None);
    }
    let (low, high) = (!zeros([all[0], all[1]]), !zeros([all[2], all[3]]));
    Some(Some(select_unpredictable(low != 0, (at, low), (at + 64, high))))
}

/// Skips blocks of 128 places without a hit, while many are left. Without hits it gives
/// the place where it stopped.
#[cfg_attr(optimised, inline(always))]
fn far_hits<P: Probe, const N: usize>(
    cpu: Cpu,
    filter: &Filter,
    haystack: &[u8],
    mut at: usize,
) -> Option<Hits> {
    let records = filter.probes;
    let places = haystack.len().checked_sub(records.first()?[32].into())?;
    // Each probe has the haystack from its offset on, and all those have one length.
    let mut lanes = [(P::load(cpu, &[0; 33]), haystack); N];
    for (index, lane) in lanes.iter_mut().enumerate() {
        let record = records.get(index).unwrap_or(records.first()?);
        *lane = (P::load(cpu, record), haystack.get(record[32].into()..)?.get(..places)?);
    }
    let mut rare_bytes =
        filter.rare_bytes.filter(|_| P::IS_SLOW).and_then(|[one, other, offset, _]| {
            Some((Either([cpu.splat(one), cpu.splat(other)]), haystack.get(offset.into()..)?))
        });
    // After one block the first probe's loads are aligned, so that none crosses a cache line.
    let mut step = 128 - lanes[0].1.as_ptr().addr().wrapping_add(at) % 32;
    while places.checked_sub(at)? >= LONG / 2 {
        if !matches!(&rare_bytes, Some(lane) if lacks(cpu, lane, at)?) {
            if let hits @ Some(_) = block_hits(cpu, &lanes, at)? {
                return hits;
            }
            if !matches!(filter.rare_bytes, Some([.., 1])) {
                rare_bytes = None;
            }
        }
        (at, step) = (at + step, 128);
    }
    Some((at, 0))
}

/// For a line, or the end of a long haystack. It sets nothing up, and its last loads overlap.
#[cfg_attr(optimised, inline(always))]
fn near_hits<P: Probe, const N: usize>(
    cpu: Cpu,
    records: &[Record],
    haystack: &[u8],
    mut at: usize,
) -> Option<Hits> {
    let places = haystack.len().checked_sub(records.first()?[32].into())?;
    let records = if N <= MAX_PROBES.0 { records.get(..N)? } else { records };
    let Some(last) = places.checked_sub(32) else {
        let mut hits = (1 << places) - 1;
        if let Some(ends) = Ends::new(places) {
            let mut passed = cpu.splat(u8::MAX);
            for record in records {
                let bytes = ends.load(cpu, haystack.get(record[32].into()..)?)?;
                passed = passed.and(P::load(cpu, record).test(bytes));
            }
            hits = ends.spread(!passed.zeros());
        }
        return (at < places).then(|| (at, hits >> at));
    };
    while at < places {
        let (starts, mut passed) = ([at.min(last), last.min(at + 32)], [cpu.splat(u8::MAX); 2]);
        for record in records {
            let (probe, lane) =
                (P::load(cpu, record), haystack.get(record[32].into()..)?.get(..places)?);
            let low = lane.get(starts[0]..starts[0] + 32)?.first_chunk()?;
            let high = lane.get(starts[1]..starts[1] + 32)?.first_chunk()?;
            passed[0] = passed[0].and(probe.test(cpu.load(low)));
            passed[1] = passed[1].and(probe.test(cpu.load(high)));
        }
        let bits = u64::from(!passed[0].zeros())
            | u64::from(!passed[1].zeros()) << (starts[1] - starts[0]);
        if bits >> (at - starts[0]) != 0 {
            return Some((at, bits >> (at - starts[0])));
        }
        at += 64;
    }
    None
}

/// Calls one of those two for a shape. Constant conditions keep the others from being compiled.
macro_rules! for_shape {
    ($shape:ident, $function:ident $arguments:tt) => {
        for_shape!($shape, $function $arguments,
            3: [Wide; 2], 5: [Wide; 2], 7: [Wide; 2], 9: [Wide; 2],
            2: Nibbles, 4: Nibbles, 6: Nibbles, 8: Nibbles, 12: Nibbles, 16: Nibbles)
    };
    ($shape:ident, $function:ident $arguments:tt, $($own:literal: $kind:ty),*) => {
        ($(if $shape == $own { $function::<$kind, { $own / 2 }> $arguments } else)* { None }).unwrap_or((0, 0))
    };
}

vectorized! {
    #[inline(never)]
    fn probe<const SHAPE: u8>(cpu: Cpu, filter: &Filter, haystack: &[u8], at: usize) -> Hits {
        if at + LONG <= haystack.len() {
            return probe_far::<SHAPE>(cpu, filter, haystack, at);
        }
        for_shape!(SHAPE, near_hits(cpu, filter.probes, haystack, at))
    }
}

vectorized! {
    #[inline(never)]
    fn probe_far<const SHAPE: u8>(cpu: Cpu, filter: &Filter, haystack: &[u8], at: usize) -> Hits {
        match for_shape!(SHAPE, far_hits(cpu, filter, haystack, at)) {
            (next, 0) if next > at => probe::<SHAPE>(cpu, filter, haystack, next),
            hits => hits,
        }
    }
}

vectorized! {
    /// `inline` leaves compiling this to the programs that search.
    #[inline]
    fn sample(_cpu: Cpu, filter: &Filter, haystack: &[u8], at: usize) -> Hits {
        filter.bloom.scan(haystack, at).unwrap_or((0, 0))
    }
}
