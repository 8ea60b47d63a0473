//! Random patterns with look-around give PCRE2's spans and groups, from each place of random haystacks.
//!
//! `PCRE2_SYS_STATIC=1 cargo run -- CASES` tries so many patterns. They are the same in each run.

#[path = "../../../automata/tests/support/mod.rs"]
mod support;
#[allow(dead_code, reason = "the patterns over bytes are not PCRE2's")]
#[path = "../../../automata/tests/properties/look_around/tree.rs"]
mod tree;

use std::cell::Cell;

use pcre2::bytes::RegexBuilder;
use proptest::collection::vec;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use regular_dfa_automata::Context;
use regular_dfa_automata::models::symbols::Unit;
use regular_dfa_automata::support::context::Caller;
use support::ENGINES;
use support::load::{AnyRegex, with_regex};

type Groups = Option<Vec<Option<(usize, usize)>>>;

fn ours(regex: AnyRegex, haystack: &str, at: usize) -> Groups {
    let found = regex.captures_at(haystack, at)?;
    Some(found.iter().map(|group| group.map(|own| (own.start(), own.end()))).collect())
}

fn theirs(regex: &pcre2::bytes::Regex, haystack: &str, at: usize) -> Groups {
    let mut groups = regex.capture_locations();
    regex.captures_read_at(&mut groups, haystack.as_bytes(), at).expect("PCRE2 has an answer")?;
    Some((0..groups.len()).map(|group| groups.get(group)).collect())
}

/// `false` if PCRE2 refuses the pattern.
fn compare(pattern: &str, haystacks: &[String]) -> bool {
    // Before its start, PCRE2 reads only as far as its longest look-behind, and so misjudges a `\b` inside one.
    let widened = format!("{pattern}(?(DEFINE)(?<=.{{99}}))");
    let Ok(peer) = RegexBuilder::new().utf(true).ucp(true).build(&widened) else { return false };
    let cx = &mut Context::new(Caller::Search, None, None);
    cx.possessive = true;
    let language = regular_dfa_syntax::read::regex::language(pattern, Unit::Text, cx);
    let compare_all = |regex: AnyRegex| {
        for haystack in haystacks {
            for at in (0..=haystack.len()).filter(|&at| haystack.is_char_boundary(at)) {
                let (ours, theirs) = (ours(regex, haystack, at), theirs(&peer, haystack, at));
                assert_eq!(ours, theirs, "{pattern} on {haystack:?} from {at}");
            }
        }
    };
    let compared = language.and_then(|own| with_regex(&own, ENGINES[0], cx, compare_all));
    compared.unwrap_or_else(|error| panic!("{pattern}: {error}"));
    true
}

fn main() {
    let cases: u32 =
        std::env::args().nth(1).and_then(|own| own.parse().ok()).expect("a number of cases");
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(11),
        failure_persistence: None,
        ..Config::default()
    };
    let (inputs, compared) =
        ((tree::pattern(tree::TEXT), vec("[aaabb é☃\n]{0,12}", 8)), Cell::new(0));
    let outcome = TestRunner::new(config).run(&inputs, |(pattern, haystacks)| {
        compared.set(compared.get() + u32::from(compare(&pattern.text(), &haystacks)));
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
    let (compared, (major, minor)) = (compared.get(), pcre2::version());
    println!("PCRE2 {major}.{minor} takes {compared} of {cases} patterns, and agrees on those.");
    assert!(10 * compared >= 9 * cases, "too few to tell: set PCRE2_SYS_STATIC=1");
}
