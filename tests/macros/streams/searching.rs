//! Pieces.

use regular_dfa::{Piece, Regex, Stream, regex};

/// The input with each match in square brackets, and each overflow in round ones.
pub(super) fn marked<const N: usize>(
    regex: Regex<N>,
    input: &str,
    capacity: usize,
    length: usize,
) -> String {
    let (mut stream, mut rest, mut marked) =
        (Stream::new(vec![0; capacity]), input.as_bytes(), String::new());
    let mut is_closed = false;
    while !is_closed {
        is_closed = rest.is_empty();
        rest = &rest[stream.feed_some(&rest[..length.min(rest.len())])..];
        if is_closed {
            stream.close();
        }
        while let Some(piece) = stream.search(&regex) {
            let text = |bytes| std::str::from_utf8(bytes).unwrap();
            marked += &match piece {
                Piece::Between(bytes) => text(bytes).into(),
                Piece::Match(found) => format!("[{}]", text(found.get_match().as_bytes())),
                Piece::Overflow(bytes) => format!("({})", text(bytes)),
                _ => unreachable!(),
            };
        }
    }
    marked.replace(")(", "")
}

#[test]
fn every_strategy_finds_the_matches_of_the_whole_input() {
    let input = "the é cat\r\nsat on 12 mats, é  ".repeat(4);
    for regex in [
        regex!("at"),
        regex!(r"\w+"),
        regex!(r"^\w+"),
        regex!(r" +$"),
        regex!(r"(?Rm)\w+$"),
        regex!(r"\b\w{3}\b|"),
        regex!(r"a.{0,20}s"),
        regex!(r"[a-z]+ [0-9]+", max_bytes = 150),
    ] {
        for length in [1, 5, 100] {
            assert_eq!(
                marked(regex, &input, 64, length),
                regex.replace_all(&input, "[$0]"),
                "{regex}"
            );
        }
    }
}

#[test]
fn a_search_does_not_go_on_inside_a_character() {
    let input = "ééé ".repeat(100);
    for regex in [regex!(r"\b\w\w\W"), regex!(r"(?<![^a]{2})\w")] {
        for length in 100..130 {
            let whole = regex.replace_all(&input, "[$0]");
            assert_eq!(marked(regex, &input, 256, length), whole, "{regex}");
        }
    }
}

#[test]
fn groups_count_from_the_start_of_the_match() {
    let (mut stream, pair) =
        (Stream::new([0; 16]), regex!(r"\b(?<key>\w+)=(\d+)?(x)?;", capacity = 3));
    stream.feed(b"so n=12;");
    assert!(matches!(stream.search(&pair), Some(Piece::Between(b"so "))));
    let Some(Piece::Match(found)) = stream.search(&pair) else { panic!() };
    assert!(found.iter().map(|group| group.map(|own| own.range())).eq([
        Some(0..5),
        Some(0..1),
        Some(2..4),
        None
    ]));
    assert_eq!(&found["key"], b"n");
    assert_eq!(stream.span(), 3..8);
}

#[test]
fn all_of_an_overlong_match_is_an_overflow() {
    for length in [1, 3, 100] {
        assert_eq!(
            marked(regex!("k=[a-z]+"), "k=a k=abcdefghijkl k=b", 6, length),
            "[k=a] (k=abcdefghijkl) [k=b]"
        );
        assert_eq!(
            marked(regex!("'[^']*'"), "'too long' or 'a'", 6, length),
            "('too long') or ['a']"
        );
    }
}

#[test]
fn a_run_in_which_some_attempt_is_always_open_does_not_overflow() {
    let input = "one two ".repeat(50) + "end";
    assert!(marked(regex!(r"\w+ \w+ end"), &input, 16, 100).ends_with("two [one two end]"));
    assert!(!marked(regex!(r"\w+ \w+ end"), &input, 16, 100).contains('('));
}
