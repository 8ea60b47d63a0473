//! Which group each field takes.

use proc_macro2::TokenStream;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::compose::compose;
use regular_dfa_automata::conversions::grouped::Grouped;
use regular_dfa_automata::models::expr::Expr;
use regular_dfa_automata::models::nfa::Nfa;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::gather::Gather;

use super::item::{Field, Variant};
use crate::evaluate::Evaluator;
use crate::failure::{Failure, Place, Result};

/// The fields of one rule, paired with the groups of its language.
#[derive(Default)]
pub struct Binding {
    /// For each field, the index of its group from 0; or `None` for the whole input.
    pub fields: Vec<Option<usize>>,
    /// For each field, once its fit has been checked.
    pub takes: Vec<Take>,
    /// The name of each group. Of a language that is not a lone regex, only those with one count.
    pub names: Vec<Option<String>>,
    /// Whether a lone field takes the whole input where its group takes no part.
    pub falls_back: bool,
    /// A warning, which gives way to any about a field's value.
    pub doubt: Option<String>,
    /// What operations made of the groups, if a field takes any.
    composed: Option<Nfa>,
}

/// How a field takes its group.
pub struct Take {
    pub passes: Passes,
    pub proof: Proof,
    /// Statements that check what only the compiler knows.
    pub assertions: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passes {
    /// It is no list.
    Last,
    /// It is a list, of a group that cannot repeat.
    Once,
    /// It is a list, with an automaton of its own for the passes.
    Repeated,
}

/// As the runtime's.
#[derive(Clone, Copy)]
pub enum Proof {
    Digits(u32),
    Ascii,
    Text,
    Bytes,
}

impl Binding {
    /// Pairs a variant's fields with the groups of its language, which stands at `place`. Unless
    /// `is_strict`, a variant without fields may have named groups.
    pub fn new(
        variant: &Variant,
        language: &Language,
        is_strict: bool,
        place: Place,
        evaluator: &mut Evaluator,
    ) -> Result<Self> {
        let names = match language.pattern() {
            Some(pattern) => pattern.groups.clone(),
            None => language.group_names().named.into_iter().map_vec(Some),
        };
        let mut this = Self { names, ..Self::default() };
        let group = |(index, field): (usize, &Field)| match field.name {
            Some(_) => this.names.iter().position(|name| *name == Some(field.label(index))),
            None => Some(index).filter(|&index| index < this.names.len()),
        };
        this.fields = variant.fields.iter().enumerate().map_vec(group);
        match language.pattern() {
            None if variant.fields.len() <= 1 => this.doubt_lone_field(variant, language),
            None => this.check(variant, language, is_strict)?,
            Some(pattern) => {
                this.check(variant, language, is_strict)?;
                this.doubt_regex(variant, &pattern.expr);
            }
        }
        if language.pattern().is_none() && this.wanted().contains(&true) {
            let composed = compose(language, &mut evaluator.cx);
            this.composed = Some(evaluator.blame(place, composed)?);
        }
        Ok(this)
    }

    /// For each group, whether a field takes its last pass.
    pub fn wanted(&self) -> Vec<bool> {
        let mut wanted = vec![false; self.names.len()];
        for (index, group) in self.fields.iter().enumerate() {
            let is_listed = self.takes.get(index).is_some_and(|own| own.passes == Passes::Repeated);
            group.iter().for_each(|&group| wanted[group] = !is_listed);
        }
        wanted
    }

    /// The groups of the rule's language, if a field takes any.
    pub fn grouped<'a>(&'a self, language: &'a Language) -> Option<Grouped<'a>> {
        let regex = language.pattern().filter(|_| self.fields.iter().any(Option::is_some));
        regex.map(Grouped::Regex).or(self.composed.as_ref().map(Grouped::Composed))
    }

    /// The names of the groups that no field takes.
    fn unused(&self) -> impl Iterator<Item = &String> {
        let is_unused = |(index, _): &(usize, _)| !self.fields.contains(&Some(*index));
        self.names.iter().enumerate().filter(is_unused).filter_map(|(_, name)| name.as_ref())
    }

    /// Reports each field without a group, or else each named group without a field.
    fn check(&self, variant: &Variant, language: &Language, is_strict: bool) -> Result<()> {
        let (fields, mut failure) = (&variant.fields, Failure::default());
        let may_take_all = fields.len() == 1 && self.names.iter().all(Option::is_none);
        for (index, field) in fields.iter().enumerate() {
            if self.fields[index].is_some() || may_take_all {
                continue;
            }
            let label = field.label(index);
            let help = match (language.pattern(), &field.name) {
                _ if language.group_names().lost.contains(&label) => LOST.to_owned(),
                (Some(_), None) => "put the part that it takes in `(…)`".to_owned(),
                (Some(_), Some(_)) => format!("put the part that it takes in `(?<{label}>…)`"),
                (None, None) => {
                    format!("{ONLY_NAMED}; put the part that it takes in `regex(\"(?<name>…)\")`")
                }
                (None, Some(_)) => {
                    format!("put the part that it takes in `regex(\"(?<{label}>…)\")`")
                }
            };
            failure.add(
                field.span.into(),
                format_args!("the field `{label}` has no group\nhelp: {help}"),
            );
        }
        // A field and a group that miss each other are one mistake.
        failure.check()?;
        for name in self.unused().filter(|_| is_strict || !fields.is_empty()) {
            failure.add(
                variant.name.span().into(),
                format_args!("the group `{name}` has no field\nhelp: add one to `{}`, or write `(?:` in place of `(?<{name}>`", variant.name),
            );
        }
        failure.check()
    }

    fn doubt_regex(&mut self, variant: &Variant, expr: &Expr) {
        let Some(first) = variant.fields.first() else { return };
        if first.name.is_none() && self.names.len() > variant.fields.len() {
            self.doubt = Some(
                "the fields take the first groups in order, and there are more groups than fields; write `(?:…)` for each that is only a bracket".into(),
            );
        } else if self.fields == [None] && marks_a_part(expr) {
            self.doubt = Some(ignores_unnamed(&first.label(0), &first.label(0)));
        }
    }

    /// Where the language is not a lone regex, a lone field can always take the whole input, so
    /// groups that do not suit it are no error.
    fn doubt_lone_field(&mut self, variant: &Variant, language: &Language) {
        let [field] = &variant.fields[..] else { return };
        let (label, names) = (field.label(0), language.group_names());
        if field.name.is_none() && self.names.len() > 1 {
            self.fields = vec![None];
        }
        let takes_all = self.fields == [None];
        let is_lost = names.lost.iter().any(|name| field.name.is_none() || *name == label);
        let unused = self.unused().next().cloned();
        self.doubt = match unused {
            _ if takes_all && is_lost && names.named.is_empty() => Some(format!(
                "the field `{label}` takes the whole input, since {LOST}. If the whole is meant, write `(?:…)` for the group"
            )),
            Some(name) => Some(format!(
                "the group `{name}` has no field{}; give each named group a field of its name, or write `(?:` in place of `(?<{name}>`",
                if takes_all {
                    format!(", and the field `{label}` takes the whole input")
                } else {
                    String::new()
                }
            )),
            None if names.has_unnamed && takes_all => {
                Some(ignores_unnamed(&label, if field.name.is_some() { &label } else { "name" }))
            }
            None if names.has_unnamed && field.name.is_none() => Some(format!(
                "{ONLY_NAMED}, so the field `0` ignores a group without a name; write `(?:…)` for it"
            )),
            None => None,
        };
    }
}

const ONLY_NAMED: &str = "outside a lone regex only named groups count";
const LOST: &str = "a group captures nothing under `!`, `^` and `reverse`, or on the right of `-`; \
                    put it in an operand of `concat`, `|` or `&`, or on the left of `-`";

fn ignores_unnamed(label: &str, name: &str) -> String {
    format!(
        "the field `{label}` takes the whole input, and ignores a group without a name; to take that \
         part, write `(?<{name}>…)`. If the brackets only group, write `(?:…)`"
    )
}

/// Whether a regex has brackets that can only be meant to capture: around a part of it that is
/// neither repeated nor a choice.
fn marks_a_part(expr: &Expr) -> bool {
    let Expr::Concat(parts) = expr else { return false };
    let captures =
        |part: &Expr| matches!(part, Expr::Group(_, body) if !matches!(**body, Expr::Union(_)));
    parts.iter().filter_count(|part| {
        part.lengths(Unit::Bytes).1 != Some(0) || matches!(part, Expr::Group(..))
    }) > 1
        && parts.iter().any(captures)
}
