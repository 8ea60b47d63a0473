//! Finding where a search is worth a try.
//!
//! Every match holds, somewhere, one of up to eight short sequences of byte sets. A few *probes*
//! test the rarest offsets of those for 64 places at once, with one bit for each sequence.

use super::vector::{Cpu, Nibbles, Wide, vectorized, zeros};
use crate::portable::image::{Image, fields};

fields! {
    /// 1 when every probe passes just one byte.
    SINGLE_BYTES: number,
    /// 34 bytes a probe: a `NibbleSet`, its offset from the candidate, and its
    /// first byte. At a candidate, the probes have a bit in common.
    PROBES: fast,
    /// 256 bits, set for the bytes of a match that can come before its candidate.
    LEAD_IN: fast,
}

/// The largest offset of a probe.
pub const MAX_PROBE_OFFSET: usize = 31;

/// The bytes that testing 64 places can touch.
const REACH: usize = 64 + MAX_PROBE_OFFSET;

#[derive(Clone, Copy)]
pub(crate) struct Filter {
    probes: &'static [[u8; 34]],
    single_bytes: bool,
    lead_in: Option<&'static [u8; 32]>,
}

/// The verdicts on the 64 places before `end`, kept from one match to the next.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    end: usize,
    hits: u64,
}

impl Window {
    #[inline(always)]
    pub(crate) const fn new() -> Self {
        Self { end: 0, hits: 0 }
    }
}

impl Filter {
    pub(crate) const fn new(image: &Image<'_>) -> Self {
        Self {
            probes: image.records(PROBES),
            single_bytes: image.flag(SINGLE_BYTES),
            lead_in: image.section(LEAD_IN).first_chunk(),
        }
    }

    /// The first and last offset of the next run where a match may start, if there is one. The
    /// outer `None` means that there is no filter to ask. `from` never decreases for a window.
    #[inline(always)]
    pub(crate) fn candidates(
        &self,
        haystack: &[u8],
        from: usize,
        window: &mut Window,
    ) -> Option<Option<(usize, usize)>> {
        if self.probes.is_empty() {
            return None;
        }
        let ahead = window.end.wrapping_sub(from);
        let left = if (1..=64).contains(&ahead) { window.hits >> (64 - ahead) } else { 0 };
        let hit = if left == 0 {
            *window = scan(Cpu::detect()?, self, haystack, from.max(window.end));
            window.end - 64 + window.hits.trailing_zeros() as usize
        } else {
            from + left.trailing_zeros() as usize
        };
        if hit >= haystack.len() {
            return Some(None);
        }
        let mut first = hit;
        if let Some(set) = self.lead_in {
            let leads = |byte: &&u8| set[usize::from(**byte / 8)] >> (**byte % 8) & 1 != 0;
            first -= haystack.get(from..hit)?.iter().rev().take_while(leads).count();
        }
        Some(Some((first, hit)))
    }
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

#[inline(always)]
fn scan_with<P: Probe, const N: usize>(
    cpu: Cpu,
    records: &[[u8; 34]],
    haystack: &[u8],
    mut at: usize,
) -> Window {
    let mut probes = [(P::load(cpu, &[0; 34]), 0); N];
    for (i, probe) in probes.iter_mut().enumerate() {
        let record = &records[i.min(records.len() - 1)];
        *probe = (P::load(cpu, record), usize::from(record[32]));
    }
    let mut rest = haystack.get(at..).unwrap_or_default();
    while let Some(block) = rest.first_chunk() {
        let hits = hits(cpu, &probes, block);
        (at, rest) = (at + 64, &rest[64..]);
        if hits != 0 {
            return Window { end: at, hits };
        }
    }
    loop {
        let mut padded = [0; REACH];
        padded[..rest.len()].copy_from_slice(rest);
        let hits = hits(cpu, &probes, &padded);
        at += 64;
        if hits != 0 || rest.len() <= 64 {
            return Window { end: at, hits };
        }
        rest = &rest[64..];
    }
}

vectorized! {
    /// The first window from `at` on that has a hit, or one that reaches the end.
    ///
    /// `inline` leaves compiling this to the programs that search.
    #[inline]
    fn scan(cpu: Cpu, filter: &Filter, haystack: &[u8], at: usize) -> Window {
        let probes = filter.probes;
        match probes.len() {
            1 | 2 if filter.single_bytes => scan_with::<Wide, 2>(cpu, probes, haystack, at),
            3 if filter.single_bytes => scan_with::<Wide, 3>(cpu, probes, haystack, at),
            1 => scan_with::<Nibbles, 1>(cpu, probes, haystack, at),
            2 => scan_with::<Nibbles, 2>(cpu, probes, haystack, at),
            3 => scan_with::<Nibbles, 3>(cpu, probes, haystack, at),
            4 => scan_with::<Nibbles, 4>(cpu, probes, haystack, at),
            5 | 6 => scan_with::<Nibbles, 6>(cpu, probes, haystack, at),
            _ => scan_with::<Nibbles, 8>(cpu, probes, haystack, at),
        }
    }
}
