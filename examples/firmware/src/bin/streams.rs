//! Runs streams as a 32-bit target without vectors does, at offsets on either side of 4 GiB. The exit code
//! tells whether every item is that of the whole input.

#![no_std]
#![no_main]

#[path = "../exit.rs"]
mod exit;
#[path = "../reply.rs"]
#[allow(dead_code, reason = "one variant is enough here")]
mod reply;

use core::ops::Range;

use exit::exit;
use regular_dfa::{Lexer, Piece, Regex, Stream, regex};
use reply::Reply;

type Input<'a> = Stream<&'a mut [u8]>;

const TEXT: &[u8] =
    "OK\r\n+CSQ: 21,99\r\nxé aab 12px 7 abababababababababababc é\r\nOK\r\n".as_bytes();
/// Each input starts so far in, after a line feed.
const START: u64 = (1 << 32) - 30;

#[derive(Lexer, PartialEq)]
#[regular(skip = regex(r"\s+"))]
enum Token {
    #[regular(regex("[a-zé]+"))]
    Word,
    #[regular(regex("([0-9]+)(?:px)?"))]
    Number(u8),
}

/// One for each way in which a small target makes attempts.
static PATTERNS: [Regex<2>; 6] = [
    regex!("(?m)^(OK)|([0-9]+)", capacity = 2),
    regex!("([0-9]+)px|[a-z]+c", capacity = 2),
    regex!("\r\n", capacity = 2),
    regex!(r"(?-u:\s)+$", capacity = 2),
    regex!("(a)[ab]{17,}c|b*", capacity = 2),
    regex!("(?<!Q: )([0-9]+)(?=.*c)", capacity = 2),
];

/// Feeds the text in chunks of a length, and lets `drain` check the items. It stops at the first wrong one.
fn feed(length: usize, mut drain: impl FnMut(&mut Input<'_>) -> bool) -> bool {
    let mut buffer = [b'\n'; 4096];
    let mut input = Stream::new(&mut buffer[..]);
    while input.span().end < START {
        let length = (START - input.span().end).min(input.spare().len() as u64) as usize;
        input.advance(length);
        input.take(length);
    }
    TEXT.chunks(length).all(|chunk| input.feed_some(chunk) == chunk.len() && drain(&mut input)) && {
        input.close();
        drain(&mut input)
    }
}

fn far(range: Range<usize>) -> Range<u64> {
    START + range.start as u64..START + range.end as u64
}

fn frames_are_right(length: usize) -> bool {
    let mut expected = [(true, 0..2), (true, 4..15), (false, 17..58), (true, 60..62)].into_iter();
    feed(length, |input| {
        while let Some(is_reply) = input.parse::<Reply>().map(|reply| reply.is_ok()) {
            if Some((is_reply, input.span())) != expected.next().map(|(ok, range)| (ok, far(range)))
            {
                return false;
            }
        }
        true
    }) && expected.next().is_none()
}

fn tokens_are_right(length: usize) -> bool {
    let mut expected = Token::lex(TEXT).map(|(token, range)| (token.ok(), far(range)));
    feed(length, |input| {
        while let Some(token) = input.token::<Token>() {
            if Some((token.ok(), input.span())) != expected.next() {
                return false;
            }
        }
        true
    }) && expected.next().is_none()
}

fn matches_are_right(length: usize, pattern: &Regex<2>) -> bool {
    let mut expected = pattern
        .captures_iter(TEXT)
        .map(|own| (own.get(1).map(|m| m.as_bytes()), far(own.get_match().range())));
    feed(length, |input| {
        while let Some(piece) = input.search(pattern) {
            let Piece::Match(found) = piece else { continue };
            let Some((group, span)) = expected.next() else { return false };
            if found.get(1).map(|m| m.as_bytes()) != group || input.span() != span {
                return false;
            }
        }
        true
    }) && expected.next().is_none()
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let is_right = [1, 7].into_iter().all(|length| {
        frames_are_right(length)
            && tokens_are_right(length)
            && PATTERNS.iter().all(|pattern| matches_are_right(length, pattern))
    });
    exit(is_right)
}
