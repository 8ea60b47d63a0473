//! Carrying look-around and possessive repetition through regex-syntax's translator.
//!
//! That knows neither, but it keeps every group that captures. So each becomes such a group in the syntax tree,
//! with an index that no group of the user's has.

use regex_syntax::ast::{Ast, Group, GroupKind, Repetition, RepetitionKind};
use regular_dfa_automata::models::look::Sense;
use regular_dfa_automata::support::limits::LOOK_AROUNDS;
use regular_dfa_automata::{Error, Result};

use super::calls::Parsed;

/// The index of the first.
pub(super) const FIRST_SPECIAL: u32 = 1 << 30;

/// What such a group stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    LookAround(Sense),
    /// `(?>…)`.
    Atomic,
    /// A repetition with a `+` after it. This tells whether it repeats a single character or class.
    Plus(bool),
    /// Nothing. It keeps regex-syntax from taking a common start out of the branches of a union, which can
    /// change the one that a search prefers.
    Branch,
}

#[derive(Clone, Copy)]
pub(super) struct Special {
    pub(super) role: Role,
    /// Its offset in the pattern: that of its `(`, or of its `+`.
    pub(super) at: usize,
}

/// Whether a pattern needs any of those groups.
pub(super) fn has_specials(parsed: &Parsed<'_>) -> bool {
    !parsed.openings.is_empty() || has_plus(&parsed.ast)
}

/// Puts those groups into a copy of the tree, and tells what each is from [`FIRST_SPECIAL`] on.
pub(super) fn mark(pattern: &str, parsed: &Parsed<'_>, copy: &mut Ast) -> Result<Vec<Special>> {
    LOOK_AROUNDS.check(parsed.openings.len())?;
    let mut marker = Marker { pattern, parsed, specials: Vec::new() };
    marker.mark(copy, false)?;
    Ok(marker.specials)
}

/// The repetition that PCRE would take for a possessive one, if this is the `+` after it.
fn possessed(outer: &Repetition) -> Option<&Repetition> {
    match &*outer.ast {
        Ast::Repetition(inner)
            if outer.op.kind == RepetitionKind::OneOrMore && outer.greedy && inner.greedy =>
        {
            Some(inner)
        }
        _ => None,
    }
}

fn has_plus(ast: &Ast) -> bool {
    match ast {
        Ast::Repetition(own) => possessed(own).is_some() || has_plus(&own.ast),
        Ast::Group(own) => has_plus(&own.ast),
        Ast::Alternation(own) => own.asts.iter().any(has_plus),
        Ast::Concat(own) => own.asts.iter().any(has_plus),
        _ => false,
    }
}

fn is_one_symbol(ast: &Ast) -> bool {
    matches!(
        ast,
        Ast::Literal(_)
            | Ast::Dot(_)
            | Ast::ClassUnicode(_)
            | Ast::ClassPerl(_)
            | Ast::ClassBracketed(_)
    )
}

struct Marker<'a> {
    pattern: &'a str,
    parsed: &'a Parsed<'a>,
    specials: Vec<Special>,
}

impl Marker<'_> {
    fn mark(&mut self, ast: &mut Ast, is_inside: bool) -> Result<()> {
        match ast {
            Ast::Group(group) => self.group(group, is_inside)?,
            Ast::Concat(own) => {
                own.asts.iter_mut().try_for_each(|part| self.mark(part, is_inside))?
            }
            Ast::Alternation(own) => {
                own.asts.iter_mut().try_for_each(|part| self.mark(part, is_inside))?;
                // Flags that an earlier branch sets would end with its group.
                if let Some(last) = own.asts.last_mut().filter(|last| !is_one_symbol(last)) {
                    self.wrap(last, Special { role: Role::Branch, at: 0 });
                }
            }
            Ast::Repetition(outer) => {
                let plus = possessed(outer).map(|inner| Role::Plus(is_one_symbol(&inner.ast)));
                self.mark(&mut outer.ast, is_inside)?;
                if let Some(role) = plus {
                    let (at, empty) = (outer.op.span.start.offset, Ast::empty(outer.span));
                    *ast = std::mem::replace(&mut outer.ast, empty);
                    self.wrap(ast, Special { role, at });
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn group(&mut self, group: &mut Group, mut is_inside: bool) -> Result<()> {
        let (at, Parsed { calls, openings, .. }) = (group.span.start.offset, self.parsed);
        if openings.binary_search(&at).is_ok() {
            let rest = &self.pattern[at + "(?".len()..];
            let sense = Sense {
                is_behind: rest.starts_with('<'),
                is_negated: rest.trim_start_matches('<').starts_with('!'),
            };
            let role = if rest.starts_with('>') { Role::Atomic } else { Role::LookAround(sense) };
            is_inside |= role != Role::Atomic;
            group.kind = self.add(Special { role, at });
        } else if is_inside
            && group.is_capturing()
            && calls.binary_search_by_key(&at, |call| call.start).is_err()
        {
            return Err(Error::new("a group cannot capture inside a look-around")
                .at(self.pattern, at)
                .help("write `(?:…)` for it; to get its text, make that a part of the match"));
        }
        self.mark(&mut group.ast, is_inside)
    }

    fn wrap(&mut self, ast: &mut Ast, special: Special) {
        let span = *ast.span();
        let inner = Box::new(std::mem::replace(ast, Ast::empty(span)));
        *ast = Ast::group(Group { span, kind: self.add(special), ast: inner });
    }

    fn add(&mut self, special: Special) -> GroupKind {
        self.specials.push(special);
        GroupKind::CaptureIndex(FIRST_SPECIAL + self.specials.len() as u32 - 1)
    }
}
