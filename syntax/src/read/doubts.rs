//! Strings that are valid, and likely to mean something else than their writer thinks: plain text where textbook
//! notation is read, a file of several lines as a regex, and a set as an alphabet.

use regular_dfa_automata::models::symbols::SymbolSet;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::{Context, Error};

use super::advice::{as_literal, as_regex, as_string};
use super::textbook::{self, Role, is_sound_regex, role};

/// Courses take their symbols from these.
fn is_textbook_symbol(c: char) -> bool {
    matches!(c.to_ascii_lowercase(), '0'..='9' | 'a'..='e' | 'x'..='z' | '#')
}

/// For a bare string where that has to be plain text, unless its textbook meaning is just its own text.
pub fn of_plain_text(pattern: &str, cx: &mut Context) -> Option<Error> {
    let cause = match pattern.chars().find(|&c| role(c) != Role::Symbol) {
        None if !pattern.is_empty() => return None,
        None => "an empty string does not say what it stands for".into(),
        Some(c) if role(c) == Role::Layout => {
            "a bare string is plain text here, but white space is layout in textbook notation"
                .into()
        }
        Some(c) => {
            format!("a bare string is plain text here, but `{c}` is a sign in textbook notation")
        }
    };
    let mut help = format!("for the text as it stands, write `{}`", as_literal(pattern, cx.caller));
    if is_sound_regex(pattern) && regex_syntax::escape(pattern) != pattern {
        help += &format!("; for a regex, `{}`", as_regex(pattern, cx.caller));
    }
    if textbook::language(pattern, cx).is_ok() {
        help += &format!("; for textbook notation, `textbook({})`", as_string(pattern));
    }
    Some(Error::new(cause).help(help))
}

/// Why a valid pattern in textbook notation looks like plain text, if it does.
pub fn of_textbook(pattern: &str, cx: &Context) -> Option<Error> {
    let cause = spaces(pattern).or_else(|| signs(pattern).filter(|_| cx.alphabet.is_none()))?;
    let doubt = Error::new(cause)
        .help(format!("for the text as it stands, write `{}`", as_literal(pattern, cx.caller)));
    Some(match cx.caller {
        Caller::Command => doubt,
        _ => doubt.or_else(&format!(
            "If textbook notation is meant, write `textbook({})`",
            as_string(pattern)
        )),
    })
}

/// In ascending order.
fn distinct(characters: Vec<char>) -> Vec<char> {
    SymbolSet::of(characters.into_iter().map(u32::from)).iter().filter_map_vec(char::from_u32)
}

fn has(pattern: &str, test: impl Fn(Role) -> bool) -> bool {
    pattern.chars().any(|c| test(role(c)))
}

/// Whether a pattern has a sign that hardly any plain text has.
fn is_plainly_textbook(pattern: &str) -> bool {
    has(pattern, |role| matches!(role, Role::Dot | Role::Plus | Role::AnySymbol | Role::Escape))
        || pattern.contains(['∪', '⋃', '∗'])
}

fn spaces(pattern: &str) -> Option<String> {
    // A pattern that starts on a line of its own is laid out over several.
    let is_flat = !pattern.starts_with('\n')
        && !is_plainly_textbook(pattern)
        && !has(pattern, |role| matches!(role, Role::Star | Role::Caret | Role::Union));
    let words: Vec<&str> = pattern.split(char::is_whitespace).filter_vec(|word| !word.is_empty());
    let is_symbol = |c: &char| role(*c) == Role::Symbol;
    // Two runs of symbols with only white space between them, of which one looks like a word.
    let is_gap = |pair: &[&str]| {
        let (left, right): (Vec<char>, Vec<char>) = (
            pair[0].chars().rev().take_while(is_symbol).gather(),
            pair[1].chars().take_while(is_symbol).gather(),
        );
        let is_word = |run: &[char]| run.len() > 1 && !run.iter().all(|&c| is_textbook_symbol(c));
        !left.is_empty() && !right.is_empty() && (is_word(&left) || is_word(&right))
    };
    let is_wordy = pattern.chars().filter_count(is_symbol) > 1
        && pattern.chars().filter(is_symbol).any(|c| !is_textbook_symbol(c));
    let has_outer = pattern.trim() != pattern;
    let is_doubtful = match pattern.chars().filter(|c| c.is_whitespace()).min() {
        None => false,
        Some(least) if is_flat => {
            least != ' ' && least.is_ascii()
                || has_outer && is_wordy
                || words.windows(2).any(is_gap)
        }
        Some(_) => {
            !is_plainly_textbook(pattern)
                && (pattern.contains('\r') || words.windows(2).any(is_gap))
        }
    };
    is_doubtful.then(|| {
        format!(
            "white space is layout in textbook notation, so this is {}",
            quoted(&words.concat())
        )
    })
}

fn signs(pattern: &str) -> Option<String> {
    if is_plainly_textbook(pattern) {
        return None;
    }
    let characters: Vec<char> = pattern.chars().gather();
    let symbols = distinct(characters.iter().copied().filter_vec(|&c| role(c) == Role::Symbol));
    let is_punctuation = !symbols.is_empty() && !symbols.iter().any(|c| c.is_alphanumeric());
    let is_wordy = symbols.iter().any(|&c| !is_textbook_symbol(c));
    let is_symbol = |index: usize| characters.get(index).is_some_and(|&c| role(c) == Role::Symbol);
    let repeats = has(pattern, |role| matches!(role, Role::Star | Role::Caret));
    let is_flat = !repeats
        && !has(pattern, |role| matches!(role, Role::Open | Role::EmptyWord | Role::EmptySet));
    let has_union = has(pattern, |role| role == Role::Union);
    for (index, &c) in characters.iter().enumerate() {
        let (before, after) = (is_symbol(index.wrapping_sub(1)), is_symbol(index + 1));
        let in_word = before && is_symbol(index.wrapping_sub(2)) || after && is_symbol(index + 2);
        // Commands, keys and media types have capitals or punctuation; a union of words seldom does.
        let is_name = in_word
            && symbols.len() >= 4
            && is_wordy
            && symbols.iter().any(|c| c.is_uppercase() || !c.is_alphanumeric());
        let is_letter = c.is_alphabetic() && !repeats && (before || after) && is_wordy;
        let meaning = match role(c) {
            Role::Union if is_flat && before && after && c == '+' && is_name => "is union",
            Role::EmptyWord if is_letter => "is the empty word",
            Role::EmptySet if is_letter => "is the empty language",
            Role::Open if !repeats && !has_union && is_wordy && (before || is_punctuation) => {
                "only groups"
            }
            _ => continue,
        };
        return Some(format!("`{c}` {meaning} in textbook notation"));
    }
    None
}

/// Whether a regex may switch on the flag `x`, under which white space is layout and `#` starts a comment.
pub fn is_verbose(pattern: &str) -> bool {
    let sets_x =
        |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'x');
    pattern.split("(?").skip(1).any(sets_x)
}

/// For a regex that was read from a file of several lines.
pub fn of_included_regex(pattern: &str) -> Option<Error> {
    let at = pattern.find('\n').filter(|_| !is_verbose(pattern))?;
    let help = r"join the lines, or start the pattern with `(?x)`, which ignores white space; for a line feed, write `\n`";
    Some(
        Error::new("this line end of the file is a symbol of the pattern")
            .at(pattern, at)
            .help(help),
    )
}

/// Why an alphabet looks like a set in some notation, and not like a list of its symbols.
pub fn of_alphabet(written: &str, caller: Caller) -> Option<Error> {
    let all: Vec<char> = written.chars().gather();
    let inside = match all[..] {
        ['{', ref inside @ .., '}'] | ['[', ref inside @ .., ']'] | ['(', ref inside @ .., ')']
            if inside.iter().any(|c| c.is_alphanumeric()) =>
        {
            inside
        }
        _ => &all[..],
    };
    let is_separator = |c: &char| ", ;".contains(*c);
    let items: Vec<&[char]> = inside.split(is_separator).filter_vec(|item| !item.is_empty());
    let is_range = |part: &[char]| matches!(*part, [a, '-', b] if a < b && [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase].iter().any(|kind| kind(&a) && kind(&b)));
    let is_list = items.len() > 1
        && !is_separator(inside.first()?)
        && items.iter().all(|item| item.len() == 1 || is_range(item));
    let (mut meant, mut rest) = (String::new(), inside);
    while let [first, after @ ..] = rest {
        if rest.get(..3).is_some_and(is_range) {
            meant += &(*first..=rest[2]).spell();
            rest = &rest[3..];
        } else {
            if !is_list || !is_separator(first) {
                meant.push(*first);
            }
            rest = after;
        }
    }
    let signs = distinct(all.iter().copied().filter_vec(|c| !meant.contains(*c)));
    let named: Vec<String> =
        signs.iter().map_vec(|&c| if c == ' ' { "the space".into() } else { format!("`{c}`") });
    let cause =
        format!("every character of an alphabet is a symbol, here {} too", named.join(", "));
    (!signs.is_empty()).then(|| {
        Error::new(cause).help(match caller {
            Caller::Command => format!("write `--alphabet '{meant}'`"),
            _ => format!("write `alphabet = {}`", as_string(&meant)),
        })
    })
}
