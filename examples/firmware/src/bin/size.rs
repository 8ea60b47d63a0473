//! One matcher, picked with `--cfg case="…"`, on input that the optimiser cannot see. What it adds
//! to the build without a case is its cost in flash.

#![no_std]
#![no_main]
#![allow(unused, reason = "each build uses one case")]

use core::hint::black_box;

use regular_dfa::{Dfa, Lexer, Nfa, Searcher, regular, regular_nfa, regular_search};

const NO_110: Dfa = regular!("(0+10)*1*");
const MAC: Dfa = regular!(regex("[0-9A-Fa-f]{2}(:[0-9A-Fa-f]{2}){5}"));
const WORD: Dfa = regular!(regex(r"\w{1,64}"));
const FORTIETH: Nfa = regular_nfa!("(0+1)*1(0+1)^39");
const NUMBER: Searcher = regular_search!(regex("[0-9]+"));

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
        "nfa" => FORTIETH.accepts(input),
        "search" => NUMBER.find(input).is_some_and(|found| found.end() > 3),
        "lexer" => Token::lex(input).any(|(token, _)| matches!(token, Ok(Token::Name))),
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
