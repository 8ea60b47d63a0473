//! Finding where a value ends, when more input follows it.

use crate::lexer::program::LexerProgram;

/// Why a type's values cannot be taken as longest prefixes, if they cannot. Most types are only ever parsed whole, so
/// the build fails where such a call is made.
#[derive(Clone, Copy)]
pub struct Refusals {
    /// For `parse_prefix`.
    pub prefix: Option<&'static str>,
    /// For that on text.
    pub prefix_of_text: Option<&'static str>,
    /// For a stream, without a terminator.
    pub stream: Option<&'static str>,
}

impl Refusals {
    pub(super) const fn check_prefix(self, is_text: bool) {
        refuse(self.prefix);
        refuse(if is_text { self.prefix_of_text } else { None });
    }

    pub(crate) const fn check_stream(self, terminator: Option<Terminator>) {
        refuse(if terminator.is_none() { self.stream } else { None });
    }
}

const fn refuse(refusal: Option<&str>) {
    if let Some(refusal) = refusal {
        panic!("{}", refusal);
    }
}

/// What ends the frames of a stream.
#[derive(Clone, Copy)]
pub struct Terminator {
    /// The same for all types with this terminator, so that one can go on where another stopped.
    pub identity: u32,
    /// How it is found.
    pub form: Form,
}

/// A [`Terminator`] as data.
#[derive(Clone, Copy)]
pub enum Form {
    /// One word of up to `LONGEST_WORD` bytes, which cannot overlap itself. That needs no table.
    Word(&'static [u8]),
    /// Any language without the empty word.
    Table(&'static LexerProgram),
}
