//! Finding where a search is worth a try.
//!
//! Every match holds, somewhere, one of up to eight short sequences of byte sets. A few *probes*
//! test the rarest offsets of those for 64 places at once, with one bit for each sequence.

use super::grams::Grams;
use super::vector::{Cpu, Ends, Nibbles, Wide, vectorized, zeros};
use crate::portable::image::{Image, fields};

fields! {
    /// 1 when every probe passes just one byte.
    SINGLE_BYTES: number,
    /// 34 bytes a probe, by falling offset: a `NibbleSet`, its offset from the candidate, and its
    /// first byte. At a candidate, the probes have a bit in common.
    PROBES: fast,
}

/// The largest offset of a probe.
pub const MAX_PROBE_OFFSET: usize = 31;
/// The bytes that testing 64 places can touch.
const REACH: usize = 64 + MAX_PROBE_OFFSET;

#[derive(Clone, Copy)]
pub(crate) struct Filter {
    probes: &'static [[u8; 34]],
    single_bytes: bool,
    grams: Grams,
}

/// The verdicts on up to 64 places, kept from one match to the next.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) base: usize,
    pub(crate) end: usize,
    pub(crate) hits: u64,
}

impl Window {
    pub(crate) const NONE: Self = Self { base: 0, end: 0, hits: 0 };
}

impl Filter {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            probes: image.records(PROBES),
            single_bytes: image.flag(SINGLE_BYTES),
            grams: Grams::new(image),
        }
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.probes.is_empty() && self.grams.is_empty()
    }

    /// The first hit at `from` or later. `from` never decreases for a window.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
        *window = match haystack.len().checked_sub(from)? {
            ..REACH if !self.probes.is_empty() => tail(cpu, self.probes, haystack, from),
            _ => scan(cpu, self, haystack, from),
        }?;
        Some(window.base + window.hits.trailing_zeros() as usize)
    }
}

/// Tests the last places. Loads overlap what came before rather than pass the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn tail(cpu: Cpu, probes: &[[u8; 34]], haystack: &[u8], mut at: usize) -> Option<Window> {
    let places = haystack.len().checked_sub(probes.first()?[32].into())?;
    while at < places {
        let mut passed = [cpu.splat(u8::MAX); 2];
        let hits = if let Some(last) = places.checked_sub(32) {
            let (low, high) = (at.min(last), last.min(at + 32));
            for probe in probes {
                let (set, bytes) =
                    (Nibbles::load(cpu, probe, 0), haystack.get(probe[32].into()..)?);
                passed[0] = passed[0].and(set.test(cpu.load(bytes.get(low..)?.first_chunk()?)));
                passed[1] = passed[1].and(set.test(cpu.load(bytes.get(high..)?.first_chunk()?)));
            }
            (u64::from(!passed[0].zeros()) | u64::from(!passed[1].zeros()) << (high - low))
                >> (at - low)
        } else if let Some(ends) = Ends::new(places) {
            for probe in probes {
                let bytes = ends.load(cpu, haystack.get(probe[32].into()..)?)?;
                passed[0] = passed[0].and(Nibbles::load(cpu, probe, 0).test(bytes));
            }
            ends.spread(!passed[0].zeros()) >> at
        } else {
            (1 << (places - at)) - 1
        };
        if hits != 0 {
            return Some(Window { base: at, end: at + 64, hits });
        }
        at += 64;
    }
    None
}

/// A test of 32 places that is not 0 where it passes.
trait Probe: Copy {
    fn load(cpu: Cpu, record: &[u8; 34]) -> Self;
    fn test(self, bytes: Wide) -> Wide;
}

impl Probe for Nibbles {
    #[inline(always)]
    fn load(cpu: Cpu, record: &[u8; 34]) -> Self {
        Self::load(cpu, record, 0)
    }

    #[inline(always)]
    fn test(self, bytes: Wide) -> Wide {
        self.test(bytes)
    }
}

/// A set of one byte, which a comparison tests in a third of the time.
impl Probe for Wide {
    #[inline(always)]
    fn load(cpu: Cpu, record: &[u8; 34]) -> Self {
        cpu.splat(record[33])
    }

    #[inline(always)]
    fn test(self, bytes: Wide) -> Wide {
        self.equals(bytes)
    }
}

#[inline(always)]
fn hits<P: Probe, const N: usize>(cpu: Cpu, probes: &[(P, usize); N], block: &[u8; REACH]) -> u64 {
    let mut passed = [cpu.splat(u8::MAX); 2];
    for &(probe, offset) in probes {
        let halves = block[offset.min(MAX_PROBE_OFFSET)..][..64].as_chunks().0;
        passed[0] = passed[0].and(probe.test(cpu.load(&halves[0])));
        passed[1] = passed[1].and(probe.test(cpu.load(&halves[1])));
    }
    !zeros(passed)
}

/// The first window with a hit, or else the place where too few bytes are left.
#[inline(always)]
fn blocks<P: Probe, const N: usize>(
    cpu: Cpu,
    records: &[[u8; 34]],
    haystack: &[u8],
    mut at: usize,
) -> Result<Window, usize> {
    let mut probes = [(P::load(cpu, &[0; 34]), 0); N];
    for (i, probe) in probes.iter_mut().enumerate() {
        let record = &records[i.min(records.len() - 1)];
        *probe = (P::load(cpu, record), usize::from(record[32]));
    }
    let mut rest = haystack.get(at..).unwrap_or_default();
    // After one block the first probe's loads are aligned, so that none crosses a cache line.
    let mut step = 64 - (rest.as_ptr().addr() + probes[0].1) % 32;
    while let Some(block) = rest.first_chunk() {
        let hits = hits(cpu, &probes, block);
        if hits != 0 {
            return Ok(Window { base: at, end: at + 64, hits });
        }
        (at, rest, step) = (at + step, &rest[step.min(64)..], 64);
    }
    Err(at)
}

vectorized! {
    /// The first window from `at` on that has a hit.
    ///
    /// `inline` leaves compiling this to the programs that search.
    #[inline]
    fn scan(cpu: Cpu, filter: &Filter, haystack: &[u8], at: usize) -> Option<Window> {
        let probes = filter.probes;
        let found = match probes.len() {
            0 => return filter.grams.scan(haystack, at),
            1 if filter.single_bytes => blocks::<Wide, 1>(cpu, probes, haystack, at),
            2 if filter.single_bytes => blocks::<Wide, 2>(cpu, probes, haystack, at),
            3 if filter.single_bytes => blocks::<Wide, 3>(cpu, probes, haystack, at),
            1 => blocks::<Nibbles, 1>(cpu, probes, haystack, at),
            2 => blocks::<Nibbles, 2>(cpu, probes, haystack, at),
            3 => blocks::<Nibbles, 3>(cpu, probes, haystack, at),
            4 => blocks::<Nibbles, 4>(cpu, probes, haystack, at),
            5 | 6 => blocks::<Nibbles, 6>(cpu, probes, haystack, at),
            _ => blocks::<Nibbles, 8>(cpu, probes, haystack, at),
        };
        match found {
            Ok(window) => Some(window),
            Err(at) => tail(cpu, probes, haystack, at),
        }
    }
}
