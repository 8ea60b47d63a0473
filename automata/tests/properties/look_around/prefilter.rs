//! A prefilter looks for the text of a look-around as it would for that of the match.

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search;
use regular_dfa_automata::support::context::Caller;
use regular_dfa_format::kernels::filter::PROBES;
use regular_dfa_format::portable::image::{Section, key_within};
use regular_dfa_format::search::prefilter::REVERSE_INNER;

use super::{context, parsed};

/// For the start of a match, and for a place inside.
fn probes(pattern: &str) -> [Option<Vec<u8>>; 2] {
    let cx = &mut context(Caller::Search);
    let search = search::build(&parsed(pattern, cx), false, cx).unwrap();
    let image = search::image(&search, Plan::Best).unwrap();
    [PROBES, Section { key: key_within(REVERSE_INNER.key, PROBES.key), ..PROBES }]
        .map(|probes| image.section(probes).map(<[u8]>::to_vec))
}

#[test]
fn a_literal_in_a_look_around_gets_the_probes_of_plain_text() {
    for (looking, plain) in [
        (r"(?<=Mr\. )[A-Z][a-z]+", r"Mr\. [A-Z][a-z]+"),
        (r"[a-z]+(?=ing,)", "[a-z]+ing,"),
        (r"[^:]+:err   : (?=\[)", r"[^:]+:err   : \["),
    ] {
        assert!(probes(plain).iter().any(Option::is_some), "{plain} has no probes");
        assert_eq!(probes(looking), probes(plain), "{looking}");
    }
}
