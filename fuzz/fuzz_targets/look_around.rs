//! A regex, a line feed and an input. The engines and streams have to agree, and so do the two constructions for
//! look-around: the product for a whole input, and the questions of a search.

#![no_main]

#[path = "../../automata/tests/support/mod.rs"]
mod support;

use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::{Context, Language, Result};
use support::load::with_regex;
use support::oracle::{groups, live_input, verdict};
use support::stream::{Delivery, check_search};
use support::{Dice, ENGINES};

/// Large automata are given up early, to keep the fuzzer fast.
const STATES: usize = 1_000;

fn with_language<R>(
    (pattern, possessive): (&str, bool),
    caller: Caller,
    then: impl FnOnce(&Language, &mut Context) -> Result<R>,
) -> Option<R> {
    let mut cx = Context::new(caller, None, None);
    cx.possessive = possessive;
    let unit = if pattern.contains("(?-u)") { Unit::Bytes } else { Unit::Text };
    cx.attempt(STATES, |cx| {
        let language = regular_dfa_syntax::read::regex::language(pattern, unit, cx);
        then(&language.inspect_err(|error| assert!(!error.to_string().is_empty()))?, cx)
    })
}

fn check(pattern: &str, given: &[u8]) -> Option<()> {
    let dice =
        &mut Dice(given.iter().fold(0, |seed: u64, &byte| seed.rotate_left(5) ^ u64::from(byte)));
    let written = (pattern, dice.below(4) > 0);
    let words = with_language(written, Caller::Macro, |language, cx| {
        let minimal = language.minimal(cx)?;
        let words = [given.to_vec(), live_input(minimal, [12, 200][dice.below(2)], dice)];
        Ok(words.map(|word| (verdict(minimal, &word).rejected_at.is_none(), word)))
    })?;
    // A comment under `(?x)` would swallow the closing anchor.
    if !pattern.contains('#') {
        with_language(
            (&format!(r"\A(?:{pattern})\z"), written.1),
            Caller::Search,
            |language, cx| {
                with_regex(language, ENGINES[0], cx, |regex| {
                    words.iter().for_each(|(accepted, word)| {
                        assert_eq!(regex.is_match(word), *accepted, "{word:?}")
                    })
                })
            },
        );
    }
    let (haystack, mut expected) = ([given, &words[1].1, given].concat(), None);
    for engine in [ENGINES[0], ENGINES[dice.below(ENGINES.len())]] {
        let found = with_language(written, Caller::Search, |language, cx| {
            with_regex(language, engine, cx, |regex| {
                for delivery in Delivery::several(haystack.len(), dice) {
                    check_search(regex, &haystack, delivery, None, pattern);
                }
                groups(regex, &haystack)
            })
        })?;
        assert_eq!(&found, expected.get_or_insert_with(|| found.clone()), "{engine:?}");
    }
    Some(())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.splitn(2, |&byte| byte == b'\n');
    // The loader has room for 128 groups.
    if let Some(Ok(pattern)) = parts.next().map(std::str::from_utf8)
        && pattern.matches('(').count() <= 128
    {
        check(pattern, parts.next().unwrap_or_default());
    }
});
