//! Spellings that are valid, and likely to mean something else than their writer thinks.
//!
//! They keep their meaning and get a warning, which names the fix and a way to say "I meant it".
//! Where a spelling could be either, it is doubted in a lexer's rule and passes elsewhere.

use regular_dfa_automata::Context;
use regular_dfa_automata::models::symbols::SymbolSet;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::error::quoted;
use regular_dfa_automata::support::gather::Gather;

use super::advice::{as_literal, as_string};
use super::textbook::{Role, role};

/// For a rule of a lexer whose regex starts or ends with a look.
pub const LOOK_IN_RULE: &str = "the anchors and word boundaries of a rule see only its token, so one at either end is ignored; \
    put `#[regular(in_context)]` on the enum, or `not_followed_by = regex(r\"\\w\")` on the rule. If ignoring it is meant, remove it";
/// For a search that is not a lone regex, and has such an operand.
pub const LOOK_IN_SEARCH: &str = "the anchors and word boundaries of an operand see only the text that it matches, so one at either end \
    is ignored; add the option `in_context`. If ignoring it is meant, remove it";
/// For a regex in a search or a lexer that calls a language with such an operand.
pub const LOOK_IN_CALL: &str = "a language that `(?&name)` calls is not a lone regex, so its anchors and word boundaries see only its own text, \
    and one at either end is ignored; move it into this pattern. If ignoring it is meant, remove it";
/// For a rule of a lexer with a lazy repetition.
pub const LAZY_IN_RULE: &str = "a token is the longest match, so a lazy repetition runs to the last place where it can end; \
    say what must not be inside, as in `concat(literal(\"/*\"), !regex(r\"(?s).*\\*/.*\"), literal(\"*/\"))`. If the longest match is meant, remove the `?`";
/// For a search that is not a lone regex, and has one.
pub const LAZY_IN_SEARCH: &str = "only a lone regex is matched leftmost-first, so this lazy repetition runs to the last place where it can end; \
    write the language as one regex. If the longest match is meant, add the option `longest`";

/// Courses take their symbols from these.
fn is_textbook_symbol(c: char) -> bool {
    matches!(c.to_ascii_lowercase(), '0'..='9' | 'a'..='e' | 'x'..='z' | '#')
}

/// Why a valid pattern in textbook notation looks like plain text, if it does.
pub fn of_textbook(pattern: &str, cx: &Context) -> Option<String> {
    let in_lexer = cx.caller == Caller::Lexer;
    let (cause, meant) =
        spaces(pattern, in_lexer).or_else(|| signs(pattern, in_lexer, cx.alphabet.is_some()))?;
    Some(format!(
        "{cause}; for the text as it stands, write `{}`. {meant}",
        as_literal(pattern, cx.caller)
    ))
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

fn spaces(pattern: &str, in_lexer: bool) -> Option<(String, &'static str)> {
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
            in_lexer
                || least != ' ' && least.is_ascii()
                || has_outer && is_wordy
                || words.windows(2).any(is_gap)
        }
        Some(_) => {
            !is_plainly_textbook(pattern)
                && (pattern.contains('\r') || words.windows(2).any(is_gap))
        }
    };
    let cause = format!(
        "white space is layout in textbook notation, so this is {}",
        quoted(&words.concat())
    );
    is_doubtful.then_some((cause, "If that is meant, remove the white space"))
}

fn signs(pattern: &str, in_lexer: bool, has_alphabet: bool) -> Option<(String, &'static str)> {
    if is_plainly_textbook(pattern) || has_alphabet {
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
        let found = match role(c) {
            Role::Union
                if is_flat
                    && before
                    && after
                    && (in_lexer && is_punctuation
                        || c == '+' && (is_name || in_lexer && in_word)) =>
            {
                ("is union", "If union is meant, put spaces around the sign")
            }
            Role::EmptyWord | Role::EmptySet
                if c.is_alphabetic() && !repeats && (before || after) && (in_lexer || is_wordy) =>
            {
                (
                    if role(c) == Role::EmptyWord {
                        "is the empty word"
                    } else {
                        "is the empty language"
                    },
                    "If that is meant, put `·` between it and the symbols",
                )
            }
            Role::Open
                if !repeats
                    && !has_union
                    && !symbols.is_empty()
                    && (in_lexer || is_wordy && (before || is_punctuation)) =>
            {
                ("only groups", "If that is meant, remove the brackets")
            }
            Role::Star if in_lexer && is_punctuation && before && !has_union => {
                ("repeats what is before it", "If that is meant, write `∗` or `^*`")
            }
            Role::Superscript(_) if in_lexer && is_wordy && before && !has_union => {
                ("is a power", "If that is meant, write it with `^`")
            }
            _ => continue,
        };
        if !(c == '*' && characters[index - 1] == '^') {
            return Some((format!("`{c}` {} in textbook notation", found.0), found.1));
        }
    }
    None
}

/// Why a regex that was read from a file may not be what the file shows.
pub fn of_included_regex(pattern: &str) -> Option<&'static str> {
    let is_verbose = pattern
        .split("(?")
        .skip(1)
        .any(|flags| flags.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'x'));
    if pattern.contains('\u{FEFF}') {
        return Some(
            "the file's byte-order mark is a symbol of the pattern; save the file without one. If it is meant, write `\\u{FEFF}`",
        );
    }
    (!is_verbose && pattern.contains('\n')).then_some(
        "the file's line end is a symbol of the pattern; remove it, or start the pattern with `(?x)`, which ignores white space. If it is meant, write `\\n`",
    )
}

/// Why an alphabet looks like a set in some notation, and not like a list of its symbols.
pub fn of_alphabet(written: &str, caller: Caller) -> Option<String> {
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
    let mut signs = distinct(all.iter().copied().filter_vec(|c| !meant.contains(*c)));
    signs.reverse();
    // With the signs first, it looks like no notation.
    let others = all.iter().copied().filter(|c| !signs.contains(c));
    let literally = signs.iter().copied().spell() + &others.spell();
    let spelled = |symbols: &str| match caller {
        Caller::Command => format!("--alphabet '{symbols}'"),
        _ => format!("alphabet = {}", as_string(symbols)),
    };
    let named: Vec<String> =
        signs.iter().map_vec(|&c| if c == ' ' { "the space".into() } else { format!("`{c}`") });
    (!signs.is_empty()).then(|| {
        format!("every character of an alphabet is a symbol, here {} too; write `{}`. If they are meant, write `{}`", named.join(", "), spelled(&meant), spelled(&literally))
    })
}
