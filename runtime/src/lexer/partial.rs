//! The tokens of an input that may go on.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut, Range};

use super::{Lexicon, Reads, Tokens};
use crate::portable::attempt::{Attempt, Input};
use crate::portable::linear::FailedStates;

/// The iterator of [`Lexer::lex_partial`](super::Lexer::lex_partial). It dereferences to [`Tokens`],
/// for `remainder`, `slice`, `span`, `bump` and `extras`.
#[must_use = "iterators are lazy"]
pub struct PartialTokens<T, I, X = ()> {
    tokens: Tokens<T, I, X>,
    failed: FailedStates,
}

impl<T, I, X> PartialTokens<T, I, X> {
    #[inline(always)]
    pub(super) const fn new(tokens: Tokens<T, I, X>) -> Self {
        Self { tokens, failed: FailedStates::NONE }
    }

    /// As [`Tokens::morph`].
    #[inline]
    pub fn morph<Other: Lexicon<Extras: From<X>>>(self) -> PartialTokens<Other, I, Other::Extras> {
        PartialTokens::new(self.tokens.morph())
    }
}

impl<T: Reads<I, Extras = X>, I: AsRef<[u8]>, X> Iterator for PartialTokens<T, I, X> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let tokens = &mut self.tokens;
        loop {
            let input = Input::new(tokens.input.as_ref(), false, T::PROGRAM.text);
            let attempt = &mut Attempt::at(tokens.end);
            let has_endless = T::PROGRAM.questions().is_some_and(|own| own.has_endless);
            let memory = (&mut self.failed, tokens.scanner.room.memo(has_endless));
            let Some(token) = T::RESUMABLE.token(attempt, input, memory) else {
                tokens.start = tokens.end;
                return None;
            };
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
        Self { tokens: self.tokens.clone(), failed: self.failed }
    }
}

impl<T, I, X> fmt::Debug for PartialTokens<T, I, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PartialTokens").finish_non_exhaustive()
    }
}
