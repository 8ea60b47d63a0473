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
