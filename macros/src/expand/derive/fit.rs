//! Whether each field fits its group, and how it takes it.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use regular_dfa_automata::matchers::parse::{Looks, Samples, word_without_group};
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, Result};

use super::Derive;
use super::binding::{Passes, Proof, Take};
use super::checker::{Case, Checker, Verdict, Winner, ascii};
use super::reading::Reading;
use super::rules::Rule;
use super::scalar::{Scalar, digits_below};
use super::shape::Shape;
use super::suit;
use super::tokens::mentions;
use crate::failure::Place;

impl Derive {
    /// Works out how each field takes its group. `dfa`, if given, tells which words are each rule's.
    pub(super) fn check_fields(&mut self, rules: &mut [Rule], dfa: Option<&Dfa>) {
        let mut checker = Checker::new(&self.root);
        self.check_types();
        for (tag, rule) in (1..).zip(rules) {
            let Some(variant) = rule.variant else { continue };
            for index in 0..rule.binding.fields.len() {
                // Each field has a budget of work of its own. Once one has spent that, the build fails anyway.
                if checker.cx.is_spent() && !self.failure.is_empty() {
                    return;
                }
                checker.cx = self.evaluator.cx.beside();
                let take =
                    self.check_field(rule, variant, index, dfa.map(|dfa| (dfa, tag)), &mut checker);
                let field = &self.item.variants[variant].fields[index];
                let checking = format!("cannot check the field `{}`", field.label(index));
                let take =
                    Place::from(field.span).blame(take.map_err(|error| error.within(checking)));
                rule.binding.takes.push(self.failure.keep(take).unwrap_or_default());
            }
        }
    }

    /// Reports each attribute that is not for the type of its field, and drops it.
    fn check_types(&mut self) {
        for (variant, written) in self.item.variants.iter().zip(&mut self.written.variants) {
            for (field, own) in variant.fields.iter().zip(&mut written.fields) {
                let Shape { kind, list, .. } = field.shape();
                if let Some(mistake) =
                    suit::of_type(&own.reading, &list.map_or(kind, |list| list.item))
                {
                    self.failure.add(own.span.unwrap_or(field.span).into(), mistake);
                    (own.reading, own.is_mistaken) = (Reading::Plain, true);
                }
            }
        }
    }

    /// Reports the mistakes of one field of a rule, and tells how it takes its group.
    fn check_field(
        &mut self,
        rule: &Rule,
        variant: usize,
        index: usize,
        winner: Winner<'_>,
        checker: &mut Checker,
    ) -> Result<Take> {
        let (field, written) = (
            &self.item.variants[variant].fields[index],
            &self.written.variants[variant].fields[index],
        );
        let (shape, label, span) = (field.shape(), field.label(index), field.span);
        let (reading, has_excess) = (written.reading.clone(), written.excess.is_some());
        let all = samples(rule, index, Looks::Ignored, &mut checker.cx)?;
        let passes = match (&shape.list, all.can_repeat()) {
            (Some(_), true) => Passes::Repeated,
            (Some(_), false) if !matches!(reading, Reading::With(_)) => Passes::Once,
            _ => Passes::Last,
        };
        let (proof, may_be_empty) =
            (prove(&all, &reading, &mut checker.cx), all.can_pass_nothing());
        let mut take = Take { passes, proof, may_be_empty, assertions: TokenStream::new() };
        let list = shape.list.as_ref().filter(|_| passes != Passes::Last);
        if written.is_mistaken
            || list.is_none()
                && !self.check_presence(rule, variant, index, winner, all.can_repeat())
        {
            return Ok(take);
        }
        // A rule that matches only beside other text has no real input of its own.
        let real = rule.language.has_looks().then(|| {
            checker
                .cx
                .attempt(checker.cx.max_states(), |cx| samples(rule, index, Looks::Obeyed, cx))
                .filter(|own| !own.is_empty())
        });
        let kind = list.map_or(&shape.kind, |list| &list.item);
        let group = rule.binding.fields[index];
        let case = Case {
            label,
            reading: &reading,
            has_excess,
            kind,
            scalar: Scalar::of(kind, &reading),
            list,
            language: &rule.language,
            samples: real.as_ref().and_then(Option::as_ref).unwrap_or(&all),
            all: &all,
            is_bare: rule.binding.fields.len() == 1
                && group.is_some_and(|group| rule.binding.names[group].is_none()),
            winner: winner.filter(|_| !matches!(real, Some(None))),
        };
        take.assertions = self.report(&case, span, checker)?;
        Ok(take)
    }

    /// Reports the first mistake of a field. A check that is left to the compiler becomes an item, or if it needs the
    /// type's parameters one of the statements that this gives.
    fn report(
        &mut self,
        case: &Case<'_>,
        span: Span,
        checker: &mut Checker,
    ) -> Result<TokenStream> {
        let mut statements = TokenStream::new();
        for check in [Checker::holds, Checker::suits, Checker::is_meant, Checker::is_meant_as_alias]
        {
            match check(checker, case)? {
                Verdict::Suits => {}
                Verdict::Mistake(message) => {
                    self.failure.add(span.into(), message);
                    break;
                }
                Verdict::Depends(conditions) => {
                    for (condition, message) in conditions {
                        let check =
                            quote_spanned!(span=> ::core::assert!(#condition, "{}", #message));
                        if self.item.generics.are_in(&condition)
                            || mentions(&condition, &|token| token == "Self")
                        {
                            statements.extend(quote!(const { #check };));
                        } else {
                            self.assertions.extend(quote!(const _: () = #check;));
                        }
                    }
                }
            }
        }
        Ok(statements)
    }

    /// Whether a field always has a value. It reports one that is no `Option`, although its group can take no part.
    fn check_presence(
        &mut self,
        rule: &Rule,
        variant: usize,
        index: usize,
        winner: Winner<'_>,
        repeats: bool,
    ) -> bool {
        let field = &self.item.variants[variant].fields[index];
        let taken = rule.binding.fields[index].zip(rule.binding.grouped(&rule.language));
        let Some((group, grouped)) = taken.filter(|_| !field.shape().is_optional) else {
            return true;
        };
        let (label, place, kind) =
            (field.label(index), field.span.into(), field.kind.to_string().replace("& ", "&"));
        let word = self.attempt(|cx| word_without_group(grouped, group as u32 + 1, winner, cx));
        let Some(word) = word.flatten() else { return true };
        let optional = format!(
            "make the field an `Option<{kind}>`, or change the pattern so that the group always takes part"
        );
        let help = match &rule.binding.names[group] {
            _ if repeats => "put the repetition inside the group, as in `((?:…)*)`, and see that the group always takes part; for every pass, make the field a list such as `Vec<T>`".to_owned(),
            None if rule.binding.fields.len() == 1 => format!(
                "if the brackets only group, write `(?:…)` for each, and the field takes the whole match; otherwise {optional}"
            ),
            None => format!(
                "if the brackets only group, write `(?:…)`, which is no group; otherwise {optional}"
            ),
            Some(_) => optional,
        };
        self.failure.add(
            place,
            format_args!("the group of the field `{label}` takes no part in {word}\nhelp: {help}"),
        );
        false
    }
}

/// For the group of a field, or for the whole input if it takes that.
fn samples(rule: &Rule, field: usize, looks: Looks, cx: &mut Context) -> Result<Samples> {
    match rule.binding.fields[field].zip(rule.binding.grouped(&rule.language)) {
        Some((group, grouped)) => Samples::of_group(grouped, group, looks, cx),
        None => Samples::of_whole(&rule.language, looks, cx),
    }
}

/// What holds of every text of a group.
fn prove(samples: &Samples, reading: &Reading, cx: &mut Context) -> Proof {
    let symbols = samples.symbols_inside();
    if symbols.subtract(&ascii(&digits_below(reading.radix()))).is_empty()
        && let Ok((1.., most)) = samples.lengths(cx)
    {
        return Proof::Digits(most.unwrap_or(u32::MAX));
    }
    match samples.unit() {
        _ if symbols.is_ascii() => Proof::Ascii,
        Unit::Text => Proof::Text,
        Unit::Bytes => Proof::Bytes,
    }
}
