//! `#[derive(Parse)]`.

use std::net::Ipv4Addr;

use regular_dfa::{Parse, ParseError};

#[derive(Parse, Debug, PartialEq)]
enum Reply<'a> {
    #[regular(regex(r"\+CSQ: (?<rssi>[0-9]{1,3})(?:,(?<ber>[0-9]{1,2}))?"))]
    Signal { ber: Option<u8>, rssi: u8 },
    #[regular(regex(r"\+CME ERROR: (.+)"))]
    Failure(&'a str),
    #[cfg(any())]
    #[regular(literal("OK"))]
    Absent,
    #[regular(literal("OK"))]
    #[regular(literal("0"))]
    Done,
    #[regular(regex("[A-Z]+"))]
    Other(&'a [u8]),
}

#[derive(Parse, Debug, PartialEq)]
#[regular(regex("[a-z]{3,16}") - regex("root|admin"))]
struct UserName(String);

#[derive(Parse, Debug, PartialEq)]
#[regular(regex(r"(?<type>\w+)=(?<value>.*)"))]
struct Setting<'a, T: std::str::FromStr<Err: std::fmt::Display>> {
    r#type: &'a str,
    value: T,
}

fn hex(text: &str) -> Result<u8, std::num::ParseIntError> {
    u8::from_str_radix(text, 16)
}

#[derive(Parse, Debug, PartialEq)]
#[regular(regex(br"\xFF([0-9a-f]+)(?s:(.*))"))]
struct Frame<'a>(#[regular(with = hex)] u8, &'a [u8]);

/// Too large for generated code.
#[derive(Parse, Debug, PartialEq)]
#[regular(regex("([a-z]{1,200})@([a-z]{1,200})"))]
struct Address<'a>(&'a str, &'a str);

fn message<T: std::fmt::Debug>(result: Result<T, ParseError>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn the_earlier_variant_wins_and_fields_take_their_groups() {
    assert_eq!(Reply::parse("+CSQ: 21,9"), Ok(Reply::Signal { rssi: 21, ber: Some(9) }));
    assert_eq!(Reply::parse(&String::from("+CSQ: 7")), Ok(Reply::Signal { rssi: 7, ber: None }));
    assert_eq!(Reply::parse("+CME ERROR: né".as_bytes()), Ok(Reply::Failure("né")));
    assert_eq!(
        ["OK", "0", "OKAY"].map(Reply::parse),
        [Ok(Reply::Done), Ok(Reply::Done), Ok(Reply::Other(b"OKAY"))]
    );
    assert_eq!(Frame::parse(b"\xFF1f\x80\n"), Ok(Frame(31, b"\x80\n")));
    assert_eq!(Address::parse("me@here"), Ok(Address("me", "here")));
}

#[test]
fn it_gives_the_standard_traits_and_one_of_its_own() {
    fn generic<'a, T: Parse<'a>>(text: &'a str) -> Option<T> {
        T::parse(text).ok()
    }
    assert_eq!("ada".parse(), Ok(UserName("ada".into())));
    assert_eq!(Reply::try_from("OK"), Ok(Reply::Done));
    assert_eq!(generic::<UserName>("root"), None);
    assert_eq!(generic("port=80"), Some(Setting { r#type: "port", value: 80_u16 }));
    assert_eq!(
        generic("user=ada"),
        Some(Setting { r#type: "user", value: UserName("ada".into()) })
    );
}

#[test]
fn an_error_says_where_and_what() {
    assert_eq!(
        message(Reply::parse("+CSQ: 21;")),
        "expected `,`, a digit or the end of the input at byte 8"
    );
    assert_eq!(message(Address::parse("me.here")), "expected `@` or a lowercase letter at byte 2");
    assert_eq!(
        message(Reply::parse("+CSQ: 256")),
        "invalid `rssi` at byte 6: number too large to fit in target type"
    );
    assert_eq!(
        message(Setting::<Ipv4Addr>::parse("host=1.2.3")),
        "invalid `value` at byte 5: invalid IPv4 address syntax"
    );
    let error = Frame::parse(b"\xFF100").unwrap_err();
    assert_eq!((error.offset(), error.field()), (1, Some("0")));
    let error = Reply::parse(b"+CME ERROR: a\xFF").unwrap_err();
    assert_eq!((error.offset(), error.field()), (13, None));
}

#[test]
fn bytes_that_are_no_character_are_named() {
    #[derive(Parse, Debug)]
    #[regular(regex("é!"))]
    struct Code;
    #[derive(Parse, Debug)]
    #[regular(regex("é!{1,300}"))]
    struct Table;

    for (input, expected) in [
        (&b"\xC3"[..], "expected the rest of a UTF-8 character at byte 1"),
        (b"\xC4", "invalid UTF-8 at byte 0"),
        (b"\xC3!", "invalid UTF-8 at byte 0"),
        (b"\xC3\xA9\xFF", "invalid UTF-8 at byte 2"),
        (b"\xC3\xA8", "expected `é` at byte 0"),
    ] {
        assert_eq!([message(Code::parse(input)), message(Table::parse(input))], [expected; 2]);
    }
    assert_eq!(message(Reply::parse(b"+CME ERROR: a\xFF")), "invalid UTF-8 at byte 13");
}

#[test]
fn a_bool_is_a_word_or_a_digit() {
    type Flag = bool;
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("([01]),([a-z0-9]+)?"))]
    struct Flags(bool, Option<Flag>);

    assert_eq!(Flags::parse("0,1"), Ok(Flags(false, Some(true))));
    assert_eq!(Flags::parse("1,false"), Ok(Flags(true, Some(false))));
    assert_eq!(Flags::parse("1,2").unwrap_err().field(), Some("1"));
    assert_eq!(Setting::parse("on=1"), Ok(Setting { r#type: "on", value: true }));
}
