//! Matching a stream.

use core::fmt;

use super::{DfaProgram, Expected};
use crate::portable::table::Cursor;
use crate::portable::target::VECTOR;

/// A match in progress, made by [`Dfa::run`](super::Dfa::run). However the input is cut, even
/// inside a character, the answer is that of the whole.
///
/// It implements [`fmt::Write`], so formatted output can be checked without a buffer.
///
/// ```
/// use core::fmt::Write;
/// use regular_dfa::{Dfa, regular};
///
/// const PHONE: Dfa = regular!(regex("[0-9]{3}-[0-9]{4}"));
/// let mut run = PHONE.run();
/// write!(run, "{}-{:04}", 555, 199).unwrap();
/// assert!(run.is_accepting());
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub(super) program: &'static DfaProgram,
    pub(crate) cursor: Cursor,
}

impl Run {
    #[inline(always)]
    pub(crate) const fn new(program: &'static DfaProgram) -> Self {
        Self { program, cursor: Cursor::at(program.start) }
    }

    /// Takes the next piece of input. Long pieces go through the fast kernels.
    ///
    /// ```
    /// let mut run = regular_dfa::regular!("né").run();
    /// run.feed(b"n\xC3");
    /// run.feed(b"\xA9");
    /// assert!(run.is_accepting());
    /// ```
    #[inline]
    pub fn feed(&mut self, chunk: impl AsRef<[u8]>) {
        let (program, mut chunk) = (self.program, chunk.as_ref());
        if VECTOR {
            while !self.cursor.partial.is_none() {
                let [byte, rest @ ..] = chunk else { return };
                self.push(*byte);
                chunk = rest;
            }
            let (state, at) = program.skim(self.cursor.state, chunk);
            self.cursor = Cursor::at(state);
            chunk = chunk.get(at..).unwrap_or_default();
        }
        self.cursor = program.walk(self.cursor, chunk);
    }

    /// Takes the next byte.
    ///
    /// ```
    /// let mut run = regular_dfa::regular!("a*").run();
    /// run.push(b'a');
    /// assert!(run.is_accepting());
    /// ```
    #[inline(always)]
    pub fn push(&mut self, byte: u8) {
        self.cursor = self.program.step(self.cursor, byte);
    }

    /// Whether the input so far is in the language.
    ///
    /// ```
    /// assert!(regular_dfa::regular!("a*").run().is_accepting());
    /// assert!(!regular_dfa::regular!("aa*").run().is_accepting());
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn is_accepting(&self) -> bool {
        self.program.accepts_at(self.cursor)
    }

    /// Whether no continuation can match. It turns true on the very byte that decides this.
    ///
    /// ```
    /// let mut run = regular_dfa::regular!(regex("[0-9]{3}-[0-9]{3}-[0-9]{4}")).run();
    /// run.feed("111-222-33");
    /// assert!(!run.is_accepting() && !run.is_dead());
    /// run.push(b'x');
    /// assert!(run.is_dead());
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn is_dead(&self) -> bool {
        self.program.table.is_dead(self.cursor)
    }

    /// The ranges of symbols that can come next. Over bytes, a byte is the character of its number.
    /// Inside a character there are none.
    ///
    /// ```
    /// let mut run = regular_dfa::regular!(regex("[0-9]+(px|%)")).run();
    /// run.feed("12");
    /// assert!(run.expected().eq(['%'..='%', '0'..='9', 'p'..='p']));
    /// ```
    #[inline]
    pub const fn expected(&self) -> Expected {
        Expected::new(*self)
    }

    /// Forgets the input so far.
    ///
    /// ```
    /// let mut run = regular_dfa::regular!("a*").run();
    /// run.push(b'b');
    /// run.reset();
    /// assert!(run.is_accepting());
    /// ```
    #[inline(always)]
    pub const fn reset(&mut self) {
        *self = Self::new(self.program);
    }
}

impl fmt::Write for Run {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.feed(text);
        Ok(())
    }
}
