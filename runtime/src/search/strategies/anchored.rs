//! A match can only start where the haystack does.

use regular_dfa_format::search::strategies::anchored::{FIRST_BYTES, MAX_HAYSTACK};

use crate::kernels::filter::Filter;
use crate::kernels::vector::Cpu;
use crate::portable::image::{Image, has_bit};
use crate::portable::target::Fast;
use crate::search::engines::{Engine, Goal, Memory, Span, Stretch};

/// A filter could read far more than the engine would, so it is asked only up to this length.
const FILTERED_LENGTH: usize = 512;

#[derive(Clone, Copy)]
pub(in crate::search) struct Anchored {
    pub(in crate::search) engine: Engine,
    shortcuts: Fast<Shortcuts>,
}

#[derive(Clone, Copy)]
struct Shortcuts {
    first_bytes: Option<&'static [u8; 32]>,
    max_length: usize,
    /// Without a hit there is no match.
    required: Filter,
}

impl Anchored {
    #[inline]
    pub(in crate::search) const fn new(image: &Image<'_>, engine: Engine) -> Self {
        let shortcuts = Shortcuts {
            first_bytes: image.section(FIRST_BYTES).first_chunk(),
            max_length: image.bound(MAX_HAYSTACK),
            required: Filter::new(image),
        };
        Self { engine, shortcuts: Fast::new(shortcuts) }
    }

    /// Most haystacks start wrongly, and this much is worth inlining for those.
    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn rules_out(&self, haystack: &[u8], from: usize) -> bool {
        let Some(shortcuts) = self.shortcuts.get() else { return from > 0 };
        from > 0
            || haystack.len() > shortcuts.max_length
            || matches!((shortcuts.first_bytes, haystack), (Some(bits), &[byte, ..]) if !has_bit(bits, byte as u32))
    }

    #[cfg_attr(optimised, inline(always))]
    pub(in crate::search) fn find(
        &self,
        haystack: &[u8],
        from: usize,
        goal: Goal,
        memory: &mut Memory,
    ) -> Option<Span> {
        if from > 0 {
            return None;
        }
        if let Some(shortcuts) = self.shortcuts.get()
            && !shortcuts.required.is_empty()
            && haystack.len() <= FILTERED_LENGTH
            && let Some(cpu) = Cpu::detect()
        {
            shortcuts.required.window(cpu, haystack, 0)?;
        }
        self.engine.find(haystack, Stretch { from: 0, until: 0 }, goal, memory).span()
    }
}
