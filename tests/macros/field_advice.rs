//! What the errors about fields advise, followed; and fields that build.

use std::num::NonZeroU8;

use regular_dfa::{Lexer, Parse, regex};

/// The value of a lone field of this type, under this language.
macro_rules! value {
    ($language:expr, $(#[$attribute:meta])? $kind:ty, $input:expr) => {{
        #[derive(Parse)]
        #[regular($language)]
        struct Value($(#[$attribute])? $kind);
        Value::parse($input).map(|value| value.0).ok()
    }};
}

#[test]
fn brackets_that_only_group() {
    assert_eq!(value!(regex("-?(?:0|[1-9][0-9]*)"), i64, "-42"), Some(-42));
    assert_eq!(value!(regex("-?(?<name>0|[1-9][0-9]*)"), i64, "-42"), Some(42));
    assert_eq!(value!(regex(r"[0-9]+(?:\.[0-9]+)?"), f64, "12.5"), Some(12.5));
    assert_eq!(value!(regex(r"[0-9]+(?:\.[0-9]+)?"), Option<f64>, "12"), Some(Some(12.0)));
}

#[test]
fn a_repeated_group() {
    assert_eq!(value!(regex(r#""((?:[^"\\]|\\.)+)""#), String, "\"hello\"").unwrap(), "hello");
    assert_eq!(value!(regex("'((?:[^'])*)'"), String, "''").unwrap(), "");
    assert_eq!(value!(regex("e((?:,[0-9]+)+)"), String, "e,1,2").unwrap(), ",1,2");
    assert_eq!(value!(concat(literal("d"), regex("(?<name>(?:[0-9])+)")), u8, "d12"), Some(12));
    assert_eq!(value!(regex("e(?:,([0-9]+))+"), Vec<u8>, "e,3,5").unwrap(), [3, 5]);
    assert_eq!(
        value!(regex("(?:([0-9]+)(?![0-9]),?){4}"), [u8; 4], "1,2,3,45"),
        Some([1, 2, 3, 45])
    );
    assert_eq!(value!(regex("[0-9]*(?<last>[0-9])"), u8, "12"), Some(2));
}

#[test]
fn numbers_that_are_not_decimal_text() {
    #[derive(Parse, Debug, PartialEq)]
    enum Frame<'a> {
        #[regular(regex("0x([0-9a-f]+)"))]
        Text(#[regular(with = |text: &str| u32::from_str_radix(text, 16))] u32),
        #[regular(regex(b"#([0-9A-F]{4})?"))]
        Bytes(#[regular(with = |text: &str| u16::from_str_radix(text, 16))] Option<u16>),
        #[regular(regex(br"\x01(?s:(..))"))]
        Big(#[regular(with = |bytes: &[u8]| bytes.try_into().map(u16::from_be_bytes))] u16),
        #[regular(regex(br"\x02(?s:(....))"))]
        Little(#[regular(with = |bytes: &[u8]| bytes.try_into().map(f32::from_le_bytes))] f32),
        #[regular(regex(br"\x03([\x00-\xFF]{3})"))]
        Wider(&'a [u8]),
    }
    assert_eq!(Frame::parse("0x1234"), Ok(Frame::Text(0x1234)));
    assert_eq!(Frame::parse("#1234"), Ok(Frame::Bytes(Some(0x1234))));
    assert_eq!(Frame::parse(b"\x01\x12\xFF"), Ok(Frame::Big(0x12FF)));
    assert_eq!(Frame::parse(b"\x02\0\0\x80\x3F"), Ok(Frame::Little(1.0)));
    assert_eq!(Frame::parse(b"\x03123"), Ok(Frame::Wider(b"123")));
    assert_eq!(value!(regex("c([1-9][0-9]{3})"), u16, "c2345"), Some(2345));
    assert_eq!(
        value!(
            regex("#([0-9A-F]{4})"),
            #[regular(radix = 16)]
            u16,
            "#0040"
        ),
        Some(0x40)
    );
    assert_eq!(
        value!(
            regex(br"\x01(?s:(.))"),
            #[regular(be)]
            u8,
            b"\x012"
        ),
        Some(b'2')
    );
}

#[test]
fn an_empty_field() {
    assert_eq!(value!(regex("a([0-9]+)?,"), Option<u8>, "a,"), Some(None));
    assert_eq!(value!(regex("a([0-9]*),"), Option<u8>, "a,"), Some(None));
    assert_eq!(value!(regex("a([0-9]*),"), Option<u8>, "a7,"), Some(Some(7)));
    assert_eq!(value!(regex("a([0-9]*),"), Option<u8>, "a777,"), None);
    assert_eq!(value!(regex("a([^,]*),"), Option<std::net::Ipv4Addr>, "a,"), Some(None));
    assert_eq!(
        value!(regex("a([^,]*),"), #[regular(with = str::parse::<f32>)] Option<f32>, "a,"),
        Some(None)
    );
    assert_eq!(value!(regex("a([0-9a-f]*),"), #[regular(radix = 16)] Option<u8>, "a,"), Some(None));
    type Maybe = Option<f32>;
    assert_eq!(value!(regex("a([^,]*),"), Maybe, "a,"), Some(None));
}

#[test]
fn groups_outside_a_lone_regex() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(concat(regex("(?<a>[0-9]+)"), literal(","), regex("(?<b>[0-9]+)")))]
    struct Pair(u8, u8);

    assert_eq!(Pair::parse("1,2"), Ok(Pair(1, 2)));
    assert_eq!(
        value!(concat(literal("+"), regex("(?<name>[A-Z]+)")), String, "+OK").unwrap(),
        "OK"
    );
    assert_eq!(value!(concat(literal("+"), regex("(?:[A-Z]+)")), String, "+OK").unwrap(), "+OK");
    assert_eq!(value!(regex("c(?<n>[0-9]+)") | literal("none"), Option<u8>, "none"), Some(None));
}

#[test]
fn an_anchor_that_is_a_symbol() {
    assert_eq!(value!(regex(r"\$GPGGA,(.*)"), String, "$GPGGA,1").unwrap(), "1");
    assert!(regex!(r"(?m)2\^8").is_match("2^8"));
}

#[test]
fn anchors_that_can_hold_build() {
    assert!(regex!(r"(?m)a$\s^b$").is_match("a\nb") && regex!("(?:(?:^|,)x){2}").is_match("x,x"));
    assert!(regex!(r"a(?:$|,)\s*b?").is_match("a") && regex!(r"(?m)(?:a$|\n)+b").is_match("a\nb"));
    assert!(regex!("a(?m:$)\n(?m:^)b").is_match("a\nb"));
    assert!(!regular_dfa::regex_set![r"\zab", r"ab\A", "a^"].is_match("ab"));
}

#[test]
fn fields_that_fit_build() {
    assert_eq!(value!(regex(r"(\d+)"), u8, "7"), Some(7));
    assert_eq!(value!(regex("([^,]+)"), f32, "7.5"), Some(7.5));
    assert_eq!(value!(regex(b"([^,]+)"), u8, "7"), Some(7));
    assert_eq!(value!(regex("([0-9]+)px"), u32, "7px"), Some(7));
    assert_eq!(value!(regex("'([^']*)'"), String, "'7'").unwrap(), "7");
    assert_eq!(value!(regex(r"\+?0*([0-9]+)"), i8, "+07"), Some(7));
    assert_eq!(value!(regex("-([0-9]+)"), u8, "-7"), Some(7));
    assert_eq!(value!(regex(r"\w([0-9]+)"), u8, "17"), Some(7));
    assert_eq!(value!(regex("(.{2}),.*"), u8, "17,"), Some(17));
    assert_eq!(value!(regex(b"=(.+)"), u8, "=17"), Some(17));
    assert_eq!(value!(regex(r"(\w+)"), NonZeroU8, "17"), NonZeroU8::new(17));
    assert_eq!(value!(regex("([0-9]{4})"), u8, "0017"), Some(17));
    assert_eq!(value!(regex("(-128)"), i8, "-128"), Some(-128));
    assert_eq!(value!(regex("([0-9]+)+"), u8, "17"), Some(17));
    assert_eq!(value!(regex("([0-9]*)"), u8, "17"), Some(17));
    assert_eq!(value!(regex("([^,]*)"), Option<String>, "").unwrap().unwrap(), "");
    assert_eq!(value!(regex("[0-9.eE+-]+"), f64, "1e1"), Some(10.0));
    assert_eq!(value!(regex("'(é)'"), char, "'é'"), Some('é'));
    assert_eq!(value!(regex("[01]"), bool, "1"), Some(true));
}

#[test]
fn an_input_that_an_earlier_variant_takes_shows_no_harm() {
    #[derive(Parse, Debug, PartialEq)]
    enum Level {
        #[regular(regex("-[0-9]+"))]
        Negative,
        #[regular(regex("-?([0-9]+)"))]
        Set(i8),
    }
    assert_eq!(["-1", "1"].map(Level::parse), [Ok(Level::Negative), Ok(Level::Set(1))]);
}

#[test]
fn brackets_that_are_plainly_meant_to_capture() {
    assert_eq!(value!(regex("mode=(on|off)"), String, "mode=on").unwrap(), "on");
    assert_eq!(value!(regex("(?i)mode[=](on|off)$"), String, "MODE=on").unwrap(), "on");
    assert_eq!(value!(regex(r"T=\s*([0-9]+)"), u8, "T= 7"), Some(7));
    assert_eq!(value!(regex("AT(?:=(0|1))?"), Option<u8>, "AT=1"), Some(Some(1)));
    assert_eq!(value!(regex("[a-z]+([0-9])?"), Option<u8>, "a1"), Some(Some(1)));
    assert_eq!(value!(regex("[0-9]+(?<unit>px|em)"), String, "12px").unwrap(), "px");
    assert_eq!(value!(regex("[0-9]+(?:px|em)"), String, "12px").unwrap(), "12px");
    assert_eq!(value!(regex("[a-z]+(1|2)+"), Vec<u8>, "a12").unwrap(), [1, 2]);
}

#[test]
fn a_named_field_takes_all_where_brackets_only_group() {
    #[derive(Parse)]
    #[regular(regex(r"(0|[1-9][0-9]*)(\.[0-9]+)?"))]
    struct Amount {
        value: f64,
    }
    assert_eq!(Amount::parse("12.5").unwrap().value, 12.5);
}

#[test]
fn a_group_after_a_prefix() {
    #[derive(Parse, Debug, PartialEq)]
    enum Number {
        #[regular(regex("0o([0-7]+)"))]
        Octal(#[regular(radix = 8)] u16),
        #[regular(regex("0b([0-9]+)"))]
        Decimal(#[regular(radix = 10)] u16),
        #[regular(regex("1920x([0-9]+)"))]
        Height(u16),
        #[regular(regex("(0|[1-9][0-9]*)x([0-9]+)"))]
        Size(u16, u16),
    }
    let numbers = ["0o755", "0b12", "1920x1080", "0x3"].map(|text| Number::parse(text).unwrap());
    assert_eq!(
        numbers,
        [Number::Octal(0o755), Number::Decimal(12), Number::Height(1080), Number::Size(0, 3)]
    );
}

#[test]
fn an_alias_that_suits_its_group() {
    type Year = u16;
    type Text = String;
    assert_eq!(value!(regex("[1-9][0-9]{3}"), Year, "2027"), Some(2027));
    assert_eq!(value!(regex("0x([0-9A-F]{4})"), Text, "0x0010").unwrap(), "0010");
    assert_eq!(
        value!(
            regex("0x([0-9A-F]{4})"),
            #[regular(radix = 16)]
            Year,
            "0x0010"
        ),
        Some(16)
    );
}

#[test]
fn a_list_that_cannot_split_an_item() {
    let three = "99,20,48";
    assert_eq!(value!(regex("(?:([0-9]+)(?![0-9]),?){4}"), [u8; 4], three), None);
    assert_eq!(value!(regex("(?:([0-9]+),?)+"), [u8; 4], three), None);
    assert_eq!(value!(regex("(?:([0-9]+),?){1,4}"), Vec<u8>, three).unwrap(), [99, 20, 48]);
    assert_eq!(value!(regex("(?:([0-9]{2}),?){3}"), [u8; 3], "9920,48"), Some([99, 20, 48]));
}

#[test]
fn an_attribute_that_one_rule_of_two_uses() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token {
        #[regular(regex("#([0-9a-f]+)"))]
        #[regular("max", |_| u8::MAX)]
        Level(#[regular(radix = 16)] u8),
    }
    assert_eq!(["#10", "max"].map(Token::classify), [16, 255].map(|own| Some(Token::Level(own))));
}
