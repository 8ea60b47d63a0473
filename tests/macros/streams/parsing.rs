//! Frames, values without a terminator, and prefixes.

use regular_dfa::{Parse, Stream, StreamError, language};

use super::{items, shown};

#[derive(Parse, Debug, PartialEq)]
#[regular(terminator = literal("\r\n"))]
enum Reply<'a> {
    #[regular(regex(r"\+CSQ: ([0-9]+),([0-9]+)"))]
    Signal(u8, u8),
    #[regular(regex("!(.+)"))]
    Failure(&'a str),
    #[regular(literal("OK"))]
    Done,
}

#[derive(Parse, Debug, PartialEq)]
#[regular(regex("([0-9]+)(?:px)?"))]
struct Width(u8);

language! {
    comma = regex(", *");
}

#[derive(Parse, Debug, PartialEq)]
#[regular(regex("[01]+"), alphabet = "01", terminator = comma!() | literal("END\r\n"))]
struct Bits(#[regular(radix = 2)] u8);

#[test]
fn each_frame_is_one_item() {
    assert_eq!(
        items("\r\n+CSQ: 21,99\r\n\r\n!é\r\r\n?OK\r\n+CSQ: 1,256\r\nOK", 16, |stream| shown!(
            stream.parse::<Reply>()
        )),
        [
            "Ok(Signal(21, 99)) 2..13",
            r#"Ok(Failure("é\r")) 17..21"#,
            "Err(Invalid(ParseError { offset: 0, field: None })) 23..26",
            r#"Err(Invalid(ParseError { offset: 8, field: Some("1") })) 28..39"#,
            "Ok(Done) 41..43",
        ]
    );
    assert!(Reply::parse("OK\r\n").is_err());
}

#[test]
fn an_overlong_frame_is_one_overflow() {
    for length in 2..20 {
        let input = format!("{}OK\r\nOK\r\n", "!".repeat(length));
        let given =
            items(input, 4, |stream| stream.parse::<Reply>().map(|item| format!("{item:?}")));
        assert_eq!(given, ["Err(Overflow)", "Ok(Done)"]);
    }
}

#[test]
fn types_with_one_terminator_agree_on_the_end_of_an_overlong_frame() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("[A-Z]+"), terminator = regex("\r\n"))]
    struct Name<'a>(&'a str);

    let mut stream = Stream::new([0; 8]);
    stream.feed(b"AAAAAAAA");
    assert_eq!(stream.parse::<Reply>(), Some(Err(StreamError::Overflow)));
    stream.feed(b"A\r\nB\r\n");
    assert_eq!(stream.parse::<Name>(), Some(Ok(Name("B"))));
}

#[test]
fn a_terminator_is_any_language_and_takes_its_longest_match() {
    let given = items("1,   10,11END\r\n,0000000000,  1", 9, |stream| {
        stream.parse::<Bits>().map(|item| format!("{item:?}"))
    });
    assert_eq!(
        given,
        ["Ok(Bits(1))", "Ok(Bits(2))", "Ok(Bits(3))", "Err(Overflow)", "Ok(Bits(1))"]
    );
}

#[test]
fn without_a_terminator_each_run_of_noise_is_one_error() {
    assert_eq!(
        items(b"12px3p\xFFq4 999px", 8, |stream| shown!(stream.parse::<Width>())),
        [
            "Ok(Width(12)) 0..4",
            "Ok(Width(3)) 4..5",
            "Err(Invalid(ParseError { offset: 0, field: None })) 5..8",
            "Ok(Width(4)) 8..9",
            "Err(Invalid(ParseError { offset: 0, field: None })) 9..10",
            r#"Err(Invalid(ParseError { offset: 0, field: Some("0") })) 10..15"#,
        ]
    );
    let long = format!("{}7px{}7px8", "-".repeat(30), "0".repeat(30));
    let given = items(long, 8, |stream| stream.parse::<Width>().map(|item| format!("{item:?}")));
    assert_eq!(given, ["Err(Overflow)", "Ok(Width(7))", "Err(Overflow)", "Ok(Width(8))"]);
}

#[test]
fn a_value_comes_when_it_cannot_grow() {
    let mut stream = Stream::new([0; 8]);
    stream.feed(b"1p");
    assert_eq!(stream.parse::<Width>(), None);
    stream.feed(b"x");
    assert_eq!(stream.parse::<Width>(), Some(Ok(Width(1))));
}

#[test]
fn a_prefix_is_the_longest_that_is_accepted() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(b".?.?"))]
    struct Bytes;
    /// Too large for code.
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(r"(\w{1,200})@[a-z]{1,200}"))]
    struct Address<'a>(&'a str);

    assert_eq!(Width::parse_prefix("12p"), Ok((Width(12), "p")));
    assert_eq!(Width::parse_prefix(&b"12px\xFF".to_vec()), Ok((Width(12), &b"\xFF"[..])));
    assert_eq!(Width::parse_prefix("256px").unwrap_err().field(), Some("0"));
    assert_eq!(Address::parse_prefix("é@b.c"), Ok((Address("é"), ".c")));
    assert_eq!(Address::parse_prefix("é@.c").unwrap_err().offset(), 3);
    assert_eq!(Bytes::parse_prefix("aé".as_bytes()), Ok((Bytes, &b"\xA9"[..])));
    assert_eq!(Bytes::parse_prefix("☃".as_bytes()), Ok((Bytes, &b"\x83"[..])));

    let early = |input: &[u8]| {
        (
            Reply::parse(input).is_err_and(|own| own.ended_early()),
            Address::parse(input).is_err_and(|own| own.ended_early()),
        )
    };
    assert_eq!(
        [early(b""), early(b"O"), early(b"+CSQ: 1,"), early(b"!\xC3"), early(b"a\xC3")],
        [(true, true), (true, true), (true, false), (true, false), (false, true)]
    );
    assert_eq!([early(b"OK?"), early(b"+CSQ: 1,256"), early(b"!\xFF")], [(false, false); 3]);
}

#[test]
fn a_type_that_accepts_nothing_never_ends_early() {
    #[derive(Parse, Debug)]
    enum Nothing {}

    assert!(!Nothing::parse_prefix("").unwrap_err().ended_early());
}

#[test]
fn a_named_type_lends_its_language_without_its_terminator() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("[0-9]+"), named, terminator = comma!())]
    struct Number(u8);
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("((?&Number)),((?&Number))"), terminator = ";")]
    struct Pair(Number, Number);

    assert_eq!(
        items("1,2;", 8, |stream| shown!(stream.parse::<Pair>())),
        ["Ok(Pair(Number(1), Number(2))) 0..3"]
    );
}
