//! Lexing, with one enum that both derives read.

use std::hint::black_box;

use crate::Haystacks;
use crate::inputs::{self, Dice};
use crate::measure::{OURS, Row, Work};

macro_rules! row {
    ($name:literal, $input:expr, skip $skip:tt, $($variant:ident $pattern:tt $priority:tt,)*) => {{
        #[derive(Clone, Copy, PartialEq, logos::Logos, regular_dfa::Lexer)]
        #[logos(skip($skip, allow_greedy = true))]
        #[regular(skip = regex($skip))]
        enum Token {
            $(#[regex($pattern, priority = $priority)] #[regular(regex($pattern))] $variant,)*
        }
        let input: String = $input;
        let ours = || Token::lex(black_box(&input)).map(|(token, range)| (token.ok(), range));
        let theirs = || <Token as logos::Logos>::lexer(black_box(&input)).spanned().map(|(token, range)| (token.ok(), range));
        assert!(ours().eq(theirs()) && ours().all(|(token, _)| token.is_some()), $name);
        let weigh = |(token, range): (Option<Token>, std::ops::Range<usize>)| token.map_or(0, |token| token as usize) + range.len();
        Row::measure(
            $name,
            Work::Bytes(input.len()),
            vec![(OURS, Box::new(|| ours().map(weigh).sum())), ("logos", Box::new(|| theirs().map(weigh).sum()))],
        )
    }};
}

pub fn rows(haystacks: Option<&Haystacks>) -> Vec<Row> {
    let (dice, length) = (&mut Dice::new(), 512 * 1024);
    let json = inputs::json_document(dice, length);
    let compact = json.replace("\n    ", "").replace("\n  ", "").replace("\": ", "\":");
    let json_row = |input: String| {
        row!(
            "JSON", input, skip r"[ \t\r\n]+",
            OpenBrace r"\{" 9, CloseBrace r"\}" 9, OpenBracket r"\[" 9, CloseBracket r"\]" 9, Colon ":" 9, Comma "," 9,
            True "true" 9, False "false" 9, Null "null" 9,
            Number r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?" 1,
            Text r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""# 1,
        )
    };
    let mut rows = vec![json_row(json), json_row(compact)];
    rows[1].name += ", without white space";
    rows.push(row!(
        "C-like source", inputs::c_source(dice, length), skip r"[ \t\r\n]+|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/",
        If "if" 9, Else "else" 9, While "while" 9, For "for" 9, Return "return" 9, Int "int" 9, Char "char" 9,
        Float "float" 9, Void "void" 9, Struct "struct" 9, Static "static" 9,
        Name "[A-Za-z_][A-Za-z0-9_]*" 1, Integer "[0-9]+" 1, Real r"[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?" 1,
        Text r#""([^"\\]|\\.)*""# 1,
        Open r"\(" 9, Close r"\)" 9, OpenBrace r"\{" 9, CloseBrace r"\}" 9, OpenBracket r"\[" 9, CloseBracket r"\]" 9,
        Semicolon ";" 9, Comma "," 9, Assign "=" 9, Plus r"\+" 9, Minus "-" 9, Times r"\*" 9, Divide "/" 9,
        Increment r"\+\+" 9, Arrow "->" 9, Less "<" 9, AtMost "<=" 9, Equal "==" 9, Unequal "!=" 9, And "&&" 9, Or r"\|\|" 9,
    ));
    rows.extend(haystacks.map(|haystacks| {
        row!(
            "Russian words", haystacks.russian.clone(), skip r"\s+",
            Word r"\w+" 1, Sign r"[^\w\s]" 1,
        )
    }));
    rows
}
