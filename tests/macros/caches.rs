//! Searches that build their DFA as they go, and limits on the size of tables.

use regular_dfa::{Regex, regex};

/// Its DFA has a state for each of 2²⁰ endings, so its cache fills up.
static HARD: Regex = regex!("(a[ab]{19})(c)");

#[test]
fn threads_share_a_cache_and_go_on_when_it_is_full() {
    let oracle = &regex::Regex::new(HARD.as_str()).unwrap();
    std::thread::scope(|scope| {
        for mut seed in 1..=4_u64 {
            scope.spawn(move || {
                let mut letter = |_| {
                    seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                    ['a', 'b', 'c'][usize::from(seed >> 63 == 1) + usize::from(seed >> 58 == 63)]
                };
                let haystack: String = (0..30_000).map(&mut letter).collect();
                let ours = HARD.captures_iter(&haystack).map(|found| found.get(1).unwrap().range());
                let theirs = Vec::from_iter(
                    oracle.captures_iter(&haystack).map(|found| found.get(1).unwrap().range()),
                );
                assert!(theirs.len() > 100);
                assert_eq!(Vec::from_iter(ours), theirs);
            });
        }
    });
}

#[test]
fn a_search_whose_tables_are_past_max_bytes_is_simulated_if_that_fits() {
    let small =
        regex!("(?i)does not exist|could not find key|Domain .* not found", max_bytes = 3_484);
    assert_eq!(small.find("a domain x not found").map(|found| found.range()), Some(2..20));
}
