//! Input in pieces.
//!
//! A stream is a buffer, a `window` that says which part of the input that holds, and the `reading` of
//! the last call: for `frames`, `tokens` or `pieces`. Those find their items by `attempts` with a `matcher`.
//!
//! **The law.** Every match, token or value is one that the whole input has, and no byte of a match is given as lying
//! between two. `rivals` keeps that true where bytes have been dropped or lost.

mod attempts;
mod dropping;
mod frames;
mod items;
mod matcher;
mod pieces;
mod reading;
mod rivals;
mod tokens;
mod tracked;
mod window;

use core::fmt;
use core::ops::Range;

use crate::lexer::{Lexicon, Reads, source};
use crate::parse::{Parse, ParseError};
use crate::portable::haystack::Matched;
use crate::regex::{Captures, Regex};
pub use items::{Piece, StreamError};
use pieces::Part;
use reading::NOBODY;
pub use reading::{Overflow, Reading};
pub use tokens::NoExtras;

/// Parses, lexes and searches an input that comes in pieces, in a buffer of the caller's.
///
/// Bytes go in through [`feed`](Self::feed), [`feed_some`](Self::feed_some), or [`spare`](Self::spare) and [`advance`](Self::advance).
/// Items come out of [`parse`](Self::parse), [`token`](Self::token), [`search`](Self::search) and
/// [`take`](Self::take), in any mix, as soon as no later byte could change them. Each of those gives
/// `None` when it needs more input, and there is then room for some.
///
/// However the input is cut, the items are those of the whole input, unless one is too long for the buffer or
/// bytes were lost. Even then, each match, token or value is one that the whole input has.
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
    reading: Reading,
    buffer: B,
}

impl<B: AsRef<[u8]> + AsMut<[u8]>> Stream<B> {
    /// A stream at the start of an input. The buffer is an array, a slice or a `Vec`, and its length is
    /// the room that an item has. What it holds does not matter.
    ///
    /// # Panics
    ///
    /// At the first input, if that length is 0, as it is for `Vec::with_capacity(n)`. An empty array fails the build.
    #[inline]
    pub const fn new(buffer: B) -> Self {
        const {
            assert!(
                size_of::<B>() > 0,
                "a stream's buffer has no room; give the array a length, as in `[0; 64]`"
            )
        };
        Self { reading: Reading::NEW, buffer }
    }

    /// Adds bytes to the input. Those that do not fit are lost, as in a UART's overrun, and the item across the gap is
    /// [`StreamError::Lost`] or [`Piece::Lost`].
    ///
    /// ```
    /// use regular_dfa::{Parse, Stream, StreamError};
    ///
    /// #[derive(Parse, Debug, PartialEq)]
    /// #[regular(regex("[0-9]+"), terminator = literal(";"))]
    /// struct Number(u8);
    ///
    /// let mut stream = Stream::new([0; 4]);
    /// stream.feed(b"1;23;4");
    /// assert_eq!(stream.parse(), Some(Ok(Number(1))));
    /// assert_eq!(stream.parse::<Number>(), Some(Err(StreamError::Lost)));
    /// ```
    #[inline]
    pub fn feed(&mut self, bytes: &[u8]) {
        if let lost @ 1.. = bytes.len() - self.feed_some(bytes) {
            self.reading.lose(lost);
        }
    }

    /// Copies as much of the bytes as fits, and tells how much that was. Feed the rest once you have taken items.
    ///
    /// ```
    /// assert_eq!(regular_dfa::Stream::new([0; 4]).feed_some(b"hello"), 4);
    /// ```
    #[cfg_attr(optimised, inline(always))]
    #[must_use = "the bytes past this count have not been fed; `feed` reports those as lost"]
    pub fn feed_some(&mut self, bytes: &[u8]) -> usize {
        let buffer = self.buffer.as_mut();
        if bytes.is_empty() || !self.reading.make_room(buffer) {
            return 0;
        }
        self.reading.window.append(buffer, bytes)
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
        if self.reading.make_room(buffer) { self.reading.window.room(buffer) } else { &mut [] }
    }

    /// Adds the first `n` bytes of [`spare`](Self::spare) to the input, or all if it has fewer.
    #[inline]
    pub fn advance(&mut self, n: usize) {
        let window = &mut self.reading.window;
        if !window.is_closed {
            window.advance(n.min(window.room(self.buffer.as_mut()).len()));
        }
    }

    /// Ends the input, so that what waits is judged as it stands.
    ///
    /// The stream has no room until all of that has been given out. Feeding it then, or asking for its
    /// room, starts a new input at offset 0.
    #[inline]
    pub fn close(&mut self) {
        self.reading.close();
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
        let frame = match T::__TERMINATOR {
            Some(terminator) => self.reading.frame(terminator, self.buffer.as_mut()),
            None => self.reading.cut(T::__PREFIXES, None, self.buffer.as_mut()),
        };
        Some(self.reading.or_lost(frame)?.and_then(|range| {
            T::parse_slice(self.buffer.as_ref().get(range).unwrap_or_default())
                .map_err(StreamError::Invalid)
        }))
    }

    /// The next item that `T::lex` would give on the whole input. It may borrow from the stream.
    ///
    /// A lexer with callbacks needs the option `streamed`.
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
        const { T::STREAMED.callbacks.check_stream() };
        let make = |token, bytes, origin| source::item(token, bytes, origin as usize, extras);
        let item = self.reading.token(&T::STREAMED, self.buffer.as_mut(), make);
        Some(self.reading.or_lost(item)?.and_then(|item| item.map_err(StreamError::Invalid)))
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
        let Some(part) =
            self.reading.piece::<0>(regex.searcher.0, regex.stream, self.buffer.as_mut())
        else {
            return self.reading.pass_gap().then_some(Piece::Lost);
        };
        let haystack = self.reading.window.bytes(self.buffer.as_ref());
        match part {
            Part::Between(range) => Some(Piece::Between(haystack.get(range)?)),
            Part::Match(range) => {
                let memo =
                    regex.groups.program.questions().and_then(|_| self.reading.memo_for_groups());
                let span = Matched { haystack, start: range.start, end: range.end };
                Captures::alone(regex.groups, span, memo, |captures| Some(Piece::Match(captures)))
            }
            Part::Overflow(range) => Some(Piece::Overflow(haystack.get(range)?)),
        }
    }

    /// The next `n` bytes, as for a payload whose length came before it.
    ///
    /// It gives fewer when no more can come: if the buffer is full, or the input has ended. So a
    /// payload that is longer than the buffer is read by asking for what is still missing.
    ///
    /// It also stops where bytes were [lost](Self::feed), and then gives no bytes once, in place of those.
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
        let buffer = self.buffer.as_mut();
        self.reading.turn_to(NOBODY, buffer)?;
        buffer.get(self.reading.window.take(n, buffer.len())?)
    }

    /// Where the last item lay in the input. That of a frame leaves out its terminator, and that of an
    /// overflow has the first bytes that were dropped. That of a loss has the gap.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Range<u64> {
        self.reading.window.span()
    }

    /// For tests, which have tables and no derived types.
    #[doc(hidden)]
    #[inline(always)]
    pub fn parts(&mut self) -> (&mut Reading, &mut [u8]) {
        (&mut self.reading, self.buffer.as_mut())
    }
}

impl<B> fmt::Debug for Stream<B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let window = &self.reading.window;
        f.debug_struct("Stream")
            .field("span", &window.span())
            .field("waiting", &window.waiting())
            .field("is_closed", &window.is_closed)
            .finish_non_exhaustive()
    }
}
