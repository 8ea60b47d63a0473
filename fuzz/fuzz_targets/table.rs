#![no_main]

mod common;

use regular_dfa_syntax::read::files;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| common::round_trip(|cx| files::parse(
    bytes, "fuzz.csv", cx
)));
