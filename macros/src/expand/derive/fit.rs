//! Whether each field fits its group: an error where it can have no value, and else any warning.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use regular_dfa_automata::matchers::parse::{Samples, word_without_group};
use regular_dfa_automata::models::dfa::Dfa;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, Result};

use super::Derive;
use super::binding::{Passes, Proof, Take};
use super::doubts::{Case, Doubter, Winner, ascii};
use super::reading::Reading;
use super::rules::Rule;
use super::scalar::{Scalar, digits_below};
use super::shape::Shape;
use super::suit::{self, Verdict};
use super::tokens::mentions;

impl Derive {
    /// Works out how each field takes its group. `dfa`, if given, tells which words are each rule's.
    pub(super) fn check_fields(&mut self, rules: &mut [Rule], dfa: Option<&Dfa>) {
        let mut doubter = Doubter::default();
        doubter.cx.in_context = self.evaluator.cx.in_context;
        doubter.cx.has_surroundings = self.evaluator.cx.has_surroundings;
        self.check_types();
        for (tag, rule) in (1..).zip(rules) {
            let Some(variant) = rule.variant else { continue };
            let (winner, mut doubt) = (dfa.map(|dfa| (dfa, tag)), rule.binding.doubt.take());
            let mut is_allowed = false;
            for index in 0..rule.binding.fields.len() {
                let own = self.check_field(rule, variant, index, winner, &mut doubter);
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

    /// Reports each attribute that is not for the type of its field, and drops it.
    fn check_types(&mut self) {
        for (variant, written) in self.item.variants.iter().zip(&mut self.written.variants) {
            for (field, own) in variant.fields.iter().zip(&mut written.fields) {
                let Shape { kind, list, .. } = field.shape();
                if let Some(mistake) =
                    suit::of_type(&own.reading, &list.map_or(kind, |list| list.item))
                {
                    self.failure.add(own.span.unwrap_or(field.span).into(), mistake);
                    own.reading = Reading::Plain;
                }
            }
        }
    }

    /// Reports the mistakes of one field of a rule, notes how it takes its group, and gives any warning.
    fn check_field(
        &mut self,
        rule: &mut Rule,
        variant: usize,
        index: usize,
        winner: Winner<'_>,
        doubter: &mut Doubter,
    ) -> Option<String> {
        let field = &self.item.variants[variant].fields[index];
        let (shape, label, span) = (field.shape(), field.label(index), field.span);
        let reading = self.written.variants[variant].fields[index].reading.clone();
        // What a value depends on is worked out within the user's budget. Mere warnings have their own.
        let is_needed = shape.list.is_some() || reading.is_number();
        let samples = match is_needed {
            true => self.attempt(|cx| samples(rule, index, cx)),
            false => samples(rule, index, &mut doubter.cx).ok(),
        };
        let passes = match (&shape.list, samples.as_ref().is_some_and(Samples::can_repeat)) {
            (Some(_), true) => Passes::Repeated,
            (Some(_), false) if !matches!(reading, Reading::With(_)) => Passes::Once,
            _ => Passes::Last,
        };
        let list = shape.list.as_ref().filter(|_| passes != Passes::Last);
        let absent =
            list.is_none().then(|| self.check_presence(rule, variant, index, winner)).flatten();
        let proof = samples
            .as_ref()
            .filter(|_| absent.is_none())
            .map(|own| prove(own, &reading, &mut doubter.cx));
        rule.binding.takes.push(Take {
            passes,
            proof: proof.unwrap_or(Proof::Bytes),
            assertions: quote!(),
        });
        let (kind, group) =
            (list.map_or(&shape.kind, |list| &list.item), rule.binding.fields[index]);
        let case = Case {
            label,
            reading: &reading,
            scalar: Scalar::of(kind, &reading),
            is_optional: shape.is_optional,
            list,
            language: &rule.language,
            samples: samples.as_ref()?,
            is_bare: rule.binding.fields.len() == 1
                && group.is_some_and(|group| rule.binding.names[group].is_none()),
            winner,
        };
        rule.binding.takes[index].assertions = self.check_suit(&case, kind, span, doubter);
        absent.or_else(|| doubter.doubt(&case).ok()?)
    }

    /// Reports a list or an attribute that does not suit its group. A check that is left to the compiler
    /// becomes an item, or if it needs the type's parameters one of the statements that this gives.
    fn check_suit(
        &mut self,
        case: &Case<'_>,
        kind: &TokenStream,
        span: Span,
        doubter: &mut Doubter,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        for check in [Doubter::holds, Doubter::suits] {
            match self.attempt(|cx| doubter.within(cx, |doubter| check(doubter, case, kind))) {
                None | Some(Verdict::Suits) => {}
                Some(Verdict::Mistake(message)) => {
                    self.failure.add(span.into(), message);
                    break;
                }
                Some(Verdict::Depends(condition, message)) => {
                    let check = quote_spanned!(span=> ::core::assert!(#condition, "{}", #message));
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
        statements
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
        if field.shape().is_optional {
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
        // What the build proves of a number's group would not hold of the whole input.
        let is_number = self.written.variants[variant].fields[index].reading.is_number();
        if is_lone && rule.language.pattern().is_none() && !is_number {
            rule.binding.falls_back = true;
            return Some(format!("{cause}, so the field gets all of that; {optional}"));
        }
        let repeats = Samples::of_group(grouped, group, &mut self.evaluator.cx)
            .is_ok_and(|samples| samples.can_repeat());
        let help = match &rule.binding.names[group] {
            _ if repeats => "put the repetition inside the group, as in `((?:…)*)`, and see that the group always takes part; for every pass, make the field a list such as `Vec<T>`".to_owned(),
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
}

/// For the group of a field, or for the whole input if it takes that.
fn samples(rule: &Rule, field: usize, cx: &mut Context) -> Result<Samples> {
    match rule.binding.fields[field].zip(rule.binding.grouped(&rule.language)) {
        Some((group, grouped)) => Samples::of_group(grouped, group, cx),
        None => Samples::of_whole(&rule.language, cx),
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
