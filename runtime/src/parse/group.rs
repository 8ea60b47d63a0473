//! The part of the input that a field is made from.

use crate::kernels::vector;
use crate::portable::haystack::Slice;
use crate::portable::target::VECTOR;

/// What the build has proved of every text of a group. A conversion leaves out the checks that this
/// answers, so a false proof gives a wrong value, and nothing worse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    /// It is one digit or more in its field's radix, and at most so many.
    Digits(u32),
    /// It is ASCII.
    Ascii,
    /// It is UTF-8.
    Text,
    /// Nothing.
    Bytes,
}

/// The part of the input that a group matched, if it took part.
#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub(super) input: &'a [u8],
    text: Option<&'a str>,
    /// [`ABSENT`] if it took no part.
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) proof: Proof,
    /// Whether the optimiser can see that its offsets lie in the input.
    is_plain: bool,
}

/// The start of a group that took no part.
pub const ABSENT: usize = usize::MAX;

/// Registers in which no group has taken part.
#[inline(always)]
pub fn registers<const N: usize>() -> [usize; N] {
    // A value that the optimiser knew would link `memset`, which is larger than many a parser.
    [if VECTOR { ABSENT } else { core::hint::black_box(ABSENT) }; N]
}

/// The offset at a distance from another, unless that is [`ABSENT`].
#[inline(always)]
pub const fn beside(offset: usize, distance: isize) -> usize {
    if offset == ABSENT { ABSENT } else { offset.wrapping_add_signed(distance) }
}

impl<'a> Group<'a> {
    /// A group between two offsets.
    #[cfg_attr(optimised, inline(always))]
    pub fn new<S: Slice + ?Sized>(input: &'a S, start: usize, end: usize) -> Self {
        Self {
            input: input.as_ref(),
            text: input.as_text(),
            start,
            end,
            proof: Proof::Bytes,
            is_plain: false,
        }
    }

    /// All of a match.
    #[cfg_attr(optimised, inline(always))]
    pub fn whole<S: Slice + ?Sized>(input: &'a S, start: usize, end: usize) -> Self {
        Self { is_plain: true, ..Self::new(input, start, end) }
    }

    /// Group number `index + 1`, from the slots that a `CaptureProgram` filled.
    #[cfg_attr(optimised, inline(always))]
    pub fn of_slots<S: Slice + ?Sized>(
        input: &'a S,
        slots: &[usize],
        index: usize,
        base: usize,
    ) -> Self {
        match slots.get(2 * index..) {
            Some(&[start, end, ..]) if start.min(end) > 0 => {
                Self::new(input, base + start - 1, base + end - 1)
            }
            _ => Self::new(input, ABSENT, ABSENT),
        }
    }

    /// The same, with what is known of it.
    #[inline(always)]
    #[must_use]
    pub fn proved(self, proof: Proof) -> Self {
        Self { proof, ..self }
    }

    /// Another part of the same input.
    #[inline(always)]
    pub(super) fn moved(self, start: usize, end: usize) -> Self {
        Self { start, end, is_plain: false, ..self }
    }

    #[inline(always)]
    pub(super) fn bytes(self) -> &'a [u8] {
        /// On a small processor, a call is shorter than the checks.
        #[inline(never)]
        fn apart(input: &[u8], start: usize, end: usize) -> &[u8] {
            input.get(start..end).unwrap_or_default()
        }
        match VECTOR || self.is_plain {
            true => self.input.get(self.start..self.end).unwrap_or_default(),
            false => apart(self.input, self.start, self.end),
        }
    }

    /// Its text, if the input is known to be text.
    #[inline(always)]
    pub(super) fn known_text(self) -> Option<&'a str> {
        self.text?.get(self.start..self.end)
    }

    #[cfg_attr(optimised, inline(always))]
    pub(super) fn text(self) -> Option<&'a str> {
        let only_ascii = matches!(self.proof, Proof::Digits(_) | Proof::Ascii);
        let text = match self.text {
            Some(_) => self.known_text(),
            None => vector::text(self.input, self.start, self.end, only_ascii),
        };
        // Where this cannot fail, no code is needed for its error.
        if self.proof == Proof::Bytes { text } else { Some(text.unwrap_or_default()) }
    }

    /// Whether it took no part.
    #[inline(always)]
    pub fn is_absent(self) -> bool {
        self.start == ABSENT
    }

    /// Whether it has no text.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.start == self.end
    }
}
