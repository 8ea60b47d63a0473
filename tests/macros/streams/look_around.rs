//! Look-around, where its text comes in pieces.

use regular_dfa::{Lexer, Parse, Piece, Stream, regex};

use super::searching::marked;
use super::{items, shown};

#[test]
fn a_search_finds_the_matches_of_the_whole_input() {
    let input = "Mr. Noé sat!\non 12px, 3 mats\n".repeat(6);
    for regex in [
        regex!(r"(?<=Mr\. )\w+"),
        regex!(r"\d+(?!\d|px)"),
        regex!(r"\w+(?=.*!)"),
        regex!(r"(?<!\w)(?=\w)"),
        regex!(r"(?<=Mr\. )\w+(?= s)|[01]*1[01]{20}"),
    ] {
        for length in [1, 5, 100] {
            let whole = regex.replace_all(&input, "[$0]");
            assert_eq!(marked(regex, &input, 48, length), whole, "{regex}");
        }
    }
}

#[test]
fn a_match_waits_for_its_look_ahead_and_no_longer() {
    let (mut stream, length) = (Stream::new([0; 16]), regex!("[0-9]+(?=px)"));
    stream.feed(b"12p");
    assert!(stream.search(&length).is_none());
    stream.feed(b"x");
    assert!(matches!(stream.search(&length), Some(Piece::Match(found)) if &found[0] == b"12"));
}

#[test]
fn groups_do_not_keep_an_answer_that_later_input_changes() {
    // Its last branch has no small table, and a simulation asks more than its match needs.
    let regex = regex!("(abc)|a|([ax])(?=.*!)bc|(x)bc|[01]*(1)[01]{20}");
    let (mut stream, mut taken) = (Stream::new([0; 128]), Vec::new());
    for chunk in [&format!("abc{}x", " ".repeat(40)), "bc!"] {
        stream.feed(chunk.as_bytes());
        while let Some(piece) = stream.search(&regex) {
            if let Piece::Match(found) = piece {
                taken.extend((1..4).filter(|&group| found.get(group).is_some()));
            }
        }
    }
    assert_eq!(taken, [1, 2]);
}

#[test]
fn a_look_ahead_that_passes_the_buffer_is_an_overflow() {
    let input = format!("a{}!\nb!", " ".repeat(40));
    for length in [1, 100] {
        let marked = marked(regex!("[a-z](?=.*!)"), &input, 16, length);
        assert!(marked.starts_with("(a") && marked.ends_with("\n[b]!"), "{marked}");
    }
}

#[test]
fn tokens_and_values() {
    #[derive(Lexer, Debug)]
    #[regular(skip = regex("[ =]"))]
    enum Token {
        #[regular(regex("[a-z]+(?= *=)"))]
        Key,
        #[regular(regex("(?<== )[a-z]+"))]
        Value,
        #[regular(regex("[a-z]+"))]
        Word,
    }
    #[derive(Parse, Debug)]
    #[regular(regex("(?!0)([0-9]+)"), terminator = literal(";"))]
    #[allow(dead_code, reason = "`Debug` reads it")]
    struct Number(u8);

    let tokens = items("ab  = c d", 16, |stream| shown!(stream.token::<Token>()));
    assert_eq!(tokens, ["Ok(Key) 0..2", "Ok(Value) 6..7", "Ok(Word) 8..9"]);
    let values =
        items("10;01;", 8, |stream| stream.parse::<Number>().map(|own| own.is_ok().to_string()));
    assert_eq!(values, ["true", "false"]);
}

#[test]
fn a_terminator_sees_the_text_around_it() {
    #[derive(Parse, Debug)]
    #[regular(regex("(?s)(.*)"), terminator = regex(r"(?<!\\);|\n(?! )|\bEND\b"))]
    struct Field<'a>(&'a str);

    let fields = items("a\\;b;c\n d\nENDS END e", 16, |stream| {
        stream.parse::<Field>().map(|field| field.unwrap().0.to_owned())
    });
    assert_eq!(fields, [r"a\;b", "c\n d", "ENDS ", " e"]);
}
