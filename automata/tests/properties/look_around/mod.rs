//! Look-around against a backtracking matcher, in every kind of matcher.

mod backtrack;
mod lanes;
mod lexing;
mod prefilter;
mod searching;
mod tree;
mod whole;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_automata::{Context, Language};

use tree::{BYTES, CHARACTERS, Pattern, TEXT, pattern};

fn context(caller: Caller) -> Context {
    let mut cx = Context::new(caller, None, None);
    cx.possessive = true;
    cx
}

fn parsed(text: &str, cx: &mut Context) -> Language {
    let unit = if text.starts_with("(?-u)") { Unit::Bytes } else { Unit::Text };
    regular_dfa_syntax::read::regex::language(text, unit, cx)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn any_pattern() -> impl Strategy<Value = Pattern> {
    prop_oneof![6 => pattern(TEXT), 2 => pattern(BYTES), 1 => pattern(CHARACTERS)]
}

/// Short texts, one with stray bytes, and one with runs that are long enough for the lanes and the memo.
fn haystacks() -> impl Strategy<Value = Vec<Vec<u8>>> {
    const STRAY: &[&[u8]] =
        &[b"a", b"b", b" ", b"\xC3", b"\xFF\xA9", b"\xC3\xA9", b"\xE2\x98", b"\xFF"];
    let runs = vec(("[aabb é☃語\n]{1,3}", select(&[1, 1, 1, 2, 9, 70][..])), 2..12)
        .prop_map(|runs| String::from_iter(runs.iter().map(|(run, count)| run.repeat(*count))));
    (vec("[aaabb é☃\n]{0,9}", 4), vec(select(STRAY), 1..9), runs).prop_map(
        |(short, stray, runs)| {
            short
                .into_iter()
                .chain([runs])
                .map(String::into_bytes)
                .chain([stray.concat()])
                .collect()
        },
    )
}
