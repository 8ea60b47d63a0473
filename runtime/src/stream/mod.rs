//! Input in pieces.
//!
//! A stream is a buffer, a `window` that says which part of the input that holds, and the `progress` of
//! the last reader: of `frames`, `values`, `tokens` or `pieces`.

mod attempts;
mod frames;
mod items;
mod pieces;
mod progress;
mod tokens;
mod values;
mod window;

use core::fmt;
use core::ops::Range;

use crate::lexer::{Lexicon, Reads, source};
use crate::parse::{Parse, ParseError};
use crate::regex::{Captures, Regex};
pub use items::{Piece, StreamError};
use pieces::Kind;
use progress::NOBODY;
pub use progress::{Overflow, Progress};
pub use tokens::NoExtras;

/// Parses, lexes and searches an input that comes in pieces, in a buffer of the caller's.
///
/// Bytes go in through [`feed`](Self::feed), or [`spare`](Self::spare) and [`advance`](Self::advance).
/// Items come out of [`parse`](Self::parse), [`token`](Self::token), [`search`](Self::search) and
/// [`take`](Self::take), in any mix, as soon as no later byte could change them. Each of those gives
/// `None` when it needs more input, and there is then room for some.
///
/// However the input is cut, the items are those of the whole input, unless one is too long for the buffer.
///
/// ```
/// use regular_dfa::{Parse, Stream};
///
/// #[derive(Parse, Debug, PartialEq)]
/// #[regular(regex(r"\+CSQ: ([0-9]+),([0-9]+)"), terminator = literal("\r\n"))]
/// struct Signal(u8, u8);
///
/// let mut stream = Stream::new([0; 32]);
/// stream.feed(b"+CSQ: 21,9");
/// assert_eq!(stream.parse::<Signal>(), None);
/// stream.feed(b"9\r\n");
/// assert_eq!(stream.parse::<Signal>(), Some(Ok(Signal(21, 99))));
/// ```
#[derive(Clone)]
#[repr(C)]
pub struct Stream<B> {
    progress: Progress,
    buffer: B,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Stream<B> {
    /// A stream at the start of an input. The buffer is an array, a slice or a `Vec`, and its length is
    /// the room that an item has. What it holds does not matter.
    #[inline]
    pub const fn new(buffer: B) -> Self {
        Self { progress: Progress::NONE, buffer }
    }

    /// Copies as much of the bytes as fits, and tells how much that was.
    ///
    /// ```
    /// assert_eq!(regular_dfa::Stream::new([0; 4]).feed(b"hello"), 4);
    /// ```
    #[inline]
    pub fn feed(&mut self, bytes: &[u8]) -> usize {
        self.progress.feed(self.buffer.as_mut(), bytes)
    }

    /// The room for more input. Write to the start of it, and then call [`advance`](Self::advance)
    /// before anything else.
    ///
    /// ```
    /// let mut stream = regular_dfa::Stream::new([0; 8]);
    /// stream.spare()[..2].copy_from_slice(b"OK");
    /// stream.advance(2);
    /// assert_eq!(stream.take(2), Some(&b"OK"[..]));
    /// ```
    #[inline]
    pub fn spare(&mut self) -> &mut [u8] {
        let buffer = self.buffer.as_mut();
        let room =
            self.progress.make_room(buffer).then(|| buffer.get_mut(self.progress.window.end..));
        room.flatten().unwrap_or_default()
    }

    /// Adds the first `n` bytes of [`spare`](Self::spare) to the input, or all if it has fewer.
    #[inline]
    pub fn advance(&mut self, n: usize) {
        let window = &mut self.progress.window;
        if !window.is_closed {
            window.end += n.min(self.buffer.as_ref().len().saturating_sub(window.end));
        }
    }

    /// Ends the input, so that what waits is judged as it stands.
    ///
    /// The stream has no room until all of that has been given out. Feeding it then, or asking for its
    /// room, starts a new input at offset 0.
    #[inline]
    pub fn close(&mut self) {
        self.progress.close();
    }

    /// The next value, which may borrow from the stream.
    ///
    /// If the type has the option `terminator`, what stands before each terminator is judged as
    /// `T::parse` would judge it, and empty frames are passed over. Otherwise a value is the longest
    /// prefix that is in the language and not empty, and each run of bytes where none starts is one error.
    ///
    /// The offset of an error counts from the start of its [`span`](Self::span).
    #[cfg_attr(optimised, inline(always))]
    pub fn parse<'a, T: Parse<'a>>(&'a mut self) -> Option<Result<T, StreamError<ParseError>>> {
        const { T::__REFUSALS.check_stream(T::__TERMINATOR) };
        let buffer = self.buffer.as_ref();
        let range = match T::__TERMINATOR {
            Some(terminator) => self.progress.frame(terminator, buffer),
            None => self.progress.value(T::__PREFIXES, buffer),
        };
        let Ok(range) = range? else { return Some(Err(StreamError::Overflow)) };
        Some(T::parse_slice(buffer.get(range).unwrap_or_default()).map_err(StreamError::Invalid))
    }

    /// The next item that `T::lex` would give on the whole input. It may borrow from the stream.
    ///
    /// A callback sees only the bytes that are in the buffer.
    ///
    /// ```
    /// #[derive(regular_dfa::Lexer, Debug, PartialEq)]
    /// #[regular(skip = literal(","))]
    /// enum Token {
    ///     #[regular(regex("[0-9]+"))]
    ///     Number(u8),
    /// }
    ///
    /// let mut stream = regular_dfa::Stream::new([0; 16]);
    /// stream.feed(b"21,9");
    /// assert_eq!(stream.token::<Token>(), Some(Ok(Token::Number(21))));
    /// assert_eq!(stream.token::<Token>(), None);
    /// stream.close();
    /// assert_eq!(stream.token::<Token>(), Some(Ok(Token::Number(9))));
    /// ```
    #[inline]
    pub fn token<'a, T: Reads<&'a <T as Lexicon>::StreamInput, Extras: NoExtras>>(
        &'a mut self,
    ) -> Option<Result<T, StreamError<T::Error>>> {
        self.token_with(&mut Default::default())
    }

    /// [`token`](Self::token) for a lexer with `extras`. Their type needs `Default`, which stands in for
    /// them while a callback has them.
    #[inline]
    pub fn token_with<'a, T: Reads<&'a <T as Lexicon>::StreamInput, Extras: Default>>(
        &'a mut self,
        extras: &mut T::Extras,
    ) -> Option<Result<T, StreamError<T::Error>>> {
        let (progress, lexer) = (&mut self.progress, &T::RESUMABLE);
        if progress.start_lexing(lexer, self.buffer.as_mut())?.is_err() {
            return Some(Err(StreamError::Overflow));
        }
        let buffer = self.buffer.as_ref();
        loop {
            let Ok(token) = progress.token(lexer, buffer)? else {
                return Some(Err(StreamError::Overflow));
            };
            let input = (progress.window.filled(buffer), progress.window.origin as usize);
            let (item, end) = source::item(token, input, extras);
            progress.end_token(end, item.is_some());
            if let Some(item) = item {
                return Some(item.map_err(StreamError::Invalid));
            }
        }
    }

    /// The next match of a regex, or the next bytes between two. The matches are those of
    /// `captures_iter` on the whole input.
    ///
    /// ```
    /// use regular_dfa::{Piece, Stream, regex};
    ///
    /// let (mut stream, number) = (Stream::new([0; 16]), regex!("[0-9]+"));
    /// stream.feed(b"a 12 3");
    /// assert!(matches!(stream.search(&number), Some(Piece::Between(b"a "))));
    /// assert!(matches!(stream.search(&number), Some(Piece::Match(found)) if &found[0] == b"12"));
    /// assert!(matches!(stream.search(&number), Some(Piece::Between(b" "))));
    /// assert!(stream.search(&number).is_none());
    /// ```
    #[cfg_attr(optimised, inline(always))]
    pub fn search<const GROUPS: usize, const TEXT: bool>(
        &mut self,
        regex: &Regex<GROUPS, TEXT>,
    ) -> Option<Piece<'_, GROUPS>> {
        let (kind, range) =
            self.progress.piece::<0>(regex.searcher.0, regex.stream, self.buffer.as_mut())?;
        let bytes = self.progress.window.filled(self.buffer.as_ref());
        match kind {
            Kind::Between => Some(Piece::Between(bytes.get(range)?)),
            Kind::Match => {
                let memo = regex.stream.questions().and_then(|_| self.progress.finder.memo());
                Captures::alone(regex.groups, (bytes, memo), range, |own| Some(Piece::Match(own)))
            }
            Kind::Overflow => Some(Piece::Overflow(bytes.get(range)?)),
        }
    }

    /// The next `n` bytes, as for a payload whose length came before it.
    ///
    /// It gives fewer when no more can come: if the buffer is full, or the input has ended. So a
    /// payload that is longer than the buffer is read by asking for what is still missing.
    ///
    /// ```
    /// let mut stream = regular_dfa::Stream::new([0; 4]);
    /// stream.feed(b"abc");
    /// assert_eq!(stream.take(6), None);
    /// stream.feed(b"d");
    /// assert_eq!(stream.take(6), Some(&b"abcd"[..]));
    /// ```
    #[inline]
    pub fn take(&mut self, n: usize) -> Option<&[u8]> {
        let buffer = self.buffer.as_ref();
        self.progress.turn_to(NOBODY, buffer)?;
        let window = &mut self.progress.window;
        if window.waiting() < n && !window.is_stuck(buffer.len()) {
            return None;
        }
        buffer.get(window.give(window.start + n.min(window.waiting())))
    }

    /// Where the last item lay in the input. That of a frame leaves out its terminator, and that of an
    /// overflow has the first bytes that were dropped.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Range<u64> {
        self.progress.window.span()
    }

    /// For tests, which have tables and no derived types.
    #[doc(hidden)]
    #[inline(always)]
    pub fn parts(&mut self) -> (&mut Progress, &mut [u8]) {
        (&mut self.progress, self.buffer.as_mut())
    }
}

impl<B> fmt::Debug for Stream<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let window = &self.progress.window;
        f.debug_struct("Stream")
            .field("span", &window.span())
            .field("waiting", &window.waiting())
            .field("is_closed", &window.is_closed)
            .finish_non_exhaustive()
    }
}
