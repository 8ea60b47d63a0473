//! Making an item of a token that lies in the buffer of a stream.

use core::ops::Range;

use super::program::Token;
use super::{Lexicon, Reads, Tokens, lex};
use crate::portable::utf8;

/// `str` or `[u8]`, as the input of a lexer.
pub trait Source: AsRef<[u8]> + 'static {
    /// The part of a buffer around a token, and the offset at which that starts. Groups that ask questions
    /// have to see `far`.
    fn around(bytes: &[u8], token: Range<usize>, far: bool) -> (&Self, usize);
}

impl Source for [u8] {
    #[inline(always)]
    fn around(bytes: &[u8], _: Range<usize>, _: bool) -> (&Self, usize) {
        (bytes, 0)
    }
}

impl Source for str {
    /// The token and the characters on both sides, as far as those are text.
    #[inline]
    fn around(bytes: &[u8], token: Range<usize>, far: bool) -> (&Self, usize) {
        if far {
            return whole_text(bytes, token.start);
        }
        let text = |range| bytes.get(range).map(core::str::from_utf8);
        let from = utf8::lead_before(bytes, token.start)
            .filter(|&lead| matches!(text(lead..token.start), Some(Ok(_))))
            .unwrap_or(token.start);
        let near = bytes.get(..token.end.saturating_add(char::MAX.len_utf8())).unwrap_or(bytes);
        let valid = match text(from..utf8::complete_length(near)) {
            Some(Err(error)) => text(from..from + error.valid_up_to()),
            all => all,
        };
        (valid.and_then(Result::ok).unwrap_or_default(), from)
    }
}

/// All the text in some bytes that has no stray byte between it and an offset, and where that starts.
#[inline]
fn whole_text(bytes: &[u8], at: usize) -> (&str, usize) {
    if let Some(Ok(text)) = bytes.get(..utf8::complete_length(bytes)).map(core::str::from_utf8) {
        return (text, 0);
    }
    let mut from = 0;
    for chunk in bytes.utf8_chunks() {
        if at < from + chunk.valid().len() + chunk.invalid().len() {
            return (chunk.valid(), from);
        }
        from += chunk.valid().len() + chunk.invalid().len();
    }
    ("", at)
}

/// The item of a token in a buffer that starts at `origin`, unless a callback skips it.
#[cfg_attr(optimised, inline(always))]
pub(crate) fn item<'a, T: Reads<&'a <T as Lexicon>::StreamInput, Extras: Default>>(
    Token { rule, range }: Token,
    bytes: &'a [u8],
    origin: usize,
    extras: &mut T::Extras,
) -> Option<Result<T, T::Error>> {
    if let Some(variant) = rule.and_then(T::plain) {
        return Some(Ok(variant));
    }
    let (input, from) = T::StreamInput::around(bytes, range.clone(), T::STREAMED.groups_ask);
    let mut tokens =
        Tokens { origin: origin.wrapping_add(from), ..lex(input, core::mem::take(extras)) };
    // Bytes that are not text are an error, whose text is empty.
    let within = |at: usize| (at - from).min(input.as_ref().len());
    let item = tokens.item_of(Token { rule, range: within(range.start)..within(range.end) });
    *extras = tokens.extras;
    item
}
