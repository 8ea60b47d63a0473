//! JSON with values.

use crate::{inputs, until_error};

#[derive(logos::Logos, regular_dfa::Lexer, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
#[regular(skip = regex(r"[ \t\r\n]+"))]
enum Token<'a> {
    #[regex(r"[{}\[\]:,]", |lexer| lexer.slice().parse().ok())]
    #[regular(regex(r"[{}\[\]:,]"))]
    Sign(char),
    #[token("null")]
    #[regular(literal("null"))]
    Null,
    #[regex("true|false", |lexer| lexer.slice().parse().ok())]
    #[regular(regex("true|false"))]
    Truth(bool),
    #[regex("-?[0-9]+", |lexer| lexer.slice().parse().ok())]
    #[regular(regex("-?[0-9]+"))]
    Integer(i32),
    #[regex(r"-?[0-9]+\.[0-9]+(?:[eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
    #[regular(regex(r"-?[0-9]+\.[0-9]+(?:[eE][+-]?[0-9]+)?"))]
    Real(f64),
    #[regex(r#""(?:[^"\\]|\\.)*""#, |lexer| &lexer.slice()[1..lexer.slice().len() - 1])]
    #[regular(regex(r#""((?:[^"\\]|\\.)*)""#))]
    Text(&'a str),
}

#[test]
fn the_tokens_are_those_of_logos() {
    let text =
        r#"{"né\"e": [1, -2.5e3, true, null, ""], "long": "a string of more than 16 bytes"} "#;
    for input in inputs(text).chain(["[99999999999]".into()]) {
        let ours = Token::lex(&input).map(|(token, range)| (token.map_err(drop), range));
        assert_eq!(
            until_error(ours),
            until_error(<Token as logos::Logos>::lexer(&input).spanned()),
            "{input}"
        );
    }
    let values: Vec<_> = Token::lex(text).take(6).map(|(token, _)| token.unwrap()).collect();
    assert_eq!(values[1], Token::Text(r#"né\"e"#));
    assert_eq!(values[4], Token::Integer(1));
    assert_eq!(
        Token::lex("99999999999").map(|(token, range)| (token.is_err(), range)).collect::<Vec<_>>(),
        [(true, 0..11)]
    );
}
