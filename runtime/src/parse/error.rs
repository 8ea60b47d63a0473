//! Why an input gave no value.
//!
//! The error holds no text of its own and formats nothing until it is displayed, so a program that
//! never does that carries none of it.

use core::fmt;

use super::field::Group;
use crate::dfa::expected::describe;
use crate::dfa::{Explanation, Run};
use crate::portable::utf8;

/// The longest text of a field that is kept to say why it did not convert.
const KEPT: usize = 47;

/// Converts a field's text once more, and writes why that fails.
pub type Replay = fn(Group<'_>, &mut fmt::Formatter<'_>) -> fmt::Result;

/// Why a field did not convert.
#[derive(Clone, Copy)]
pub enum Reason {
    /// It is not UTF-8.
    NotText,
    /// An integer is above its type's range.
    TooLarge,
    /// Or below it.
    TooSmall,
    /// Or 0, which its type leaves out.
    Zero,
    /// Or it is none.
    NotInteger,
    /// As its function says.
    Said(&'static str),
    /// Its error cannot be kept.
    Unknown,
    /// Its text was kept instead: so many of these bytes.
    Replayed(Replay, u8, [u8; KEPT]),
}

#[derive(Clone, Copy)]
enum Cause {
    /// `$` if the input could have ended, or else `-`; `t` for text or `b` for bytes; and then the
    /// first and last symbol of each range that could have come.
    Listed(&'static str),
    Table(Run),
    /// The bytes at the offset are no character.
    Malformed,
    /// The input ends inside a character that could have come.
    Unfinished,
    Field(&'static str, Reason),
}

/// The error of a type with `#[derive(Parse)]`. It reads well to whoever typed the input.
///
/// ```
/// #[derive(regular_dfa::Parse, Debug)]
/// #[regular(regex(r"(?<major>[0-9]+)\.(?<minor>[0-9]+)"))]
/// struct Version {
///     major: u8,
///     minor: u8,
/// }
///
/// let error = |input: &str| Version::parse(input).unwrap_err().to_string();
/// assert_eq!(error("2027-1"), "expected `.` or a digit at byte 4");
/// assert_eq!(error("1.256"), "invalid `minor` at byte 2: number too large to fit in target type");
/// ```
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct ParseError {
    offset: usize,
    cause: Cause,
}

impl ParseError {
    #[doc(hidden)]
    #[inline(always)]
    pub fn listed(offset: usize, lists: &'static [&'static str], list: u16) -> Self {
        Self {
            offset,
            cause: Cause::Listed(lists.get(usize::from(list)).copied().unwrap_or_default()),
        }
    }

    /// Corrects a [`listed`](Self::listed) error of a language over text, if no character stands at
    /// its offset. `blocks` has, for each list, the ranges of blocks of 64 code points in which
    /// any could have come. An unfinished character is never known more exactly than that.
    #[doc(hidden)]
    #[inline(always)]
    #[must_use]
    pub fn in_text(self, input: &[u8], blocks: &[&[[u16; 2]]], list: u16) -> Self {
        let rest = input.get(self.offset..).unwrap_or_default();
        if rest.first().is_none_or(u8::is_ascii) || utf8::multibyte(rest).is_some() {
            return self;
        }
        if let (Some((first, last)), Some(&blocks)) =
            (utf8::completions(rest), blocks.get(usize::from(list)))
        {
            for &[from, to] in blocks {
                if u32::from(from) <= last / 64 && first / 64 <= u32::from(to) {
                    return Self { offset: input.len(), cause: Cause::Unfinished };
                }
            }
        }
        Self { cause: Cause::Malformed, ..self }
    }

    #[inline(always)]
    pub(super) fn in_table(error: &Explanation, input: &[u8], is_text: bool) -> Self {
        let offset = error.offset();
        let cause = match error.found {
            Some(Err(_)) => Cause::Malformed,
            None if is_text && utf8::unfinished_start(input, offset) < offset => Cause::Unfinished,
            _ => Cause::Table(error.before),
        };
        Self { offset, cause }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn in_field(
        name: &'static str,
        group: Group<'_>,
        mut reason: Reason,
        replay: Option<Replay>,
    ) -> Self {
        let mut kept = [0; KEPT];
        if let (Reason::Unknown, Some(replay), Some(bytes)) = (reason, replay, group.bytes())
            && let Some(room) = kept.get_mut(..bytes.len())
        {
            room.copy_from_slice(bytes);
            reason = Reason::Replayed(replay, bytes.len() as u8, kept);
        }
        Self { offset: group.start, cause: Cause::Field(name, reason) }
    }

    /// The byte where the first symbol that rules out every variant starts, or the length of the
    /// input if it ended early; or where the field starts that would not convert.
    #[inline]
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// The field that would not convert: its name, or in a tuple its number.
    #[inline]
    #[must_use]
    pub const fn field(&self) -> Option<&'static str> {
        if let Cause::Field(name, _) = self.cause { Some(name) } else { None }
    }
}

/// Errors are equal when they have the same offset and field.
impl PartialEq for ParseError {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.offset, self.field()) == (other.offset, other.field())
    }
}

impl Eq for ParseError {}

impl fmt::Debug for ParseError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("offset", &self.offset)
            .field("field", &self.field())
            .finish()
    }
}

impl fmt::Display for ParseError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::Listed(list) => {
                let mut symbols = list.chars();
                let (may_end, text) = (symbols.next() == Some('$'), symbols.next() == Some('t'));
                f.write_str("expected ")?;
                describe(
                    f,
                    core::iter::from_fn(|| Some(symbols.next()?..=symbols.next()?)),
                    may_end,
                    text,
                )?;
            }
            Cause::Table(before) => f.write_str("expected ").and_then(|()| before.describe(f))?,
            Cause::Malformed => f.write_str("invalid UTF-8")?,
            Cause::Unfinished => f.write_str("expected the rest of a UTF-8 character")?,
            Cause::Field(name, _) if name.starts_with(|c: char| c.is_ascii_digit()) => {
                f.write_str("invalid value")?
            }
            Cause::Field(name, _) => write!(f, "invalid `{name}`")?,
        }
        write!(f, " at byte {}", self.offset)?;
        let Cause::Field(_, reason) = self.cause else { return Ok(()) };
        let words = match reason {
            Reason::NotText => "it is not UTF-8",
            Reason::TooLarge => "number too large to fit in target type",
            Reason::TooSmall => "number too small to fit in target type",
            Reason::Zero => "it must not be zero",
            Reason::NotInteger => "not a whole number that its type can hold",
            Reason::Said(words) => words,
            Reason::Unknown => return Ok(()),
            Reason::Replayed(replay, length, kept) => {
                return replay(Group::new(&kept[..], 0, length.into()), f);
            }
        };
        write!(f, ": {words}")
    }
}

impl core::error::Error for ParseError {}
