//! The regex crate's syntax. regex-syntax parses it, and its result is copied into an `Expr`.

use regex_syntax::ast::{self, Ast, ClassSetItem, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{self, Class, Hir, HirKind};
use regex_syntax::utf8::{Utf8Range, Utf8Sequence, Utf8Sequences};

use regular_dfa_automata::models::expr::{Expr, Pattern};
use regular_dfa_automata::models::look::{Kind, Look};
use regular_dfa_automata::models::symbols::{SymbolSet, Unit};
use regular_dfa_automata::support::gather::Gather;
use regular_dfa_automata::support::limits::{NESTING, PATTERN_LENGTH, REPETITION};
use regular_dfa_automata::{Context, Error, Language, Result};

use super::advice::syntax_error;
use super::looks::holds;
use regular_dfa_automata::support::context::Caller;

/// The language of a pattern. Over bytes, Unicode starts switched off.
pub fn language(pattern: &str, unit: Unit, cx: &mut Context) -> Result<Language> {
    Language::from_pattern(parse(pattern, unit, cx)?, unit, cx)
}

/// The large classes that have a short name, for printing.
pub fn class_names() -> [(&'static str, SymbolSet); 8] {
    [r"\d", r"\s", r"\w", r"\pL", r"\p{Lu}", r"\p{Ll}", r"\p{XID_Start}", r"\p{XID_Continue}"]
        .map(|name| (name, class(name)))
}

/// Parses a pattern over `unit`. One over bytes gets an expression over text if it reads only whole
/// characters, and has a Unicode word boundary or a Unicode class.
pub(crate) fn parse(pattern: &str, unit: Unit, cx: &mut Context) -> Result<Pattern> {
    PATTERN_LENGTH.check(pattern.len())?;
    cx.charge(60 * pattern.len())?;
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(NESTING.most as u32).build();
    let ast = parser.parse(pattern).map_err(|error| syntax_error(pattern, &error, cx.caller))?;
    ast::visit(&ast, Audit { pattern, cx, folds: false, brackets: 0, items: 0 })?;
    let text = unit == Unit::Text;
    let hir = TranslatorBuilder::new().unicode(text).utf8(text).build().translate(pattern, &ast);
    let hir = hir.map_err(|error| meaning_error(pattern, &error, cx.caller))?;
    let unicode_word =
        hir.properties().look_set().contains_word_unicode().then(|| class(r"[\w--[:word:]]"));
    let unit = if text { Unit::Text } else { unit_for_bytes(&hir, cx) };
    let allowed = cx.symbols(unit)?;
    let mut convert = Convert { unit, allowed, unicode_word, groups: Vec::new(), cx };
    Ok(Pattern { expr: convert.expr(&hir)?, unit, groups: convert.groups })
}

/// The characters of a class that is written in this crate.
fn class(pattern: &str) -> SymbolSet {
    match regex_syntax::parse(pattern).map(Hir::into_kind) {
        Ok(HirKind::Class(class)) => symbols_of(&class),
        _ => unreachable!("{pattern} is not a class"),
    }
}

fn symbols_of(class: &Class) -> SymbolSet {
    match class {
        Class::Bytes(class) => SymbolSet::from_ranges(
            class.iter().map(|r| [r.start().into(), r.end().into()]).gather(),
        ),
        Class::Unicode(class) => {
            let mut ranges = Vec::new();
            for [first, last] in class.iter().map(|r| [u32::from(r.start()), u32::from(r.end())]) {
                if first < 0xD800 && last > 0xDFFF {
                    ranges.extend_from_slice(&[[first, 0xD7FF], [0xE000, last]]);
                } else {
                    ranges.push([first, last]);
                }
            }
            SymbolSet::from_ranges(ranges)
        }
    }
}

/// The unit in which a pattern over bytes is held.
fn unit_for_bytes(hir: &Hir, cx: &Context) -> Unit {
    let (properties, is_whole) = (hir.properties(), reads_whole_characters(hir));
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
        hir::ErrorKind::InvalidUtf8 => {
            "to match bytes, make the pattern a byte string: `b\"…\"` or `br\"…\"`"
        }
        hir::ErrorKind::UnicodeNotAllowed => "switch Unicode on for this part with `(?u:…)`",
        _ => r"name a Unicode category, script or property, such as `\p{Lu}` or `\p{Greek}`",
    };
    Error::new(error.kind().to_string()).at(pattern, error.span().start.offset).help(help)
}

/// Checks repetition counts, and charges for what translating will cost before it is spent:
/// regex-syntax copies a table for each named class, and folds case one code point at a time.
struct Audit<'a> {
    pattern: &'a str,
    cx: &'a mut Context,
    /// Whether the flag `i` has been seen.
    folds: bool,
    brackets: usize,
    /// Ranges so far in the outermost bracket, which is put in order again for each new item.
    items: usize,
}

impl Audit<'_> {
    fn named_class(&mut self, ast: &Ast, folded: bool) -> Result<()> {
        let class =
            TranslatorBuilder::new().build().translate(self.pattern, ast).map(Hir::into_kind);
        let Ok(HirKind::Class(class)) = class else { return self.cx.charge(1000) };
        let symbols = symbols_of(&class);
        self.item(symbols.ranges().len(), if folded { symbols.len() } else { 0 })
    }

    fn item(&mut self, ranges: usize, folded: usize) -> Result<()> {
        self.items = if self.brackets == 0 { 0 } else { self.items + ranges };
        let folding = if self.folds { 2 * folded * self.brackets.max(1) } else { 0 };
        self.cx.charge(60 * ranges + self.items * self.brackets + folding)
    }
}

impl ast::Visitor for Audit<'_> {
    type Output = ();
    type Err = Error;

    fn finish(self) -> Result<()> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<()> {
        let sets_i =
            |flags: &ast::Flags| flags.flag_state(ast::Flag::CaseInsensitive) == Some(true);
        (self.brackets, self.items) = (0, 0);
        match ast {
            Ast::Flags(set) => self.folds |= sets_i(&set.flags),
            Ast::Group(group) => self.folds |= group.flags().is_some_and(sets_i),
            Ast::ClassBracketed(_) => self.brackets = 1,
            Ast::ClassPerl(_) => self.named_class(ast, false)?,
            Ast::ClassUnicode(_) => self.named_class(ast, true)?,
            Ast::Literal(_) if self.folds => self.cx.charge(150)?,
            // Branches that are all classes are merged one at a time.
            Ast::Alternation(alternation) => {
                let branches = &alternation.asts;
                let plain =
                    !self.folds && branches.iter().all(|branch| matches!(branch, Ast::Literal(_)));
                if !plain && !branches.iter().any(|branch| matches!(branch, Ast::Concat(_))) {
                    self.cx.charge(branches.len().saturating_mul(2 * branches.len()))?;
                }
            }
            Ast::Repetition(repetition) => {
                use RepetitionRange::{AtLeast, Bounded, Exactly};
                if let RepetitionKind::Range(Exactly(n) | AtLeast(n) | Bounded(_, n)) =
                    repetition.op.kind
                {
                    let at = repetition.op.span.start.offset;
                    REPETITION.check(n as usize).map_err(|error| error.at(self.pattern, at))?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<()> {
        match item {
            ClassSetItem::Perl(class) => self.named_class(&Ast::class_perl(class.clone()), true),
            ClassSetItem::Unicode(class) => {
                self.named_class(&Ast::class_unicode(class.clone()), true)
            }
            ClassSetItem::Range(range) => {
                self.item(1, range.end.c as usize - range.start.c as usize)
            }
            ClassSetItem::Ascii(class) if class.negated => self.item(1, char::MAX as usize),
            ClassSetItem::Bracketed(class) => {
                self.brackets += 1;
                self.item(1, if class.negated { char::MAX as usize } else { 0 })
            }
            _ => self.item(1, 1),
        }
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<()> {
        self.brackets -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }
}

struct Convert<'a> {
    unit: Unit,
    allowed: Option<SymbolSet>,
    unicode_word: Option<SymbolSet>,
    groups: Vec<Option<String>>,
    cx: &'a mut Context,
}

impl Convert<'_> {
    fn expr(&mut self, hir: &Hir) -> Result<Expr> {
        Ok(match hir.kind() {
            HirKind::Empty => Expr::EPSILON,
            HirKind::Literal(hir::Literal(bytes)) => Expr::Concat(match self.unit {
                Unit::Bytes => {
                    bytes.iter().map(|&byte| self.symbols(SymbolSet::one(byte))).gather()
                }
                Unit::Text => {
                    let text = String::from_utf8_lossy(bytes);
                    text.chars().map(|c| self.symbols(SymbolSet::one(c))).gather()
                }
            }),
            HirKind::Class(Class::Unicode(class)) if self.unit == Unit::Bytes => {
                self.encodings(class)?
            }
            HirKind::Class(class) => self.symbols(symbols_of(class)),
            &HirKind::Look(look) => Expr::Look(Look::new(
                &|before, after| holds(look, before, after),
                self.unicode_word.clone(),
            )),
            HirKind::Capture(capture) => {
                self.groups.resize(self.groups.len().max(capture.index as usize), None);
                self.groups[capture.index as usize - 1] =
                    capture.name.as_deref().map(str::to_owned);
                Expr::Group(capture.index, Box::new(self.expr(&capture.sub)?))
            }
            HirKind::Concat(parts) => Expr::Concat(self.all(parts)?),
            HirKind::Alternation(parts) => Expr::Union(self.all(parts)?),
            &HirKind::Repetition(hir::Repetition { min, max, greedy, ref sub }) => {
                Expr::Repeat { body: Box::new(self.expr(sub)?), min, max, greedy }
            }
        })
    }

    fn all(&mut self, parts: &[Hir]) -> Result<Vec<Expr>> {
        let mut exprs = Vec::new();
        for part in parts {
            exprs.push(self.expr(part)?);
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

    /// A class of characters inside a pattern over bytes.
    fn encodings(&mut self, class: &hir::ClassUnicode) -> Result<Expr> {
        self.cx.charge(200 * class.ranges().len())?;
        let sequences =
            class.iter().flat_map(|range| Utf8Sequences::new(range.start(), range.end())).gather();
        Ok(self.trie(&sequences.iter().map(Utf8Sequence::as_slice).gather()))
    }

    /// The union of ascending sequences of bytes, in which those that start alike share their start.
    fn trie(&self, sequences: &[&[Utf8Range]]) -> Expr {
        let (mut last_bytes, mut branches) = (Vec::new(), Vec::new());
        for alike in sequences.chunk_by(|a, b| a[0] == b[0]) {
            let [first, last] = [alike[0][0].start, alike[0][0].end].map(u32::from);
            if alike[0].len() == 1 {
                last_bytes.push([first, last]);
            } else {
                let rest = self.trie(&alike.iter().map(|sequence| &sequence[1..]).gather());
                branches
                    .push(Expr::Concat(vec![self.symbols(SymbolSet::range(first, last)), rest]));
            }
        }
        let last = self.symbols(SymbolSet::from_ranges(last_bytes));
        if branches.is_empty() { last } else { Expr::Union([vec![last], branches].concat()) }
    }
}
