//! Feeding, closing, `take`, and mixing the calls.

use std::sync::Mutex;

use regular_dfa::{Lexer, Parse, Piece, Stream, StreamError, regex};

#[derive(Parse, Debug, PartialEq)]
#[regular(regex("#([0-9]+)"), terminator = regex("\r\n?"))]
struct Header(usize);

#[derive(Lexer, Debug, PartialEq)]
enum Word {
    #[regular(regex(r"\b\w+"))]
    Whole,
    #[regular(regex(r"\w+"))]
    Rest,
}

#[test]
fn a_buffer_is_an_array_a_slice_or_a_vec() {
    static SHARED: Mutex<Stream<[u8; 4]>> = Mutex::new(Stream::new([0; 4]));
    assert_eq!(SHARED.lock().unwrap().feed_some(b"abcde"), 4);
    assert_eq!(Stream::new(&mut [0; 3][..]).feed_some(b"abcde"), 3);
}

#[test]
fn what_is_given_out_makes_room() {
    let mut stream = Stream::new([0; 4]);
    stream.spare().copy_from_slice(b"abcd");
    stream.advance(usize::MAX);
    assert_eq!((stream.feed_some(b"e"), stream.take(3)), (0, Some(&b"abc"[..])));
    assert_eq!((stream.feed_some(b"efgh"), stream.span()), (3, 0..3));
    assert_eq!(stream.take(9), Some(&b"defg"[..]));
    assert_eq!((stream.span(), stream.spare().len()), (3..7, 4));
    assert_eq!(stream.take(0), Some(&b""[..]));
}

#[test]
fn a_closed_stream_is_drained_before_it_starts_anew() {
    let mut stream = Stream::new([0; 8]);
    stream.feed(b"ab");
    stream.close();
    stream.advance(3);
    assert_eq!((stream.feed_some(b"c"), stream.spare().len()), (0, 0));
    assert_eq!(stream.take(5), Some(&b"ab"[..]));
    assert_eq!(stream.take(3), None);
    assert_eq!(stream.feed_some(b"cd"), 2);
    assert!(matches!(stream.search(&regex!("^c")), Some(Piece::Match(_))));
    assert_eq!(stream.span(), 0..1);
}

#[test]
fn a_payload_starts_after_all_of_a_terminator() {
    let mut stream = Stream::new([0; 8]);
    stream.feed(b"#2\r");
    assert_eq!(stream.parse::<Header>(), Some(Ok(Header(2))));
    stream.feed(b"\n\r");
    assert_eq!(stream.take(2), None);
    stream.feed(b"\n#1\rx");
    assert_eq!(stream.take(2), Some(&b"\r\n"[..]));
    assert_eq!(stream.parse::<Header>(), Some(Ok(Header(1))));
    assert_eq!(stream.take(1), Some(&b"x"[..]));
}

#[test]
fn a_boundary_sees_what_another_call_has_taken() {
    for (before, word) in
        [("é", Word::Rest), ("𝛃", Word::Rest), ("☃", Word::Whole), ("a", Word::Rest)]
    {
        let mut stream = Stream::new([0; 8]);
        for byte in before.bytes() {
            stream.feed(&[byte]);
            stream.take(1).unwrap();
        }
        stream.feed(b"ab ");
        assert_eq!(stream.token::<Word>(), Some(Ok(word)));
        assert_eq!(stream.span().start, before.len() as u64);
    }
    // There is no room to put it back.
    let mut stream = Stream::new([0; 2]);
    stream.feed(b"a");
    stream.take(1);
    stream.feed(b"b ");
    assert_eq!(stream.token::<Word>(), Some(Err(StreamError::Overflow)));
}

#[test]
fn another_call_starts_at_the_first_byte_that_waits() {
    let mut stream = Stream::new([0; 8]);
    stream.feed(b"#12");
    assert!(stream.parse::<Header>().is_none() && stream.search(&regex!("#[0-9]+")).is_none());
    assert!(matches!(stream.search(&regex!("#1")), Some(Piece::Match(_))));
    assert_eq!(stream.take(1), Some(&b"2"[..]));
}

#[test]
fn an_overflow_reads_as_an_error() {
    let error: Box<dyn std::error::Error> = StreamError::<regular_dfa::LexError>::Overflow.into();
    assert_eq!(error.to_string(), "an item is too long for the stream's buffer");
    let invalid = StreamError::Invalid(Header::parse("x").unwrap_err());
    assert_eq!(invalid.to_string(), "expected `#` at byte 0");
}

/// The items of one call after another, each with its span. A search goes on to its next match.
fn mixed(input: &[u8], calls: &[usize], mut chunk_length: impl FnMut() -> usize) -> Vec<String> {
    let (mut stream, mut rest, mut items) = (Stream::new([0; 160]), input, Vec::new());
    let mut is_closed = false;
    while let Some(call) = calls.get(items.len()) {
        let item = match call {
            0 => stream.parse::<Header>().map(|item| format!("{item:?}")),
            1 => stream.token::<Word>().map(|item| format!("{item:?}")),
            2 | 3 => stream.take(call - 1).map(|bytes| format!("{bytes:?}")),
            _ => match stream.search(&regex!(r"\b(\w)\w*|(?m)^")) {
                Some(Piece::Between(_)) => continue,
                piece => piece.map(|piece| format!("{piece:?}")),
            },
        };
        match item {
            Some(item) => items.push(format!("{item} {:?}", stream.span())),
            None if is_closed => break,
            None if rest.is_empty() => {
                stream.close();
                is_closed = true;
            }
            None => rest = &rest[stream.feed_some(&rest[..chunk_length().min(rest.len())])..],
        }
    }
    items
}

#[test]
fn mixed_calls_give_the_same_however_the_input_is_cut() {
    let mut seed = 1_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    for _ in 0..1000 {
        let pieces = ["#1", "\r", "\r\n", "\n", "a", "é", "☃", "𝛃", " "];
        let input = String::from_iter((0..30).map(|_| pieces[below(pieces.len())]));
        let calls = Vec::from_iter((0..30).map(|_| below(6)));
        let whole = mixed(input.as_bytes(), &calls, || usize::MAX);
        assert!(!whole.is_empty());
        assert_eq!(
            mixed(input.as_bytes(), &calls, || 1 + below(3)),
            whole,
            "{input:?} by {calls:?}"
        );
    }
}

#[test]
fn a_payload_starts_after_a_terminator_that_is_longer_than_the_buffer() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("[0-9]"), terminator = regex(": *"))]
    struct Length(usize);

    let mut stream = Stream::new([0; 4]);
    stream.feed(b"2:  ");
    assert_eq!(stream.parse(), Some(Ok(Length(2))));
    for _ in 0..10 {
        stream.feed(b" ");
        assert_eq!(stream.take(2), None);
    }
    let mut payload = Vec::new();
    for byte in b"ab" {
        stream.feed(&[*byte]);
        payload.extend_from_slice(stream.take(1).unwrap());
    }
    assert_eq!(payload, b"ab");
}
