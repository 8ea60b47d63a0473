//! Bytes that find no room.

use std::iter::from_fn;

use regular_dfa::{Lexer, Parse, Piece, Stream, StreamError, regex};

#[derive(Lexer, Debug, PartialEq)]
#[regular(skip = literal("\n"))]
enum Reading {
    #[regular(regex("T=([0-9]+)"))]
    Degrees(u16),
}

#[derive(Parse, Debug, PartialEq)]
#[regular(regex("T=([0-9]+)"), terminator = literal("\n"))]
struct Line(u16);

/// With 16 bytes of buffer, the first loses `0\nT=4`.
const CHUNKS: [&str; 3] = ["T=100\nT=200\nT=300\nT=4", "44\n", "T=5\n"];

fn given<T>(mut next: impl FnMut(&mut Stream<[u8; 16]>) -> Option<T>) -> Vec<T> {
    let (mut stream, mut given) = (Stream::new([0; 16]), Vec::new());
    for chunk in CHUNKS {
        stream.feed(chunk.as_bytes());
        given.extend(from_fn(|| next(&mut stream)));
    }
    given
}

#[test]
fn the_two_sides_of_a_gap_are_never_one_frame_or_token() {
    assert_eq!(
        given(|stream| Some((stream.parse()?, stream.span()))),
        [
            (Ok(Line(100)), 0..5),
            (Ok(Line(200)), 6..11),
            (Err(StreamError::Lost), 12..21),
            (Ok(Line(5)), 24..27)
        ]
    );
    let degrees = |degrees| Ok(Reading::Degrees(degrees));
    assert_eq!(
        given(|stream| stream.token()),
        [degrees(100), degrees(200), Err(StreamError::Lost), degrees(5)]
    );
}

#[test]
fn a_search_gives_both_sides_of_a_gap_as_overflows() {
    let pieces = given(|stream| {
        Some(match stream.search(&regex!("T=[0-9]+"))? {
            Piece::Between(bytes) => bytes.escape_ascii().to_string(),
            Piece::Match(found) => format!("[{}]", found[0].escape_ascii()),
            Piece::Overflow(bytes) => format!("({})", bytes.escape_ascii()),
            Piece::Lost => "?".into(),
            _ => unreachable!(),
        })
    });
    assert_eq!(pieces.concat().replace(")(", ""), r"[T=100]\n[T=200]\n(T=30)?(44)\n[T=5]\n");
}

#[test]
fn a_payload_stops_at_a_gap() {
    let mut stream = Stream::new([0; 8]);
    stream.feed(b"12345678 lost");
    assert_eq!(stream.take(6), Some(&b"123456"[..]));
    stream.feed(b"9\nT=1\n");
    assert_eq!(stream.take(6), Some(&b"78"[..]));
    assert_eq!(stream.take(4), Some(&b""[..]));
    assert_eq!(stream.span(), 8..13);
    assert_eq!(stream.parse::<Line>(), Some(Err(StreamError::Lost)));
    assert_eq!(stream.parse(), Some(Ok(Line(1))));
}

#[test]
fn what_a_closed_stream_has_no_room_for_is_lost_from_the_next_input() {
    let mut stream = Stream::new([0; 16]);
    stream.feed(b"T=1");
    stream.close();
    stream.feed(b"T=2");
    assert_eq!(stream.parse(), Some(Ok(Line(1))));
    stream.feed(b"2\nT=3\n");
    assert_eq!(Vec::from_iter(from_fn(|| stream.parse())), [Err(StreamError::Lost), Ok(Line(3))]);
}

#[test]
#[should_panic(expected = "write `vec![0; n]`")]
fn a_vec_with_a_capacity_and_no_length_is_refused() {
    Stream::new(Vec::with_capacity(64)).feed(b"T=1\n");
}
