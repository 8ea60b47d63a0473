//! A regex, a line feed and an input: every kernel, the NFA, groups, lexing and streams against oracles.

#![no_main]

#[path = "../../automata/tests/support/mod.rs"]
mod support;

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::{Context, Result, matchers::lexer};
use support::load::{with_dfa, with_lexer, with_nfa, with_regex};
use support::oracle::{check_dfa, groups, groups_of_the_regex_crate, live_input, tokens, verdict};
use support::stream::{Delivery, check_search, next_token, with_streamed};
use support::{Dice, ENGINES, PLANS};

fn check(pattern: &str, given: &[u8], cx: &mut Context) -> Result<()> {
    let unit = if pattern.starts_with("(?-u)") { Unit::Bytes } else { Unit::Text };
    let language = regular_dfa_syntax::read::regex::language(pattern, unit, cx)?;
    // Those have a target of their own.
    if language.pattern().is_some_and(|own| own.expr.has_look_around()) {
        return Ok(());
    }
    let minimal = language.minimal(cx)?;
    // A comment under `(?x)` would swallow the closing anchor.
    let whole = regex::bytes::Regex::new(&format!(r"\A(?:{pattern})\z"))
        .ok()
        .filter(|_| !pattern.contains('#'));
    let mut dice =
        Dice(given.iter().fold(0, |seed: u64, &byte| seed.rotate_left(5) ^ u64::from(byte)));
    let live = live_input(minimal, [12, 200, 900][dice.below(3)], &mut dice);
    let inputs = [given.to_vec(), [&live[..dice.below(live.len() + 1)], given].concat(), live];
    let verdicts = inputs.each_ref().map(|input| verdict(minimal, input));

    for plan in [Plan::Best, PLANS[dice.below(PLANS.len())]] {
        with_dfa(&matchers::dfa::image(minimal, plan, cx)?, |dfa| {
            for (input, verdict) in inputs.iter().zip(&verdicts) {
                assert_eq!(
                    check_dfa(dfa, input, verdict, 1 + dice.below(input.len() + 1)),
                    Ok(()),
                    "{plan:?}"
                );
            }
        });
    }
    with_nfa(&matchers::nfa::image(&language, cx)?, |nfa| {
        for (input, verdict) in inputs.iter().zip(&verdicts) {
            let accepted = verdict.rejected_at.is_none();
            assert_eq!(nfa.accepts(input), accepted);
            assert!(whole.as_ref().is_none_or(|whole| whole.is_match(input) == accepted));
        }
    });

    let haystack = String::from_utf8_lossy(&inputs.concat()).into_owned();
    let expected = groups_of_the_regex_crate(pattern).map(|oracle| oracle(&haystack));
    // The loader has room for 128 groups.
    let fits = language.pattern().is_some_and(|pattern| pattern.groups.len() <= 128);
    for engine in [ENGINES[0], ENGINES[dice.below(ENGINES.len())]].into_iter().filter(|_| fits) {
        let found = with_regex(&language, engine, cx, |regex| {
            for delivery in Delivery::several(inputs[1].len(), &mut dice) {
                check_search(regex, &inputs[1], delivery, None, pattern);
            }
            groups(regex, haystack.as_bytes())
        })?;
        assert!(
            expected.as_ref().is_none_or(|expected| found == *expected),
            "{engine:?} on {haystack:?}: {found:?}, not {expected:?}"
        );
    }

    let rules = lexer::combine(
        &[language, regular_dfa_syntax::read::textbook::language(r"(\ +,)⁺", cx)?],
        cx,
    )?;
    if rules.tag(rules.start()) == 0 {
        let mut lex = |plan: Plan| {
            Ok(with_lexer(&matchers::lexer::image(&rules, 1, plan, cx)?, |lexer| {
                tokens(lexer, &inputs.concat())
            }))
        };
        let (batched, plain): (Result<_>, Result<_>) = (lex(Plan::Best), lex(Plan::Portable));
        assert_eq!(batched?, plain?);
        with_streamed(&matchers::lexer::image(&rules, 1, Plan::Best, cx)?, |lexer| {
            let input = &inputs[1];
            for delivery in Delivery::several(input.len(), &mut dice) {
                let items = delivery.items(input, |stream| next_token(stream, lexer));
                delivery.check(&items, &tokens(lexer.program, input), input.len(), pattern);
            }
        });
    }
    Ok(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == b'\n');
    if let Some(Ok(pattern)) = parts.next().map(std::str::from_utf8) {
        Context::default()
            .attempt(1_000, |cx| check(pattern, parts.next().unwrap_or_default(), cx));
    }
});
