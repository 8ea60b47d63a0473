//! The shapes of pattern that have a way of searching to themselves, against the regex crate.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use regular_dfa_automata::layout::Plan;
use regular_dfa_automata::matchers::search;

use crate::generate::seeded;
use crate::support::load::with_searcher;
use crate::support::oracle::spans;
use crate::support::{cx, regex};

fn agrees(pattern: &str, haystacks: &[Vec<u8>]) {
    let theirs = regex::bytes::Regex::new(pattern).unwrap();
    let built = search::build(&regex(pattern), false, &mut cx()).unwrap();
    with_searcher(&search::image(&built, Plan::Best).unwrap(), |ours| {
        for whole in haystacks {
            for haystack in [1, 3, 9, 31, 40, 65, 200, usize::MAX]
                .map(|length| &whole[..length.min(whole.len())])
            {
                let expected: Vec<_> =
                    theirs.find_iter(haystack).map(|m| (m.start(), m.end())).collect();
                assert_eq!(
                    spans(ours, haystack),
                    expected,
                    "{pattern} in {}",
                    haystack.escape_ascii()
                );
                assert_eq!(
                    ours.is_match(haystack),
                    !expected.is_empty(),
                    "{pattern} in {}",
                    haystack.escape_ascii()
                );
            }
            for at in (0..whole.len()).step_by(7) {
                assert_eq!(
                    ours.find_at(whole, at).map(|m| m.range()),
                    theirs.find_at(whole, at).map(|m| m.range()),
                    "{pattern} from {at} in {}",
                    whole.escape_ascii()
                );
            }
        }
    });
}

/// Runs of pieces, with a stray byte among them.
fn haystack(pieces: &'static [&'static str], longest_run: usize) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![20 => select(pieces).prop_map(str::as_bytes), 1 => Just(&b"\xFF"[..])];
    let run = (piece, prop_oneof![4 => 1..3_usize, 1 => 1..longest_run])
        .prop_map(|(piece, count)| piece.repeat(count));
    vec(run, 0..120).prop_map(|runs| runs.concat())
}

const CLASSES: &[&str] =
    &[r"\w", r"\S", r"\pL", "[a-f0-9]", "[^a]", "(?s:.)", "[aя☃𝛃]", r"(?-u:\w)", r"(\s)"];
const BYTE_CLASSES: &[&str] = &[r"(?-u)L\w", r"(?-u)L[^ ]", r"(?-u)L[\x80-\xFFa]"];
const COUNTS: &[&str] =
    &["", "+", "{2}", "{3,}", "{2,5}", "{8,13}", "{33,}", "{1,70}", "{65,66}", "+?"];
const EDGES: &[(&str, &str)] = &[
    ("", ""),
    ("", ""),
    (r"\b", r"\b"),
    (r"(?-u:\b)", r"(?-u:\b)"),
    (r"\<", r"\>"),
    ("(?m:^)", "(?m:$)"),
    (r"\b", ""),
];

const HEADS: &[&str] =
    &["", r"\w+", r"\b[a-z]{3}", "[a-z ]{0,9}", r"(?:\d+\.)*\d", r"a.{0,12}[a-f]{2}", r"\S*?"];
const RARE: &[&str] =
    &["@", "://", "QZ-X", "(?i:kxqz)", "я☃", "#[0-9]{3}", "X.Q", "=JJ=", "%", "~~"];
const TAILS: &[&str] = &["", r"\S+", r"\b", ".{0,20}=", "[a-f]{2,60}Q"];

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_repeated_class(
        class in prop_oneof![3 => select(CLASSES).prop_map(|class| format!("L{class}")), 1 => select(BYTE_CLASSES).prop_map(String::from)],
        count in select(COUNTS),
        (left, right) in select(EDGES),
        haystacks in vec(haystack(&["a", "f", "z", "7", " ", "\n", "я", "é", "☃", "𝛃", "_", "的", "\u{E000}"], 80), 3),
    ) {
        agrees(&format!("{}{count}{right}", class.replacen('L', left, 1)), &haystacks);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_union_with_a_rare_part_in_each_branch(
        branches in vec((select(HEADS), select(RARE), select(TAILS)), 2..12),
        haystacks in vec(haystack(&["a", "be", "fa", "7", ".", " ", "\n", "я", "@", "://", "QZ-X", "KxqZ", "я☃", "#123", "X", "Q", "=JJ=", "%", "~"], 50), 4),
    ) {
        let branches: Vec<String> = branches.iter().map(|(head, rare, tail)| [*head, rare, tail].concat()).collect();
        agrees(&format!("(?:{})", branches.join(")|(?:")), &haystacks);
    }

    #[test]
    fn a_union_with_a_short_branch_or_repeated(
        short in select(&["@", "%", "я", "7Q"][..]),
        words in vec(select(&["id", "said", "the", "(?i:ing)", r"[a-z]+://", "=JJ="][..]), 1..5),
        count in select(&["", "", "+", "{2,3}"][..]),
        haystacks in vec(haystack(&["i", "id", "sa", "the", "InG", " ", "@", "%", "я", "7Q", "://", "=JJ="], 90), 4),
    ) {
        agrees(&format!("(?:{short}|{}){count}", words.join("|")), &haystacks);
    }

    #[test]
    fn a_match_that_starts_a_line(
        start in select(&["(?m)^", "(?m)^", "(?mR)^", r"(?m)\b^", "(?m)^e|^", "(?m)(?:^|a)"][..]),
        rest in select(&["", "$", r"\s+e", " +", "[ae]{2}", r"\s*$", "(?:e|a a|aee)", "[ae ]{40}e", r"\w+", "e?я"][..]),
        haystacks in vec(haystack(&["a", "e", " ", "\n", "\n", "\r", "\r\n", "я", "\n e", "a a"], 80), 3),
    ) {
        agrees(&format!("{start}{rest}"), &haystacks);
    }

    #[test]
    fn words_behind_each_kind_of_filter(
        words in prop_oneof![vec("[abQZя]{3,12}", 1..30), vec("[etaoinsr]{5,9}", 200..300)],
        flags in select(&["", "(?i)"][..]),
        head in select(&["", "", r"\w+ ", "[a-z ]{0,9}"][..]),
        picks in vec((any::<prop::sample::Index>(), "[a-z ]{0,300}"), 0..8),
    ) {
        let haystack: String = picks.iter().map(|(word, gap)| format!("{gap}{}", word.get(&words))).collect();
        for count in [1, 2, words.len()] {
            agrees(&format!("{flags}{head}{}", words[..count.min(words.len())].join("|")), &[haystack.clone().into()]);
        }
    }
}

const LEADS: &[&str] = &[
    "",
    "[ac]{3}",
    r"\b[acя]{2,9}",
    "(?:[ac]{0,40}|я{5})",
    "[ac]+",
    r"\w+\s+",
    ".*?",
    "[^;]*",
    "(?:;|ca|я)",
];
const CORES: &[&str] = &["@", "cg", "(?i:k)", "☃", "(?:g|;@)", "ca(?:g;)?"];
const ENDS: &[&str] = &["", r"\b", "(?m:$)", "[ac]{0,50}", "[ac]{1,30}?;", ".*=", "|[ac ]{4}="];

proptest! {
    #![proptest_config(seeded(20))]

    /// Runs this long reach the required bytes, a scan that is cut short, and each turn of the filters.
    #[test]
    fn a_rare_part_among_long_runs(
        parts in (select(LEADS), select(CORES), select(ENDS)),
        runs in vec((select(&["a", "ca", "я", "a ", "ac\n", "aaaaaaaaaaa;aca "][..]), prop_oneof![0..50_usize, 0..700_usize],
            select(&["@", "cg", "K", "\u{212A}", "☃", ";@", "g;", "=", "a", "é", " ", "\n"][..]), 1..3_usize), 1..40),
    ) {
        let pattern = [parts.0, parts.1, parts.2].concat();
        let haystack: String = runs.iter().map(|(run, length, rare, count)| run.repeat(*length) + &rare.repeat(*count)).collect();
        let theirs = regex::Regex::new(&pattern).unwrap();
        let expected: Vec<_> = theirs.find_iter(&haystack).map(|m| (m.start(), m.end())).collect();
        for engine in [search::Engine::Best, search::Engine::Simulation, search::Engine::SmallCache] {
            let built = search::build_with(&regex(&pattern), false, engine, &mut cx()).unwrap();
            with_searcher(&search::image(&built, Plan::Best).unwrap(), |ours| {
                assert_eq!(spans(ours, haystack.as_bytes()), expected, "{pattern} by {engine:?}");
                for end in (1..=8).map(|eighths| haystack.len() * eighths / 8).filter(|&end| haystack.is_char_boundary(end)) {
                    assert_eq!(ours.is_match(&haystack[..end]), theirs.is_match(&haystack[..end]), "{pattern} by {engine:?} up to {end}");
                }
            });
        }
    }
}

/// A fault in where a prefilter hands over shows only with the match at a few offsets.
#[test]
fn a_match_is_found_at_every_offset() {
    for (pattern, filler, needle) in [
        ("(?s).{20}@", "a", "@"),
        ("[^ ]+@", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa ", "@"),
        (r"[0-9]{2,6}[0-7]\b", "1", " "),
        (r"[0-9]{2,6}[0-7]\b", "1", "x"),
        ("[0-9]{1,3}7[0-9]{0,9}?[0-9]{5}x?", "1", "7"),
        ("(?:,|;|the)id", "the lid of a very, very big box ", "theid"),
        ("(?: |said|the),", "they say", " ,"),
        (r"(?m)^\s+[ae]", "a  e", "\n  e"),
        (r"(?m)^\s+[ae]", "a  \nb", "\n  e"),
        ("(?m)^(?:e|a a|aee)", "tea", "\ne"),
        ("(?m)^$", "a", "\n"),
        (r"(?mR)^\s*$", "a", "\r\n\r\n "),
    ] {
        let (theirs, filler) = (regex::Regex::new(pattern).unwrap(), filler.repeat(1_500));
        let built = search::build(&regex(pattern), false, &mut cx()).unwrap();
        with_searcher(&search::image(&built, Plan::Best).unwrap(), |ours| {
            for (before, after) in
                (0..130).flat_map(|offset| [(offset, 520), (540 + offset, 0), (7 * offset, 600)])
            {
                let haystack =
                    [&filler[..before], needle, &filler[..after], &"_"[..after.min(1)]].concat();
                let expected = theirs.find(&haystack).map(|m| m.range());
                assert_eq!(
                    ours.find(&haystack).map(|m| m.range()),
                    expected,
                    "{pattern} at {before}"
                );
                assert_eq!(ours.is_match(&haystack), expected.is_some(), "{pattern} at {before}");
            }
        });
    }
}

/// Both filters have false candidates here, so they take turns. Neither may go by what the other saw.
#[test]
fn a_match_is_found_just_after_the_filters_change() {
    let (filler, needle) =
        (format!("{:20}{:20}", "qz", "xj").repeat(80), format!("qz{:~<70}xj", ""));
    let built = search::build(&regex("[qk]z[^ ]*xj"), false, &mut cx()).unwrap();
    with_searcher(&search::image(&built, Plan::Best).unwrap(), |ours| {
        for before in (0..filler.len()).step_by(5) {
            let haystack = [&filler[..before], " ", &needle].concat();
            assert_eq!(ours.find(&haystack).map(|m| m.range()), Some(before + 1..haystack.len()));
        }
    });
}
