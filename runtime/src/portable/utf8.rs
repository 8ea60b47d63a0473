//! UTF-8 decoding: a byte at a time for streams, and a character at a time for slices.

/// The bytes so far of an unfinished character: its bits, then a nibble for its length and one
/// for the bytes still missing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Partial(u32);

/// What a byte makes of a [`Partial`].
pub(crate) enum Decoded {
    /// Possibly a surrogate or above `char::MAX`: class maps give those no moves.
    CodePoint(u32),
    Partial(Partial),
    Invalid,
}

impl Partial {
    /// Between characters.
    pub(crate) const NONE: Self = Self(0);

    #[inline(always)]
    pub(crate) const fn is_none(self) -> bool {
        self.0 == 0
    }

    /// Not inlined, so that firmware has one copy of it.
    pub(crate) const fn push(self, byte: u8) -> Decoded {
        let byte = byte as u32;
        if self.is_none() {
            return match byte {
                0x00..=0x7F => Decoded::CodePoint(byte),
                0xC2..=0xDF => Decoded::Partial(Self((byte & 0x1F) << 8 | 0x21)),
                0xE0..=0xEF => Decoded::Partial(Self((byte & 0x0F) << 8 | 0x32)),
                0xF0..=0xF4 => Decoded::Partial(Self((byte & 0x07) << 8 | 0x43)),
                _ => Decoded::Invalid,
            };
        }
        let bits = (self.0 >> 8) << 6 | byte & 0x3F;
        if byte & 0xC0 != 0x80 {
            Decoded::Invalid
        } else if self.0 & 0xF > 1 {
            Decoded::Partial(Self(bits << 8 | (self.0 - 1) & 0xFF))
        } else if bits < self.smallest() {
            Decoded::Invalid
        } else {
            Decoded::CodePoint(bits)
        }
    }

    /// Code points below this one have a shorter encoding.
    #[inline]
    const fn smallest(self) -> u32 {
        match self.0 & 0xF0 {
            0x20 => 0x80,
            0x30 => 0x800,
            _ => 0x1_0000,
        }
    }

    /// The first and last code point that the character can still become.
    #[inline]
    pub(crate) const fn completions(self) -> (u32, u32) {
        let missing = 6 * (self.0 & 3);
        let first = (self.0 >> 8) << missing;
        let last = first | ((1 << missing) - 1);
        (if first < self.smallest() { self.smallest() } else { first }, last)
    }
}

#[inline(always)]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The end of the symbol at `start`: of its character in text, and else of one byte.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn symbol_end(bytes: &[u8], start: usize, is_text: bool) -> usize {
    let character = bytes.get(start..).and_then(multibyte).filter(|_| is_text);
    start + character.map_or(1, |(_, length)| length)
}

/// The character of two or more bytes that `bytes` starts with, and its length.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn multibyte(bytes: &[u8]) -> Option<(u32, usize)> {
    let bits = |byte: u8| u32::from(byte & 0x3F);
    match *bytes {
        [a @ 0xC2..=0xDF, b @ 0x80..=0xBF, ..] => Some(((bits(a) & 0x1F) << 6 | bits(b), 2)),
        [a @ 0xE0..=0xEF, b @ 0x80..=0xBF, c @ 0x80..=0xBF, ..] => {
            let code = (bits(a) & 0xF) << 12 | bits(b) << 6 | bits(c);
            (code >= 0x800 && code >> 11 != 0xD800 >> 11).then_some((code, 3))
        }
        [a @ 0xF0..=0xF4, b @ 0x80..=0xBF, c @ 0x80..=0xBF, d @ 0x80..=0xBF, ..] => {
            let code = (bits(a) & 7) << 18 | bits(b) << 12 | bits(c) << 6 | bits(d);
            (0x1_0000..=0x10_FFFF).contains(&code).then_some((code, 4))
        }
        _ => None,
    }
}

/// The length of the character at `at`, which is not ASCII; or 0 if it is malformed.
#[inline(never)]
pub fn character(input: &[u8], at: usize) -> usize {
    let Some([lead, rest @ ..]) = input.get(at..) else { return 0 };
    // The second byte rules out long forms, surrogates and what lies above `char::MAX`.
    let mut low = match lead {
        0xE0 => 0xA0,
        0xF0 => 0x90,
        _ => 0x80,
    };
    let mut high = match lead {
        0xED => 0x9F,
        0xF4 => 0x8F,
        _ => 0xBF,
    };
    let length = 2 + usize::from(*lead >= 0xE0) + usize::from(*lead >= 0xF0);
    let Some(rest) = rest.get(..length - 1).filter(|_| matches!(lead, 0xC2..=0xF4)) else {
        return 0;
    };
    for &byte in rest {
        if byte < low || byte > high {
            return 0;
        }
        (low, high) = (0x80, 0xBF);
    }
    length
}

/// Whether all the bytes are UTF-8.
#[inline]
pub(crate) fn is_text(bytes: &[u8]) -> bool {
    let mut at = 0;
    while let Some(byte) = bytes.get(at) {
        match if byte.is_ascii() { 1 } else { character(bytes, at) } {
            0 => return false,
            length => at += length,
        }
    }
    true
}

/// The unfinished character that `bytes` are, if they are one.
#[cfg_attr(optimised, inline(always))]
pub(crate) const fn partial(mut bytes: &[u8]) -> Option<Partial> {
    let mut partial = Partial::NONE;
    while let [byte, rest @ ..] = bytes {
        let Decoded::Partial(more) = partial.push(*byte) else { return None };
        (partial, bytes) = (more, rest);
    }
    Some(partial)
}

/// The first and last code point that `bytes` can still become, if they are an unfinished character.
/// Those may be surrogates, or above `char::MAX`.
#[cfg_attr(optimised, inline(always))]
pub(crate) const fn completions(bytes: &[u8]) -> Option<(u32, u32)> {
    let Some(partial) = partial(bytes) else { return None };
    let (first, last) = partial.completions();
    if first <= last { Some((first, last)) } else { None }
}

/// The length of any bytes, less a character at their end that more bytes could finish.
#[inline]
pub(crate) fn complete_length(bytes: &[u8]) -> usize {
    if bytes.last().is_none_or(u8::is_ascii) {
        return bytes.len();
    }
    lead_before(bytes, bytes.len())
        .filter(|&lead| bytes.get(lead..).and_then(completions).is_some())
        .unwrap_or(bytes.len())
}

/// The offset of the last byte before `at` that is no continuation, looking back four at most.
#[inline]
pub(crate) fn lead_before(bytes: &[u8], at: usize) -> Option<usize> {
    (at.saturating_sub(4)..at).rev().find(|&i| bytes.get(i).is_some_and(|&b| !is_continuation(b)))
}

/// Whether `at` lies strictly inside a well-formed character.
#[inline]
pub(crate) fn splits_character(bytes: &[u8], at: usize) -> bool {
    bytes.get(at).is_some_and(|&byte| is_continuation(byte))
        && lead_before(bytes, at)
            .and_then(|lead| Some(lead + multibyte(bytes.get(lead..)?)?.1))
            .is_some_and(|end| end > at)
}

/// Where the unfinished character at the end of `bytes[..at]` starts, or `at` if there is none.
/// Those bytes are the beginning of well-formed text.
#[inline]
pub(crate) fn unfinished_start(bytes: &[u8], at: usize) -> usize {
    lead_before(bytes, at)
        .filter(|&lead| bytes.get(lead).is_some_and(|b| lead + b.leading_ones() as usize > at))
        .unwrap_or(at)
}

#[cfg(test)]
mod tests {
    /// An `unsafe` block rests on this.
    #[test]
    fn text_is_what_core_calls_text() {
        let later = [0x00, 0x7F, 0x80, 0xBF, 0xC0, 0xFF];
        for [first, second] in (0..=u16::MAX).map(u16::to_le_bytes) {
            for index in 0..later.len().pow(2) {
                let bytes = [first, second, later[index % later.len()], later[index / later.len()]];
                for part in (1..=4).map(|length| &bytes[..length]) {
                    assert_eq!(
                        super::is_text(part),
                        core::str::from_utf8(part).is_ok(),
                        "{part:?}"
                    );
                }
            }
        }
    }
}
