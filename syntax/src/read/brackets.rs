//! Whether the brackets of a group may be there only to group. Only the syntax tree can tell, as translating it turns
//! `(a|b)` into `([ab])`, and `(?i)a` into a class.

use regex_syntax::ast::{Ast, ClassSet, ClassSetItem, RepetitionKind, RepetitionRange};
use regular_dfa_automata::models::expr::{Brackets, Need, Outside};
use regular_dfa_automata::support::gather::Gather;

use super::calls::Parsed;

/// For each group that captures, in order.
pub(super) fn brackets(pattern: &str, parsed: &Parsed<'_>) -> Vec<Brackets> {
    let mut walk = Walk { pattern, parsed, found: Vec::new() };
    walk.find(&parsed.ast, Outside::Nothing, None);
    walk.found
}

struct Walk<'a> {
    pattern: &'a str,
    parsed: &'a Parsed<'a>,
    found: Vec<Brackets>,
}

impl Walk<'_> {
    /// `outside` is the text around `ast`, and `repeated` the need of a repetition right above it.
    fn find(&mut self, ast: &Ast, outside: Outside, repeated: Option<Need>) {
        match ast {
            Ast::Group(group) => {
                let start = group.span.start.offset;
                let is_call =
                    self.parsed.calls.binary_search_by_key(&start, |call| call.start).is_ok();
                if group.is_capturing() && !is_call {
                    let need = match &*group.ast {
                        Ast::Alternation(_) if repeated != Some(Need::Repeated) => {
                            Some(Need::Choice)
                        }
                        Ast::Alternation(_) | Ast::Concat(_) | Ast::Repetition(_) => repeated,
                        _ => None,
                    };
                    self.found.push(Brackets { need, outside });
                }
                self.find(&group.ast, outside, None);
            }
            Ast::Repetition(own) => {
                let is_optional = own.op.kind == RepetitionKind::ZeroOrOne;
                self.find(
                    &own.ast,
                    outside,
                    Some(if is_optional { Need::Optional } else { Need::Repeated }),
                );
            }
            Ast::Alternation(own) => {
                own.asts.iter().for_each(|branch| self.find(branch, Outside::Variable, None))
            }
            Ast::Concat(own) => {
                let texts = own.asts.iter().map_vec(|part| self.text(part));
                let count = |text: Outside| texts.iter().filter_count(|&&own| own == text);
                let counts = [Outside::Variable, Outside::Fixed].map(|text| (text, count(text)));
                for (part, &text) in own.asts.iter().zip(&texts) {
                    let others = counts.iter().find(|own| own.1 > usize::from(own.0 == text));
                    self.find(part, others.map_or(outside, |own| own.0.max(outside)), None);
                }
            }
            _ => {}
        }
    }

    /// The text that a part matches.
    fn text(&self, ast: &Ast) -> Outside {
        match ast {
            Ast::Empty(_) | Ast::Flags(_) | Ast::Assertion(_) => Outside::Nothing,
            Ast::Literal(_) => Outside::Fixed,
            Ast::ClassBracketed(own)
                if !own.negated && matches!(own.kind, ClassSet::Item(ClassSetItem::Literal(_))) =>
            {
                Outside::Fixed
            }
            Ast::Group(own) if self.is_look_around(own.span.start.offset) => Outside::Nothing,
            Ast::Group(own) => self.text(&own.ast),
            Ast::Repetition(own)
                if matches!(own.op.kind, RepetitionKind::Range(RepetitionRange::Exactly(_))) =>
            {
                self.text(&own.ast)
            }
            Ast::Concat(own) => {
                own.asts.iter().map_max(|part| self.text(part)).unwrap_or(Outside::Nothing)
            }
            _ => Outside::Variable,
        }
    }

    fn is_look_around(&self, start: usize) -> bool {
        self.parsed.openings.binary_search(&start).is_ok()
            && !self.pattern[start..].starts_with("(?>")
    }
}
