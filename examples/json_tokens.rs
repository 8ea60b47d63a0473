//! Cuts JSON into tokens: `cargo run --example json_tokens -- '{"a": [1, true]}'`.

use regular_dfa::Lexer;

#[derive(Lexer, Debug)]
#[regular(skip = regex(r"[ \t\r\n]+"))]
enum Token {
    #[regular(regex(r"[\[\]{}:,]"))]
    Punctuation,
    #[regular("true" | "false")]
    Boolean,
    #[regular("null")]
    Null,
    #[regular(regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"))]
    Number,
    #[regular(regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#))]
    String,
}

fn main() {
    let sample = r#"{"name": "Zoë", "scores": [1.5e3, null]}"#;
    let json = std::env::args().nth(1).unwrap_or_else(|| sample.into());
    for (token, range) in Token::lex(&json) {
        match token {
            Ok(token) => println!("{token:?} {}", &json[range]),
            Err(error) => println!("{error} at byte {}: {}", range.start, &json[range.clone()]),
        }
    }
}
