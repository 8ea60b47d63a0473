//! Textbook notation, where `+` is union.
//!
//! `(0+10)*1*` is also a legal regex with another meaning, so nothing is guessed: whatever shows
//! that the writer meant the other notation is an error that offers it.

use super::advice::{as_file, as_literal, as_regex, could_be_regex};
use super::files;
use super::regex;
use regular_dfa_automata::conversions::thompson::thompson;
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::limits::{NESTING, PATTERN_LENGTH, REPETITION};
use regular_dfa_automata::{Context, Error, Language, Result};

/// A pattern with up to this many characters may have been meant as plain text.
const LITERAL_LENGTH: usize = 40;

/// What a character does when it is not escaped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Layout,
    Union,
    Dot,
    Star,
    Plus,
    Caret,
    Superscript(u32),
    Open,
    Close,
    EmptyWord,
    EmptySet,
    AnySymbol,
    Escape,
    /// An operator of the regex syntax or of the macro.
    Foreign,
    Symbol,
}

pub(super) fn role(c: char) -> Role {
    match c {
        '+' | '|' | '∪' | '⋃' => Role::Union,
        '·' | '∘' | '⋅' => Role::Dot,
        '*' | '∗' => Role::Star,
        '⁺' => Role::Plus,
        '^' => Role::Caret,
        '(' => Role::Open,
        ')' => Role::Close,
        'ε' | 'ϵ' | 'λ' | 'Λ' | '𝜀' | '𝜖' | 'ɛ' | '𝜆' => Role::EmptyWord,
        '∅' | 'ϕ' | 'φ' | 'Φ' | 'ø' | 'Ø' => Role::EmptySet,
        'Σ' | '∑' => Role::AnySymbol,
        '\\' => Role::Escape,
        '.' | '?' | '[' | ']' | '{' | '}' | '$' | '!' | '&' | '~' | '∩' | '¬' | '∈' => {
            Role::Foreign
        }
        '⁰' => Role::Superscript(0),
        '¹' => Role::Superscript(1),
        '²' => Role::Superscript(2),
        '³' => Role::Superscript(3),
        '⁴'..='⁹' => Role::Superscript(u32::from(c) - u32::from('⁰')),
        // The spaces of no width, which Unicode does not count as white space.
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => Role::Layout,
        c if c.is_whitespace() => Role::Layout,
        _ => Role::Symbol,
    }
}

/// Whether a character needs a backslash to stand for itself.
pub fn is_special(c: char) -> bool {
    role(c) != Role::Symbol
}

/// The language of a pattern. It is over text, unless the alphabet is over bytes.
pub fn language(pattern: &str, cx: &mut Context) -> Result<Language> {
    PATTERN_LENGTH.check(pattern.len())?;
    cx.charge(30 * pattern.len())?;
    let unit = cx.alphabet.as_ref().map_or(Unit::Text, |alphabet| alphabet.unit);
    let mut parser = Parser { pattern, at: 0, union_sign: None, cx };
    if parser.peek().is_none() && !pattern.is_empty() {
        let help =
            format!("for the text as it stands, write `{}`", as_literal(pattern, parser.cx.caller));
        return Err(Error::new(
            "white space is layout in textbook notation, so the pattern is empty",
        )
        .help(help));
    }
    if pattern.is_empty() {
        return Err(Error::new("the pattern is empty")
            .help("write `ε` for the empty word, or `∅` for the empty language"));
    }
    let (expr, _) = parser.union(0)?;
    if parser.peek().is_some() {
        return Err(parser.misplaced(')', "this `)` closes nothing", "remove it"));
    }
    Ok(Language::from_nfa(thompson(&expr, unit, cx)?))
}

/// An expression, and how deep its groups and repetitions nest.
type Nested = (Expr, usize);

struct Parser<'a> {
    pattern: &'a str,
    at: usize,
    /// The first of `+` and `|` that was used for union.
    union_sign: Option<char>,
    cx: &'a Context,
}

impl Parser<'_> {
    /// Skips layout, and gives the next character.
    fn peek(&mut self) -> Option<(char, Role)> {
        loop {
            let c = self.pattern[self.at..].chars().next()?;
            match role(c) {
                Role::Layout => self.at += c.len_utf8(),
                role => return Some((c, role)),
            }
        }
    }

    /// Takes the next character if `wanted` makes something of it.
    fn take<T>(&mut self, wanted: impl FnOnce(char, Role) -> Option<T>) -> Option<T> {
        let (c, role) = self.peek()?;
        let taken = wanted(c, role)?;
        self.at += c.len_utf8();
        Some(taken)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.take(|c, _| (c == wanted).then_some(())).is_some()
    }

    fn operand_follows(&mut self) -> bool {
        !matches!(self.peek(), None | Some((_, Role::Union | Role::Close | Role::Dot)))
    }

    /// Takes an operator that needs an operand after it.
    fn infix(&mut self, sign: char) -> Result<()> {
        let at = self.at;
        self.at += sign.len_utf8();
        if self.operand_follows() {
            return Ok(());
        }
        self.at = at;
        Err(self.missing_operand(sign, "after"))
    }

    fn union(&mut self, open: usize) -> Result<Nested> {
        let (first, mut depth) = self.concat(open)?;
        let mut parts = vec![first];
        while let Some((sign, Role::Union)) = self.peek() {
            let at = self.at;
            self.infix(sign)?;
            if sign.is_ascii() && *self.union_sign.get_or_insert(sign) != sign {
                self.at = at;
                return Err(
                    self.meant_regex("`+` and `|` are both union in textbook notation", sign)
                );
            }
            let (part, part_depth) = self.concat(open)?;
            parts.push(part);
            depth = depth.max(part_depth);
        }
        Ok((if parts.len() == 1 { parts.remove(0) } else { Expr::Union(parts) }, depth))
    }

    fn concat(&mut self, open: usize) -> Result<Nested> {
        let (mut parts, mut depth) = (Vec::new(), 0);
        loop {
            let (part, part_depth) = self.repeated(open)?;
            parts.push(part);
            depth = depth.max(part_depth);
            if let Some((dot, Role::Dot)) = self.peek() {
                self.infix(dot)?;
            } else if !self.operand_follows() {
                return Ok((
                    if parts.len() == 1 { parts.remove(0) } else { Expr::Concat(parts) },
                    depth,
                ));
            }
        }
    }

    fn repeated(&mut self, open: usize) -> Result<Nested> {
        let (mut expr, mut depth) = self.atom(open)?;
        while let Some((c, role)) = self.peek() {
            let at = self.at;
            let (min, max) =
                match role {
                    Role::Star if self.eat(c) => (0, None),
                    Role::Plus if self.eat(c) => (1, None),
                    Role::Caret if self.eat(c) => self.exponent(at)?,
                    Role::Superscript(_) => self.power(at, |_, role| {
                        if let Role::Superscript(n) = role { Some(n) } else { None }
                    })?,
                    _ => break,
                };
            depth += 1;
            NESTING.check(depth).map_err(|error| error.at(self.pattern, at))?;
            expr = expr.repeat(min, max);
        }
        Ok((expr, depth))
    }

    /// What follows the `^` at `caret`.
    fn exponent(&mut self, caret: usize) -> Result<(u32, Option<u32>)> {
        let braced = self.eat('{');
        let counts = match self.peek() {
            Some((c, Role::Star)) if self.eat(c) => Some((0, None)),
            Some(('+', _)) if self.eat('+') => Some((1, None)),
            Some(('0'..='9', _)) => Some(self.power(caret, |c, _| c.to_digit(10))?),
            _ => None,
        };
        counts.filter(|_| !braced || self.eat('}')).ok_or_else(|| {
            self.at = caret;
            self.meant_regex("`^` needs a power after it: `^9`, `^{9}`, `^*` or `^+`", '^')
        })
    }

    /// A count. Layout ends it, so `a^2 3` has the symbol `3` after the power.
    fn power(
        &mut self,
        at: usize,
        digit: fn(char, Role) -> Option<u32>,
    ) -> Result<(u32, Option<u32>)> {
        let mut count: u32 = 0;
        while let Some(c) = self.pattern[self.at..].chars().next()
            && let Some(value) = digit(c, role(c))
        {
            count = count.saturating_mul(10).saturating_add(value);
            self.at += c.len_utf8();
        }
        REPETITION.check(count as usize).map_err(|error| error.at(self.pattern, at))?;
        Ok((count, Some(count)))
    }

    fn atom(&mut self, open: usize) -> Result<Nested> {
        let Some((c, role)) = self.peek() else { return Ok((Expr::EPSILON, 0)) };
        let expr = match role {
            Role::Open => return self.group(open),
            Role::EmptyWord => Expr::EPSILON,
            Role::EmptySet => Expr::Symbols(SymbolSet::of([])),
            Role::AnySymbol => Expr::Symbols(self.alphabet()?),
            Role::Symbol | Role::Layout => self.symbol(c)?,
            Role::Escape => self.escaped()?,
            Role::Foreign => return Err(self.foreign(c)),
            Role::Close => return Err(self.misplaced(c, "this `)` closes nothing", "remove it")),
            Role::Caret => {
                return Err(
                    self.meant_regex("`^` is a power in textbook notation, not an anchor", c)
                );
            }
            Role::Union | Role::Dot | Role::Star | Role::Plus | Role::Superscript(_) => {
                return Err(self.missing_operand(c, "before"));
            }
        };
        self.at += c.len_utf8();
        Ok((expr, 0))
    }

    fn group(&mut self, open: usize) -> Result<Nested> {
        let start = self.at;
        let too_deep = |error: Error| error.at(self.pattern, start);
        NESTING.check(open + 1).map_err(too_deep)?;
        self.at += 1;
        if self.eat(')') {
            self.at = start;
            return Err(self.misplaced(
                '(',
                "these parentheses are empty",
                "write `ε` for the empty word",
            ));
        }
        let (expr, depth) = self.union(open + 1)?;
        if !self.eat(')') {
            self.at = start;
            return Err(self.misplaced('(', "this `(` is never closed", "add `)`"));
        }
        NESTING.check(depth + 1).map_err(|error| error.at(self.pattern, start))?;
        Ok((expr, depth + 1))
    }

    /// The symbol after a backslash. It steps over that symbol's length, and the caller over one
    /// byte more.
    fn escaped(&mut self) -> Result<Expr> {
        match self.pattern[self.at + 1..].chars().next() {
            None => Err(self.misplaced('\\', "the pattern ends in a backslash", "remove it")),
            Some(c) if c.is_ascii_alphanumeric() => {
                Err(self.meant_regex(&format!("`\\{c}` is not textbook notation"), '\\'))
            }
            Some(c) => {
                let symbol = self.symbol(c)?;
                self.at += c.len_utf8();
                Ok(symbol)
            }
        }
    }

    fn symbol(&self, c: char) -> Result<Expr> {
        let symbols = SymbolSet::one(c);
        self.cx
            .check_symbols(Unit::Text, &symbols)
            .map_err(|error| error.at(self.pattern, self.at))?;
        Ok(Expr::Symbols(symbols))
    }

    fn alphabet(&self) -> Result<SymbolSet> {
        let option = match self.cx.caller {
            Caller::Command => "the flag `--alphabet ab`",
            _ => "the option `alphabet = \"ab\"`",
        };
        let symbols = self.cx.alphabet.as_ref().map(|alphabet| alphabet.symbols.clone());
        symbols.ok_or_else(|| {
            self.misplaced(
                'Σ',
                "`Σ` needs an alphabet",
                &format!("list the symbols, as in {option}"),
            )
        })
    }

    fn foreign(&self, c: char) -> Error {
        let cause = format!("`{c}` is not textbook notation");
        match c {
            '∩' => {
                self.misplaced(c, &cause, "intersect whole languages with `&`: `\"a*\" & \"aa\"`")
            }
            '¬' => self.misplaced(c, &cause, "complement a whole language with `!`: `!\"a*\"`"),
            '∈' => self.misplaced(c, &cause, "write `ε` for the empty word"),
            '&' | '!' | '~' => {
                self.meant_regex(&format!("{cause}; `&` and `!` go outside the quotes"), c)
            }
            _ => self.meant_regex(&cause, c),
        }
    }

    fn missing_operand(&self, c: char, side: &str) -> Error {
        let cause = format!("`{c}` has no operand {side} it");
        match c {
            '+' => {
                self.meant_regex(&format!("{cause}: it is union here, and one or more is `^+`"), c)
            }
            '|' => self.meant_regex(&format!("{cause}: the empty word is `ε` here"), c),
            _ => self.misplaced(c, &cause, "add one"),
        }
    }

    /// An error at the current place that offers `fix`, if any, and a way to write the plain symbol.
    fn misplaced(&self, c: char, cause: &str, fix: &str) -> Error {
        let (caller, is_short) = (self.cx.caller, self.pattern.chars().count() <= LITERAL_LENGTH);
        let as_file = as_file(self.pattern, caller);
        let fix = if files::is_path(self.pattern) { &as_file } else { fix };
        let plain = match caller {
            _ if is_short && !self.pattern.contains('\\') || self.pattern == "\\" => {
                format!("for the text as it stands, write `{}`", as_literal(self.pattern, caller))
            }
            Caller::Command => format!("for the plain symbol `{c}`, write `\\{c}`"),
            _ => format!("for the plain symbol `{c}`, write `\\{c}` in a raw string"),
        };
        // Signs alone, as in a lexer's rule for an operator, are nearly always meant as they stand.
        let is_signs = is_short && self.pattern.chars().all(|c| c.is_ascii_punctuation());
        let help = match fix {
            "" => plain,
            _ if is_signs => format!("{plain}; or else {fix}"),
            _ => format!("{fix}; {plain}"),
        };
        Error::new(cause).at(self.pattern, self.at).help(help)
    }

    fn meant_regex(&self, cause: &str, c: char) -> Error {
        let fix = format!(
            "for the regex crate's syntax, write `{}`",
            as_regex(self.pattern, self.cx.caller)
        );
        self.misplaced(c, cause, if is_sound_regex(self.pattern) { &fix } else { "" })
    }
}

/// Whether a text is a regex that someone could have meant, and that would not be refused.
pub(super) fn is_sound_regex(pattern: &str) -> bool {
    let cx = &mut Context::default();
    could_be_regex(pattern) && regex::parse(pattern, Unit::Text, cx).is_ok() && cx.doubts.is_empty()
}
