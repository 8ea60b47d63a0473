//! Regular expressions and NFAs, compiled to minimal DFAs while your crate builds.
//!
//! A wrong pattern fails the build. A right one becomes a `const` table, matched without `std`
//! and without allocation.
//!
//! ```
//! use regular_dfa::{Dfa, regular};
//!
//! const NO_110: Dfa = regular!("(0+10)*1*"); // textbook notation: + is union
//! const NAME: Dfa = regular!(regex("[a-z]+") - regex("if|else"));
//!
//! const _: () = assert!(NO_110.accepts_const(b"0101"));
//! assert!(NAME.accepts("iffy") && !NAME.accepts("if"));
//! ```
//!
//! | To | Use |
//! |---|---|
//! | judge a whole input | [`regular!`], or [`regular_nfa!`] if the DFA is too large |
//! | find matches inside a haystack | [`regular_search!`] |
//! | do what the regex crate does | [`regex!`], [`regex_set!`] |
//! | read a typed value from a line | [`derive@Parse`] |
//! | name a language for other macros | [`language!`] |
//! | cut input into tokens | [`derive@Lexer`] |
//! | parse, lex or search input that comes in pieces | [`Stream`] |
//! | prove a fact about languages | [`assert_equivalent!`], [`assert_subset!`], [`assert_disjoint!`] |
//! | get an expression or a picture | [`to_regex!`], [`to_dot!`] |
//!
#![doc = include_str!("../docs/syntax.md")]
#![no_std]
#![forbid(unsafe_code)]

pub use regular_dfa_runtime::dfa::{Dfa, Expected, Explanation, Rejected, Run};
pub use regular_dfa_runtime::lexer::callback::{Filter, FilterResult, Skip};
pub use regular_dfa_runtime::lexer::{LexError, Lexer, PartialTokens, Tokens};
pub use regular_dfa_runtime::nfa::{Nfa, NfaRun};
pub use regular_dfa_runtime::parse::{Parse, ParseError};
pub use regular_dfa_runtime::portable::haystack::{Fits, Haystack, Slice};
pub use regular_dfa_runtime::regex::{
    CaptureMatches, CaptureNames, Captures, NoExpand, Regex, Replacer, Split, SplitN,
    SubCaptureMatches,
};
pub use regular_dfa_runtime::search::{Match, Matches, Searcher};
pub use regular_dfa_runtime::set::{RegexSet, SetMatches, SetMatchesIter};
pub use regular_dfa_runtime::stream::{Piece, Stream, StreamError};

/// The types of patterns over bytes that can match a part of a character, such as `b"[^a-z]"`. They have the same
/// methods as the others, but take no text, since a `&str` cannot hold such a match.
///
/// ```
/// use regular_dfa::{bytes, regex};
///
/// static SPACE: bytes::Regex = regex!(br"\xA0");
/// assert_eq!(SPACE.split("voilà".as_bytes()).count(), 2);
/// ```
pub mod bytes {
    /// A [`Regex`](crate::Regex) that takes only bytes.
    pub type Regex<const GROUPS: usize = 32> = crate::Regex<GROUPS, false>;
    /// A [`RegexSet`](crate::RegexSet) that takes only bytes.
    pub type RegexSet<const PATTERNS: usize = 128> = crate::RegexSet<PATTERNS, false>;
    /// A [`Searcher`](crate::Searcher) that takes only bytes.
    pub type Searcher = crate::Searcher<false>;
}

/// Makes a lexer of an enum that has `#[regular(LANGUAGE)]` on each variant.
///
/// The enum gets two functions, which take text or bytes:
///
/// - `lex(input)` gives [`Tokens`], an iterator of `(Result<Self, LexError>, Range<usize>)`. The
///   longest match wins, then the earlier variant.
/// - `classify(input) -> Option<Self>` gives the variant that the whole input is.
///
/// Fields are filled as for [`derive@Parse`], or by a callback. A variant that accepts the empty
/// word, or can never win, is a compile error.
///
/// | Where | `#[regular(…)]` takes |
/// |---|---|
/// | On a variant | `never`; or `let` lines, a language, a callback, `followed_by`, `not_followed_by`, `alphabet` and `as_written` |
/// | On the enum | `let` lines, `skip`, `error`, `long_errors`, `streamed`, `extras`, `lifetime`, `type`, `as_written`, `possessive`, `crate`, `alphabet`, `max_states` and `max_bytes` |
///
/// ```
/// use regular_dfa::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[regular(skip = regex(r"[ \t\n]+"))]
/// enum Token {
///     #[regular("let")]
///     Let,
///     #[regular(regex("[a-z]+"))]
///     Name,
/// }
///
/// let tokens: Vec<_> = Token::lex("let letter").collect();
/// assert_eq!(tokens, [(Ok(Token::Let), 0..3), (Ok(Token::Name), 4..10)]);
/// assert_eq!(Token::classify("let"), Some(Token::Let));
/// ```
pub use regular_dfa_macros::Lexer;

/// Reads a struct or an enum from a whole input, with a field for each group of its pattern.
///
/// The type gets `parse(&input) -> Result<Self, ParseError>` for text and bytes, `TryFrom<&str>`,
/// and `FromStr` if it borrows nothing. Named fields take the groups of their names, tuple fields
/// take the groups in order, and a lone field without a group takes the whole input. A field is
/// `&str`, `&[u8]`, any `FromStr` or `Parse` type, or an `Option` of one. A `Vec<T>`, a
/// `heapless::Vec<T, N>` or a `[T; N]` takes every pass of a repeated group.
///
/// | On a field | Its text is |
/// |---|---|
/// | `#[regular(radix = 16)]` | An integer in that base |
/// | `#[regular(scale = 2)]` | A decimal number, kept as an integer with that many places. `truncate` or `round` beside it says what happens to further ones. |
/// | `#[regular(le)]`, `#[regular(be)]` | The bytes of an integer or a float |
/// | `#[regular(with = function)]` | What that function takes |
///
/// With `#[regular(named)]` on the type, other patterns can say [`(?&Name)`](crate#calls), and a variant
/// that holds just this type needs no rule. `#[regular(terminator = LANGUAGE)]` says what ends a value in a [`Stream`].
///
/// The build proves that each field has a group, and that the group takes part unless the field is
/// an `Option`. Text that does not convert, such as a number too large, is a [`ParseError`].
///
/// ```
/// #[derive(regular_dfa::Parse, Debug, PartialEq)]
/// enum Reply<'a> {
///     #[regular(regex(r"\+CSQ: (?<rssi>[0-9]{1,2})(?:,(?<ber>[0-9]{1,2}))?"))]
///     Signal { rssi: u8, ber: Option<u8> },
///     #[regular(regex(r"\+CME ERROR: (.+)"))]
///     Failure(&'a str),
///     #[regular(literal("OK"))]
///     Done,
/// }
///
/// assert_eq!(Reply::parse("+CSQ: 21"), Ok(Reply::Signal { rssi: 21, ber: None }));
/// assert_eq!(Reply::parse(b"+CME ERROR: busy"), Ok(Reply::Failure("busy")));
/// ```
pub use regular_dfa_macros::Parse;

/// What the expansions refer to. It may change in any release.
#[doc(hidden)]
pub mod __private {
    pub use regular_dfa_macros::*;
    pub use regular_dfa_runtime::*;
}

/// Makes the tests compile and run the manual's Rust snippets.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident $path:literal)*) => { $(#[doc = include_str!($path)] mod $name {})* };
    }
    pages! {
        readme "../README.md"
        comparison "../docs/comparison.md"
        embedded "../docs/embedded.md"
        fields "../docs/fields.md"
        machine_files "../docs/machine-files.md"
        look_around "../docs/look-around.md"
        matching "../docs/matching.md"
        lexing "../docs/lexing.md"
        parsing "../docs/parsing.md"
        search "../docs/search.md"
        stages "../docs/stages.md"
        streams "../docs/streams.md"
    }
}

/// Compiles a [language](crate#languages) to its minimal DFA, a [`Dfa`].
///
/// ```
/// use regular_dfa::{Dfa, regular};
///
/// const NO_ABA: Dfa = regular!(!"Σ*abaΣ*", alphabet = "ab");
/// assert!(NO_ABA.accepts("abba"));
/// assert_eq!(NO_ABA.state_count(), 3);
/// ```
#[macro_export]
macro_rules! regular {
    ($($input:tt)*) => { $crate::__private::regular! { $crate $($input)* } };
}

/// Compiles a [language](crate#languages) to an [`Nfa`], for when its DFA would be too large.
///
/// `!`, `^` and the right side of `-` still take the subset construction of their operands.
///
/// ```
/// use regular_dfa::{Nfa, regular_nfa};
///
/// const LATE_ONE: Nfa = regular_nfa!(regex("[01]*1[01]{39}"));
/// assert!(LATE_ONE.accepts("1".repeat(40)));
/// ```
#[macro_export]
macro_rules! regular_nfa {
    ($($input:tt)*) => { $crate::__private::regular_nfa! { $crate $($input)* } };
}

/// Compiles a [language](crate#languages) to a [`Searcher`].
///
/// A lone `regex(…)` matches leftmost-first, like the regex crate. The option `longest` makes it
/// leftmost-longest, as every other language is.
///
/// ```
/// use regular_dfa::{Searcher, regular_search};
///
/// const FIRST: Searcher = regular_search!(regex("in|int"));
/// const LONGEST: Searcher = regular_search!(regex("in|int"), longest);
/// assert_eq!(FIRST.find("print").unwrap().as_str(), "in");
/// assert_eq!(LONGEST.find("print").unwrap().as_str(), "int");
/// ```
#[macro_export]
macro_rules! regular_search {
    ($($input:tt)*) => { $crate::__private::regular_search! { $crate $($input)* } };
}

/// Compiles a pattern in the regex crate's syntax to a [`Regex`], which has that crate's methods.
///
/// The pattern is a string, or a byte string for one over bytes with Unicode off. The options
/// `max_states`, `max_bytes`, `capacity`, `possessive` and `as_written` may follow it, and `let` lines for [calls](crate#calls) may
/// come before it.
///
/// ```
/// use regular_dfa::{Regex, regex};
///
/// static PAIR: Regex = regex!(r"(?<key>\w+)=(\w+)");
/// assert_eq!(&PAIR.captures("set size=9").unwrap()["key"], "size");
/// ```
#[macro_export]
macro_rules! regex {
    ($($input:tt)*) => { $crate::__private::regex! { $crate $($input)* } };
}

/// Compiles patterns, as [`regex!`] takes them, to a [`RegexSet`]. They may stand in an array.
///
/// ```
/// use regular_dfa::{RegexSet, regex_set};
///
/// static SOURCES: RegexSet = regex_set![r"\.rs$", "^src/"];
/// assert!(SOURCES.matches("src/lib.rs").iter().eq([0, 1]));
/// ```
#[macro_export]
macro_rules! regex_set {
    ($($input:tt)*) => { $crate::__private::regex_set! { $crate $($input)* } };
}

/// Names [languages](crate#languages) for other macro calls, which write `name!()`, or in a regex
/// `(?&name)`.
///
/// A name is an item: it is imported with `use`, and `pub` exports it from the crate.
///
/// ```
/// use regular_dfa::{assert_subset, language, regular};
///
/// language! {
///     pub(crate) octet = regex("25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9]");
///     address = concat(octet!(), repeat(concat(literal("."), octet!()), 3..=3));
/// }
///
/// assert_subset!(address!(), regex("[0-9.]{7,15}"));
/// assert!(regular!(address!()).accepts("10.0.0.255"));
/// ```
#[macro_export]
macro_rules! language {
    ($($input:tt)*) => { $crate::__private::language! { $crate $($input)* } };
}

/// Fails the build, with a shortest counterexample, unless two languages have the same words.
///
/// It stands where an item or a statement can.
///
/// ```
/// regular_dfa::assert_equivalent!("(0+10)*1*", !"Σ*110Σ*", alphabet = "01");
/// ```
#[macro_export]
macro_rules! assert_equivalent {
    ($($input:tt)*) => { $crate::__private::assert_equivalent! { $crate $($input)* } };
}

/// Fails the build, with a shortest counterexample, unless the second language has every word of
/// the first.
///
/// ```
/// regular_dfa::assert_subset!(regex("[0-9]+"), regex(r"\w+"));
/// ```
#[macro_export]
macro_rules! assert_subset {
    ($($input:tt)*) => { $crate::__private::assert_subset! { $crate $($input)* } };
}

/// Fails the build, with a shortest counterexample, if two languages share a word.
///
/// ```
/// regular_dfa::assert_disjoint!(regex("[0-9]+"), regex("[a-z][a-z0-9]*"));
/// ```
#[macro_export]
macro_rules! assert_disjoint {
    ($($input:tt)*) => { $crate::__private::assert_disjoint! { $crate $($input)* } };
}

/// An expression for a language, as a `&'static str`, by state elimination.
///
/// It is in the regex crate's syntax and describes whole words, or with `syntax = textbook` in
/// textbook notation. A later release may find a shorter one.
///
/// ```
/// use regular_dfa::to_regex;
///
/// assert_eq!(to_regex!("(a+b)*" - "Σ*bΣ*", alphabet = "ab"), "a*");
/// assert_eq!(to_regex!(regex("[ab]c"), syntax = textbook), "(a+b)c");
/// ```
#[macro_export]
macro_rules! to_regex {
    ($($input:tt)*) => { $crate::__private::to_regex! { $crate $($input)* } };
}

/// The minimal DFA of a language for Graphviz, as a `&'static str`.
///
/// ```
/// const PICTURE: &str = regular_dfa::to_dot!("ab*");
/// assert!(PICTURE.contains(r#"1 -> 1 [label="b"];"#));
/// ```
#[macro_export]
macro_rules! to_dot {
    ($($input:tt)*) => { $crate::__private::to_dot! { $crate $($input)* } };
}
