//! How far the ordinary search can be trusted on an input that may go on.
//!
//! The *horizon* is an offset such that no later byte can change whether a match starts before it, or
//! where that ends. It follows from a bound on the length of a match, or from a *stop*: a byte that a
//! match can have only as its first or last. A line feed is one for most patterns, and so is the quote
//! for `"[^"]*"`. Without either, it can often be found by trial: see `Forward::horizon`. The last resort
//! is to count *scarce* bytes, of which a match has only so many: `\w+.{0,80}` has at most 80 spaces.

use regular_dfa_format::search::resume::horizon::{MAX_SYMBOLS, MOST_SCARCE, SCARCE, STOPS};

use crate::portable::attempt::Input;
use crate::portable::image::{Image, has_bit};
use crate::portable::steps;
use crate::portable::utf8::is_continuation;

/// The bytes from a stop on that a search reads at most: the stop, and one character.
const PAST_STOP: usize = 5;
/// Scarce bytes that are further apart than this are not worth counting.
const SCARCE_SPACING: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) max_symbols: usize,
    stops: &'static [u8],
    scarce: &'static [u8],
    most_scarce: usize,
}

/// The matches that start before `offset` are those of the input's first `needed` bytes.
#[derive(Clone, Copy)]
pub(super) struct Horizon {
    pub(super) offset: usize,
    pub(super) needed: usize,
}

impl Bounds {
    #[inline]
    pub(super) const fn new(image: &Image<'_>) -> Self {
        Self {
            max_symbols: image.bound(MAX_SYMBOLS),
            stops: image.section(STOPS),
            scarce: image.section(SCARCE),
            most_scarce: image.number(MOST_SCARCE) as usize,
        }
    }

    /// The horizon, if it lies at `least` or later.
    #[inline]
    pub(super) fn horizon(&self, input: Input<'_>, least: usize, is_text: bool) -> Option<Horizon> {
        let end = input.complete;
        let longest = length_of_last(self.max_symbols, input.bytes.get(least..end)?, is_text);
        let by_length = longest.map(|length| end - length);
        // The symbol after a stop must have come too.
        let from = by_length.unwrap_or(least);
        match input.bytes.get(from..end.checked_sub(1)?).and_then(|rest| self.last_stop(rest)) {
            Some(stop) => {
                Some(Horizon { offset: from + stop, needed: end.min(from + stop + PAST_STOP) })
            }
            None => Some(Horizon { offset: by_length?, needed: end }),
        }
    }

    /// The same by counting: the place after which there are more scarce bytes than a match can have.
    #[inline]
    pub(super) fn by_scarce_bytes(&self, input: Input<'_>, least: usize) -> Option<usize> {
        let furthest =
            input.complete.saturating_sub(self.most_scarce.saturating_mul(SCARCE_SPACING));
        let from = least.max(furthest);
        let bytes = input.bytes.get(from..input.complete)?;
        let places = bytes.iter().enumerate().rev().inspect(|_| steps::count(1));
        let mut scarce = places.filter(|&(_, &byte)| has_bit(self.scarce, byte.into()));
        scarce.nth(self.most_scarce).map(|(place, _)| from + place)
    }

    #[inline]
    fn last_stop(&self, bytes: &[u8]) -> Option<usize> {
        let stop = match *self.stops {
            [] => return None,
            [a] => memchr::memrchr(a, bytes),
            [a, b] => memchr::memrchr2(a, b, bytes),
            [a, b, c] => memchr::memrchr3(a, b, c, bytes),
            _ => bytes.iter().rposition(|&byte| has_bit(self.stops, byte.into())),
        };
        steps::count(bytes.len() - stop.unwrap_or(0));
        stop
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
