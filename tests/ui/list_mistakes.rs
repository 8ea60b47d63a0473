// `macros/lists.rs` has what the advice of each leads to.

use regular_dfa::Parse;

#[derive(Parse)]
enum Counts {
    #[regular(regex("a(?:,([0-9])){3,5}"))]
    Small(heapless::Vec<u8, 2>),
    #[regular(regex("b(?:(?:,([0-9])){2})+"))]
    Odd([u8; 3]),
    #[regular(regex(b"c(?s:(....))"))]
    Raw([u8; 4]),
}

#[derive(Parse)]
enum Doubtful {
    #[regular(regex("a([0-9,]+)"))]
    Once(Vec<u8>),
    #[regular(regex("b(?:,([0-9]+)?)*"))]
    NeverNone(Vec<Option<u8>>),
    #[regular(regex(b"c(?s:(..))+"))]
    Raw(Vec<u16>),
}

fn main() {}
