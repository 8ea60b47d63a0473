//! A template of a replacement, as text and as bytes, against the regex crate.

#![no_main]

use std::sync::LazyLock;

use regular_dfa::Regex;

static OURS: Regex = regular_dfa::regex!("(a)(?<b>b)?(?<c_1>c)");
static THEIRS: LazyLock<regex::bytes::Regex> =
    LazyLock::new(|| regex::bytes::Regex::new(OURS.as_str()).expect("a regex"));

libfuzzer_sys::fuzz_target!(|template: &[u8]| {
    let expected = THEIRS.replace_all(b"abc ac", template);
    assert_eq!(OURS.replace_all(b"abc ac", template), expected);
    if let Ok(template) = std::str::from_utf8(template) {
        assert_eq!(OURS.replace_all("abc ac", template).as_bytes(), &*expected);
    }
});
