//! Input between pages that cannot be read, so that any read past either end is a crash.

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers;
use regular_dfa_automata::matchers::search;

use crate::support::load::{with_dfa, with_lexer, with_regex, with_searcher};
use crate::support::oracle::{
    check_dfa, groups, groups_of_the_regex_crate, live_input, tokens, verdict,
};
use crate::support::{Dice, ENGINES, cx, regex};
use crate::{CASES, searches};

/// A multiple of every page size in use.
const PAGE: usize = 64 * 1024;

fn guarded_page() -> &'static mut [u8] {
    // SAFETY: this maps three fresh pages, which are never unmapped, and opens the middle one.
    unsafe {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
        let pages = libc::mmap(std::ptr::null_mut(), 3 * PAGE, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(pages.add(PAGE), PAGE, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(pages.add(PAGE).cast(), PAGE)
    }
}

fn at_both_ends(page: &mut [u8], input: &[u8], mut f: impl FnMut(&[u8])) {
    for start in [0, PAGE - input.len()] {
        let place = &mut page[start..start + input.len()];
        place.copy_from_slice(input);
        f(place);
    }
}

#[test]
fn no_kernel_reads_outside_its_input() {
    let (page, mut dice) = (guarded_page(), Dice(2));
    for &(kernel, pattern) in CASES {
        let language = regex(pattern);
        let minimal = language.minimal(&mut cx()).unwrap();
        with_dfa(&matchers::dfa::image(minimal, Plan::Only(kernel), &mut cx()).unwrap(), |dfa| {
            let long = live_input(minimal, 900, &mut dice);
            for length in (0..180).chain([900]).filter(|&length| length <= long.len()) {
                let expected = verdict(minimal, &long[..length]);
                at_both_ends(page, &long[..length], |input| {
                    assert_eq!(check_dfa(dfa, input, &expected, PAGE), Ok(()))
                });
            }
        });
    }
}

#[test]
fn no_filter_reads_outside_its_haystack() {
    let page = guarded_page();
    for (pattern, needle) in [
        ("needle", "needle"),
        ("(?i)needle|pin", "NeEdLe"),
        ("[a-z]{8}", "abcdefgh"),
        ("[a-z]+ing", "sing"),
        ("#", "#"),
    ] {
        let search = search::build(&regex(pattern), false, &mut cx()).unwrap();
        with_searcher(&matchers::search::image(&search, Plan::Best).unwrap(), |searcher| {
            for length in 0..330 {
                at_both_ends(page, (" ".repeat(length) + needle).as_bytes(), |input| {
                    assert_eq!(
                        searcher.find(input).map(|m| m.range()),
                        Some(length..input.len()),
                        "{pattern}"
                    );
                    assert!(!searcher.is_match(&input[..length]));
                });
            }
        });
    }
}

#[test]
fn no_way_of_searching_reads_outside_its_haystack() {
    let page = guarded_page();
    for (section, ref pattern, needle) in searches() {
        let (language, oracle) = (regex(pattern), groups_of_the_regex_crate(pattern).unwrap());
        let image = search::image(&search::build(&language, false, &mut cx()).unwrap(), Plan::Best)
            .unwrap();
        assert!(image.has(section), "{pattern} does not reach its kernel");
        let inputs = (0..140).chain(630..660).flat_map(|length| {
            let (gap, cut) = (
                " ".repeat(length),
                (0..length % needle.len()).rfind(|&end| needle.is_char_boundary(end)),
            );
            [gap.clone() + needle, needle.to_owned() + &gap + &needle[..cut.unwrap_or(0)]]
        });
        let cases: Vec<_> = inputs.map(|input| (oracle(&input), input)).collect();
        assert!(cases.iter().any(|case| !case.0.is_empty()), "{pattern} never matches");
        for (engine, step) in [(ENGINES[0], 1), (ENGINES[1], 19), (ENGINES[4], 19)] {
            let checked = with_regex(&language, engine, &mut cx(), |regex| {
                for (expected, input) in cases.iter().step_by(step) {
                    at_both_ends(page, input.as_bytes(), |input| {
                        assert_eq!(&groups(regex, input), expected, "{pattern}")
                    });
                }
            });
            checked.unwrap();
        }
    }
}

#[test]
fn no_lexer_reads_outside_its_input() {
    let page = guarded_page();
    let dfa = regular_dfa_automata::matchers::lexer::combine(
        &[regex("[a-z_0-9]+"), regex(r#""[^"]*""#)],
        &mut cx(),
    )
    .unwrap();
    with_lexer(&matchers::lexer::image(&dfa, 2, Plan::Best, &mut cx()).unwrap(), |lexer| {
        for length in (1..200).chain(500..530) {
            let input = format!("ab\"{}\"", " ".repeat(length));
            let expected = [(Some(0), 0..2), (Some(1), 2..input.len())];
            at_both_ends(page, input.as_bytes(), |input| {
                assert_eq!(tokens(lexer, input), expected)
            });
        }
    });
}
