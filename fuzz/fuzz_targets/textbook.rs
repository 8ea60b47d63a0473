#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|pattern: &str| common::round_trip(|cx| {
    regular_dfa_syntax::read::textbook::language(pattern, cx)
}));
