//! Cutting input into tokens by the longest match.

pub mod callback;
mod partial;
pub mod program;
pub mod scanner;
pub mod source;
mod streamed;

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use crate::captures::CaptureProgram;
use crate::portable::haystack::{Haystack, Matched, Slice};
use crate::portable::utf8;
use callback::Outcome;
pub use partial::PartialTokens;
pub use program::LexerProgram;
use program::Token;
pub use scanner::{Code, Scanner};
use source::Source;
pub use streamed::{Callbacks, Streamed};

/// What `#[derive(Lexer)]` says of an enum whatever its input.
pub trait Lexicon: Sized {
    /// The type of an error item.
    type Error: Default;
    /// The state of its callbacks.
    type Extras;
    /// What it reads the buffer of a stream as: `str` if its callbacks take that, and else `[u8]`.
    type StreamInput: Source + ?Sized;
    /// The automaton.
    const PROGRAM: &'static LexerProgram;
    /// The automaton as code, if it is small.
    const CODE: Option<Code>;
    /// What input in pieces needs of it.
    const STREAMED: Streamed<'static>;
    /// The variant of a rule, if it has neither fields nor a callback. On its own, this compiles to
    /// arithmetic and not to a branch.
    fn plain(rule: u16) -> Option<Self>;
}

/// Implemented by `#[derive(Lexer)]`, for each type of input that the enum can read.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not lex an input of type `{I}`",
    note = "a lexer that borrows takes a reference, and one with callbacks a `&str`, or a `&[u8]` if it is over bytes",
    note = "one that can match a part of a character takes only bytes, such as `text.as_bytes()`"
)]
pub trait Reads<I>: Lexicon {
    /// The item for the token just found, by the rule with this number.
    fn item(rule: u16, tokens: &mut Tokens<Self, I, Self::Extras>) -> Outcome<Self, Self::Error>;

    /// The error for the text just found, where nothing says more of it.
    #[inline(always)]
    fn error(_: &mut Tokens<Self, I, Self::Extras>) -> Self::Error {
        Self::Error::default()
    }
}

/// An enum with `#[derive(Lexer)]` that reads an `S` which lives for `'a`. The enum has a function
/// `lex` of its own. Generic code and `lex_partial` need the trait, which `use regular_dfa::Lexer`
/// imports with the derive.
///
/// ```
/// use regular_dfa::Lexer;
///
/// #[derive(Lexer)]
/// enum Token {
///     #[regular(regex("[0-9]"))]
///     Digit(u8),
/// }
///
/// fn errors<'a, T: Lexer<'a>>(text: &'a str) -> usize {
///     T::lex(text).filter(|(token, _)| token.is_err()).count()
/// }
/// assert_eq!(errors::<Token>("1a2b"), 2);
/// ```
pub trait Lexer<'a, S: ?Sized + 'a = str>: Reads<&'a S, Extras: Default> {
    /// The tokens of `input`, each with its range of bytes.
    #[inline]
    fn lex(input: &'a S) -> Tokens<Self, &'a S, Self::Extras> {
        lex(input, Default::default())
    }

    /// The tokens of an input that may go on. It stops before the first token that more input could
    /// change, and leaves that in the [`remainder`](PartialTokens::remainder). A lexer with callbacks needs the option `streamed`.
    ///
    /// ```
    /// use regular_dfa::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// #[regular(skip = literal(","))]
    /// enum Token {
    ///     #[regular(regex("[0-9]+"))]
    ///     Number(u8),
    /// }
    ///
    /// let mut tokens = Token::lex_partial("21,9");
    /// assert_eq!(tokens.next(), Some((Ok(Token::Number(21)), 0..2)));
    /// assert_eq!((tokens.next(), tokens.remainder()), (None, "9"));
    /// ```
    #[inline]
    fn lex_partial(input: &'a S) -> PartialTokens<Self, &'a S, Self::Extras> {
        PartialTokens::new(lex(input, Default::default()))
    }
}

impl<'a, S: ?Sized + 'a, T: Reads<&'a S, Extras: Default>> Lexer<'a, S> for T {}

/// The body of the derived `lex`.
#[cfg_attr(optimised, inline(always))]
pub fn lex<T, I, X>(input: I, extras: X) -> Tokens<T, I, X> {
    let scanner = Scanner::at(0);
    Tokens { extras, input, scanner, start: 0, end: 0, origin: 0, token: PhantomData }
}

/// The body of the derived `classify`.
#[inline]
pub fn classify<T: Reads<I>, I: AsRef<[u8]>>(input: I, extras: T::Extras) -> Option<T> {
    let (rule, end) = (T::PROGRAM.classify(input.as_ref())?, input.as_ref().len());
    Tokens { end, ..lex(input, extras) }.item(rule)?.ok()
}

/// The input, for the derived code that reads fields from it.
#[inline(always)]
pub fn input<T, I, X>(tokens: &Tokens<T, I, X>) -> &I {
    &tokens.input
}

/// Finds the groups of the last token, where those depend on questions.
#[inline(always)]
pub fn fill<T, I: AsRef<[u8]>, X>(
    tokens: &mut Tokens<T, I, X>,
    groups: &CaptureProgram,
    slots: &mut [usize],
) {
    let span = Matched { haystack: tokens.input.as_ref(), start: tokens.start, end: tokens.end };
    groups.fill_in_series(span, slots, &mut tokens.scanner.memory);
}

/// Runs a callback of a lexer with the option `streamed`. Its input ends with the token, so that it cannot lex on either.
#[inline(always)]
pub fn call_streamed<'a, T, S: Slice + ?Sized, X, V>(
    tokens: &mut Tokens<T, &'a S, X>,
    callback: impl FnOnce(&mut Tokens<T, &'a S, X>) -> V,
) -> V {
    let (input, start, end) = (tokens.input, tokens.start, tokens.end);
    tokens.input = input.part(0, end);
    tokens.scanner.move_to(end);
    let verdict = callback(tokens);
    (tokens.input, tokens.start, tokens.end) = (input, start, end);
    verdict
}

/// The range of the last token in the input.
#[inline(always)]
pub fn range<T, I, X>(tokens: &Tokens<T, I, X>) -> Range<usize> {
    tokens.start..tokens.end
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
pub struct Tokens<T, I, X = ()> {
    /// The state of the callbacks, if the enum names one with `extras = …`.
    pub extras: X,
    input: I,
    scanner: Scanner,
    /// Of the last token.
    start: usize,
    end: usize,
    /// Where `input` starts, if it is only a part of what a stream has had.
    origin: usize,
    token: PhantomData<fn() -> T>,
}

impl<T, I, X> Tokens<T, I, X> {
    /// The range of the last token, with what [`bump`](Self::bump) has added to it. In a stream it
    /// counts from the start of the input, and wraps round where a `usize` does.
    #[inline]
    #[must_use]
    pub const fn span(&self) -> Range<usize> {
        self.origin.wrapping_add(self.start)..self.origin.wrapping_add(self.end)
    }

    /// Goes on from the end of the last token with another lexer. Ranges stay offsets into the
    /// same input, and the state is converted with `Into`.
    ///
    /// ```
    /// #[derive(regular_dfa::Lexer, Debug, PartialEq)]
    /// enum Outer {
    ///     #[regular(literal("<"))]
    ///     Open,
    /// }
    /// #[derive(regular_dfa::Lexer, Debug, PartialEq)]
    /// enum Inner {
    ///     #[regular(regex("[a-z]+"))]
    ///     Name,
    /// }
    ///
    /// let mut tokens = Outer::lex("<ab");
    /// assert_eq!(tokens.next(), Some((Ok(Outer::Open), 0..1)));
    /// assert_eq!(tokens.morph::<Inner>().next(), Some((Ok(Inner::Name), 1..3)));
    /// ```
    #[inline]
    pub fn morph<Other: Lexicon<Extras: From<X>>>(mut self) -> Tokens<Other, I, Other::Extras> {
        let (start, end, origin) = (self.start, self.end, self.origin);
        let mut other = Tokens { start, end, origin, ..lex(self.input, self.extras.into()) };
        // What a lexer has learnt of the text still holds when its turn comes again.
        if self.scanner.memory.any_owner().is_some() {
            other.scanner.memory = self.scanner.memory;
        }
        other.scanner.move_to(self.end);
        other
    }
}

impl<T, I: AsRef<[u8]>, X> Tokens<T, I, X> {
    /// Adds the next `n` bytes to the last token, so that lexing goes on after them. For a lexer with the option `streamed`,
    /// a call fails the build.
    ///
    /// # Panics
    ///
    /// If that passes the end of the input, or ends inside a character where the lexer takes text.
    ///
    /// ```
    /// #[derive(regular_dfa::Lexer, Debug, PartialEq)]
    /// enum Token {
    ///     #[regular(regex("[a-z]"))]
    ///     Letter,
    /// }
    ///
    /// let mut tokens = Token::lex("a12b");
    /// tokens.next();
    /// tokens.bump(2);
    /// assert_eq!((tokens.slice(), tokens.remainder()), ("a12", "b"));
    /// ```
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, n: usize)
    where
        T: Lexicon,
    {
        const { T::STREAMED.callbacks.check_reading_on() };
        self.extend(n);
    }

    #[inline]
    #[track_caller]
    fn extend(&mut self, n: usize)
    where
        T: Lexicon,
    {
        let (input, end) = (self.input.as_ref(), self.end.saturating_add(n));
        assert!(end <= input.len(), "invalid bump: past the end of the input");
        assert!(
            !(T::PROGRAM.text && utf8::splits_character(input, end)),
            "invalid bump: into a character"
        );
        self.end = end;
        self.scanner.move_to(end);
    }
}

impl<'a, T, H: ?Sized, X> Tokens<T, &'a H, X> {
    /// The last token: text for an input that is text, and else bytes.
    #[inline]
    #[must_use]
    pub fn slice<V>(&self) -> &'a H::Slice
    where
        H: Haystack<V>,
    {
        self.input.as_haystack().part(self.start, self.end)
    }

    /// The input after the last token. For a lexer with the option `streamed`, a call fails the build.
    #[inline]
    #[must_use]
    pub fn remainder<V>(&self) -> &'a H::Slice
    where
        H: Haystack<V>,
        T: Lexicon,
    {
        const { T::STREAMED.callbacks.check_reading_on() };
        self.rest()
    }

    #[inline]
    fn rest<V>(&self) -> &'a H::Slice
    where
        H: Haystack<V>,
    {
        let input = self.input.as_haystack();
        input.part(self.end, input.as_ref().len())
    }
}

impl<T: Reads<I, Extras = X>, I, X> Tokens<T, I, X> {
    #[cfg_attr(optimised, inline(always))]
    fn item(&mut self, rule: u16) -> Option<Result<T, T::Error>> {
        match T::plain(rule) {
            Some(variant) => Some(Ok(variant)),
            None => {
                Some(T::item(rule, self)?.map_err(|error| error.unwrap_or_else(|| T::error(self))))
            }
        }
    }

    /// The item of a token or an error that was found without the scanner.
    #[cfg_attr(optimised, inline(always))]
    fn item_of(&mut self, Token { rule, range }: Token) -> Option<Result<T, T::Error>> {
        (self.start, self.end) = (range.start, range.end);
        self.scanner.move_to(range.end);
        match rule {
            Some(rule) => self.item(rule),
            None => Some(Err(T::error(self))),
        }
    }
}

impl<T: Reads<I, Extras = X>, I: AsRef<[u8]>, X> Iterator for Tokens<T, I, X> {
    type Item = (Result<T, T::Error>, Range<usize>);

    #[cfg_attr(optimised, inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let input = self.input.as_ref();
            // Each way has its own copy of `item`. Generated code then leads straight to a rule's
            // arm, and a batch needs no branch on the rule.
            if let Some((rule, range)) = self.scanner.batched(T::PROGRAM, T::CODE.is_some(), input)
            {
                (self.start, self.end) = (range.start, range.end);
                match self.item(rule) {
                    Some(item) => return Some((item, self.span())),
                    None => continue,
                }
            }
            let Some(Token { rule, range }) = self.scanner.single(T::PROGRAM, T::CODE, input)
            else {
                (self.start, self.end) = (input.len(), input.len());
                return None;
            };
            (self.start, self.end) = (range.start, range.end);
            let Some(rule) = rule else { return Some((Err(T::error(self)), self.span())) };
            if let Some(item) = self.item(rule) {
                return Some((item, self.span()));
            }
        }
    }

    /// Starts afresh where it is, since moving the room for a batch takes longer than lexing a line.
    #[inline]
    fn fold<B, F: FnMut(B, Self::Item) -> B>(self, mut all: B, mut f: F) -> B {
        let mut tokens = Tokens::<T, I, X> { origin: self.origin, ..lex(self.input, self.extras) };
        tokens.scanner.move_to(self.end);
        for item in &mut tokens {
            all = f(all, item);
        }
        all
    }
}

impl<T: Reads<I, Extras = X>, I: AsRef<[u8]>, X> FusedIterator for Tokens<T, I, X> {}

impl<T, I: Clone, X: Clone> Clone for Tokens<T, I, X> {
    fn clone(&self) -> Self {
        Self {
            extras: self.extras.clone(),
            input: self.input.clone(),
            scanner: self.scanner.clone(),
            ..*self
        }
    }
}

impl<T, I, X> fmt::Debug for Tokens<T, I, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").finish_non_exhaustive()
    }
}

/// No token starts here. The range beside the error covers one character, or one byte where the lexer takes no text or
/// the input is not UTF-8; under the option `long_errors`, all that could have begun a token. Or a token's value did not
/// convert, and the range covers that token. Lexing goes on after it.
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
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LexError {
    in_value: bool,
}

/// The error for a value that did not convert.
pub const INVALID_VALUE: LexError = LexError { in_value: true };

/// For callbacks that fail with `Err(())`.
impl From<()> for LexError {
    fn from((): ()) -> Self {
        INVALID_VALUE
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.in_value { "LexError(invalid value)" } else { "LexError" })
    }
}

impl fmt::Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.in_value { "the token's value is invalid" } else { "no token matches" })
    }
}

impl core::error::Error for LexError {}
