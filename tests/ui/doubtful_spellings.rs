#![deny(deprecated)]

use regular_dfa::{Lexer, regular, regular_search};

#[derive(Lexer)]
enum Token {
    #[regular("AT+CSQ")]
    Command,
    #[regular("OK\r\n")]
    Done,
    #[regular(regex(r"[0-9]+\b"))]
    Number,
    #[regular(regex(r"(?s)/\*.*?\*/"))]
    Comment,
    #[allow(deprecated)]
    #[regular("NO DIALTONE")]
    Meant,
}

fn main() {
    regular!("NO CARRIER").accepts("").then_some(());
    regular!("Σ*", alphabet = "{0,1}").accepts("").then_some(());
    regular_search!(regex(r"\bon\b") | regex(r"\boff\b")).is_match("").then_some(());
}
