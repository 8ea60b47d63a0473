//! From attributes to rules, and the proof that each variant can win.

use proc_macro2::TokenStream;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::matchers::lexer::{Follower, symbols_of};
use regular_dfa_automata::matchers::rules::shadows;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::support::gather::number_in;
use regular_dfa_automata::support::limits::VARIANTS;

use super::Derive;
use super::attributes::{WrittenRule, WrittenVariant};
use super::binding::Binding;
use crate::evaluate::Evaluator;
use crate::expand::longest::{self, WITHOUT_LAZY};
use crate::failure::{Failure, Place, Result};
use crate::parse::Source;

pub struct Rule {
    /// `None` for text that a lexer skips.
    pub variant: Option<usize>,
    pub language: Language,
    /// Of its variant, or else of its language.
    pub place: Place,
    /// Of its language.
    pub source: Place,
    pub follower: Option<Follower>,
    pub callback: Option<TokenStream>,
    /// Where each field comes from, unless from the callback.
    pub binding: Binding,
}

impl Derive {
    /// The rules that have no mistake, in order. Those of a variant that need not be told apart are one.
    pub(super) fn rules(&mut self) -> Vec<Rule> {
        let Self { item, written, evaluator, failure, .. } = self;
        let (mut rules, is_lexer) = (Vec::<Rule>::new(), evaluator.cx.caller == Caller::Lexer);
        if failure
            .keep(Place::from(item.name.span()).blame(VARIANTS.check(item.variants.len())))
            .is_none()
        {
            return rules;
        }
        failure.keep(evaluator.set_alphabet(written.options.alphabet.as_ref()));
        failure.keep(evaluator.bind(&written.bindings));
        for (index, (variant, own)) in item.variants.iter().zip(&written.variants).enumerate() {
            let (name, place) = (&variant.name, Place::from(variant.name.span()));
            if own.rules.is_empty() {
                let or_never = if item.is_enum {
                    ", or mark it `#[regular(never)]` if no input is to give it"
                } else {
                    ""
                };
                failure.add(place, format_args!("`{name}` has no language\nhelp: give it one, as in `#[regular(regex(\"[0-9]+\"))]`{or_never}"));
            }
            failure.keep(check_readings(own));
            let mut plain = Vec::new();
            for rule in own.rules.iter().flatten() {
                if item.is_enum && written.is_never(rule) {
                    if own.rules.len() > 1 {
                        failure.add(
                            rule.source.place,
                            format_args!("`{name}` has a rule and `never`\nhelp: remove one"),
                        );
                    }
                    continue;
                }
                let Some((language, follower)) = failure.keep(
                    evaluator
                        .as_written(rule.options.as_written, |own| evaluate(rule, is_lexer, own)),
                ) else {
                    continue;
                };
                let callback = rule.options.callback.clone();
                let binding = match callback {
                    Some(_) => Some(Binding::default()),
                    None => failure.keep(Binding::new(
                        variant,
                        &language,
                        !is_lexer,
                        rule.source.place,
                        evaluator,
                    )),
                };
                match binding {
                    Some(binding)
                        if binding.fields.is_empty()
                            && callback.is_none()
                            && follower.is_none() =>
                    {
                        plain.push(language)
                    }
                    Some(binding) => {
                        rules.extend(
                            failure.keep(merge(index, &mut plain, place, evaluator)).flatten(),
                        );
                        rules.push(Rule {
                            variant: Some(index),
                            language,
                            place,
                            follower,
                            callback,
                            source: rule.source.place,
                            binding,
                        });
                    }
                    None => {}
                }
            }
            rules.extend(failure.keep(merge(index, &mut plain, place, evaluator)).flatten());
        }
        for (skip, callback) in &written.options.skips {
            if let Some(language) = failure.keep(token(skip, evaluator)) {
                rules.push(Rule {
                    callback: callback.clone(),
                    ..Rule::plain(None, language, skip.place)
                });
            }
        }
        rules
    }

    /// Reports each variant, and each `skip`, of which no rule `wins` any word of `languages`.
    pub(super) fn check_winners(&mut self, rules: &[Rule], languages: &[Language], wins: &[bool]) {
        let is_lexer = self.evaluator.cx.caller == Caller::Lexer;
        let mut first = 0;
        for own in rules.chunk_by(|a, b| a.variant.is_some() && a.variant == b.variant) {
            let (indices, place, label) =
                (first..first + own.len(), own[0].place, self.label(&own[0]));
            first = indices.end;
            if wins[indices.clone()].contains(&true) || self.evaluator.cx.is_spent() {
                continue;
            }
            let mut by: Vec<String> = Vec::new();
            for index in indices {
                let found = shadows(languages, index, &mut self.evaluator.cx).unwrap_or_default();
                for rule in found {
                    number_in(&mut by, self.label(&rules[rule]));
                }
            }
            let order = if is_lexer {
                "of matches of one length the earliest variant wins, and `skip` comes last"
            } else {
                "the earliest variant that matches wins"
            };
            self.failure.add(place, match by.join(", ") {
                by if by.is_empty() => format!("{label} can never win: it accepts nothing\nhelp: correct its language"),
                by => format!("{label} can never win: it is shadowed by {by}\nhelp: {order}; move it up, or subtract its words from the others with `-`"),
            });
        }
    }

    pub(super) fn label(&self, rule: &Rule) -> String {
        rule.variant.map_or_else(
            || "`skip`".to_owned(),
            |index| format!("`{}`", self.item.variants[index].name),
        )
    }

    /// Runs a stage of the pipeline, and keeps its mistake.
    pub(super) fn attempt<T>(
        &mut self,
        stage: impl FnOnce(&mut regular_dfa_automata::Context) -> regular_dfa_automata::Result<T>,
    ) -> Option<T> {
        let result = stage(&mut self.evaluator.cx);
        self.failure.keep(self.evaluator.blame(self.item.name.span().into(), result))
    }
}

impl Rule {
    /// Whether its groups are found in the whole input, and not in its token alone.
    pub fn sees_context(&self, cx: &regular_dfa_automata::Context) -> bool {
        self.binding.grouped(&self.language).is_some_and(|own| own.sees_context(cx))
    }

    fn plain(variant: Option<usize>, language: Language, place: Place) -> Self {
        Self {
            variant,
            language,
            place,
            source: place,
            follower: None,
            callback: None,
            binding: Binding::default(),
        }
    }
}

fn evaluate(
    rule: &WrittenRule,
    is_lexer: bool,
    evaluator: &mut Evaluator,
) -> Result<(Language, Option<Follower>)> {
    evaluator.within(&rule.bindings, rule.options.alphabet.as_ref(), |evaluator| {
        let mut failure = Failure::default();
        let follower = rule.options.follower.as_ref().map(|(source, wanted)| {
            let language = evaluator.language(source)?;
            source
                .place
                .blame(symbols_of(&language, &mut evaluator.cx))
                .map(|_| (language, *wanted))
        });
        let language = if is_lexer {
            token(&rule.source, evaluator)
        } else {
            evaluator.language(&rule.source)
        };
        let (language, follower) = (failure.keep(language), failure.keep(follower.transpose()));
        language.zip(follower).ok_or(failure)
    })
}

/// The language of a lexer's rule.
fn token(source: &Source, evaluator: &mut Evaluator) -> Result<Language> {
    let language = evaluator.language(source)?;
    longest::check(
        &language,
        source.place,
        "a token is the longest match",
        WITHOUT_LAZY,
        &mut evaluator.cx,
    )?;
    Ok(language)
}

/// Refuses the attribute of a field that only callbacks fill.
fn check_readings(variant: &WrittenVariant) -> Result<()> {
    let has_callback = |rule: &Option<WrittenRule>| {
        rule.as_ref().is_some_and(|own| own.options.callback.is_some())
    };
    let ignored = variant.fields.iter().find_map(|field| Some((field.span?, field.reading.name())));
    match ignored.filter(|_| !variant.rules.is_empty() && variant.rules.iter().all(has_callback)) {
        Some((span, name)) => Err(Place::from(span).fail(format_args!(
            "a callback fills this field, so `{name}` would be ignored\nhelp: remove the callback, or remove `{name}` and convert the text in the callback"
        ))),
        None => Ok(()),
    }
}

/// The one rule for some languages of a variant, which it takes.
fn merge(
    variant: usize,
    languages: &mut Vec<Language>,
    place: Place,
    evaluator: &mut Evaluator,
) -> Result<Option<Rule>> {
    let language = match &std::mem::take(languages)[..] {
        [] => return Ok(None),
        [only] => only.clone(),
        several => place.blame(Language::combine(Operator::Union, several, &mut evaluator.cx))?,
    };
    Ok(Some(Rule::plain(Some(variant), language, place)))
}
