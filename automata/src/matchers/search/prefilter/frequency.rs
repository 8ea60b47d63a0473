//! A rough model of text, by which prefilters are compared.

use crate::models::symbols::SymbolSet;
use crate::support::gather::Gather;

/// Estimated cycles for a candidate that is no match.
pub(super) const CANDIDATE_COST: f64 = 35.0;
/// For a pattern that can do without bytes outside ASCII: the share of haystacks that are full of
/// them, and how much rarer they are in the others.
pub(super) const FOREIGN: (f64, f64) = (0.05, 0.01);

/// The share of a haystack's bytes that the ASCII symbols of a set have.
pub(super) fn share(symbols: &SymbolSet) -> f64 {
    symbols.iter().take_while(|&symbol| symbol < 0x80).map_sum(|symbol| frequency(symbol as u8))
}

/// A rough share of a byte in a haystack in which it plays a part at all.
pub(super) fn frequency(byte: u8) -> f64 {
    match byte {
        b' ' => 0.15,
        b'e' | b't' => 0.08,
        b'a' | b'o' | b'i' | b'n' | b's' | b'h' | b'r' => 0.05,
        b'd' | b'l' | b'u' | b'c' | b'm' => 0.025,
        b'v' | b'k' => 0.007,
        b'j' | b'q' | b'x' | b'z' => 0.002,
        b'a'..=b'z' | b'\n' | b'\r' | b',' | b'.' | b'"' | 0 => 0.015,
        b'0'..=b'9' | b'-' | b'\'' | b'_' | b'/' | b':' | b'\t' => 0.005,
        b'!'..=b'~' => 0.003,
        // In the two-byte alphabets, small letters tend to end in these and capitals in the others.
        0x80..=0x8F | 0xB0..=0xBF => 0.025,
        0x90..=0xAF => 0.006,
        0xC3 | 0xCE..=0xD1 | 0xD7..=0xD9 | 0xE0..=0xED => 0.2,
        _ => 0.001,
    }
}
