//! Types inside types.

#![deny(warnings)]

use regular_dfa::{Lexer, Parse, ParseError, assert_equivalent, regex};

use sky::InView;

/// It comes before the types that it uses.
#[derive(Parse, Debug, PartialEq)]
#[regular(named)]
enum Sentence<'a> {
    InView(InView),
    Text(self::Text<'a>),
    #[regular(literal("OK"))]
    Done,
    #[regular(never)]
    #[allow(dead_code)]
    Unknown,
}

pub mod sky {
    #[derive(regular_dfa::Parse, Debug, PartialEq)]
    #[regular(named)]
    #[regular(regex("(?<id>[0-9]+),(?<signal>[0-9]+)?"))]
    pub(super) struct Satellite {
        pub id: u8,
        pub signal: Option<u8>,
    }

    #[derive(regular_dfa::Parse, Debug, PartialEq)]
    #[regular(regex(r"GSV(?:,(?<seen>(?&Satellite))){1,4}\*(?<sum>[0-9A-F]{2})"), named)]
    pub(crate) struct InView {
        pub(super) seen: heapless::Vec<Satellite, 4>,
        #[regular(radix = 16)]
        pub sum: u8,
    }
}

#[derive(Parse, Debug, PartialEq)]
#[regular(let word = regex(r"\w+"); named)]
#[regular(regex("^TXT,((?&word))$"))]
struct Text<'a>(&'a str);

fn place(error: ParseError) -> (Option<&'static str>, usize) {
    (error.field(), error.offset())
}

#[test]
fn a_variant_takes_the_language_of_its_field() {
    let Ok(Sentence::InView(view)) = Sentence::parse("GSV,7,41,12,*5F") else { panic!() };
    let seen: Vec<_> = view.seen.iter().map(|own| (own.id, own.signal)).collect();
    assert_eq!((seen, view.sum), (vec![(7, Some(41)), (12, None)], 0x5F));
    assert_eq!(Sentence::parse("TXT,né".as_bytes()), Ok(Sentence::Text(Text("né"))));
    assert_eq!(Sentence::parse("OK"), Ok(Sentence::Done));
    assert_equivalent!(Sentence!(), InView!() | regex(r"TXT,\w+|OK"));
    assert_eq!(regex!("<(?&Text)>").find("a <TXT,b> c").unwrap().as_str(), "<TXT,b>");
}

#[test]
fn an_error_has_the_inner_field_and_its_offset_in_the_whole() {
    let error = Sentence::parse("GSV,7,41,12,300*5F").unwrap_err();
    assert_eq!(
        error.to_string(),
        "invalid `signal` at byte 12: number too large to fit in target type"
    );
    assert_eq!(place(Sentence::parse("GSV,7,41,*").unwrap_err()), (None, 9));
}

#[test]
fn a_group_may_hold_more_than_its_type_takes() {
    #[derive(Parse, Debug)]
    #[regular(regex("([0-9.]+)/([a-z]{1,300})"))]
    struct Host<'a>(std::net::Ipv4Addr, #[allow(dead_code)] &'a str);
    #[derive(Parse, Debug)]
    #[regular(regex(b"(?<host>[^ ]*) (?<said>.*)"))]
    struct Line<'a> {
        host: Host<'a>,
        said: Option<Sentence<'a>>,
    }

    let line = Line::parse("1.2.3.4/a OK").unwrap();
    assert_eq!((line.host.0.octets(), line.said), ([1, 2, 3, 4], Some(Sentence::Done)));
    for (input, expected) in [
        (&b"1.2/a OK"[..], "invalid `host` at byte 0: invalid IPv4 address syntax"),
        (b"1.2.3.4/A OK", "invalid `host` at byte 8: expected a lowercase letter"),
        (b"1.2.3.4/a OX", "invalid `said` at byte 11: expected `K`"),
        (
            b"1.2.3.4/a TXT,\xC3",
            "invalid `said` at byte 15: expected the rest of a UTF-8 character",
        ),
    ] {
        assert_eq!(Line::parse(input).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_type_that_is_neither_named_nor_borrows_is_read_by_from_str() {
    #[derive(Parse, Debug)]
    #[regular(literal("abc"))]
    struct Inner;
    #[derive(Parse, Debug)]
    #[regular(regex("=(.*)"))]
    struct Outer(Inner);

    assert_eq!(place(Outer::parse("=abx").unwrap_err()), (Some("0"), 1));
}

#[test]
fn types_that_nest_deeply_keep_the_offset() {
    #[derive(Parse, Debug)]
    #[regular(regex(r"(?<leaf>[0-9]+)|(?:<(?<inside>.*)>)+"), named)]
    #[allow(dead_code)]
    struct Tree {
        leaf: Option<u8>,
        inside: Vec<Tree>,
    }

    let nested = |depth: usize| format!("{}256{}", "<".repeat(depth), ">".repeat(depth));
    assert_eq!(place(Tree::parse(&nested(3)).unwrap_err()), (Some("leaf"), 3));
    assert_eq!(place(Tree::parse(&nested(40)).unwrap_err()), (Some("inside"), 40));
}

#[test]
fn a_named_type_can_be_binary_generic_and_public() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(br"(?s)\xFF(..)"), named)]
    pub struct Word<T>(#[regular(be)] T);
    #[derive(Parse, Debug, PartialEq)]
    #[regular(regex(b"((?&Word))+"))]
    struct Words<T>(Vec<Word<T>>);

    assert_eq!(Words::parse(b"\xFF\x80\0\xFF\0\x01"), Ok(Words(vec![Word(i16::MIN), Word(1)])));
}

#[test]
fn the_alphabets_of_a_type_go_with_it() {
    #[derive(Parse, Debug, PartialEq)]
    #[regular(let digit = regex("[0-9]"); named, alphabet = "0123ab")]
    enum Code {
        #[regular(regex("[a-z](?&digit)"), alphabet = "a0")]
        Short,
        #[regular(let three = textbook("ΣΣΣ"); three)]
        Long,
    }

    assert_equivalent!(Code!(), regex("a[0-3]|[0-3ab]{3}"));
    assert_eq!(["a3", "ab0"].map(Code::parse), [Ok(Code::Short), Ok(Code::Long)]);
}

#[test]
fn named_is_still_a_name_for_let() {
    #[derive(Parse)]
    #[regular(named)]
    #[regular(let named = literal("x");)]
    struct Letter;

    assert!(Letter::parse("x").is_ok());
}

#[test]
fn a_token_can_be_a_named_type() {
    #[derive(Debug, Default, PartialEq)]
    struct Failed(Option<(Option<&'static str>, usize)>);
    impl From<ParseError> for Failed {
        fn from(error: ParseError) -> Self {
            Self(Some(place(error)))
        }
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[regular(skip = literal(" "), error = Failed)]
    enum Token<'a> {
        Sentence(Sentence<'a>),
    }

    let tokens: Vec<_> = Token::lex("TXT,a GSV,256,*00").map(|(token, _)| token).collect();
    assert_eq!(
        tokens,
        [Ok(Token::Sentence(Sentence::Text(Text("a")))), Err(Failed(Some((Some("id"), 4))))]
    );
}

#[test]
fn a_type_that_holds_itself_stops_at_the_limit() {
    #[derive(Parse, Debug)]
    #[regular(regex(r"\[(?:(.+),)*\]"))]
    struct Owned(Vec<Owned>);
    #[derive(Parse, Debug)]
    #[regular(regex(r"\[(?:(?<inner>.+),)*\](?<name>)"))]
    struct Borrowed<'a> {
        inner: Vec<Borrowed<'a>>,
        name: &'a str,
    }
    #[derive(Parse, Debug)]
    #[regular(regex(r"\[(?:(.+),)*\]([0-9])?"))]
    struct Generic<T>(Vec<Generic<T>>, Option<T>);

    let nested = |levels: usize| format!("{}[]{}", "[".repeat(levels), ",]".repeat(levels));
    let deepest = nested(64);
    assert!(Generic::<u8>::parse(&deepest).is_ok_and(|own| own.0.len() == 1 && own.1.is_none()));
    assert_eq!(Owned::parse(&deepest).unwrap().0.len(), 1);
    assert!(Borrowed::parse(&deepest).is_ok_and(|own| own.inner.len() == 1 && own.name.is_empty()));
    for text in [nested(65), nested(10_000)] {
        for error in [
            Owned::parse(&text).unwrap_err(),
            Borrowed::parse(&text).unwrap_err(),
            Generic::<u8>::parse(&text).unwrap_err(),
        ] {
            assert!(
                error.to_string().ends_with("past the limit of 64 levels of nesting"),
                "{error}"
            );
        }
    }
}

fn brackets(pairs: usize) -> String {
    format!("{}x{}", "[".repeat(pairs), "]".repeat(pairs))
}

fn assert_stops_at_the_limit(parse: fn(&str) -> Result<(), ParseError>) {
    for pairs in [65, 50_000] {
        let error = parse(&brackets(pairs)).unwrap_err().to_string();
        assert!(error.ends_with("past the limit of 64 levels of nesting"), "{error}");
        assert_eq!(parse(&brackets(64)), Ok(()));
    }
}

fn boxed<T: std::str::FromStr>(text: &str) -> Result<Box<T>, T::Err> {
    text.parse().map(Box::new)
}

#[test]
#[allow(dead_code)]
fn the_limit_holds_through_a_function() {
    #[derive(Parse)]
    #[regular(regex(r"x|\[(.*)\]"))]
    struct Boxed(#[regular(with = boxed::<Boxed>)] Option<Box<Self>>);
    assert_stops_at_the_limit(|text| Boxed::parse(text).map(drop));

    #[derive(Parse)]
    enum Split<'a> {
        #[regular(regex("(x)"))]
        Leaf(&'a str),
        #[regular(regex(r"\[(.*)\]"))]
        List(
            #[regular(with = |all| all.split(';').map(Split::parse).collect::<Result<Vec<_>, _>>())]
             Vec<Split<'a>>,
        ),
    }
    assert_stops_at_the_limit(|text| Split::parse(text).map(drop));
    assert!(Split::parse(&format!("[{}x]", "[x];".repeat(500))).is_ok());

    #[derive(Parse)]
    #[regular(regex(r"(?:x|\[(.*)\])$"))]
    struct Prefix(
        #[regular(with = |text: &str| Prefix::parse_prefix(text).map(|own| Box::new(own.0)))]
        Option<Box<Prefix>>,
    );
    assert_stops_at_the_limit(|text| Prefix::parse_prefix(text).map(drop));
}

#[test]
#[allow(dead_code)]
fn the_limit_holds_through_another_type() {
    #[derive(Parse)]
    #[regular(regex(r"\[(?:(.+))*\]"))]
    struct List<T>(Vec<T>);
    #[derive(Parse)]
    #[regular(regex(r"x|(\[.*\])"))]
    struct Node(Option<List<Node>>);
    let reads = |pairs| Node::parse(&brackets(pairs)).is_ok();
    assert!(reads(64) && !reads(65) && !reads(50_000));

    #[derive(Parse)]
    #[regular(regex(r"x|\[(.*)\]"))]
    struct Even(#[regular(with = boxed::<Odd>)] Option<Box<Odd>>);
    #[derive(Parse)]
    #[regular(regex(r"x|\[(.*)\]"))]
    struct Odd(Option<Even>);
    assert_stops_at_the_limit(|text| Odd::parse(text).map(drop));

    // The levels between two calls of a function count too.
    #[derive(Parse)]
    #[regular(regex(r"x|\[(?:(.+))*\]|(<.*>)"))]
    struct Value(Vec<Value>, Option<Object>);
    #[derive(Parse)]
    #[regular(regex("<(.*)>"))]
    struct Object(#[regular(with = boxed::<Value>)] Box<Value>);
    let nested =
        |objects: usize| format!("{}x{}", "[[[[[[<".repeat(objects), ">]]]]]]".repeat(objects));
    assert!(Value::parse(&nested(8)).is_ok() && Value::parse(&nested(9)).is_err());
}

#[test]
fn levels_are_counted_for_each_thread_and_given_back_in_a_panic() {
    #[derive(Parse)]
    #[regular(regex(r"x|\[(.*)\]"))]
    struct Node(#[regular(with = inner)] Option<Box<Node>>);
    fn inner(text: &str) -> Result<Box<Node>, ParseError> {
        if text == "!" {
            let beside = || assert_stops_at_the_limit(|text| Node::parse(text).map(drop));
            std::thread::spawn(beside).join().unwrap();
            std::panic::resume_unwind(Box::new(7));
        }
        boxed(text)
    }

    let payload = std::panic::catch_unwind(|| Node::parse("[[[!]]]").is_ok()).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&7));
    assert_stops_at_the_limit(|text| Node::parse(text).map(|node| drop(node.0)));
}
