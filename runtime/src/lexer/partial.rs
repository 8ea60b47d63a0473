//! The tokens of an input that may go on.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut, Range};

use super::{Lexicon, Reads, Tokens};
use crate::portable::haystack::Haystack;
use crate::portable::utf8::complete_length;
use crate::scan::{Input, Status};

/// The iterator of [`Lexer::lex_partial`](super::Lexer::lex_partial). It dereferences to [`Tokens`],
/// for `slice`, `span` and `extras`.
#[must_use = "iterators are lazy"]
pub struct PartialTokens<T, I, X = ()> {
    tokens: Tokens<T, I, X>,
}

impl<T, I, X> PartialTokens<T, I, X> {
    #[inline(always)]
    pub(super) const fn new(tokens: Tokens<T, I, X>) -> Self
    where
        T: Lexicon,
    {
        const { T::STREAMED.callbacks.check_stream() };
        Self { tokens }
    }

    /// Adds the next `n` bytes to the last token. It panics where [`Tokens::bump`] does.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize)
    where
        T: Lexicon,
        I: AsRef<[u8]>,
    {
        self.tokens.extend(n);
    }

    /// Goes on with another lexer from the end of the last token.
    #[inline]
    pub fn morph<Other: Lexicon<Extras: From<X>>>(self) -> PartialTokens<Other, I, Other::Extras> {
        PartialTokens::new(self.tokens.morph())
    }
}

impl<'a, T, H: ?Sized, X> PartialTokens<T, &'a H, X> {
    /// The input after the last token.
    #[inline]
    #[must_use]
    pub fn remainder<V>(&self) -> &'a H::Slice
    where
        H: Haystack<V>,
    {
        self.tokens.rest()
    }
}

impl<T: Reads<I, Extras = X>, I: AsRef<[u8]>, X> Iterator for PartialTokens<T, I, X> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let tokens = &mut self.tokens;
        loop {
            let (program, bytes) = (T::PROGRAM, tokens.input.as_ref());
            let bytes = if program.text { bytes.get(..complete_length(bytes))? } else { bytes };
            let (input, at) = (Input { bytes, goes_on: true, floor: 0 }, tokens.end);
            let scan =
                program.scan(input, at, T::STREAMED.groups_look_ahead, &mut tokens.scanner.memory);
            if at >= bytes.len() || scan.status == Status::Open {
                tokens.start = at;
                return None;
            }
            let token = program.token(bytes, &scan);
            if let Some(item) = tokens.item_of(token) {
                return Some((item, tokens.span()));
            }
        }
    }
}

impl<T: Reads<I, Extras = X>, I: AsRef<[u8]>, X> FusedIterator for PartialTokens<T, I, X> {}

impl<T, I, X> Deref for PartialTokens<T, I, X> {
    type Target = Tokens<T, I, X>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.tokens
    }
}

impl<T, I, X> DerefMut for PartialTokens<T, I, X> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.tokens
    }
}

impl<T, I: Clone, X: Clone> Clone for PartialTokens<T, I, X> {
    fn clone(&self) -> Self {
        Self { tokens: self.tokens.clone() }
    }
}

impl<T, I, X> fmt::Debug for PartialTokens<T, I, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PartialTokens").finish_non_exhaustive()
    }
}
