//! After an overflow, a stream still gives no item that the whole input lacks, and no part of a match as lying between two.

use std::sync::atomic::{AtomicBool, Ordering};

use regular_dfa::{Lexer, Parse, Regex, regex};

use super::items;
use super::searching::marked;

#[test]
fn a_match_that_starts_in_dropped_bytes_does_not_leak() {
    let (secret, input) = (regex!(r"\w+@\w+|token=\S+"), "a".repeat(70_000) + "token=s3cr3t ok");
    for length in [1, 1000, usize::MAX] {
        let marked = marked(secret, &input, 1 << 16, length);
        let end = &marked[70_000..];
        assert!(end.ends_with("token=s3cr3t) ok") || end.ends_with("[token=s3cr3t] ok"), "{end}");
    }
}

#[test]
fn the_tail_of_an_overlong_match_is_no_match() {
    for length in [1, 3, 100] {
        assert_eq!(
            marked(regex!("[0-9]{1,10}kg"), "12345678901234kg 5kg", 8, length),
            "(12345678901234kg) [5kg]"
        );
    }
}

#[test]
fn the_tail_of_an_overlong_token_or_value_is_no_item() {
    #[derive(Lexer, Debug)]
    #[regular(skip = literal(" "))]
    #[allow(dead_code, reason = "`Debug` reads it")]
    enum Token {
        #[regular(regex("[0-9]+(?![0-9]*px)"))]
        Number(u64),
    }
    #[derive(Parse, Debug)]
    #[regular(regex("([0-9]{1,10})kg"))]
    #[allow(dead_code, reason = "`Debug` reads it")]
    struct Weight(u64);

    let tokens =
        items("12345678901234 56 7", 8, |own| own.token::<Token>().map(|item| format!("{item:?}")));
    assert_eq!(tokens, ["Err(Overflow)", "Ok(Number(56))", "Ok(Number(7))"]);
    let values = items("12345678901234kg5kg", 8, |own| {
        own.parse::<Weight>().map(|item| format!("{item:?}"))
    });
    assert_eq!(values, ["Err(Overflow)", "Ok(Weight(5))"]);
}

/// Its DFA has a state for each of 2²⁰ endings, so a long match fills any cache.
static TAG: Regex = regex!("<[ab]*a[ab]{19}>");

fn long_tag(mut seed: u64) -> String {
    let letter = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ['a', 'b'][(seed >> 63) as usize]
    };
    format!("<{}{}>", String::from_iter((0..60_000).map(letter)), "a".repeat(20))
}

#[test]
fn a_long_match_outlasts_full_caches_and_other_threads() {
    let (tag, is_done) = (long_tag(1), &AtomicBool::new(false));
    let input = format!("x{tag}y");
    let (whole, overlong) = std::thread::scope(|scope| {
        scope.spawn(|| {
            for seed in (2..).take_while(|_| !is_done.load(Ordering::Relaxed)) {
                assert!(TAG.is_match(&long_tag(seed)));
            }
        });
        let given = (marked(TAG, &input, 1 << 16, 1000), marked(TAG, &input, 1 << 15, 1000));
        is_done.store(true, Ordering::Relaxed);
        given
    });
    assert!(whole == format!("x[{tag}]y") && overlong == format!("x({tag})y"));
}
