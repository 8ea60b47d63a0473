#![no_main]

mod common;

use regular_dfa_automata::Language;

libfuzzer_sys::fuzz_target!(|pattern: &str| common::round_trip(|cx| Language::textbook(
    pattern, cx
)));
