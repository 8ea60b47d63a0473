//! A small language with nested comments, raw strings, its own error and a count of lines.

use std::num::ParseIntError;

use crate::{inputs, until_error};

#[derive(Clone, Debug, Default, PartialEq)]
enum Mistake {
    #[default]
    Stray,
    Unclosed,
    Number(ParseIntError),
}

impl From<ParseIntError> for Mistake {
    fn from(error: ParseIntError) -> Self {
        Self::Number(error)
    }
}

/// The bytes up to the end of the comment that was just opened.
fn comment(rest: &str) -> Result<usize, Mistake> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        (depth, at) = match rest.as_bytes().get(at..at + 2).ok_or(Mistake::Unclosed)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Ok(at)
}

/// The callbacks, which read the same with either lexer.
macro_rules! callbacks {
    ($module:ident, $lexer:ty, $skip:path) => {
        mod $module {
            use super::{Mistake, Token, comment};

            pub fn nested<'a>(lexer: &mut $lexer) -> Result<$skip, Mistake> {
                lexer.bump(comment(lexer.remainder())?);
                Ok($skip)
            }

            pub fn raw<'a>(lexer: &mut $lexer) -> Result<&'a str, Mistake> {
                let (closing, rest) =
                    (format!("\"{}", "#".repeat(lexer.slice().len() - 2)), lexer.remainder());
                let length = rest.find(&closing).ok_or(Mistake::Unclosed)?;
                lexer.bump(length + closing.len());
                Ok(&rest[..length])
            }

            pub fn line<'a>(lexer: &mut $lexer) -> $skip {
                lexer.extras += 1;
                $skip
            }
        }
    };
}

callbacks!(theirs, logos::Lexer<'a, Token<'a>>, logos::Skip);
callbacks!(ours, regular_dfa::Tokens<Token<'a>, &'a str, usize>, regular_dfa::Skip);

#[derive(logos::Logos, regular_dfa::Lexer, Debug, PartialEq)]
#[logos(skip " +", error = Mistake, extras = usize)]
#[regular(skip = regex(" +"), error = Mistake, extras = usize)]
enum Token<'a> {
    #[token("let")]
    #[regular(literal("let"))]
    Let,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    #[regular(regex(r"\p{XID_Start}\p{XID_Continue}*"))]
    Name(&'a str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse())]
    #[regular(regex("[0-9]+"))]
    Byte(u8),
    #[regex("r#*\"", theirs::raw)]
    #[regular(regex("r#*\""), ours::raw)]
    Raw(&'a str),
    #[regex("[=;/*]", |lexer| lexer.slice().as_bytes()[0])]
    #[regular(regex("[=;/*]"), |lexer| lexer.slice().as_bytes()[0])]
    Sign(u8),
    #[token("/*", theirs::nested)]
    #[token("\n", theirs::line)]
    #[regular(literal("/*"), ours::nested)]
    #[regular(literal("\n"), callback = ours::line)]
    Layout,
    #[regular(never)]
    Eof,
}

#[test]
fn the_tokens_errors_and_state_are_those_of_logos() {
    let text = "let été = r##\"a \"# b\"##; /* one /* two */\n*/ letter = 255 / 2;\n";
    for input in inputs(text).chain(["x = 256".into(), "x ? y".into()]) {
        let (mut ours, mut theirs) =
            (Token::lex(&input), <Token as logos::Logos>::lexer(&input).spanned());
        assert_eq!(until_error(&mut ours), until_error(&mut theirs), "{input}");
        assert_eq!(ours.extras, theirs.extras);
    }
    let mut tokens = Token::lex_with_extras(text, 1);
    let all: Vec<_> =
        tokens.by_ref().map(|(token, _)| token.unwrap()).chain([Token::Eof]).collect();
    assert_eq!((&all[3], all.len(), tokens.extras), (&Token::Raw("a \"# b"), 12, 2));
}
