//! Why an input gave no value.
//!
//! The error holds no text of its own and formats nothing until it is displayed, so a program that
//! never does that carries none of it.

use core::fmt;

use super::fault::{Examine, Fault, Known, Reason};
use super::group::Group;
use super::listed::Listed;
use crate::dfa::Run;
use crate::portable::table::DEAD;

/// The longest text of a field that is kept to say why it did not convert.
const KEPT: usize = 47;

const MALFORMED: &str = "invalid UTF-8";
const UNFINISHED: &str = "expected the rest of a UTF-8 character";

/// Converts a field's text once more, and writes why that fails.
pub type Replay = fn(Group<'_>, &mut fmt::Formatter<'_>) -> fmt::Result;

#[derive(Clone, Copy)]
enum Cause {
    Listed(Listed),
    /// A table had no move, and whether that was at the end of the input.
    Table(Run, bool),
    /// A field's error could not be kept, so its text was: so many of these bytes.
    Replayed(Replay, u8, [u8; KEPT]),
    Other(Reason),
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
    field: Option<&'static str>,
    cause: Cause,
}

impl ParseError {
    #[doc(hidden)]
    #[cfg_attr(optimised, inline(always))]
    pub fn new(fault: Fault) -> Self {
        Self { offset: fault.start, field: None, cause: Cause::Other(fault.reason) }
    }

    /// For a fault of generated code, before the text `rest`. In a language over text, each of the
    /// `lists` has its `blocks`.
    #[doc(hidden)]
    #[cfg_attr(optimised, inline(always))]
    pub fn listed(
        fault: Fault,
        rest: &[u8],
        lists: &'static [&'static str],
        blocks: &[&'static [[u16; 2]]],
    ) -> Self {
        let Reason::Listed(index) = fault.reason else { return Self::new(fault) };
        let (list, blocks) = (lists.get(usize::from(index)), blocks.get(usize::from(index)));
        let listed = Listed::new(list.copied().unwrap_or_default(), blocks.copied(), rest);
        Self { cause: Cause::Listed(listed), ..Self::new(fault) }
    }

    #[inline(always)]
    pub(super) fn in_table(fault: Fault, before: Run) -> Self {
        Self { cause: Cause::Table(before, fault.start == fault.end), ..Self::new(fault) }
    }

    /// For a field whose text did not convert.
    #[doc(hidden)]
    #[cfg_attr(optimised, inline(always))]
    pub fn of_field(fault: Fault, text: &[u8], replay: Option<Replay>) -> Self {
        let (mut this, mut kept) = (Self::new(fault), [0; KEPT]);
        if let (Reason::Unknown, Some(replay)) = (fault.reason, replay)
            && let Some(room) = kept.get_mut(..text.len())
        {
            room.copy_from_slice(text);
            this.cause = Cause::Replayed(replay, text.len() as u8, kept);
        }
        this
    }

    /// The same error in a field. That of a nested type stays, unless only this one has a name.
    #[doc(hidden)]
    #[inline(always)]
    #[must_use]
    pub fn in_field(self, label: &'static str) -> Self {
        let inner = self.field.filter(|inner| is_name(inner) || !is_name(label));
        Self { field: Some(inner.unwrap_or(label)), ..self }
    }

    /// The byte where the first symbol that rules out every variant starts, or the length of the
    /// input if it ended early; or where the field or the item starts that would not convert. It
    /// counts from the start of the whole input, also inside a `named` type.
    #[inline]
    #[must_use]
    pub const fn offset(&self) -> usize {
        match &self.cause {
            Cause::Listed(listed) => self.offset + listed.unfinished(),
            _ => self.offset,
        }
    }

    /// The field that would not convert: its name, or in a tuple its number. Of nested fields, it
    /// is the innermost that has a name.
    #[inline]
    #[must_use]
    pub const fn field(&self) -> Option<&'static str> {
        self.field
    }

    /// Whether the input is the beginning of a word of the language, so that more of it could have
    /// matched. That is never so for a field that would not convert.
    #[inline]
    #[must_use]
    pub const fn ended_early(&self) -> bool {
        self.field.is_none()
            && match self.cause {
                Cause::Listed(listed) => listed.ended_early(),
                Cause::Table(before, is_at_end) => is_at_end && before.cursor.state != DEAD,
                Cause::Other(reason) => matches!(reason, Reason::Unfinished),
                _ => false,
            }
    }
}

impl Known for Examine<ParseError> {
    #[cfg_attr(optimised, inline(always))]
    fn fault(&self, group: Group<'_>) -> Fault {
        let reason = self.0.as_ref().map_or(Reason::NotText, |error| match error.cause {
            Cause::Other(reason) => reason.without_field(),
            _ => Reason::Unknown,
        });
        Fault::of(group, reason)
    }
}

#[inline(always)]
fn is_name(label: &str) -> bool {
    !label.as_bytes().first().is_some_and(u8::is_ascii_digit)
}

/// Errors are equal when they have the same offset and field.
impl PartialEq for ParseError {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        (self.offset(), self.field()) == (other.offset(), other.field())
    }
}

impl Eq for ParseError {}

impl fmt::Debug for ParseError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("offset", &self.offset())
            .field("field", &self.field())
            .finish()
    }
}

impl fmt::Display for ParseError {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.field {
            Some(name) if is_name(name) => write!(f, "invalid `{name}`")?,
            Some(_) => f.write_str("invalid value")?,
            None => {
                return self
                    .cause
                    .write(f, "")
                    .and_then(|()| write!(f, " at byte {}", self.offset()));
            }
        }
        write!(f, " at byte {}", self.offset())?;
        self.cause.write(f, ": ")
    }
}

impl Cause {
    /// Writes what is known, if anything, after `lead`.
    #[inline]
    fn write(&self, f: &mut fmt::Formatter<'_>, lead: &str) -> fmt::Result {
        let words = match *self {
            Self::Listed(listed) if listed.unfinished() > 0 => UNFINISHED,
            Self::Listed(listed) if listed.is_malformed() => MALFORMED,
            Self::Listed(listed) => {
                return write!(f, "{lead}expected ").and_then(|()| listed.describe(f));
            }
            Self::Table(before, _) => {
                return write!(f, "{lead}expected ").and_then(|()| before.describe(f));
            }
            Self::Replayed(replay, length, kept) => {
                return replay(Group::new(&kept[..], 0, length.into()), f);
            }
            Self::Other(reason) => match reason {
                Reason::Malformed => MALFORMED,
                Reason::Unfinished => UNFINISHED,
                Reason::NotText => "it is not UTF-8",
                Reason::TooLarge => "number too large to fit in target type",
                Reason::TooSmall => "number too small to fit in target type",
                Reason::Zero => "it must not be zero",
                Reason::Empty | Reason::NotInteger => "not a whole number that its type can hold",
                Reason::TooMany => "too many items",
                Reason::TooFew => "too few items",
                Reason::TooDeep => "it is past the limit of 64 levels of nesting",
                Reason::Said(words) => words,
                Reason::Listed(_) | Reason::Table(_) | Reason::Unknown => return Ok(()),
            },
        };
        write!(f, "{lead}{words}")
    }
}

impl core::error::Error for ParseError {}
