//! Right and wrong input of many lengths, at many alignments.

use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::{self, search};
use regular_dfa_format::search::engines::lanes::ENTRY_ROWS;

use crate::support::load::{with_dfa, with_searcher};
use crate::support::oracle::{check_dfa, live_input, spans, verdict};
use crate::support::{Dice, cx, regex};
use crate::{CASES, section};

#[test]
fn every_kernel_agrees_at_every_length_and_alignment() {
    let mut dice = Dice(1);
    for &(kernel, pattern) in CASES {
        let language = regex(pattern);
        let minimal = language.minimal(&mut cx()).unwrap();
        let images = [Plan::Only(kernel), Plan::Best]
            .map(|plan| matchers::dfa::image(minimal, plan, &mut cx()).unwrap());
        assert!(images[0].has(section(kernel)), "{pattern} does not reach {kernel:?}");
        let oracle = regex::bytes::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        for length in (0..180).chain([255, 256, 257, 600, 601, 1100, 2500, 7000]) {
            let right = live_input(minimal, length, &mut dice);
            let mut wrong = right.clone();
            if let Some(byte) = wrong.get_mut(dice.below(right.len() + 1)) {
                *byte = [dice.below(256) as u8, byte.wrapping_add(1), right[0]][dice.below(3)];
            }
            for input in [right, wrong] {
                let expected = verdict(minimal, &input);
                assert_eq!(expected.rejected_at.is_none(), oracle.is_match(&input), "{pattern}");
                let shifted = [&vec![0; dice.below(64)][..], &input].concat();
                let input = &shifted[shifted.len() - input.len()..];
                for image in &images {
                    let checked = with_dfa(image, |dfa| {
                        check_dfa(dfa, input, &expected, 1 + dice.below(length + 1))
                    });
                    assert_eq!(checked, Ok(()), "{kernel:?} {pattern}");
                }
            }
        }
    }
}

#[test]
fn the_lanes_of_a_search_decode_characters_of_every_length() {
    let (pattern, mut dice) = (r"\pL{1,3}\s?|\S", Dice(6));
    let characters = ["a", " ", "é", "я", "的", "語", "。", "\u{800}", "\u{D7FF}", "\u{E000}", "𝛃"];
    let strays: [&[u8]; 5] = [b"\xE7\x9A", b"\xE7", b"\x9A", b"\xED\xA0\x80", b"\xE0\x80\x80"];
    let oracle = regex::bytes::Regex::new(pattern).unwrap();
    let built = search::build(&regex(pattern), false, &mut cx()).unwrap();
    let image = search::image(&built, Plan::Best).unwrap();
    assert!(image.has(ENTRY_ROWS));
    // The stray bytes stand about the ends of the first block and of the first batch.
    for (place, stray) in (60..66).chain(508..514).flat_map(|at| strays.map(|own| (at, own))) {
        let mut text = |length: usize| {
            let mut text = String::new();
            while text.len() + 4 < length {
                text += characters[dice.below(characters.len())];
            }
            (" ".repeat(length - text.len()) + &text).into_bytes()
        };
        let input = [&text(place), stray, &text(1_100 - place)].concat();
        let expected = Vec::from_iter(oracle.find_iter(&input).map(|own| (own.start(), own.end())));
        assert_eq!(
            with_searcher(&image, |own| spans(own, &input)),
            expected,
            "{stray:?} at {place}"
        );
    }
}

#[test]
fn fast_tables_stay_within_their_cap() {
    for pattern in CASES.iter().map(|case| case.1).chain([
        r"\w{1,64}",
        r"(\pL\pN\pP\pS\pM\p{Han})*",
        "[01]*1[01]{13}",
    ]) {
        let language = regex(pattern);
        let minimal = language.minimal(&mut cx()).unwrap();
        let image = matchers::dfa::image(minimal, Plan::Best, &mut cx()).unwrap();
        let fast = image.fast.len();
        assert!(fast <= 136 * 1024 + minimal.states(), "{pattern}: {fast}");
        // The stated cap has room for every kernel at once, which none of these gets.
        assert!(fast <= 112 * 1024 + image.portable.len(), "{pattern}: {fast}");
    }
}
