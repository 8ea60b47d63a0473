//! Lexers whose rules look around: by the table, in batches and on a stream. A terminator is such a rule too.

use proptest::collection::vec;
use proptest::prelude::*;
use regular_dfa_automata::Language;
use regular_dfa_automata::algebra::product::Operator;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::lexer::{self, Lexicon, Shape, Unframed};
use regular_dfa_automata::matchers::parse::prefix;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_runtime::parse::prefix::{Form, Terminator};

use super::backtrack::Backtracker;
use super::tree::{Pattern, TEXT, pattern};
use super::{context, haystacks, parsed};
use crate::generate::seeded;
use crate::support::load::with_lexer;
use crate::support::oracle::{Token, tokens};
use crate::support::stream::{Delivery, next_token, span, with_streamed};
use crate::support::{Dice, textbook};

/// The longest match at each place, and of those the first. `None` if that takes too long.
fn expected(rules: &[Pattern], input: &[u8]) -> Option<Vec<Token>> {
    let (oracles, mut tokens, mut at) =
        (Vec::from_iter(rules.iter().map(|own| Backtracker::new(own, input))), Vec::new(), 0);
    while at < input.len() {
        let ends = oracles.iter().map(|own| own.longest(at).filter(|&end| end > at));
        let best = (0..rules.len() as u16)
            .zip(ends)
            .rev()
            .max_by_key(|own| own.1)
            .filter(|own| own.1.is_some());
        let end =
            best.and_then(|own| own.1).or((at + 1..).find(|&next| oracles[0].may_start(next)))?;
        tokens.push((best.map(|own| own.0), at..end));
        at = end;
    }
    oracles.iter().all(Backtracker::has_lasted).then_some(tokens)
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn tokens_are_a_backtrackers(rules in vec(pattern(TEXT), 1..4), inputs in haystacks(), seed: u64) {
        let cx = &mut context(Caller::Lexer);
        let languages = Vec::from_iter(rules.iter().map(|rule| match parsed(&rule.text(), cx) {
            own if own.pattern().unwrap().expr.is_nullable() => Language::combine(Operator::Difference, &[own, textbook("ε")], cx).unwrap(),
            own => own,
        }));
        let lexicon = Lexicon::new(&languages, &vec![None; rules.len()], cx).unwrap();
        let (unframed, dice) = (Unframed::new(&lexicon.dfa, lexicon.is_framed, cx).unwrap(), &mut Dice(seed));
        let expected = Vec::from_iter(inputs.iter().map(|input| expected(&rules, input)));
        for plan in [Plan::Best, Plan::Portable] {
            let shape = Shape { variants: rules.len(), batches: Some(&unframed), long_errors: false, takes_text: lexicon.dfa.unit == Unit::Text };
            with_streamed(&lexer::image_of(&lexicon, shape, plan, cx).unwrap(), |lexer| {
                for (input, expected) in inputs.iter().zip(&expected) {
                    let (found, case) = (tokens(lexer.program, input), input.escape_ascii().to_string());
                    assert_eq!(&found, expected.as_ref().unwrap_or(&found), "{case}");
                    for delivery in Delivery::several(input.len(), dice) {
                        delivery.check(&delivery.items(input, |stream| next_token(stream, lexer)), &found, input.len(), &case);
                    }
                }
            });
        }
    }

    #[test]
    fn frames_lie_between_a_backtrackers_matches(rule in pattern(TEXT), inputs in haystacks(), seed: u64) {
        let (cx, dice) = (&mut context(Caller::Lexer), &mut Dice(seed));
        let language = parsed(&rule.text(), cx);
        prop_assume!(language.has_looks() && !language.pattern().unwrap().expr.is_nullable());
        let terminator = prefix::Terminator::new(&language, Plan::Best, cx);
        prop_assume!(!terminator.as_ref().is_err_and(|error| error.to_string().contains("accepts nothing")));
        let prefix::Terminator::Table(image) = terminator.unwrap() else { return Err(TestCaseError::reject("a word")) };
        with_lexer(&image, |table| {
            for input in &inputs {
                let all = expected(std::slice::from_ref(&rule), input).unwrap_or_else(|| tokens(table, input));
                let runs = all.split(|token| token.0.is_some());
                let frames = Vec::from_iter(runs.filter_map(|run| Some((run.first()?.1.start, run.last()?.1.end))));
                for delivery in Delivery::several(input.len(), dice) {
                    let items = delivery.items(input, |stream| {
                        let (reading, buffer) = stream.parts();
                        let frame = reading.frame(Terminator { identity: 1, form: Form::Table(table) }, buffer);
                        Some(reading.or_lost::<_, ()>(frame)?.ok().map(|_| span(stream)))
                    });
                    delivery.check(&items, &frames, input.len(), &input.escape_ascii().to_string());
                }
            }
        });
    }
}
