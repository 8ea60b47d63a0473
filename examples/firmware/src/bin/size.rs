//! One matcher, picked with `--cfg case="…"`, on input that the optimiser cannot see. What it adds
//! to the build without a case is its cost in flash.

#![no_std]
#![no_main]
#![allow(unused, reason = "each build uses one case")]

#[path = "../nmea.rs"]
mod nmea;
#[path = "../nmea_by_nom.rs"]
mod nmea_by_nom;
#[path = "../reply.rs"]
mod reply;

use core::hint::black_box;

use regular_dfa::{
    Dfa, Lexer, Nfa, Parse, Regex, Searcher, Stream, regex, regular, regular_nfa, regular_search,
};
use reply::Reply;

const NO_110: Dfa = regular!("(0+10)*1*");
const MAC: Dfa = regular!(regex("[0-9A-Fa-f]{2}(:[0-9A-Fa-f]{2}){5}"));
const WORD: Dfa = regular!(regex(r"\w{1,64}"));
const PASSWORD: Dfa = regular!(regex(b"(?=.*[a-z])(?=.*[A-Z])(?=.*[0-9]).{8,}"));
const LENGTH: Searcher = regular_search!(regex(b"[0-9]+(?= *px)"));
const FORTIETH: Nfa = regular_nfa!("(0+1)*1(0+1)^39");
const NUMBER: Searcher = regular_search!(regex("[0-9]+"));
const GROUPS: Regex<3> = regex!(b"([0-9]+),([a-z]+)=([0-9]*)", capacity = 3);

#[derive(Lexer)]
#[regular(skip = regex(" +"))]
enum Token {
    #[regular("get" | "set")]
    Verb,
    #[regular(regex("[a-z]+"))]
    Name,
    #[regular(regex("[0-9]+"))]
    Number,
}

#[derive(Parse)]
#[regular(regex(r"-?[0-9]+\.[0-9]+"))]
struct Degrees(f32);

#[derive(Parse)]
#[regular(regex(r"-?[0-9]+\.[0-9]+"))]
struct Hundredths(#[regular(scale = 2, truncate)] i32);

/// Only the last byte tells whether there are any pairs.
#[derive(Parse)]
#[regular(regex(b"(..)*!|.*"))]
struct Pairs<'a>(heapless::Vec<&'a [u8], 4>);

fn no_110_by_hand(input: &[u8]) -> bool {
    const NEXT: [[u8; 2]; 4] = [[0, 1], [0, 2], [3, 2], [3, 3]];
    let mut state = 0;
    for &byte in input {
        match NEXT[usize::from(state & 3_u8)].get(usize::from(byte.wrapping_sub(b'0'))) {
            Some(&next) => state = next,
            None => return false,
        }
    }
    state != 3
}

fn mac_by_hand(input: &[u8]) -> bool {
    let mut digits = 0;
    input.len() == 17
        && input.iter().all(|byte| {
            digits = if digits == 2 { 0 } else { digits + 1 };
            if digits == 0 { *byte == b':' } else { byte.is_ascii_hexdigit() }
        })
}

#[allow(clippy::manual_contains, reason = "that would link memchr, and flatter the others")]
fn reply_by_hand(input: &[u8]) -> Option<Reply<'_>> {
    fn number(input: &[u8]) -> Option<(u8, &[u8])> {
        match *input {
            [tens @ b'0'..=b'9', ones @ b'0'..=b'9', ref rest @ ..] => {
                Some((10 * (tens - b'0') + ones - b'0', rest))
            }
            [ones @ b'0'..=b'9', ref rest @ ..] => Some((ones - b'0', rest)),
            _ => None,
        }
    }
    if let Some(rest) = input.strip_prefix(b"+CSQ: ") {
        return match number(rest)? {
            (rssi, []) => Some(Reply::Signal { rssi, ber: None }),
            (rssi, [b',', rest @ ..]) => number(rest)
                .filter(|ber| ber.1.is_empty())
                .map(|ber| Reply::Signal { rssi, ber: Some(ber.0) }),
            _ => None,
        };
    }
    match input.strip_prefix(b"+CME ERROR: ") {
        Some(rest) if rest.is_empty() || rest.iter().any(|&byte| byte == b'\n') => None,
        Some(rest) => core::str::from_utf8(rest).ok().map(Reply::Failure),
        None => (input == b"OK").then_some(Reply::Done),
    }
}

fn reply_by_nom(input: &[u8]) -> Option<Reply<'_>> {
    use nom::Parser;
    use nom::bytes::complete::{tag, take_till1, take_while_m_n};
    use nom::combinator::{all_consuming, opt};
    use nom::sequence::preceded;
    let number = || {
        take_while_m_n(1, 2, |byte: u8| byte.is_ascii_digit())
            .and_then(nom::character::complete::u8::<_, ()>)
    };
    let signal = preceded(tag("+CSQ: "), (number(), opt(preceded(tag(","), number()))));
    let failure = preceded(tag("+CME ERROR: "), take_till1(|byte| byte == b'\n'));
    let reply = nom::branch::alt((
        signal.map(|(rssi, ber)| Reply::Signal { rssi, ber }),
        failure.map_res(core::str::from_utf8).map(Reply::Failure),
        tag("OK").map(|_| Reply::Done),
    ));
    all_consuming(reply).parse(input).ok().map(|(_, reply)| reply)
}

/// The peer at its smallest: a sparse table, loaded without validation.
#[cfg(feature = "peer")]
fn peer(table: &[u8], input: &[u8]) -> bool {
    use regex_automata::dfa::{Automaton, sparse};
    use regex_automata::{Anchored, Input};
    // SAFETY: the build script wrote these bytes with the same version of the crate.
    let dfa = unsafe { sparse::DFA::from_bytes_unchecked(table) };
    dfa.is_ok_and(|(dfa, _)| {
        matches!(dfa.try_search_fwd(&Input::new(input).anchored(Anchored::Yes)), Ok(Some(_)))
    })
}

/// A run that the optimiser knows nothing about, like one shared with an interrupt handler.
fn streamed(dfa: Dfa, input: &[u8]) -> bool {
    let mut run = dfa.run();
    input.iter().for_each(|&byte| black_box(&mut run).push(byte));
    run.is_accepting()
}

#[inline(never)]
fn site<const N: usize>(input: &[u8]) -> bool {
    WORD.accepts(input.get(N..).unwrap_or_default())
}

fn ten_sites(input: &[u8]) -> bool {
    let sites = [
        site::<0>, site::<1>, site::<2>, site::<3>, site::<4>, site::<5>, site::<6>, site::<7>,
        site::<8>, site::<9>,
    ];
    black_box(sites).iter().any(|site| site(input))
}

#[inline(never)]
fn second_site(input: &[u8]) -> bool {
    black_box(Reply::parse(black_box(input)).ok()).is_some()
}

/// Feeds a stream that the optimiser knows nothing about, like one shared with an interrupt handler.
#[inline(always)]
fn through_stream(input: &[u8], mut next: impl FnMut(&mut Stream<[u8; 128]>) -> bool) -> bool {
    let mut stream = Stream::new([0; 128]);
    let stream = black_box(&mut stream);
    let taken = stream.feed_some(input);
    while next(stream) {}
    taken == input.len()
}

#[inline(never)]
fn judge(input: &[u8]) -> bool {
    macro_rules! cases {
        ($($name:literal => $answer:expr,)*) => { $(#[cfg(case = $name)] return $answer;)* };
    }
    cases! {
        "no_110" => NO_110.accepts(input),
        "no_110_stream" => streamed(NO_110, input),
        "no_110_check" => NO_110.check(input).map_err(|error| black_box(error.offset())).is_ok(),
        "no_110_hand" => no_110_by_hand(input),
        "no_110_peer" => peer(include_bytes!(concat!(env!("OUT_DIR"), "/no_110")), input),
        "mac" => MAC.accepts(input),
        "mac_hand" => mac_by_hand(input),
        "mac_peer" => peer(include_bytes!(concat!(env!("OUT_DIR"), "/mac")), input),
        "word" => WORD.accepts(input),
        "word_ten" => ten_sites(input),
        "password" => PASSWORD.accepts(input),
        "nfa" => FORTIETH.accepts(input),
        "search" => NUMBER.find(input).is_some_and(|found| found.end() > 3),
        "look_ahead" => LENGTH.find(input).is_some_and(|found| found.end() > 3),
        "lexer" => Token::lex(input).any(|(token, _)| matches!(token, Ok(Token::Name))),
        "groups" => GROUPS.captures(input).is_some_and(|found| (1..4).all(|group| black_box(found.get(group)).is_some())),
        "reply" => black_box(Reply::parse(input).ok()).is_some(),
        "reply_twice" => black_box(Reply::parse(input).ok()).is_some() && second_site(input),
        "reply_stream" => through_stream(input, |stream| black_box(stream.parse::<Reply>().map(Result::ok)).is_some()),
        "reply_overrun" => {
            let mut stream = Stream::new([0; 128]);
            let stream = black_box(&mut stream);
            stream.feed(input);
            while black_box(stream.parse::<Reply>().map(Result::ok)).is_some() {}
            true
        },
        "lexer_stream" => through_stream(input, |stream| black_box(stream.token::<Token>()).is_some()),
        "groups_stream" => through_stream(input, |stream| black_box(stream.search(&GROUPS)).is_some()),
        "simulated_list" => black_box(Pairs::parse(input).ok()).is_some(),
        "scale" => black_box(Hundredths::parse(input).ok().map(|number| number.0)).is_some(),
        "nmea" => black_box(nmea::parse(input)).is_some(),
        "nmea_nom" => black_box(nmea_by_nom::parse(input)).is_some(),
        "float" => black_box(Degrees::parse(input).ok().map(|degrees| degrees.0)).is_some(),
        "reply_hand" => black_box(reply_by_hand(input)).is_some(),
        "reply_nom" => black_box(reply_by_nom(input)).is_some(),
    }
    input.first() == Some(&0)
}

#[cortex_m_rt::entry]
fn main() -> ! {
    loop {
        black_box(judge(black_box(b"")));
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
