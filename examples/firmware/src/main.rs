//! Reads the micro:bit's UART through a `Stream`, a byte at a time, and answers each frame.
//!
//! A line is answered with the values of a modem's reply or of a receiver's sentence, with `NMEA` or
//! `AT` for any other of those, or with `ERROR` and the column where it went wrong. `+IPD,N` announces a
//! payload of N bytes. A line with Ctrl-E asks for the most stack that parsing a reply and a sentence has
//! taken, and one with Ctrl-D ends the emulator.

#![no_std]
#![no_main]

mod exit;
mod nmea;
mod reply;
mod report;
mod stack;
mod uart;

use exit::exit;
use regular_dfa::{Dfa, Parse, Stream, StreamError, assert_disjoint, regular};
use reply::Reply;
use uart::Uart;

/// The form of an NMEA 0183 sentence.
const NMEA: Dfa = regular!(regex(br"\$[A-Z]{5}(,[-+.0-9A-Za-z]*)+\*[0-9A-F]{2}"), max_bytes = 256);

const AT: Dfa = regular!(
    let number = regex(b"[0-9]+");
    let argument = number | regex(br#""[ !#-~]*""#);
    let arguments = concat(argument, star(concat(",", argument)));
    let extended = concat(regex(br"\+[A-Z]+"), regex(br"(=?\?)?") | concat("=", arguments));
    concat("AT", regex(b"([EZ][01]?)?") | extended),
    max_bytes = 320
);

// The first byte tells the two protocols apart.
assert_disjoint!(regex(br"\$.*"), regex(b"AT.*"));

/// What stands before each line end.
#[derive(Parse)]
#[regular(terminator = literal("\r\n"))]
enum Frame<'a> {
    /// So many bytes of any kind follow.
    #[regular(regex(br"\+IPD,([0-9]+)"))]
    Payload(u16),
    #[regular(literal(b"\x05"))]
    AskStack,
    #[regular(literal(b"\x04"))]
    Exit,
    #[regular(regex(b"(?s).+"))]
    Line(&'a [u8]),
}

/// Room for the longest sentence.
type Input = Stream<[u8; 82]>;

/// Answers a line, and gives the stack that each parser took.
fn answer(line: &[u8], uart: &mut Uart) -> [u32; 2] {
    let (reply, for_reply) = stack::measured(|| Reply::parse(line).ok());
    let (message, for_message) = stack::measured(|| nmea::parse(line));
    let column = |dfa: Dfa| dfa.check(line).err().map(|rejected| rejected.offset() as u32);
    match (reply, message, column(AT), column(NMEA)) {
        (Some(reply), ..) => report::reply(&reply, uart),
        (_, Some(message), ..) => report::message(&message, uart),
        (.., None, _) => uart.write(b"AT"),
        (.., None) if has_right_checksum(line) => uart.write(b"NMEA"),
        (.., None) => uart.write(b"ERROR in checksum"),
        (.., Some(as_command), Some(as_sentence)) => {
            uart.write(b"ERROR at ");
            uart.write_number(as_command.max(as_sentence));
        }
    }
    [for_reply, for_message]
}

/// Whether the number after the `*` is the exclusive or of the bytes between `$` and that.
fn has_right_checksum(sentence: &[u8]) -> bool {
    let [_, inside @ .., _, high, low] = sentence else { return false };
    let digit = |byte: &u8| char::from(*byte).to_digit(16).unwrap_or(0) as u8;
    inside.iter().fold(0, |all, byte| all ^ byte) == digit(high) << 4 | digit(low)
}

/// Reads a payload, which may be longer than the buffer, and gives the sum of its bytes.
fn read_payload(mut missing: usize, input: &mut Input, uart: &mut Uart) -> u32 {
    let mut sum = 0;
    while missing > 0 {
        match input.take(missing) {
            Some(part) => {
                sum += part.iter().map(|&byte| u32::from(byte)).sum::<u32>();
                missing -= part.len();
            }
            None => input.feed(&[uart.read()]),
        }
    }
    sum
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let (mut uart, mut input, mut stack) = (Uart::start(), Input::new([0; 82]), [0; 2]);
    loop {
        let Some(frame) = input.parse::<Frame>() else {
            input.feed(&[uart.read()]);
            continue;
        };
        match frame {
            Ok(Frame::Line(line)) => {
                let taken = answer(line, &mut uart);
                stack = [stack[0].max(taken[0]), stack[1].max(taken[1])];
            }
            Ok(Frame::Payload(length)) => {
                let sum = read_payload(length.into(), &mut input, &mut uart);
                uart.write(b"payload with sum ");
                uart.write_number(sum);
            }
            Ok(Frame::AskStack) => {
                uart.write_number(stack[0]);
                uart.write(b" ");
                uart.write_number(stack[1]);
            }
            Ok(Frame::Exit) => exit(true),
            Err(StreamError::Overflow) => uart.write(b"ERROR: too long"),
            Err(_) => uart.write(b"ERROR: bad length"),
        }
        uart.write(b"\n");
    }
}
