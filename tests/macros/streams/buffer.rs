//! Feeding, closing, `take`, and mixing the calls.

use std::sync::Mutex;

use regular_dfa::{Lexer, Parse, Piece, Stream, StreamError, regex};

#[derive(Parse, Debug, PartialEq)]
#[regular(regex("#([0-9]+)"), terminator = regex("\r\n?"))]
struct Header(usize);

#[derive(Lexer, Debug, PartialEq)]
#[regular(in_context)]
enum Word {
    #[regular(regex(r"\b\w+"))]
    Whole,
    #[regular(regex(r"\w+"))]
    Rest,
}

#[test]
fn a_buffer_is_an_array_a_slice_or_a_vec() {
    static SHARED: Mutex<Stream<[u8; 4]>> = Mutex::new(Stream::new([0; 4]));
    assert_eq!(SHARED.lock().unwrap().feed(b"abcde"), 4);
    assert_eq!(Stream::new(&mut [0; 3][..]).feed(b"abcde"), 3);
    let mut empty = Stream::new(Vec::new());
    assert_eq!((empty.feed(b"a"), empty.parse::<Header>(), empty.token::<Word>()), (0, None, None));
    assert!(empty.take(1).is_none() && empty.search(&regex!(r"\b")).is_none());
}

#[test]
fn what_is_given_out_makes_room() {
    let mut stream = Stream::new([0; 4]);
    stream.spare().copy_from_slice(b"abcd");
    stream.advance(usize::MAX);
    assert_eq!((stream.feed(b"e"), stream.take(3)), (0, Some(&b"abc"[..])));
    assert_eq!((stream.feed(b"efgh"), stream.span()), (3, 0..3));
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
    assert_eq!((stream.feed(b"c"), stream.spare().len()), (0, 0));
    assert_eq!(stream.take(5), Some(&b"ab"[..]));
    assert_eq!(stream.take(3), None);
    assert_eq!(stream.feed(b"cd"), 2);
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
