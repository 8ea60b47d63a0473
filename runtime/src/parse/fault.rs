//! What a parser knows when it fails.
//!
//! A [`Fault`] is only numbers. The names, the lists of expected symbols and the code that formats
//! them are added where `parse` is called, so they are in a binary only if some caller keeps them.

use core::fmt;
use core::num::{IntErrorKind, ParseIntError};

use super::group::Group;

/// Why an input gave no value.
#[derive(Clone, Copy)]
pub enum Reason {
    /// Generated code wanted a symbol of the list with this number.
    Listed(u16),
    /// A table had no move from this state.
    Table(u32),
    /// The bytes at the offset are no character.
    Malformed,
    /// The input ends inside a character that could have come.
    Unfinished,
    /// A field is not UTF-8.
    NotText,
    /// A number is empty. This and the next four are in the order of `IntErrorKind`, which spares a table.
    Empty,
    /// Or it is none.
    NotInteger,
    /// Or it is above its type's range.
    TooLarge,
    /// Or below it.
    TooSmall,
    /// Or 0, which its type leaves out.
    Zero,
    /// A list has no room for an item.
    TooMany,
    /// An array is not full.
    TooFew,
    /// Values lie inside each other past the limit.
    TooDeep,
    /// As a field's function says.
    Said(&'static str),
    /// Its error cannot be kept.
    Unknown,
}

impl Reason {
    /// What is left of it outside the field that it lies in. Most reasons mean nothing there.
    #[inline(always)]
    pub(super) fn without_field(self) -> Self {
        if matches!(self, Self::TooDeep) { Self::TooDeep } else { Self::Unknown }
    }
}

/// A failure, without any text.
#[derive(Clone, Copy)]
pub struct Fault {
    /// Of the field that did not convert; or else of the symbol at fault, and of the input.
    pub(super) start: usize,
    pub(super) end: usize,
    /// The numbers of the fields that it lies in, from 1 on. The outermost has the lowest bits.
    path: u32,
    pub(super) reason: Reason,
}

impl Fault {
    /// For an input that is not in the language.
    #[inline(always)]
    pub fn new(start: usize, end: usize, reason: Reason) -> Self {
        Self { start, end, path: 0, reason }
    }

    #[inline(always)]
    pub(super) fn of(group: Group<'_>, reason: Reason) -> Self {
        Self::new(group.start, group.end, reason)
    }

    /// For a list whose last pass, if it has any, is `last`, in an input that ends at `end`.
    #[inline(always)]
    pub fn of_count(reason: Reason, last: Group<'_>, end: usize) -> Self {
        let at = match reason {
            _ if last.is_absent() => end,
            Reason::TooFew => last.end,
            _ => last.start,
        };
        Self::new(at, at, reason)
    }

    /// The same fault in a nested type, whose input is a group.
    #[inline(always)]
    pub(super) fn inside(self, group: Group<'_>) -> Self {
        let moved = |at: usize| at.wrapping_add(group.start);
        Self { start: moved(self.start), end: moved(self.end), ..self }
    }

    /// The same fault in a field, of a type that numbers those with so many bits. Where types nest too
    /// deep for the path, only the offset is kept of the inner ones.
    #[cfg_attr(optimised, inline(always))]
    #[must_use]
    pub fn in_field(self, number: u32, bits: u32) -> Self {
        match self.path.leading_zeros() >= bits {
            true => Self { path: self.path << bits | number, ..self },
            false => Self { path: number, reason: self.reason.without_field(), ..self },
        }
    }

    /// Undoes [`Self::in_field`]. The number is 0 if the fault lies in no field.
    #[cfg_attr(optimised, inline(always))]
    pub fn outermost(self, bits: u32) -> (u32, Self) {
        (self.path % (1 << bits), Self { path: self.path >> bits, ..self })
    }

    /// For a sparse DFA, which tells a node. `lists` has the list of each.
    #[inline(always)]
    #[must_use]
    pub fn of_node(self, lists: &[u8]) -> Self {
        let Reason::Listed(node) = self.reason else { return self };
        let list = lists.get(usize::from(node)).copied().unwrap_or_default();
        Self { reason: Reason::Listed(list.into()), ..self }
    }

    /// For a field with `scale`, which need not be a whole number.
    #[cfg_attr(optimised, inline(always))]
    #[must_use]
    pub fn of_decimal(self) -> Self {
        let reason = Reason::Said("not a decimal number that its type can hold");
        if matches!(self.reason, Reason::Empty | Reason::NotInteger) {
            Self { reason, ..self }
        } else {
            self
        }
    }

    /// The part of the input that it speaks of.
    #[inline(always)]
    pub(super) fn text(self, input: &[u8]) -> &[u8] {
        input.get(self.start..self.end).unwrap_or_default()
    }
}

/// Makes the most of a conversion's error, whatever its type. Where one of its own methods does not
/// apply, a call on a reference to it falls back on that of [`Known`], and then of [`AnyError`].
pub struct Examine<E>(pub Option<E>);

impl<E: fmt::Display> Examine<E> {
    /// Writes why it failed, after a colon.
    pub fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.as_ref().map_or(Ok(()), |error| write!(f, ": {error}"))
    }
}

impl Examine<ParseIntError> {
    /// The fault of the group that did not convert.
    #[cfg_attr(optimised, inline(always))]
    pub fn fault(&self, group: Group<'_>) -> Fault {
        let reason = self.0.as_ref().map_or(Reason::NotText, |error| match error.kind() {
            IntErrorKind::Empty => Reason::Empty,
            IntErrorKind::PosOverflow => Reason::TooLarge,
            IntErrorKind::NegOverflow => Reason::TooSmall,
            IntErrorKind::Zero => Reason::Zero,
            _ => Reason::NotInteger,
        });
        Fault::of(group, reason)
    }
}

/// Another error that can be kept without a heap.
pub trait Known {
    /// The fault of the group that did not convert.
    fn fault(&self, group: Group<'_>) -> Fault;
}

impl Known for Examine<&'static str> {
    #[cfg_attr(optimised, inline(always))]
    fn fault(&self, group: Group<'_>) -> Fault {
        Fault::of(group, self.0.map_or(Reason::NotText, Reason::Said))
    }
}

/// What is known of every error.
pub trait AnyError {
    /// As for a [`Known`] one.
    fn fault(&self, group: Group<'_>) -> Fault;

    /// Writes nothing.
    fn show(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl<E> AnyError for &Examine<E> {
    #[cfg_attr(optimised, inline(always))]
    fn fault(&self, group: Group<'_>) -> Fault {
        Fault::of(group, if self.0.is_some() { Reason::Unknown } else { Reason::NotText })
    }
}
