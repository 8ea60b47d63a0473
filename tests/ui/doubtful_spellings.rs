// `macros/spellings.rs` follows the advice of each.

use regular_dfa::{Lexer, Parse, language, regex, regular, regular_search, to_regex};

#[derive(Lexer)]
enum Token {
    #[regular("ctrl+c")]
    Command,
    #[regular("OK\r\n")]
    Done,
    #[regular("[0-9]+")]
    Number,
    #[regular(regex(r"(?s)/\*.*?\*/"))]
    Comment,
}

#[derive(Parse)]
#[regular("a", terminator = regex(";+?"))]
struct Frame;

#[derive(Parse)]
#[regular(regex(r"\b[a-z]<.*?>"), named)]
struct Tag;

#[derive(Lexer)]
enum Markup {
    #[regular(regex("(?&Tag)"))]
    Tag,
    #[regular(let short = regex("'.*?'") & regex(".{2,9}"); regex("(?&short)"))]
    Text,
}

language! {
    bit = "0+1";
}

fn main() {
    let _ = regular!("NO CARRIER");
    let _ = to_regex!("AT+CSQ");
    let _ = regular!("Σ*", alphabet = "{0,1}");
    let _ = regular_search!("ab*");
    let _ = regular_search!(concat("<", regex(".*?"), ">"));
    let _ = regex!("$GPGGA,");
    let _ = regular!(regex("(?:$|!)AIVDM"));
    let _ = regex!("(?m)2^8");
    let _ = regular!(concat(regex("^[a-z]+$") - "if", "="));
    let _ = regular!(star(regex("^a$")));
    let _ = regex!("[0-255]");
    let _ = regex!("[1-12]");
    let _ = regex!("[00-59]");
    let _ = regex!(r"\((?:[^()]|(?R))*\)");
    let _ = regex!(b"(?u)\xC3\xA9");
    let _ = regex!(include_str!("../macros/saved/lines.txt"));
    let _ = regular!(nfa { start: p; accept: done; p, 'a' => dnoe; done, 'b' => done; });
}
