//! What a stream gives, beside values and tokens.

use core::fmt;

use crate::regex::Captures;

/// Why a [`Stream`](super::Stream) has no value or token for a part of its input. It goes on after
/// each, and its [`span`](super::Stream::span) tells which part that was.
///
/// ```
/// use regular_dfa::{Parse, Stream, StreamError};
///
/// #[derive(Parse, Debug, PartialEq)]
/// #[regular(regex("[0-9]+"), terminator = literal(";"))]
/// struct Number(u8);
///
/// let mut stream = Stream::new([0; 4]);
/// stream.feed(b"x;");
/// assert!(matches!(stream.parse::<Number>(), Some(Err(StreamError::Invalid(_)))));
/// stream.feed(b"0001");
/// assert_eq!(stream.parse::<Number>(), Some(Err(StreamError::Overflow)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StreamError<E> {
    /// The error that the whole input would give there.
    Invalid(E),
    /// The item could not be settled within the buffer.
    Overflow,
    /// Bytes of the item, or of several, found no room when they were [fed](super::Stream::feed).
    Lost,
}

impl<E: fmt::Display> fmt::Display for StreamError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(error) => error.fmt(f),
            Self::Overflow => f.write_str("an item is too long for the stream's buffer"),
            Self::Lost => f.write_str("input was lost, since the stream's buffer was full"),
        }
    }
}

/// An invalid item shows as its own error, and so has the source of that.
impl<E: core::error::Error> core::error::Error for StreamError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Invalid(error) => error.source(),
            Self::Overflow | Self::Lost => None,
        }
    }
}

/// A part of the input of [`Stream::search`](super::Stream::search). The pieces, joined, are the input, less any
/// bytes that were lost.
///
/// `GROUPS` is that of the [`Regex`](crate::regex::Regex).
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "there is no heap")]
pub enum Piece<'a, const GROUPS: usize = 32> {
    /// Bytes that are in no match. Those between two matches can come as several pieces, of which none
    /// is empty. A regex over text does not cut a character between two of them.
    Between(&'a [u8]),
    /// A match. Its ranges count from its own start.
    Match(Captures<'a, [u8], GROUPS>),
    /// Bytes of what may be a match, but could not be settled within the buffer. As many of these
    /// come in a row as it takes to give all of it.
    Overflow(&'a [u8]),
    /// Here bytes found no room when they were [fed](super::Stream::feed). What may belong to a match across the gap comes
    /// as `Overflow`, on both sides.
    Lost,
}
