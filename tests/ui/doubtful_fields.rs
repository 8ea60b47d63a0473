// `macros/field_advice.rs` follows the advice of each.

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
    #[regular(regex("([a-z]|_)[a-z0-9]*"))]
    Name(&'a str),
    #[regular(regex("0o([0-7]+)"))]
    Octal(u16),
    #[regular(regex("%[0-9a-f]+"), |tokens| tokens.slice().len())]
    Called(#[regular(radix = 16)] usize),
}

#[derive(Parse)]
enum Line {
    #[regular(regex(r"[0-9]+(\.[0-9]+)?"))]
    Float(Option<f64>),
    #[regular(regex("-?([0-9]+)"))]
    Unsigned(i8),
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
    #[regular(regex("g=(on|off)"))]
    Choice { mode: String },
    #[regular(regex("h([0-9]+)-([0-9]+)(px|em)"))]
    Spare(u8, u8),
    #[regular(regex(r"i([0-9]+\.[0-9]+)"))]
    Places(#[regular(scale = 2)] u16),
    #[regular(regex("k(?:([0-9]+)(?: and after that )?)+"))]
    FarApart(u8),
    #[regular(regex("j([0-9]+)"))]
    NoScale(#[regular(round)] u16),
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

type Word = u16;
type Byte = u8;

#[derive(Parse)]
enum Aliased {
    #[regular(regex("a([0-9A-F]{4})"))]
    Hexadecimal(Word),
    #[regular(regex("b([1-9][0-9]{3})"))]
    TooLarge(Byte),
}

#[derive(Parse)]
#[regular(regex("(?:([0-9]+),?){4}"))]
struct Split([u8; 4]);

fn main() {}
