//! Which group each field takes.

use proc_macro2::TokenStream;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::compose::compose;
use regular_dfa_automata::conversions::grouped::Grouped;
use regular_dfa_automata::models::expr::{Brackets, Need, Outside, Pattern};
use regular_dfa_automata::models::nfa::Nfa;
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
    /// What operations made of the groups, if a field takes any.
    composed: Option<Nfa>,
}

/// How a field takes its group.
#[derive(Default)]
pub struct Take {
    pub passes: Passes,
    pub proof: Proof,
    pub may_be_empty: bool,
    /// Statements that check what only the compiler knows.
    pub assertions: TokenStream,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Passes {
    /// It is no list.
    #[default]
    Last,
    /// It is a list, of a group that cannot repeat.
    Once,
    /// It is a list, with an automaton of its own for the passes.
    Repeated,
}

/// As the runtime's.
#[derive(Clone, Copy, Default)]
pub enum Proof {
    Digits(u32),
    Ascii,
    Text,
    #[default]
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
        this.check(variant, language, is_strict)?;
        if let Some(mistake) = this.mistaken_brackets(variant, language) {
            return Err(place.fail(mistake));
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
        let lost = language.group_names().lost;
        let is_lost = |index: usize| match &fields[index].name {
            Some(_) => lost.contains(&fields[index].label(index)),
            None => !lost.is_empty(),
        };
        let may_take_all =
            fields.len() == 1 && self.names.iter().all(Option::is_none) && !is_lost(0);
        for (index, field) in fields.iter().enumerate() {
            if self.fields[index].is_some() || may_take_all {
                continue;
            }
            let label = field.label(index);
            let help = match (language.pattern(), &field.name) {
                _ if is_lost(index) => LOST.to_owned(),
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

    /// The mistake, if a field takes a group that is only brackets, or leaves one that is meant for it.
    fn mistaken_brackets(&self, variant: &Variant, language: &Language) -> Option<String> {
        let first = variant.fields.first()?;
        let (label, is_lone) = (first.label(0), self.fields.len() == 1);
        let Some(Pattern { brackets, .. }) = language.pattern() else {
            let has_unnamed = language.group_names().has_unnamed;
            return match self.fields[0] {
                None if has_unnamed => Some(ignores_unnamed(
                    &label,
                    if first.name.is_some() { &label } else { "name" },
                )),
                Some(_) if has_unnamed && is_lone && first.name.is_none() => Some(format!(
                    "{ONLY_NAMED}, so the field `0` would ignore a group without a name\nhelp: write `(?:…)` for it"
                )),
                _ => None,
            };
        };
        match self.fields[0] {
            None => brackets.iter().any(marks_a_part).then(|| ignores_unnamed(&label, &label)),
            Some(_) if first.name.is_some() => None,
            Some(_) if brackets.len() > self.fields.len() => Some(
                "the fields take the first groups in order, and there are more groups than fields\nhelp: write `(?:…)` for each that is only a bracket".into(),
            ),
            Some(_) => {
                let only_group = brackets[0].need.is_some() && brackets[0].outside == Outside::Variable;
                (is_lone && only_group && self.names[0].is_none() && first.shape().list.is_none()).then(|| {
                    "the field would take only what is in these brackets, which the pattern needs anyway\n\
                     help: for the whole match, write `(?:…)`; for this part, give it a name, as in `(?<part>…)`".into()
                })
            }
        }
    }
}

const ONLY_NAMED: &str = "outside a lone regex only named groups count";
const LOST: &str = "a group captures nothing under `!`, `^` and `reverse`, or on the right of `-`; \
                    put it in an operand of `concat`, `|` or `&`, or on the left of `-`";

fn ignores_unnamed(label: &str, name: &str) -> String {
    format!(
        "the field `{label}` would take the whole input, and ignore a group without a name\n\
         help: to take that part, write `(?<{name}>…)`; if the brackets only group, write `(?:…)`"
    )
}

/// Whether brackets are around a part of a match, and most likely meant to capture that.
fn marks_a_part(brackets: &Brackets) -> bool {
    match brackets.need {
        None => brackets.outside != Outside::Nothing,
        Some(Need::Choice | Need::Optional) => brackets.outside == Outside::Fixed,
        Some(Need::Repeated) => false,
    }
}
