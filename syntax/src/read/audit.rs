//! The limits on a regex, checked on its syntax tree.

use regex_syntax::ast::{self, Ast, ClassSetItem, RepetitionKind, RepetitionRange};
use regex_syntax::hir::translate::TranslatorBuilder;
use regex_syntax::hir::{Hir, HirKind};
use regular_dfa_automata::support::limits::REPETITION;
use regular_dfa_automata::{Context, Error, Result};

use super::classes::symbols_of;

/// Checks repetition counts, and charges for what translating will cost before it is spent:
/// regex-syntax copies a table for each named class, and folds case one code point at a time.
pub(super) fn audit(pattern: &str, ast: &Ast, cx: &mut Context) -> Result<()> {
    ast::visit(ast, Audit { pattern, cx, folds: false, brackets: 0, items: 0 })
}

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
