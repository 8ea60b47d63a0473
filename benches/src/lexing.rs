//! Lexing, with one enum that both derives read.

use std::hint::black_box;
use std::ops::Range;

use crate::data::Haystacks;
use crate::inputs::{self, Dice};
use crate::measure::{OURS, Row, Work};

/// Defines a function that measures a lexer on some inputs.
macro_rules! contest {
    ($name:ident, skip $skip:tt, $($variant:ident $pattern:tt $priority:tt,)*) => {
        fn $name(name: &str, inputs: &[&str]) -> Row {
            #[derive(Clone, Copy, PartialEq, logos::Logos, regular_dfa::Lexer)]
            #[logos(skip($skip, allow_greedy = true))]
            #[regular(skip = regex($skip))]
            enum Token {
                $(#[regex($pattern, priority = $priority)] #[regular(regex($pattern))] $variant,)*
            }
            type Item = (Option<Token>, Range<usize>);
            fn ours(input: &str) -> impl Iterator<Item = Item> {
                Token::lex(input).map(|(token, range)| (token.ok(), range))
            }
            fn theirs(input: &str) -> impl Iterator<Item = Item> {
                <Token as logos::Logos>::lexer(input).spanned().map(|(token, range)| (token.ok(), range))
            }
            for input in inputs {
                assert!(ours(input).eq(theirs(input)) && ours(input).all(|(token, _)| token.is_some()), "{name}");
            }
            let weigh = |(token, range): Item| token.map_or(0, |token| token as usize) + range.len();
            measure(name, inputs, |input| ours(input).map(weigh).sum(), |input| theirs(input).map(weigh).sum())
        }
    };
}

contest!(
    json, skip r"[ \t\r\n]+",
    OpenBrace r"\{" 9, CloseBrace r"\}" 9, OpenBracket r"\[" 9, CloseBracket r"\]" 9, Colon ":" 9, Comma "," 9,
    True "true" 9, False "false" 9, Null "null" 9,
    Number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" 1,
    Text r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# 1,
);
contest!(
    c_like, skip r"[ \t\r\n]+|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/",
    If "if" 9, Else "else" 9, While "while" 9, For "for" 9, Return "return" 9, Int "int" 9, Char "char" 9,
    Float "float" 9, Void "void" 9, Struct "struct" 9, Static "static" 9,
    Name "[A-Za-z_][A-Za-z0-9_]*" 1, Integer "[0-9]+" 1, Real r"[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?" 1,
    Text r#""([^"\\]|\\.)*""# 1,
    Open r"\(" 9, Close r"\)" 9, OpenBrace r"\{" 9, CloseBrace r"\}" 9, OpenBracket r"\[" 9, CloseBracket r"\]" 9,
    Semicolon ";" 9, Comma "," 9, Assign "=" 9, Plus r"\+" 9, Minus "-" 9, Times r"\*" 9, Divide "/" 9,
    Increment r"\+\+" 9, Arrow "->" 9, Less "<" 9, AtMost "<=" 9, Equal "==" 9, Unequal "!=" 9, And "&&" 9, Or r"\|\|" 9,
);
contest!(words, skip r"\s+", Word r"\w+" 1, Sign r"[^\w\s]" 1,);

/// JSON whose tokens carry their values.
fn json_values(name: &str, inputs: &[&str]) -> Row {
    #[derive(PartialEq, logos::Logos, regular_dfa::Lexer)]
    #[logos(skip r"[ \t\r\n]+")]
    #[regular(skip = regex(r"[ \t\r\n]+"))]
    enum Token<'a> {
        #[regex(r"[{}\[\]:,]|null")]
        #[regular(regex(r"[{}\[\]:,]|null"))]
        Sign,
        #[regex("true|false", |lexer| lexer.slice().parse().ok())]
        #[regular(regex("true|false"))]
        Truth(bool),
        #[regex(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?", |lexer| lexer.slice().parse().ok())]
        #[regular(regex(r"-?[0-9]+(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?"))]
        Number(f64),
        #[regex(r#""(?:[^"\\]|\\.)*""#, |lexer| &lexer.slice()[1..lexer.slice().len() - 1])]
        #[regular(regex(r#""((?:[^"\\]|\\.)*)""#))]
        Text(&'a str),
    }
    fn ours(input: &str) -> impl Iterator<Item = Option<Token<'_>>> {
        Token::lex(input).map(|(token, _)| token.ok())
    }
    fn theirs(input: &str) -> impl Iterator<Item = Option<Token<'_>>> {
        <Token as logos::Logos>::lexer(input).map(Result::ok)
    }
    assert!(inputs.iter().all(|input| ours(input).eq(theirs(input))), "{name}");
    let weigh = |token: Option<Token<'_>>| match token {
        Some(Token::Truth(value)) => value.into(),
        Some(Token::Number(value)) => value as usize,
        Some(Token::Text(text)) => text.len(),
        _ => 1,
    };
    measure(
        name,
        inputs,
        |input| ours(input).map(weigh).sum(),
        |input| theirs(input).map(weigh).sum(),
    )
}

fn measure(
    name: &str,
    inputs: &[&str],
    ours: impl Fn(&str) -> usize,
    theirs: impl Fn(&str) -> usize,
) -> Row {
    Row::measure(
        name,
        Work::Bytes(inputs.iter().map(|input| input.len()).sum()),
        vec![
            (OURS, Box::new(|| black_box(inputs).iter().map(|input| ours(input)).sum())),
            ("logos", Box::new(|| black_box(inputs).iter().map(|input| theirs(input)).sum())),
        ],
    )
}

pub fn rows(haystacks: Option<&Haystacks>) -> Vec<Row> {
    let (dice, length) = (&mut Dice::new(), 512 * 1024);
    let document = inputs::json_document(dice, length);
    let compact = document.replace("\n    ", "").replace("\n  ", "").replace("\": ", "\":");
    let source = inputs::c_source(dice, length);
    let mut rows = vec![
        json("JSON", &[&document]),
        json("JSON, without white space", &[&compact]),
        json("JSON, each line alone", &document.lines().collect::<Vec<&str>>()),
        json_values("JSON with values", &[&document]),
        json_values("JSON with values, each line alone", &document.lines().collect::<Vec<&str>>()),
        c_like("C-like source", &[&source]),
        c_like("C-like source, each line alone", &source.lines().collect::<Vec<&str>>()),
    ];
    rows.extend(haystacks.map(|haystacks| words("Russian words", &[&haystacks.russian])));
    rows
}
