//! Finding where a value ends, when more input follows it.

use regular_dfa_format::portable::table::{START, TERMINAL, TEXT};

use crate::portable::attempt::Anchored;
use crate::portable::classes::Classes;
use crate::portable::image::Image;
use crate::portable::steps;
use crate::portable::table::{Automaton, Table};

/// The plain table of a language.
pub struct PrefixProgram {
    pub(crate) table: Table,
    start: u32,
    terminal: u32,
    pub(crate) text: bool,
}

impl PrefixProgram {
    /// Reads an image.
    #[inline]
    pub const fn new(image: &Image<'_>) -> Self {
        Self {
            table: Table::new(image),
            start: image.number(START),
            terminal: image.number(TERMINAL),
            text: image.flag(TEXT),
        }
    }

    /// The length of the longest accepted prefix.
    #[inline]
    pub(super) fn longest(&self, bytes: &[u8]) -> Option<usize> {
        let (mut state, mut at, mut longest) = (self.start, 0, None);
        loop {
            if self.accepts(state) {
                longest = Some(at);
            }
            if self.is_final(state) || at >= bytes.len() {
                steps::count(at);
                return longest;
            }
            let (class, length) = self.table.classes.after(bytes, at);
            (state, at) = (self.next(state, class), at + length);
        }
    }
}

impl Automaton for PrefixProgram {
    #[inline(always)]
    fn classes(&self) -> &Classes {
        &self.table.classes
    }

    #[inline(always)]
    fn next(&self, state: u32, class: u8) -> u32 {
        Automaton::next(&self.table, state, class)
    }

    #[inline(always)]
    fn accepts(&self, state: u32) -> bool {
        self.table.accepts(state)
    }
}

impl Anchored for PrefixProgram {
    #[inline(always)]
    fn enter(&self, _: &[u8], _: usize) -> u32 {
        self.start
    }

    #[inline(always)]
    fn is_final(&self, state: u32) -> bool {
        state <= self.terminal
    }

    #[inline(always)]
    fn backs_up(&self) -> bool {
        true
    }

    #[inline(always)]
    fn is_late(&self) -> bool {
        false
    }

    #[inline(always)]
    fn groups_look_ahead(&self) -> bool {
        false
    }

    #[inline(always)]
    fn skip(&self, _: u32, _: &[u8], at: usize) -> usize {
        at
    }
}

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
    /// One word of up to `LONGEST_WORD` bytes. That needs no table.
    Word(&'static [u8]),
    /// Any language without the empty word.
    Table(&'static PrefixProgram),
}
