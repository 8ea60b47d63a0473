//! Fields that take every pass of their group.

use regular_dfa::{LexError, Lexer, Parse, ParseError};

fn failure<T: std::fmt::Debug>(result: Result<T, ParseError>) -> (Option<&'static str>, String) {
    let error = result.unwrap_err();
    (error.field(), error.to_string())
}

#[test]
fn each_kind_of_list_takes_every_pass() {
    const OCTETS: usize = 3;
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(r"(?:(?<words>\w+) )*=(?:(?<hex>[0-9a-f]{2}):?){3}(?:,(?<cents>[0-9.]+))*"))]
    struct Line<'a> {
        words: Vec<&'a str>,
        #[regular(radix = 16)]
        hex: [u8; OCTETS],
        #[regular(scale = 2, truncate)]
        cents: heapless::Vec<u16, 2>,
    }

    let line = Line::parse("né à =0a:ff:10,1.5,2").unwrap();
    assert_eq!(
        (&line.words[..], line.hex, &line.cents[..]),
        (&["né", "à"][..], [10, 255, 16], &[150, 200][..])
    );
    let line = Line::parse(b"=000102").unwrap();
    assert!(line.words.is_empty() && line.cents.is_empty());
    assert_eq!(
        failure(Line::parse("=000102,1,2,3,4")),
        (Some("cents"), "invalid `cents` at byte 12: too many items".into())
    );
    assert_eq!(
        failure(Line::parse("=000102,1,999")).1,
        "invalid `cents` at byte 10: number too large to fit in target type"
    );
}

#[test]
fn an_array_must_be_full() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("<(?:(?<items>[a-z]+),?)*>"))]
    struct Some<const N: usize> {
        items: [String; N],
    }

    assert_eq!(Some::parse("<a,bc>").unwrap().items, ["a", "bc"]);
    assert_eq!(failure(Some::<2>::parse("<a>")).1, "invalid `items` at byte 2: too few items");
    assert_eq!(failure(Some::<2>::parse("<>")).1, "invalid `items` at byte 2: too few items");
    assert_eq!(failure(Some::<2>::parse("<a,b,c>")).1, "invalid `items` at byte 5: too many items");
}

#[test]
fn an_option_stands_for_no_pass_or_an_empty_one() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("(?:,([0-9]*))*(?:;([0-9.]+);([0-9.]+))*"))]
    struct Cells(Vec<Option<u8>>, Option<Vec<f32>>, Option<[std::net::Ipv4Addr; 1]>);

    assert_eq!(Cells::parse(",1,,3,"), Ok(Cells(vec![Some(1), None, Some(3), None], None, None)));
    assert_eq!(
        Cells::parse(";0.5;1.2.3.4"),
        Ok(Cells(vec![], Some(vec![0.5]), Some([[1, 2, 3, 4].into()])))
    );
    assert_eq!(
        failure(Cells::parse(";1;2")).1,
        "invalid value at byte 3: invalid IPv4 address syntax"
    );
}

#[test]
fn items_can_be_raw_bytes_and_come_from_several_operands() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(br"(?s)\x03(..)+(.)"))]
    struct Registers(#[regular(be)] Vec<u16>, #[regular(le)] u8);

    #[derive(Parse, Debug, PartialEq)]
    #[regular(let item = regex("(?<all>[0-9]+)"); concat(item, star(concat(literal(","), item))))]
    struct Joined {
        all: Vec<u32>,
    }

    assert_eq!(
        Registers::parse(b"\x03\x01\x02\xFF\x0A\x07"),
        Ok(Registers(vec![0x102, 0xFF0A], 7))
    );
    assert_eq!(Joined::parse("1,22,333").unwrap().all, [1, 22, 333]);
}

#[test]
fn what_comes_last_can_decide_all_passes() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("(?<parts>..)*!") | regex(r"(?<parts>...)*\?"))]
    struct Late<'a> {
        parts: Vec<&'a str>,
    }

    assert_eq!(Late::parse("abédef!").unwrap().parts, ["ab", "éd", "ef"]);
    assert_eq!(Late::parse("abédef?").unwrap().parts, ["abé", "def"]);
    assert_eq!(Late::parse(&("é".repeat(60_000) + "?")).unwrap().parts, vec!["ééé"; 20_000]);
}

#[test]
fn a_function_gives_an_item_or_the_whole_field() {
    fn length(text: &str) -> Result<usize, &'static str> {
        if text == "no" { Err("not that") } else { Ok(text.len()) }
    }
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex("(?:([a-z]+),)*([0-9;]+)(?: [A-Z]+)* ([A-Z]+)"))]
    struct Line(
        #[regular(with = length)] Vec<usize>,
        #[regular(with = |text: &str| text.split(';').map(str::parse).collect::<Result<Vec<u8>, _>>())]
         Vec<u8>,
        #[regular(with = |text: &str| <[u8; 2]>::try_from(text.as_bytes()))] [u8; 2],
    );

    assert_eq!(Line::parse("a,bcd,1;2 X YZ"), Ok(Line(vec![1, 3], vec![1, 2], *b"YZ")));
    assert_eq!(failure(Line::parse("a,no,1 YZ")).1, "invalid value at byte 2: not that");
}

#[test]
fn a_type_of_the_users_that_is_called_vec_is_no_list() {
    #[derive(Debug, PartialEq)]
    struct Vec<T>(T, T);
    impl<T: std::str::FromStr> std::str::FromStr for Vec<T> {
        type Err = ();
        fn from_str(text: &str) -> Result<Self, ()> {
            let (x, y) = text.split_once(',').ok_or(())?;
            x.parse().and_then(|x| Ok(Self(x, y.parse()?))).map_err(drop)
        }
    }
    #[derive(Parse)]
    #[regular(regex("at ([0-9]+,[0-9]+)"))]
    struct Place(#[regular(with = str::parse::<Vec<u8>>)] Vec<u8>);

    assert_eq!(Place::parse("at 1,2").unwrap().0, Vec(1, 2));
}

#[test]
fn a_token_can_have_a_list() {
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = literal(" "))]
    enum Token<'a> {
        #[regular(regex(r"(?:([0-9]+)\.?)+"))]
        Version(heapless::Vec<u8, 3>),
        #[regular(regex(r"\B(?:/([a-z]+))+\b"))]
        Path(Vec<&'a str>),
    }

    let tokens: Vec<_> = Token::lex("1.22 /a/bc 1.2.3.4").map(|(token, _)| token).collect();
    let version = Token::Version([1, 22].into());
    assert_eq!(tokens, [Ok(version), Ok(Token::Path(vec!["a", "bc"])), Err(LexError::from(()))]);
}
