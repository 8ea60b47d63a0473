//! Fields with `radix`, `scale`, `le` and `be`, and plain integers.

use std::num::{NonZeroI16, NonZeroU8, ParseIntError};

use regular_dfa::{Lexer, Parse};

/// The value of a lone field, or its error in words.
macro_rules! value {
    ($pattern:literal, $(#[$attribute:meta])? $kind:ty) => {{
        #[derive(Parse)]
        #[regular(regex($pattern))]
        struct Value($(#[$attribute])? $kind);
        |input: &[u8]| Value::parse(input).map(|value| value.0).map_err(|error| error.to_string())
    }};
}

/// The error of `core`, and what a lexer makes of ours.
#[derive(Debug, Default, PartialEq)]
struct Failed(Option<ParseIntError>);

impl From<ParseIntError> for Failed {
    fn from(error: ParseIntError) -> Self {
        Self(Some(error))
    }
}

/// Texts at and around the ends of every type's range, with each sign, and some that are no number.
fn texts(radix: u32) -> Vec<String> {
    let spelt = |value: u128| -> String {
        let rests = std::iter::successors(Some(value), |rest| {
            Some(rest / u128::from(radix)).filter(|&rest| rest > 0)
        });
        let digits = rests.map(|rest| char::from_digit((rest % u128::from(radix)) as u32, radix));
        digits.flatten().collect::<Vec<_>>().into_iter().rev().collect()
    };
    let mut texts = vec![];
    for bits in [0, 3, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128] {
        let edge = 1_u128.checked_shl(bits).unwrap_or(0);
        for digits in [edge.wrapping_sub(1), edge, edge + 1].map(spelt) {
            for (before, after) in
                [("", ""), ("-", ""), ("+", ""), ("000", ""), ("", "0"), ("", "!")]
            {
                texts.push(format!("{before}{digits}{after}"));
            }
            texts.push(digits.to_uppercase());
        }
    }
    texts.extend(["-", "+", "--1", "+-1", "!", "é", "1 ", "٣", "z", "99", "ff"].map(String::from));
    texts
}

#[test]
fn an_integer_has_the_values_and_the_errors_of_core() {
    macro_rules! check {
        ($radix:literal $few:literal $many:literal: $($kind:ident)*) => {$({
            #[derive(Lexer, Debug, PartialEq)]
            #[regular(error = Failed)]
            enum Token {
                #[regular(regex($few))]
                #[regular(regex($many))]
                #[regular(regex(".+"))]
                Number(#[regular(radix = $radix)] $kind),
            }
            let radix = $radix;
            for text in texts(radix) {
                let expected = $kind::from_str_radix(&text, radix).map(Token::Number);
                assert_eq!(Token::lex(&text).next().unwrap().0, expected.map_err(Failed::from), "{text}");
            }
        })*};
    }
    check!(10 "[0-9]{1,2}" "[0-9]+": u8 i8 u16 i32 u32 i64 u128 i128 usize isize);
    check!(16 "[0-9a-fA-F]{1,2}" "[0-9a-fA-F]+": u8 i8 u32 u64);
    check!(2 "[01]{1,8}" "[01]+": u8 i16);
    check!(36 "[0-9a-zA-Z]" "[0-9a-zA-Z]+": u8 i128);
}

#[test]
fn a_plain_integer_is_read_as_from_str_reads_it() {
    type Alias = i16;
    let (alias, nonzero) = (value!(".*", Alias), value!(".*", NonZeroI16));
    for text in texts(10).iter().map(String::as_str).chain([""]) {
        assert_eq!(alias(text.as_bytes()).ok(), text.parse().ok(), "{text}");
        assert_eq!(nonzero(text.as_bytes()).ok(), text.parse().ok(), "{text}");
    }
    assert_eq!(nonzero(b"0").unwrap_err(), "invalid value at byte 0: it must not be zero");
    assert_eq!(
        value!(b"[^,]+", u8)(b"1\xFF").unwrap_err(),
        "invalid value at byte 0: it is not UTF-8"
    );
}

#[test]
fn scale_keeps_so_many_places() {
    let cents = value!(
        "[^,]*",
        #[regular(scale = 2, truncate)]
        i16
    );
    for (text, expected) in [
        ("-1.5", -150),
        ("1.239", 123),
        ("-1.239", -123),
        ("+7", 700),
        ("7.", 700),
        (".05", 5),
        ("-0.001", 0),
        ("327.6799999999999999999999999999999999999999999", 32767),
        ("-327.68", -32768),
        ("00000000000000000000001", 100),
    ] {
        assert_eq!(cents(text.as_bytes()), Ok(expected), "{text}");
    }
    for text in ["", ".", "-", "-.", "1.2.3", "1.234x", "1e1", "1.-2"] {
        let expected = "invalid value at byte 0: not a decimal number that its type can hold";
        assert_eq!(cents(text.as_bytes()).unwrap_err(), expected, "{text}");
    }
    for (text, side) in [("327.68", "large"), ("328", "large"), ("-327.69", "small")] {
        assert!(cents(text.as_bytes()).unwrap_err().contains(side), "{text}");
    }
    assert_eq!(
        value!(
            r"\d+\.\d+",
            #[regular(scale = 0, truncate)]
            u8
        )(b"12.9"),
        Ok(12)
    );
    assert_eq!(
        value!(
            "[0-9]",
            #[regular(scale = 38)]
            u128
        )(b"3"),
        Ok(3 * 10_u128.pow(38))
    );
    assert!(
        value!(
            "-?[0-9.]+",
            #[regular(scale = 1, truncate)]
            u32
        )(b"-1")
        .is_err()
    );
    assert_eq!(value!("=([0-9.]+)?", #[regular(scale = 1, truncate)] Option<u8>)(b"="), Ok(None));
}

#[test]
fn le_and_be_take_the_bytes() {
    type Word = u16;
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(br"(?s)\x01(..)(..)(.{4})(.)(.{8})?"))]
    struct Frame(
        #[regular(le)] Word,
        #[regular(be)] i16,
        #[regular(le)] f32,
        #[regular(be)] NonZeroU8,
        #[regular(be)] Option<f64>,
    );

    let frame = Frame::parse(b"\x01\x34\x12\xFF\xFE\0\0\x80\x3F\x0A").unwrap();
    assert_eq!(frame, Frame(0x1234, -2, 1.0, NonZeroU8::new(10).unwrap(), None));
    let frame = Frame::parse(b"\x01aabbcccc\x01\xC0\x04\0\0\0\0\0\0").unwrap();
    assert_eq!(frame.4, Some(-2.5));
    let error = Frame::parse(b"\x01aabbcccc\0").unwrap_err();
    assert_eq!(error.to_string(), "invalid value at byte 9: it must not be zero");
    assert_eq!(
        value!(
            "[A-Z]{4}",
            #[regular(be)]
            u32
        )(b"RIFF"),
        Ok(0x5249_4646)
    );
}

#[test]
fn a_type_parameter_can_have_an_attribute() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(b"([0-7]+):(?s:(..))"))]
    struct Pair<A, B>(#[regular(radix = 8)] A, #[regular(le)] B);

    assert_eq!(Pair::parse("17:ab"), Ok(Pair(15_u8, 0x6261_u16)));
}

#[test]
fn round_takes_halves_away_from_zero() {
    let tenths = value!(
        "[^,]*",
        #[regular(round, scale = 1)]
        i8
    );
    for (text, expected) in [
        ("1.24", 12),
        ("1.25", 13),
        ("-1.25", -13),
        ("-0.04", 0),
        ("-.05", -1),
        ("1.999", 20),
        ("7", 70),
        ("12.749", 127),
        ("-12.84", -128),
    ] {
        assert_eq!(tenths(text.as_bytes()), Ok(expected), "{text}");
    }
    assert!(tenths(b"12.75").unwrap_err().contains("too large"));
    assert!(tenths(b"-12.85").unwrap_err().contains("too small"));
    assert!(tenths(b"1.25x").is_err());
    assert_eq!(
        value!(
            "[0-9.]+",
            #[regular(scale = 0, round)]
            std::num::NonZeroU8
        )(b"0.5")
        .unwrap()
        .get(),
        1
    );
    assert_eq!(
        value!(
            r"[0-9]\.[0-9]{1,2}0*",
            #[regular(scale = 2)]
            u16
        )(b"1.500"),
        Ok(150)
    );
}
