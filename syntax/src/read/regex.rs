//! The regex crate's syntax, with calls and look-around. regex-syntax parses it, and its result is copied into
//! an `Expr`.

use regex_syntax::ast::Ast;
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind, LookSet};

use regular_dfa_automata::algebra::call::callee;
use regular_dfa_automata::conversions::lower::lowered;
use regular_dfa_automata::models::expr::{Expr, Pattern};
use regular_dfa_automata::models::look::{Kind, Look, Sense};
use regular_dfa_automata::models::look_around::{self, look_around};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::{LOOK_BEHIND, NESTING, PATTERN_LENGTH};
use regular_dfa_automata::{Context, Error, Language, Result};

use super::advice::syntax_error;
use super::audit::audit;
use super::brackets::brackets;
use super::calls::{self, Call, Parsed};
use super::classes::{class, encodings, symbols_of};
use super::looks::holds;
use super::specials::{FIRST_SPECIAL, Role, Special, has_specials, mark};
use super::{anchors, habits, possessive};

/// The language of a pattern. Over bytes, Unicode starts switched off.
pub fn language(pattern: &str, unit: Unit, cx: &mut Context) -> Result<Language> {
    Language::from_pattern(parse(pattern, unit, cx)?, unit, cx)
}

/// Like [`language`], where there are names. `callees` has the language of each of the pattern's
/// [`calls::calls`].
pub fn language_calling(
    pattern: &str,
    unit: Unit,
    callees: &[Language],
    cx: &mut Context,
) -> Result<Language> {
    Language::from_pattern(parse_calling(pattern, unit, Some(callees), cx)?, unit, cx)
}

/// The large classes that have a short name, for printing.
pub fn class_names() -> [(&'static str, SymbolSet); 8] {
    [r"\d", r"\s", r"\w", r"\pL", r"\p{Lu}", r"\p{Ll}", r"\p{XID_Start}", r"\p{XID_Continue}"]
        .map(|name| (name, class(name)))
}

/// Parses a pattern over `unit`. One over bytes gets an expression over text if it reads only whole
/// characters, and has a Unicode word boundary or a Unicode class.
pub(crate) fn parse(pattern: &str, unit: Unit, cx: &mut Context) -> Result<Pattern> {
    parse_calling(pattern, unit, None, cx)
}

fn parse_calling(
    pattern: &str,
    unit: Unit,
    callees: Option<&[Language]>,
    cx: &mut Context,
) -> Result<Pattern> {
    PATTERN_LENGTH.check(pattern.len())?;
    cx.charge(60 * pattern.len())?;
    let caller = cx.caller;
    let parse = || {
        calls::parse(pattern, callees.is_some())
            .map_err(|error| syntax_error(pattern, &error, caller))
    };
    let parsed = parse()?;
    audit(pattern, &parsed.ast, cx)?;
    cx.doubts.extend(habits::doubt(pattern, &parsed.ast));
    let source =
        Source { pattern, unit, calls: &parsed.calls, callees: callees.unwrap_or_default() };
    let mut converted = match has_specials(&parsed) {
        // A second parse, since `Ast::clone` would add to every user's build.
        true => with_specials(source, &parsed, parse()?.ast, cx)?,
        false => source.convert(&parsed.ast, &[], cx)?,
    };
    cx.doubts.extend(anchors::in_regex(pattern, &converted.expr, !parsed.calls.is_empty()));
    if !converted.groups.is_empty() {
        converted.brackets = brackets(pattern, &parsed);
    }
    Ok(converted)
}

/// `ast` is a copy of the pattern's tree.
fn with_specials(
    source: Source<'_>,
    parsed: &Parsed<'_>,
    mut ast: Ast,
    cx: &mut Context,
) -> Result<Pattern> {
    let pattern = source.pattern;
    let specials = mark(pattern, parsed, &mut ast)?;
    if cx.possessive {
        return source.convert(&ast, &specials, cx);
    }
    if parsed.openings.is_empty() {
        let marked = source.convert(&ast, &specials, cx)?;
        let doubt = possessive::doubt(pattern, (&marked.expr, marked.unit), &specials, cx);
        cx.doubts.extend(doubt);
        return source.convert(&parsed.ast, &[], cx);
    }
    match specials.iter().find(|own| matches!(own.role, Role::Plus(_))) {
        Some(&plus) => Err(possessive::refusal(pattern, plus, cx.caller)),
        None => source.convert(&ast, &specials, cx),
    }
}

/// A pattern over a unit, and the language of each of its calls.
#[derive(Clone, Copy)]
struct Source<'a> {
    pattern: &'a str,
    unit: Unit,
    calls: &'a [Call<'a>],
    callees: &'a [Language],
}

impl Source<'_> {
    /// Translates a syntax tree of it.
    fn convert(self, ast: &Ast, specials: &[Special], cx: &mut Context) -> Result<Pattern> {
        let (Self { pattern, calls, .. }, text) = (self, self.unit == Unit::Text);
        let hir = TranslatorBuilder::new().unicode(text).utf8(text).build().translate(pattern, ast);
        let hir = hir.map_err(|error| meaning_error(pattern, &error, cx.caller))?;
        let unicode_word =
            hir.properties().look_set().contains_word_unicode().then(|| class(r"[\w--[:word:]]"));
        let mut unit = if text { Unit::Text } else { unit_for_bytes(&hir, specials, cx) };
        let mut parts = Vec::new();
        for (call, language) in calls.iter().zip(self.callees) {
            let part = callee(language, cx)?;
            cx.charge(20 * part.expr.size())?;
            let has_raw_bytes = part.unit == Unit::Bytes && !part.expr.is_ascii();
            if text && has_raw_bytes {
                let cause = format!("`{}` is over bytes, and this pattern is over text", call.name);
                return Err(Error::new(cause).at(pattern, call.start).help(AS_BYTES));
            }
            // A look may hold inside a character.
            if !text && (has_raw_bytes || part.expr.contains(&Expr::is_look)) {
                unit = Unit::Bytes;
            }
            parts.push(part);
        }
        let (allowed, groups) = (cx.symbols(unit)?, Vec::new());
        let mut convert =
            Convert { source: self, unit, allowed, unicode_word, groups, specials, parts: &parts };
        let expr = convert.expr(&hir, cx)?;
        if !calls.is_empty() {
            NESTING.check(expr.depth()).map_err(|error| error.help(FLATTER))?;
        }
        Ok(Pattern { groups: convert.groups, ..Pattern::new(expr, unit) })
    }
}

const AS_BYTES: &str = "to match bytes, make the pattern a byte string: `b\"…\"` or `br\"…\"`";
const FLATTER: &str =
    "each `(?&name)` adds the levels of its pattern; join the parts with `concat` instead";

/// The unit in which a pattern over bytes is held.
fn unit_for_bytes(hir: &Hir, specials: &[Special], cx: &Context) -> Unit {
    let looks_inside = !specials.is_empty() && may_be_empty(hir, specials);
    let (properties, is_whole) = (hir.properties(), reads_whole_characters(hir) && !looks_inside);
    // A table can decide a Unicode word boundary only on characters.
    if properties.look_set().contains_word_unicode() {
        return if is_whole { Unit::Text } else { Unit::Bytes };
    }
    // An alphabet cuts a class down byte by byte, and an empty class hides the least length.
    let needs_bytes = !is_whole || cx.alphabet.is_some() || properties.minimum_len().is_none();
    if !needs_bytes && has_unicode_class(hir) { Unit::Text } else { Unit::Bytes }
}

/// Whether all that a pattern can match inside a character is the empty word, without a look.
fn reads_whole_characters(hir: &Hir) -> bool {
    let properties = hir.properties();
    let holds_inside = |look| holds(look, Kind::Invalid, Kind::Invalid);
    let empty_inside =
        properties.minimum_len() == Some(0) && properties.look_set().iter().any(holds_inside);
    properties.is_utf8() && !empty_inside
}

/// regex-syntax takes the body of a look-around for a part of the match.
fn may_be_empty(hir: &Hir, specials: &[Special]) -> bool {
    let is_look = |own: Special| matches!(own.role, Role::LookAround(_));
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(hir::Repetition { min: 0, .. }) => true,
        HirKind::Capture(own) if special(own, specials).is_some_and(is_look) => true,
        HirKind::Alternation(parts) => parts.iter().any(|part| may_be_empty(part, specials)),
        kind => kind.subs().iter().all(|part| may_be_empty(part, specials)),
    }
}

fn special(group: &hir::Capture, specials: &[Special]) -> Option<Special> {
    specials.get(group.index.checked_sub(FIRST_SPECIAL)? as usize).copied()
}

fn has_unicode_class(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => !class.is_ascii(),
        kind => kind.subs().iter().any(has_unicode_class),
    }
}

fn meaning_error(pattern: &str, error: &hir::Error, caller: Caller) -> Error {
    let help = match error.kind() {
        hir::ErrorKind::InvalidUtf8 if caller == Caller::Command => {
            "to match bytes, start the pattern with `(?-u)` before any other flag"
        }
        hir::ErrorKind::InvalidUtf8 => AS_BYTES,
        hir::ErrorKind::UnicodeNotAllowed => "switch Unicode on for this part with `(?u:…)`",
        _ => r"name a Unicode category, script or property, such as `\p{Lu}` or `\p{Greek}`",
    };
    Error::new(error.kind().to_string()).at(pattern, error.span().start.offset).help(help)
}

struct Convert<'a> {
    source: Source<'a>,
    /// That of the expression.
    unit: Unit,
    allowed: Option<SymbolSet>,
    unicode_word: Option<SymbolSet>,
    groups: Vec<Option<String>>,
    specials: &'a [Special],
    /// What each call stands for.
    parts: &'a [Pattern],
}

impl Convert<'_> {
    fn expr(&mut self, hir: &Hir, cx: &mut Context) -> Result<Expr> {
        Ok(match hir.kind() {
            HirKind::Empty => Expr::EPSILON,
            HirKind::Literal(hir::Literal(bytes)) => Expr::Concat(match self.unit {
                Unit::Bytes => bytes.iter().map_vec(|&byte| self.symbols(SymbolSet::one(byte))),
                Unit::Text => {
                    let text = String::from_utf8_lossy(bytes);
                    text.chars().map_vec(|c| self.symbols(SymbolSet::one(c)))
                }
            }),
            HirKind::Class(class @ Class::Unicode(_)) if self.unit == Unit::Bytes => {
                self.encodings(&symbols_of(class), cx)?
            }
            HirKind::Class(class) => self.symbols(symbols_of(class)),
            &HirKind::Look(look) => Expr::Look(Look::new(
                &|before, after| holds(look, before, after),
                self.unicode_word
                    .clone()
                    .filter(|_| LookSet::singleton(look).contains_word_unicode()),
            )),
            HirKind::Capture(capture) => match special(capture, self.specials) {
                Some(special) => self.special(special, capture, cx)?,
                None => self.group(capture, cx)?,
            },
            HirKind::Concat(parts) => Expr::Concat(self.all(parts, cx)?),
            HirKind::Alternation(parts) => Expr::Union(self.all(parts, cx)?),
            &HirKind::Repetition(hir::Repetition { min, max, greedy, ref sub }) => {
                Expr::Repeat { body: Box::new(self.expr(sub, cx)?), min, max, greedy }
            }
        })
    }

    fn special(
        &mut self,
        special: Special,
        group: &hir::Capture,
        cx: &mut Context,
    ) -> Result<Expr> {
        match special.role {
            Role::Branch => self.expr(&group.sub, cx),
            Role::LookAround(sense) => self.look_around(sense, special.at, &group.sub, cx),
            // This is only looked through for a doubt.
            Role::Plus(_) if !cx.possessive => {
                Ok(Expr::Group(group.index, Box::new(self.expr(&group.sub, cx)?)))
            }
            Role::Atomic | Role::Plus(_) => {
                let (body, min, max) =
                    possessive::operand(self.source.pattern, special, &group.sub)?;
                Ok(look_around::possessive(self.expr(body, cx)?, min, max))
            }
        }
    }

    fn look_around(
        &mut self,
        sense: Sense,
        at: usize,
        body: &Hir,
        cx: &mut Context,
    ) -> Result<Expr> {
        let body = self.expr(body, cx)?;
        cx.charge(200 * body.size())?;
        let is_too_long = |own: &Expr| matches!(own, Expr::Question(_, body) if body.lengths(Unit::Bytes).1.is_none_or(|most| most as usize > LOOK_BEHIND.most));
        match look_around(sense, &body) {
            own if sense.is_behind && cx.has_surroundings && own.contains(&is_too_long) => {
                Err(LOOK_BEHIND.error().at(self.source.pattern, at))
            }
            own => Ok(own),
        }
    }

    /// A group of the user's, or the stand-in of a call, which is not counted.
    fn group(&mut self, capture: &hir::Capture, cx: &mut Context) -> Result<Expr> {
        match self.source.calls.binary_search_by_key(&capture.index, |call| call.group) {
            Ok(call) => match &self.parts[call] {
                part if (part.unit, self.unit) == (Unit::Text, Unit::Bytes) => {
                    lowered(&part.expr, &|characters, cx| self.encodings(characters, cx), cx)
                }
                part => Ok(part.expr.clone()),
            },
            Err(calls_before) => {
                let number = capture.index as usize - calls_before;
                self.groups.resize(self.groups.len().max(number), None);
                self.groups[number - 1] = capture.name.as_deref().map(str::to_owned);
                Ok(Expr::Group(number as u32, Box::new(self.expr(&capture.sub, cx)?)))
            }
        }
    }

    fn all(&mut self, parts: &[Hir], cx: &mut Context) -> Result<Vec<Expr>> {
        let mut exprs = Vec::new();
        for part in parts {
            exprs.push(self.expr(part, cx)?);
        }
        Ok(exprs)
    }

    /// The symbols, cut down to the alphabet.
    fn symbols(&self, symbols: SymbolSet) -> Expr {
        Expr::Symbols(match (&self.allowed, symbols.only()) {
            (None, _) => symbols,
            (Some(allowed), Some(only)) => SymbolSet::of(allowed.contains(only).then_some(only)),
            (Some(allowed), None) => symbols.intersect(allowed),
        })
    }

    fn encodings(&self, characters: &SymbolSet, cx: &mut Context) -> Result<Expr> {
        encodings(characters, &|bytes| self.symbols(bytes), cx)
    }
}
