// `macros/numbers.rs` has what the advice of each leads to.

use regular_dfa::Parse;

type Word = u32;

#[derive(Parse)]
enum Types<'a> {
    #[regular(regex("a([0-9]+)"))]
    Float(#[regular(scale = 2)] f32),
    #[regular(regex("b([0-9]+)"))]
    Text(#[regular(radix = 16)] &'a str),
    #[regular(regex("c([01])"))]
    Flag(#[regular(le)] bool),
    #[regular(regex("d([0-9]+)"))]
    Base(#[regular(radix = 37)] u8),
    #[regular(regex("e([0-9]+)"))]
    Both(#[regular(radix = 16, scale = 1)] u8),
}

#[derive(Parse)]
enum Groups {
    #[regular(regex("a([0-9]+)"))]
    Octal(#[regular(radix = 8)] u8),
    #[regular(regex("b((?:0x)?[0-9a-f]+)"))]
    Prefixed(#[regular(radix = 16)] u8),
    #[regular(regex("c([1-9A-F]{3})"))]
    Narrow(#[regular(radix = 16)] u8),
    #[regular(regex(r"d([0-9]+(?:\.[0-9]+)?(?:e[0-9])?)"))]
    Exponent(#[regular(scale = 2)] u32),
    #[regular(regex("e([0-9]+,[0-9]+)"))]
    Comma(#[regular(scale = 2)] u32),
    #[regular(regex(b"f(?s:(.{2,4}))"))]
    Short(#[regular(be)] u32),
    #[regular(regex(b"g(?s:(.{2,}))"))]
    Long(#[regular(le)] Word),
}

#[derive(Parse)]
#[regular(regex("=(..)"))]
struct Characters(#[regular(le)] u16);

fn main() {}
