//! Whether each field fits its group: an error where it can have no value, and else any warning.

use regular_dfa_automata::matchers::parse::{Samples, word_without_group};
use regular_dfa_automata::models::dfa::Dfa;

use super::Derive;
use super::doubts::{Case, Doubter, Winner};
use super::rules::Rule;
use super::scalar::Scalar;

impl Derive {
    /// `dfa`, if given, tells which words are each rule's.
    pub(super) fn check_fields(&mut self, rules: &mut [Rule], dfa: Option<&Dfa>) {
        let mut doubter = Doubter::default();
        for (tag, rule) in (1..).zip(rules) {
            let Some(variant) = rule.variant else { continue };
            let (winner, mut doubt) = (dfa.map(|dfa| (dfa, tag)), rule.binding.doubt.take());
            let mut is_allowed = false;
            for index in 0..rule.binding.fields.len() {
                let own = self
                    .check_presence(rule, variant, index, winner)
                    .or_else(|| self.doubt_value(rule, variant, index, winner, &mut doubter));
                is_allowed |= self.allow_warnings(variant, index);
                if let Some(own) = own {
                    self.evaluator.warn(&own, rule.source);
                    doubt = None;
                }
            }
            if let Some(doubt) = doubt.filter(|_| !is_allowed) {
                self.evaluator.warn(&doubt, rule.source);
            }
        }
    }

    /// Lets warnings pass or not, as the attributes around a field say.
    fn allow_warnings(&mut self, variant: usize, field: usize) -> bool {
        let variant = &self.item.variants[variant];
        self.evaluator.is_allowed =
            self.item.allows_warnings(variant) || variant.fields[field].attributes.allows_warnings;
        self.evaluator.is_allowed
    }

    /// Reports a field that is no `Option` although its group can take no part. A lone field of
    /// a language that is not a lone regex takes the whole input there, and this gives its warning.
    fn check_presence(
        &mut self,
        rule: &mut Rule,
        variant: usize,
        index: usize,
        winner: Winner<'_>,
    ) -> Option<String> {
        let (group, grouped) = (rule.binding.fields[index]?, rule.binding.grouped(&rule.language)?);
        let field = &self.item.variants[variant].fields[index];
        if field.optional().is_some() {
            return None;
        }
        let (label, place, kind) =
            (field.label(index), field.span.into(), field.kind.to_string().replace("& ", "&"));
        let word =
            self.attempt(|cx| word_without_group(grouped, group as u32 + 1, winner, cx))??;
        let cause = format!("the group of the field `{label}` takes no part in {word}");
        let optional = format!(
            "make the field an `Option<{kind}>`, or change the pattern so that the group always takes part"
        );
        let is_lone = rule.binding.fields.len() == 1;
        if is_lone && rule.language.pattern().is_none() {
            rule.binding.falls_back = true;
            return Some(format!("{cause}, so the field gets all of that; {optional}"));
        }
        let repeats = Samples::of_group(grouped, group, &mut self.evaluator.cx)
            .is_ok_and(|samples| samples.can_repeat());
        let help = match &rule.binding.names[group] {
            _ if repeats => "put the repetition inside the group, as in `((?:…)*)`, and see that the group always takes part".to_owned(),
            None if is_lone => format!(
                "if the brackets only group, write `(?:…)` for each, and the field takes the whole match; otherwise {optional}"
            ),
            None => format!(
                "if the brackets only group, write `(?:…)`, which is no group; otherwise {optional}"
            ),
            Some(_) => optional,
        };
        self.failure.add(place, format_args!("{cause}\nhelp: {help}"));
        None
    }

    fn doubt_value(
        &self,
        rule: &Rule,
        variant: usize,
        index: usize,
        winner: Winner<'_>,
        doubter: &mut Doubter,
    ) -> Option<String> {
        let (field, group) =
            (&self.item.variants[variant].fields[index], rule.binding.fields[index]);
        let scalar =
            Scalar::of(field).filter(|_| self.written.variants[variant].withs[index].is_none());
        let samples = match group {
            Some(group) => {
                Samples::of_group(rule.binding.grouped(&rule.language)?, group, &mut doubter.cx)
            }
            None if scalar.is_some() => Samples::of_whole(&rule.language, &mut doubter.cx),
            None => return None,
        };
        let case = Case {
            label: field.label(index),
            scalar,
            is_optional: field.optional().is_some(),
            language: &rule.language,
            samples: samples.ok()?,
            is_bare: rule.binding.fields.len() == 1
                && group.is_some_and(|group| rule.binding.names[group].is_none()),
            winner,
        };
        doubter.doubt(&case).ok()?
    }
}
