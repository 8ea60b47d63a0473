//! From a whole input to a typed value.
//!
//! A small automaton becomes code that finds the variant and its groups in one pass. A large one
//! is a table that finds the variant, after which a `CaptureProgram` finds the groups.

mod error;
pub mod field;

use crate::dfa::DfaProgram;
use crate::portable::haystack::{Haystack, Slice};
use crate::portable::image::{Image, fields, read};
pub use error::{ParseError, Reason, Replay};

fields! {
    /// The rule of each accepting state, as a `u16`.
    RULES: portable,
}

/// A type that is read from text or bytes which live for `'a`. `#[derive(Parse)]` implements it,
/// and gives the type a function `parse` of its own, so only generic code needs the trait.
///
/// ```
/// use regular_dfa::Parse;
///
/// #[derive(Parse)]
/// #[regular(regex("([0-9]+)px"))]
/// struct Width(u32);
///
/// fn all<'a, T: Parse<'a>>(text: &'a str) -> Vec<T> {
///     text.split(' ').filter_map(|word| T::parse(word).ok()).collect()
/// }
/// assert_eq!(all::<Width>("3px 4em 5px").len(), 2);
/// ```
pub trait Parse<'a>: Sized {
    /// Judges the whole input, and converts its groups.
    ///
    /// # Errors
    ///
    /// [`ParseError`] if the input is not in the language, or a field does not convert.
    #[inline(always)]
    fn parse<H: Haystack<V> + ?Sized, V>(input: &'a H) -> Result<Self, ParseError> {
        Self::parse_slice(input.as_haystack())
    }

    #[doc(hidden)]
    fn parse_slice<S: Slice + ?Sized>(input: &'a S) -> Result<Self, ParseError>;
}

/// The automaton of all the rules, as a table.
pub struct ParseProgram {
    dfa: DfaProgram,
    rules: &'static [u8],
}

impl ParseProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        Self { dfa: DfaProgram::new(image), rules: image.section(RULES) }
    }

    /// The first rule that accepts the input.
    #[inline]
    pub fn rule(&'static self, input: &[u8]) -> Result<u16, ParseError> {
        let dfa = self.dfa.handle();
        let mut run = dfa.run();
        run.feed(input);
        if !run.is_accepting() {
            dfa.explain(input)
                .map_err(|error| ParseError::in_table(&error, input, self.dfa.text))?;
        }
        Ok(read(self.rules, 2, (run.cursor.state as usize).wrapping_sub(1)) as u16)
    }
}
