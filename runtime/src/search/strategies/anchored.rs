//! A match can only start where the haystack does.

use crate::kernels::filter::Filter;
use crate::kernels::vector::Cpu;
use crate::kernels::verdict::Verdict;
use crate::portable::image::{Image, fields};
use crate::portable::target::Fast;
use crate::search::engines::{Engine, Span};
use crate::search::memory::Memory;

fields! {
    /// 256 bits, set for the bytes that a haystack with a match can start with.
    FIRST_BYTES: fast,
    /// If a match is the whole haystack and has a bound: one more than the most bytes that it has.
    TOO_LONG: number,
    /// 1 when a match is the whole haystack.
    IS_WHOLE: number,
}

/// A filter could read far more than the engine would, so it is asked only up to this length.
const FILTERED_LENGTH: usize = 512;

#[derive(Clone, Copy)]
pub(in crate::search) struct Anchored {
    engine: Engine,
    shortcuts: Fast<Shortcuts>,
}

#[derive(Clone, Copy)]
struct Shortcuts {
    first_bytes: Option<&'static [u8; 32]>,
    max_length: usize,
    /// Without a hit there is no match.
    required: Filter,
    verdict: Option<Verdict>,
    is_whole: bool,
}

impl Anchored {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>) -> Self {
        let shortcuts = Shortcuts {
            first_bytes: image.section(FIRST_BYTES).first_chunk(),
            max_length: (image.number(TOO_LONG) as usize).wrapping_sub(1),
            required: Filter::new(image),
            verdict: Verdict::new(image),
            is_whole: image.flag(IS_WHOLE),
        };
        Self { engine: Engine::new(image), shortcuts: Fast::new(shortcuts) }
    }

    /// Most haystacks start wrongly, and this much is worth inlining for those.
    #[inline(always)]
    pub(in crate::search) fn rules_out(&self, haystack: &[u8], from: usize) -> bool {
        let is_wrong = |own: &Shortcuts| {
            let starts_wrongly = |(bits, &byte): (&[u8; 32], &u8)| {
                bits[usize::from(byte / 8)] >> (byte % 8) & 1 == 0
            };
            haystack.len() > own.max_length
                || own.first_bytes.zip(haystack.first()).is_some_and(starts_wrongly)
        };
        from > 0 || self.shortcuts.get().is_some_and(is_wrong)
    }

    /// Whether there is a match, if that can be told sooner than by [`Self::find`].
    #[inline(always)]
    pub(in crate::search) fn verdict(&self, haystack: &[u8]) -> Option<bool> {
        self.shortcuts.get()?.verdict.as_ref()?.on(Cpu::detect()?, haystack, 0)
    }

    #[inline(always)]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        from: usize,
        memory: &mut Memory,
    ) -> Option<Span> {
        if from > 0 {
            return None;
        }
        if let Some(own) = self.shortcuts.get() {
            if !own.required.is_empty()
                && haystack.len() <= FILTERED_LENGTH
                && let Some(cpu) = Cpu::detect()
            {
                own.required.window(cpu, haystack, 0)?;
            }
            if own.is_whole
                && let Some(is_match) = self.verdict(haystack)
            {
                return is_match.then_some((0, haystack.len()));
            }
        }
        self.engine.search(haystack, 0, 0, &mut memory.job).span()
    }
}
