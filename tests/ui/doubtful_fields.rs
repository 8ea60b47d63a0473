// `macros/field_advice.rs` follows the advice of each.

#![deny(deprecated)]

use regular_dfa::{Lexer, Parse};

#[derive(Lexer)]
enum Token<'a> {
    #[regular(regex("-?(0|[1-9][0-9]*)"))]
    Integer(i64),
    #[regular(regex(r#""([^"\\]|\\.)+""#))]
    Text(&'a str),
    #[regular(regex("0x[0-9a-f]+"))]
    Prefixed(u32),
    #[regular(regex("#([0-9A-F]{4})"))]
    Hexadecimal(u16),
}

#[derive(Parse)]
enum Line {
    #[regular(regex(r"[0-9]+(\.[0-9]+)?"))]
    Float(Option<f64>),
    #[regular(regex("a([0-9]*),([0-9]+)"))]
    Empty(Option<u8>, u8),
    #[regular(regex("b(?<digit>[0-9a-f])"))]
    OneDigit { digit: u8 },
    #[regular(regex("c([1-9][0-9]{3})"))]
    TooLarge(u8),
    #[regular(regex("d([YN])"))]
    Flag(bool),
    #[regular(regex("e(?:,(?<item>[0-9]+))+"))]
    List { item: u8 },
    #[regular(regex("f([0-9]+)"))]
    Unnamed { number: String },
}

#[derive(Parse)]
enum Frame {
    #[regular(regex(br"\x01(?s:(.))"))]
    Byte(u8),
    #[regular(regex(br"\x02([\x00-\xFF]{3})"))]
    Wider(u32),
}

#[derive(Parse)]
enum Composed {
    #[regular(concat(literal("+CPIN: "), regex("([A-Z ]+)")))]
    Unnamed(String),
    #[regular(concat(literal("a"), regex("(?<code>[0-9]+)")))]
    Misspelt { kode: String },
    #[regular(concat(literal("b"), reverse(regex("(?<code>[0-9])x"))))]
    Lost { code: String },
    #[regular(regex("c(?<code>[0-9]+)") | literal("none"))]
    Absent { code: String },
    #[regular(concat(literal("d"), repeat(regex("(?<digit>[0-9])"), 1..)))]
    Repeated { digit: u8 },
}

fn main() {
    let _ = regular_dfa::regex!("$GPGGA,");
    let _ = regular_dfa::regular!(regex("(?:$|!)AIVDM"));
    let _ = regular_dfa::regex!("(?m)2^8");
}
