//! Tokens, callbacks, and `lex_partial`.

use regular_dfa::{Lexer, Stream, Tokens};

use super::{items, shown};

#[derive(Lexer, Debug, PartialEq)]
#[regular(skip = regex(r" +|/\*[^*]*\*/"))]
enum Token<'a> {
    #[regular(regex("[0-9]+"))]
    Number(u8),
    #[regular(regex(r"\pL+"))]
    Name(&'a str),
    #[regular(regex("'[^']*'"))]
    Quoted,
    #[regular(literal("/"))]
    Slash,
}

fn place(tokens: &mut Tokens<Located, &str, Lines>) -> (usize, usize) {
    (tokens.extras.count, tokens.span().start - tokens.extras.start)
}

#[derive(Default)]
struct Lines {
    count: usize,
    start: usize,
}

#[derive(Lexer, Debug, PartialEq)]
#[regular(streamed, extras = Lines, skip = literal(" "), error(String, |tokens| tokens.slice().to_owned()))]
#[regular(skip(literal("\n"), |tokens| tokens.extras = Lines { count: tokens.extras.count + 1, start: tokens.span().end }))]
enum Located {
    #[regular(regex(r"\w+"), place)]
    Word((usize, usize)),
}

fn kinds(input: &str, capacity: usize) -> Vec<String> {
    items(input, capacity, |stream| stream.token::<Token>().map(|item| format!("{item:?}")))
}

#[test]
fn tokens_have_their_values_and_spans() {
    assert_eq!(
        items("21 99 яé☃/ 256", 8, |stream| shown!(stream.token::<Token>())),
        [
            "Ok(Number(21)) 0..2",
            "Ok(Number(99)) 3..5",
            r#"Ok(Name("яé")) 6..10"#,
            "Err(Invalid(LexError)) 10..13",
            "Ok(Slash) 13..14",
            "Err(Invalid(LexError(invalid value))) 15..18",
        ]
    );
}

#[test]
fn an_overlong_token_is_one_overflow() {
    for length in 5..20 {
        let (zeros, inside) = ("0".repeat(length), "1 ".repeat(length));
        let expected = ["Err(Overflow)", "Ok(Slash)", "Err(Overflow)", "Ok(Number(2))"];
        assert_eq!(kinds(&format!("{zeros}/'{inside}'2"), 4), expected);
    }
}

#[test]
fn skipped_text_has_any_length() {
    let (spaces, comment) = (" ".repeat(30), format!("/*{}", "1 ".repeat(15)));
    assert_eq!(
        kinds(&format!("1{spaces}{comment}*/2{spaces}"), 4),
        ["Ok(Number(1))", "Ok(Number(2))"]
    );
    assert_eq!(kinds(&format!("1{comment}"), 4), ["Ok(Number(1))", "Err(Overflow)"]);
}

#[test]
fn callbacks_keep_their_extras_and_see_offsets_in_the_input() {
    let (mut stream, mut lines, mut given) = (Stream::new([0; 6]), Lines::default(), Vec::new());
    for &byte in b"ab \xC3\xA9\n\n cd\xFF?e " {
        stream.feed(&[byte]);
        given.extend(
            std::iter::from_fn(|| stream.token_with::<Located>(&mut lines))
                .map(|item| format!("{item:?}")),
        );
    }
    let (words, errors) = (
        ["(0, 0)", "(0, 3)", "(2, 1)", "(2, 5)"].map(|own| format!("Ok(Word({own}))")),
        ["", "?"].map(|own| format!("Err(Invalid({own:?}))")),
    );
    assert_eq!(given, [&words[..3], &errors, &words[3..]].concat());
    assert_eq!(lines.count, 2);
}

#[test]
fn a_field_waits_for_the_symbol_that_decides_its_group() {
    #[derive(Lexer, Debug)]
    #[regular(skip = regex("[ b]"))]
    enum Letter<'a> {
        #[regular(regex(r"\b(a)\b|a"))]
        A(#[allow(dead_code, reason = "it is shown")] Option<&'a str>),
    }

    let given =
        items("a ab ba", 4, |stream| stream.token::<Letter>().map(|item| format!("{item:?}")));
    assert_eq!(given, [r#"Ok(A(Some("a")))"#, "Ok(A(None))", "Ok(A(None))"]);
}

#[test]
fn lex_partial_leaves_what_could_change() {
    for (input, count, rest) in [
        ("1 23", 1, "23"),
        ("1 ", 1, " "),
        ("'a''b", 1, "'b"),
        ("1/", 1, "/"),
        ("/1?", 3, ""),
        ("", 0, ""),
    ] {
        let mut tokens = Token::lex_partial(input);
        assert_eq!(
            (tokens.by_ref().count(), tokens.next(), tokens.remainder()),
            (count, None, rest)
        );
    }
    let mut bytes = Token::lex_partial(b"1 a\xC3");
    assert_eq!((bytes.by_ref().count(), bytes.remainder()), (1, &b"a\xC3"[..]));

    let text = String::from("a\nb c");
    let mut located = Located::lex_partial(&text);
    located.extras.count = 10;
    assert_eq!(located.nth(1), Some((Ok(Located::Word((11, 0))), 2..3)));
    assert_eq!((located.slice(), located.next(), located.remainder()), ("b", None, "c"));
}

#[test]
fn generic_code_can_name_the_lexers_that_a_stream_takes() {
    fn first<'a, T: Lexer<'a, [u8], StreamInput = [u8], Extras = ()>>(
        stream: &'a mut Stream<[u8; 8]>,
    ) -> Option<T> {
        stream.token()?.ok()
    }

    let mut stream = Stream::new([0; 8]);
    stream.feed(b"ab ");
    assert_eq!(first(&mut stream), Some(Token::Name("ab")));
}
