//! The const assertions run with the target's word size and byte order.

#![no_std]

use core::marker::PhantomData;

use regular_dfa::{
    Dfa, Lexer, Nfa, Parse, Stream, regex, regex_set, regular, regular_nfa, regular_search,
};

const WIDE_CELLS: Dfa = regular!("(0+1)*1(0+1)^8");
const DECODED: Dfa = regular!(regex(r"\w{1,8}"));
const SIMULATED: Nfa = regular_nfa!("(0+1)*1(0+1)^39");

const _: () =
    assert!(WIDE_CELLS.accepts_const(b"0100000000") && !WIDE_CELLS.accepts_const(b"1000000000"));
const _: () =
    assert!(DECODED.accepts_const("я𝛃".as_bytes()) && !DECODED.accepts_const("я😀".as_bytes()));
const _: () =
    assert!(SIMULATED.accepts_const(&[b'1'; 40]) && !SIMULATED.accepts_const(&[b'1'; 39]));

// The RAM that the manual states.
#[cfg(target_arch = "riscv32")]
const _: () = {
    assert!(size_of::<regular_dfa::Run>() == 12);
    assert!(size_of::<regular_dfa::NfaRun>() == 264);
    assert!(size_of::<Stream<[u8; 0]>>() == 424);
};

#[derive(Lexer)]
enum Token {
    #[regular(regex("[a-z]+"))]
    Word,
}

#[derive(Parse)]
#[regular(regex("([0-9]+),(.*)"), terminator = literal("\r\n"))]
struct Pair<'a>(u8, &'a str);

#[derive(Parse)]
#[regular(regex(r"list(?:,([0-9.]+))+=(?:(\w\w)*!|\w*)"))]
struct Lists<'a>(#[regular(scale = 1, round)] [i64; 2], Option<[&'a str; 9]>);

/// Only names a type, unless it can own one.
struct Id<T>(PhantomData<T>);

#[cfg(feature = "endless")]
impl<T> Drop for Id<T> {
    fn drop(&mut self) {}
}

#[derive(Parse)]
#[regular(regex("#(.*)"))]
struct Record(#[regular(with = |_| Ok::<_, ()>(Id::<Record>(PhantomData)))] Id<Self>);

pub fn answers(input: &[u8]) -> [bool; 18] {
    let mut stream = Stream::new([0; 32]);
    stream.feed(input);
    [
        WIDE_CELLS.accepts(input),
        DECODED.check(input).is_ok(),
        SIMULATED.accepts(input),
        regular_search!("needle").is_match(input),
        Token::lex(input).count() > 1,
        regex!(r"(\w+)=(\w+)").captures(input).is_some(),
        regex!("(a)[ab]{17,}c").captures(input).is_some(),
        regex!("(?<!ab)(a+?)(?=.*!)").captures(input).is_some(),
        regex_set!["a+", "b$"].is_match(input),
        Pair::parse(input).is_ok_and(|pair| pair.1.len() == pair.0.into()),
        Lists::parse(input).is_ok_and(|lists| lists.0[0] < 0 || lists.1.is_some()),
        Record::parse(input).is_ok(),
        stream.parse::<Pair>().is_some(),
        stream.parse::<Lists>().is_some(),
        stream.token::<Token>().is_some(),
        stream.search(&regex!("(a)[ab]{17,}c")).is_some(),
        stream.search(&regex!("[0-9]+")).is_some(),
        stream.search(&regex!("(?<!ab)(a+?)(?=.*!)")).is_some(),
    ]
}
