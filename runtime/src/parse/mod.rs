//! From a whole input to a typed value.
//!
//! A small automaton becomes code that finds the variant and its groups in one pass, or on a small
//! target a `sparse` DFA. A large one is a table that finds the variant, after which a `CaptureProgram` finds the groups. Each `group`
//! then becomes a `field`. A failure is a `fault` until the caller makes an `error` of it.
//! Where a value is only the start of an input, a lexer's table finds its end first, as `prefix` tells.

pub mod alias;
pub mod depth;
mod error;
pub mod fault;
pub mod field;
pub mod group;
pub mod list;
mod listed;
pub mod number;
pub mod prefix;
pub mod sparse;
mod traits;

use regular_dfa_format::parse::RULES;

use crate::dfa::DfaProgram;
use crate::portable::image::{Image, read};
use crate::portable::table::Cursor;
use crate::portable::utf8;
pub use error::{ParseError, Replay};
use fault::{Fault, Reason};
pub use traits::{Named, Parse, assert_named};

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
    pub fn rule(&'static self, input: &[u8]) -> Result<u16, Fault> {
        let dfa = self.dfa.handle();
        let mut run = dfa.run();
        run.feed(input);
        if !run.is_accepting()
            && let Err(error) = dfa.explain(input)
        {
            let offset = error.offset();
            let is_unfinished = self.dfa.text && utf8::unfinished_start(input, offset) < offset;
            let reason = match error.found {
                Some(Err(_)) => Reason::Malformed,
                None if is_unfinished => Reason::Unfinished,
                _ => Reason::Table(error.before.cursor.state),
            };
            return Err(Fault::new(offset, input.len(), reason));
        }
        Ok(read(self.rules, 2, (run.cursor.state as usize).wrapping_sub(1)) as u16)
    }

    /// The error for a fault of [`Self::rule`].
    #[inline(always)]
    pub fn explain(&'static self, fault: Fault) -> ParseError {
        let Reason::Table(state) = fault.reason else { return ParseError::new(fault) };
        let mut before = self.dfa.handle().run();
        before.cursor = Cursor::at(state);
        ParseError::in_table(fault, before)
    }
}
