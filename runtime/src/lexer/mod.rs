//! Cutting input into tokens by the longest match.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use crate::kernels::loops::Loops;
use crate::kernels::restarts::{Batch, Restarts};
use crate::portable::image::{Image, fields, read};
use crate::portable::table::{DEAD, Table};
use crate::portable::table::{START, TERMINAL, TEXT};
use crate::portable::target::Fast;
use crate::portable::utf8;

fields! {
    /// The variant of each accepting state as a `u16`, or [`SKIP`].
    TAGS: portable,
}

/// In [`TAGS`], text between tokens.
pub const SKIP: u16 = u16::MAX;

/// The automaton of all the variants of a lexer.
pub struct LexerProgram {
    table: Table,
    loops: Fast<Loops>,
    restarts: Fast<Restarts>,
    tags: &'static [u8],
    start: u32,
    terminal: u32,
    text: bool,
}

/// Implemented by `#[derive(Lexer)]`.
pub trait Lexicon: Sized {
    /// The automaton.
    const PROGRAM: &'static LexerProgram;

    /// The variant declared at `index`.
    fn variant(index: u16) -> Option<Self>;
}

impl LexerProgram {
    /// Reads an image.
    pub const fn new(image: &Image<'_>) -> Self {
        Self {
            table: Table::new(image),
            loops: Fast::new(Loops::new(image)),
            restarts: Fast::new(Restarts::new(image)),
            tags: image.section(TAGS),
            start: image.number(START),
            terminal: image.number(TERMINAL),
            text: image.flag(TEXT),
        }
    }

    /// The tag and the end of the longest match at `at`.
    #[inline(always)]
    fn longest(&self, input: &[u8], mut at: usize) -> Option<(u16, usize)> {
        let table = &self.table;
        let mut state = self.start;
        let mut best = (DEAD, at);
        while let Some(&byte) = input.get(at) {
            let (class, length) = table.classes.at(input, at, byte);
            let before = state;
            state = table.next(table.width, state, class);
            at += length;
            if state == before
                && length == 1
                && let Some(loops) = self.loops.get()
            {
                at += loops.run_length(state, input.get(at..).unwrap_or_default());
            }
            if table.accepts(state) {
                best = (state, at);
            }
            if state <= self.terminal {
                break;
            }
        }
        let accepting = (best.0 as usize).checked_sub(1)?;
        Some((read(self.tags, 2, accepting) as u16, best.1))
    }
}

/// How far lexing has come.
#[derive(Clone)]
pub struct Scanner {
    /// Where the next token starts, whenever the batch has none to give.
    at: usize,
    batch: Fast<Batch>,
    /// Tokens for the plain table to take before a batch is tried again.
    wait: u8,
}

/// The plain table skips through a token this long faster than a batch steps through it.
const LONG_TOKEN: usize = 96;

impl Scanner {
    /// At the start of the input.
    pub const START: Self = Self { at: 0, batch: Fast::new(Batch::new()), wait: 0 };

    /// The next token: its variant, or `None` for an error, and its range.
    #[inline(always)]
    pub fn next(
        &mut self,
        program: &LexerProgram,
        input: &[u8],
    ) -> Option<(Option<u16>, Range<usize>)> {
        let mut resumed = false;
        loop {
            let from = self.at;
            if let Some(batch) = self.batch.get_mut()
                && let Some((variant, range)) = batch.next(&mut self.at)
            {
                return Some((Some(variant), range));
            }
            let start = self.at;
            if start >= input.len() {
                return None;
            }
            // A batch that gave up where it was resumed has met a token for the plain table.
            let stuck = resumed && start == from;
            resumed = !stuck
                && self.wait == 0
                && self
                    .batch
                    .get_mut()
                    .zip(program.restarts.get())
                    .is_some_and(|(batch, restarts)| batch.resume(restarts, input, start));
            if resumed {
                continue;
            }
            let Some((tag, end)) = program.longest(input, start) else {
                let character = input.get(start..).and_then(utf8::multibyte);
                self.at += character.filter(|_| program.text).map_or(1, |(_, length)| length);
                return Some((None, start..self.at));
            };
            self.at = end;
            self.wait = if end - start >= LONG_TOKEN { 6 } else { self.wait.saturating_sub(1) };
            if tag != SKIP {
                return Some((Some(tag), start..end));
            }
        }
    }
}

/// The body of the derived `classify`.
#[inline]
pub fn classify<T: Lexicon>(input: &[u8]) -> Option<T> {
    let (tag, end) = T::PROGRAM.longest(input, 0)?;
    if end == input.len() { T::variant(tag) } else { None }
}

/// The body of the derived `lex`.
#[inline]
pub fn lex<T, I>(input: I) -> Tokens<T, I> {
    Tokens { input, scanner: Scanner::START, token: PhantomData }
}

/// The iterator that `lex` returns on an enum with `#[derive(Lexer)]`: each token with its range
/// of bytes.
///
/// ```
/// #[derive(regular_dfa::Lexer, Debug, PartialEq)]
/// #[regular(skip = regex(" +"))]
/// enum Token {
///     #[regular(regex("[0-9]+"))]
///     Number,
/// }
///
/// let tokens: Vec<_> = Token::lex("1 23").collect();
/// assert_eq!(tokens, [(Ok(Token::Number), 0..1), (Ok(Token::Number), 2..4)]);
/// ```
pub struct Tokens<T, I> {
    input: I,
    scanner: Scanner,
    token: PhantomData<fn() -> T>,
}

impl<T: Lexicon, I: AsRef<[u8]>> Iterator for Tokens<T, I> {
    type Item = (Result<T, LexError>, Range<usize>);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let (variant, range) = self.scanner.next(T::PROGRAM, self.input.as_ref())?;
        Some((variant.and_then(T::variant).ok_or(LexError), range))
    }
}

impl<T: Lexicon, I: AsRef<[u8]>> FusedIterator for Tokens<T, I> {}

impl<T, I: Clone> Clone for Tokens<T, I> {
    fn clone(&self) -> Self {
        Self { input: self.input.clone(), scanner: self.scanner.clone(), token: PhantomData }
    }
}

impl<T, I> fmt::Debug for Tokens<T, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").finish_non_exhaustive()
    }
}

/// No token starts here. The range beside the error covers one character, or one byte where the
/// lexer is over bytes or the input is not UTF-8. Lexing goes on after it.
///
/// ```
/// #[derive(regular_dfa::Lexer, Debug)]
/// enum Token {
///     #[regular("a")]
///     A,
/// }
///
/// let (token, range) = Token::lex("é").next().unwrap();
/// assert_eq!(token.unwrap_err().to_string(), "no token matches");
/// assert_eq!(range, 0..2);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LexError;

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no token matches")
    }
}

impl core::error::Error for LexError {}
