//! How far the ordinary search can be trusted on an input that may go on.
//!
//! The *horizon* is an offset such that no later byte can change whether a match starts before it, or
//! where that ends. It follows from a bound on the length of a match, or from a *delimiter*: a byte that a
//! match can have only as its first or last. A line feed is one for most patterns, and so is the quote
//! for `"[^"]*"`. Without either, it can often be found by trying every state near the end. The last resort
//! is to count *scarce* bytes, of which a match has only so many: `\w+.{0,80}` has at most 80 spaces.

use regular_dfa_format::search::partial::horizon::{DELIMITERS, MAX_SYMBOLS, MOST_SCARCE, SCARCE};

use crate::portable::image::{Image, has_bit};
use crate::portable::steps;
use crate::portable::utf8::is_continuation;

/// The bytes from a delimiter on that a search reads at most: the delimiter, and one character.
const PAST_DELIMITER: usize = 5;
/// Scarce bytes that are further apart than this are not worth counting.
const SCARCE_SPACING: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) max_symbols: usize,
    delimiters: &'static [u8],
    scarce: &'static [u8],
    most_scarce: usize,
}

/// The matches that start before `offset` are those of the input's first `needed` bytes.
#[derive(Clone, Copy)]
pub(crate) struct Horizon {
    pub(super) offset: usize,
    pub(super) needed: usize,
}

impl Bounds {
    #[inline]
    pub(super) const fn new(image: &Image<'_>) -> Self {
        Self {
            max_symbols: image.bound(MAX_SYMBOLS),
            delimiters: image.section(DELIMITERS),
            scarce: image.section(SCARCE),
            most_scarce: image.number(MOST_SCARCE) as usize,
        }
    }

    /// The horizon, if it lies at `least` or later.
    #[inline]
    pub(super) fn horizon(&self, bytes: &[u8], least: usize, is_text: bool) -> Option<Horizon> {
        let end = bytes.len();
        let longest = length_of_last(self.max_symbols, bytes.get(least..end)?, is_text);
        let by_length = longest.map(|length| end - length);
        // The symbol after a delimiter must have come too.
        let from = by_length.unwrap_or(least);
        match bytes.get(from..end.checked_sub(1)?).and_then(|rest| self.last_delimiter(rest)) {
            Some(delimiter) => Some(Horizon {
                offset: from + delimiter,
                needed: end.min(from + delimiter + PAST_DELIMITER),
            }),
            None => Some(Horizon { offset: by_length?, needed: end }),
        }
    }

    /// A horizon by counting: the place after which there are more scarce bytes than a match can have.
    #[inline]
    pub(super) fn by_scarce_bytes(&self, bytes: &[u8], least: usize) -> Option<usize> {
        let furthest = bytes.len().saturating_sub(self.most_scarce.saturating_mul(SCARCE_SPACING));
        let from = least.max(furthest);
        let bytes = bytes.get(from..)?;
        let places = bytes.iter().enumerate().rev().inspect(|_| steps::count(1));
        let mut scarce = places.filter(|&(_, &byte)| has_bit(self.scarce, byte.into()));
        scarce.nth(self.most_scarce).map(|(place, _)| from + place)
    }

    #[inline]
    fn last_delimiter(&self, bytes: &[u8]) -> Option<usize> {
        let delimiter = match *self.delimiters {
            [] => return None,
            [a] => memchr::memrchr(a, bytes),
            [a, b] => memchr::memrchr2(a, b, bytes),
            [a, b, c] => memchr::memrchr3(a, b, c, bytes),
            _ => bytes.iter().rposition(|&byte| has_bit(self.delimiters, byte.into())),
        };
        steps::count(bytes.len() - delimiter.unwrap_or(0));
        delimiter
    }
}

/// The bytes of the last so many symbols, at most. `None` if there are fewer.
#[inline]
pub(super) fn length_of_last(symbols: usize, bytes: &[u8], is_text: bool) -> Option<usize> {
    let last = bytes.get(bytes.len().checked_sub(symbols)?..)?;
    steps::count(last.len());
    if !is_text || last.is_ascii() {
        return Some(last.len());
    }
    let mut leads = bytes.iter().rev().zip(1..).filter(|(byte, _)| !is_continuation(**byte));
    leads.nth(symbols - 1).map(|(_, length)| length)
}
