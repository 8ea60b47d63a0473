//! What to write in place of a pattern that is refused. Each fix has to work when followed.

use regex_syntax::ast::{self, ErrorKind};
use regular_dfa_automata::Error;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::limits::{NESTING, REPETITION};

/// A longer pattern is not repeated in advice.
const SHOWN: usize = 80;

/// A Rust string with this text.
pub(super) fn as_string(text: &str) -> String {
    match text {
        _ if text.len() > SHOWN => "\"…\"".into(),
        _ if text.contains('\\') && !text.contains(|c: char| c == '"' || c.is_control()) => {
            format!("r\"{text}\"")
        }
        _ => format!("{text:?}"),
    }
}

/// The language of just this word.
pub(super) fn as_literal(text: &str, caller: Caller) -> String {
    match caller {
        Caller::Command => as_regex(
            &regex_syntax::escape(text)
                .replace('\r', r"\r")
                .replace('\n', r"\n")
                .replace('\t', r"\t"),
            caller,
        ),
        _ => format!("literal({})", as_string(text)),
    }
}

/// The language of this regex.
pub(super) fn as_regex(pattern: &str, caller: Caller) -> String {
    match caller {
        Caller::Command if pattern.len() > SHOWN || pattern.contains(char::is_control) => {
            "regex:…".into()
        }
        Caller::Command => format!("regex:{pattern}"),
        _ => format!("regex({})", as_string(pattern)),
    }
}

/// The advice for a path where a pattern should be.
pub(super) fn as_file(path: &str, caller: Caller) -> String {
    match caller {
        Caller::Command => {
            format!("no file has this path; correct it, and write it as `file:{path}`")
        }
        _ => format!("for a machine file, write `file({})`", as_string(path)),
    }
}

/// Whether a text is a regex that someone could have meant: one that parses, and reads something.
pub(super) fn could_be_regex(pattern: &str) -> bool {
    let is_bars = pattern.starts_with('|') || pattern.ends_with('|') || pattern.contains("||");
    pattern.len() > SHOWN
        || !is_bars
            && regex_syntax::parse(pattern)
                .is_ok_and(|hir| hir.properties().maximum_len() != Some(0))
}

/// An error of regex-syntax's parser.
pub(super) fn syntax_error(pattern: &str, error: &ast::Error, caller: Caller) -> Error {
    let (start, end) = (error.span().start.offset, error.span().end.offset);
    let (before, rest) = pattern.split_at(start);
    // What follows `(?`, if the error is there.
    let group = if before.ends_with("(?") { Some(rest) } else { rest.strip_prefix("(?") };
    let group = group.or_else(|| before.ends_with('(').then(|| rest.strip_prefix('?')).flatten());
    let is_named = rest.starts_with(r"\k")
        || rest.starts_with(r"\g")
        || group.is_some_and(|group| group.starts_with("P="));
    let digits = end > start && pattern[start..end].bytes().all(|byte| byte.is_ascii_digit());
    let foreign = |(spelling, fix): (&str, String)| {
        Error::new(format!("{spelling} is not in the regex crate's syntax")).help(fix)
    };
    match error.kind() {
        // Any other has a stand-in.
        ErrorKind::UnsupportedLookAround => Error::new("the opening of a look-around is one word").help("remove what stands between `(` and `?`"),
        ErrorKind::NestLimitExceeded(_) => NESTING.error(),
        ErrorKind::DecimalInvalid if digits => REPETITION.error(),
        _ if rest.starts_with(r"\0") => foreign(("an octal escape", octal(&rest[1..]))),
        kind if is_named || *kind == ErrorKind::UnsupportedBackreference => {
            Error::new("backreferences are not supported: no finite automaton can match one").help("match both parts, and compare them in your own code")
        }
        _ if caller != Caller::Command && group.is_some_and(|group| group.starts_with('&')) => {
            Error::new("expected a name and `)` after `(?&`").help("write `(?&name)`, for a name from `let` or `language!`, or a `named` type; bring one from another module into scope with `use`")
        }
        kind => match escape(rest).or_else(|| group.and_then(other_group)).or_else(|| count(kind, before, rest)) {
            Some(found) => foreign(found),
            None => Error::new(kind.to_string()).help(match kind {
                ErrorKind::GroupUnclosed => r"add `)`, or write `\(` for the plain symbol",
                ErrorKind::GroupUnopened => r"remove it, or write `\)` for the plain symbol",
                ErrorKind::ClassUnclosed if rest.starts_with("[^]") => "for any character, write `(?s:.)`",
                ErrorKind::ClassUnclosed => r"add `]`, or write `\[` for the plain symbol",
                ErrorKind::ClassRangeInvalid | ErrorKind::RepetitionCountInvalid => "swap the two ends",
                ErrorKind::ClassRangeLiteral => r"write `\-` for the plain dash beside it",
                ErrorKind::ClassEscapeInvalid => r"move it out of the class; for a backspace, write `\x08`",
                ErrorKind::RepetitionMissing => "put what it repeats before it, or escape it with `\\`",
                ErrorKind::RepetitionCountUnclosed | ErrorKind::RepetitionCountDecimalEmpty | ErrorKind::DecimalEmpty => {
                    r"write a count as `{2}`, `{2,}` or `{2,5}`, and the plain symbol as `\{`"
                }
                ErrorKind::EscapeUnrecognized => r"remove the backslash, or write `\\` for a plain one",
                ErrorKind::EscapeUnexpectedEof => r"finish the escape, or write `\\` for a plain backslash",
                ErrorKind::EscapeHexEmpty | ErrorKind::EscapeHexInvalid | ErrorKind::EscapeHexInvalidDigit => {
                    r"write a whole character as `\x7F` or `\x{1F600}`"
                }
                ErrorKind::GroupNameDuplicate { .. } => "give each group a name of its own",
                ErrorKind::GroupNameEmpty | ErrorKind::GroupNameInvalid | ErrorKind::GroupNameUnexpectedEof => {
                    "write `(?<name>…)`, with letters, digits and `_` in a name that starts with no digit"
                }
                _ => "the flags are `imsxRUu`, each at most once, as in `(?i)` or `(?s-u:…)`",
            }),
        },
    }
    .at(pattern, start)
}

fn octal(digits: &str) -> String {
    let value = digits
        .chars()
        .take(3)
        .map_while(|c| c.to_digit(8))
        .fold(0, |value, digit| 8 * value + digit);
    format!(r"write `\x{value:02X}`")
}

/// An escape of another engine at the start of `rest`, and its equivalent.
fn escape(rest: &str) -> Option<(&'static str, String)> {
    let mut characters = rest.strip_prefix('\\')?.chars();
    let (spelling, fix) = match characters.next()? {
        'Q' => {
            let quoted =
                characters.as_str().split(r"\E").next().filter(|quoted| quoted.len() <= SHOWN);
            return Some((
                r"`\Q…\E`",
                quoted.map_or_else(
                    || r"put `\` before each sign".into(),
                    |quoted| format!("escape each sign: `{}`", regex_syntax::escape(quoted)),
                ),
            ));
        }
        'c' => {
            return characters
                .next()
                .filter(char::is_ascii_alphabetic)
                .map(|c| (r"`\c`", format!(r"write `\x{:02X}`", u32::from(c) % 32)));
        }
        'Z' => {
            (r"`\Z`", r"write `\z` for the end of the text, or `\n?\z` to allow a last line feed")
        }
        'h' => (
            r"`\h`",
            r"write `[\t\p{Zs}]` for horizontal white space, or `[0-9a-fA-F]` for a hexadecimal digit",
        ),
        'H' => (r"`\H`", r"write `[^\t\p{Zs}]`"),
        'R' => (r"`\R`", r"write `(?:\r\n|[\n-\r\x85\x{2028}\x{2029}])`"),
        'N' => (r"`\N`", r"write `[^\n]`"),
        'e' => (r"`\e`", r"write `\x1B`"),
        'X' => (r"`\X`", r"for a character with its marks, write `(?:\PM\pM*)`"),
        'K' => (r"`\K`", "put what follows it in a group, and take that with `regex!`"),
        'G' => (r"`\G`", "write `^`, and search the text that is left"),
        _ => return None,
    };
    Some((spelling, fix.into()))
}

/// A group of another engine, from what follows its `(?`.
fn other_group(group: &str) -> Option<(&'static str, String)> {
    let (spelling, fix) = match group.chars().next()? {
        '#' => (
            "`(?#…)`",
            "remove it, or start the pattern with `(?x)` and write the comment after `#`",
        ),
        '\'' => ("`(?'name'…)`", "write `(?<name>…)`"),
        '|' => ("`(?|…)`", "write `(?:…)`; each group in it then has a number of its own"),
        '(' => ("a conditional group", "write out each case as an alternative"),
        '0'..='9' | '&' => (
            "a call of a group",
            "write the group out again; no finite automaton can nest without a bound",
        ),
        _ => return None,
    };
    Some((spelling, fix.into()))
}

/// `{,3}`.
fn count(kind: &ErrorKind, before: &str, rest: &str) -> Option<(&'static str, String)> {
    let most = rest
        .strip_prefix(',')
        .filter(|_| before.ends_with('{') && *kind == ErrorKind::RepetitionCountDecimalEmpty)?
        .split('}')
        .next()?;
    most.bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| ("a count without its lower end", format!("write `{{0,{most}}}`")))
}
