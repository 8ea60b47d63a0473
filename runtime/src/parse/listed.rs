//! What generated code expected, and what came instead.

use core::fmt;

use crate::dfa::expected::describe;
use crate::portable::utf8;

/// It only holds the bytes that came, and judges them when asked. Making one thus has no loop, which the
/// optimiser would often keep even where the error goes unused.
#[derive(Clone, Copy)]
pub(super) struct Listed {
    /// `$` if the input could have ended, or else `-`; `t` for text or `b` for bytes; and then the
    /// first and last symbol of each range that could have come.
    list: &'static str,
    /// In a language over text, the ranges of blocks of 64 code points in which any could have come. An
    /// unfinished character is never known more exactly than that.
    blocks: Option<&'static [[u16; 2]]>,
    /// The first of the bytes that came, and how many those are.
    found: [u8; 4],
    length: u8,
}

impl Listed {
    #[cfg_attr(optimised, inline(always))]
    pub(super) fn new(
        list: &'static str,
        blocks: Option<&'static [[u16; 2]]>,
        rest: &[u8],
    ) -> Self {
        let byte = |index: usize| rest.get(index).copied().unwrap_or_default();
        let found = [byte(0), byte(1), byte(2), byte(3)];
        Self { list, blocks, found, length: rest.len().min(found.len()) as u8 }
    }

    #[inline(always)]
    const fn found(&self) -> &[u8] {
        match self.found.split_at_checked(self.length as usize) {
            Some((found, _)) => found,
            None => &[],
        }
    }

    /// The bytes at the end of the input that begin a character which could have come.
    #[cfg_attr(optimised, inline(always))]
    pub(super) const fn unfinished(&self) -> usize {
        let (Some(mut blocks), Some((first, last))) =
            (self.blocks, utf8::completions(self.found()))
        else {
            return 0;
        };
        while let [[from, to], rest @ ..] = blocks {
            if *from as u32 <= last / 64 && first / 64 <= *to as u32 {
                return self.length as usize;
            }
            blocks = rest;
        }
        0
    }

    /// As `ParseError::ended_early`. A list with nothing after its two flags is that of an empty language.
    #[inline(always)]
    pub(super) const fn ended_early(&self) -> bool {
        self.length == 0 && self.list.len() > 2 || self.unfinished() > 0
    }

    /// Whether text was expected, and what came is no character.
    #[inline]
    pub(super) fn is_malformed(&self) -> bool {
        let found = self.found();
        self.blocks.is_some()
            && !found.first().is_none_or(u8::is_ascii)
            && utf8::multibyte(found).is_none()
    }

    /// Writes what could have come.
    #[inline]
    pub(super) fn describe(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut symbols = self.list.chars();
        let (may_end, text) = (symbols.next() == Some('$'), symbols.next() == Some('t'));
        describe(f, core::iter::from_fn(|| Some(symbols.next()?..=symbols.next()?)), may_end, text)
    }
}
