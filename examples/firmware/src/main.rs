//! Judges lines from the micro:bit's UART as they arrive.
//!
//! Each line is answered with the values of a modem's reply or of a receiver's sentence, with `NMEA` or
//! `AT` for any other of those, or with `ERROR` and the column where it went wrong. Only what is parsed has
//! to be stored. The byte Ctrl-E asks for the most stack that parsing a reply and a sentence has taken, and
//! Ctrl-D ends the emulator.

#![no_std]
#![no_main]

mod nmea;
mod reply;
mod report;
mod stack;
mod uart;

use cortex_m_semihosting::debug;
use regular_dfa::{Dfa, Run, assert_disjoint, regular};
use reply::Reply;
use uart::Uart;

/// The form of an NMEA 0183 sentence. Its checksum is worked out beside the automaton.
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

/// All that is remembered of the line so far.
struct Line {
    nmea: Run,
    at: Run,
    /// The bytes that some protocol still allowed.
    column: u32,
    /// The exclusive or of the bytes between `$` and `*`, and the number after the `*`.
    checksum: u8,
    claimed: Option<u8>,
    /// A sentence has at most so many bytes.
    start: [u8; 80],
    length: usize,
}

impl Line {
    const EMPTY: Self = Self {
        nmea: NMEA.run(),
        at: AT.run(),
        column: 0,
        checksum: b'$',
        claimed: None,
        start: [0; 80],
        length: 0,
    };

    fn push(&mut self, byte: u8) {
        if let Some(slot) = self.start.get_mut(self.length) {
            *slot = byte;
        }
        self.length = self.length.saturating_add(1);
        self.nmea.push(byte);
        self.at.push(byte);
        if self.nmea.is_dead() && self.at.is_dead() {
            return;
        }
        self.column = self.column.saturating_add(1);
        match (&mut self.claimed, byte) {
            (None, b'*') => self.claimed = Some(0),
            (None, _) => self.checksum ^= byte,
            (Some(claimed), _) => {
                *claimed = *claimed << 4 | char::from(byte).to_digit(16).unwrap_or(0) as u8
            }
        }
    }

    /// Gives the stack that each parser took.
    fn answer(&self, uart: &mut Uart) -> [u32; 2] {
        let text = self.start.get(..self.length).unwrap_or_default();
        let (reply, for_reply) = stack::measured(|| Reply::parse(text).ok());
        let (message, for_message) = stack::measured(|| nmea::parse(text));
        if let Some(reply) = reply {
            report::reply(&reply, uart);
        } else if let Some(message) = message {
            report::message(&message, uart);
        } else if self.at.is_accepting() {
            uart.write(b"AT");
        } else if !self.nmea.is_accepting() {
            uart.write(b"ERROR at ");
            uart.write_number(self.column);
        } else if self.claimed == Some(self.checksum) {
            uart.write(b"NMEA");
        } else {
            uart.write(b"ERROR in checksum");
        }
        uart.write(b"\n");
        [for_reply, for_message]
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut uart = Uart::start();
    let (mut line, mut stack) = (Line::EMPTY, [0; 2]);
    loop {
        match uart.read() {
            0x04 => debug::exit(debug::EXIT_SUCCESS),
            b'\r' => {}
            0x05 => {
                uart.write_number(stack[0]);
                uart.write(b" ");
                uart.write_number(stack[1]);
                uart.write(b"\n");
            }
            b'\n' => {
                let taken = core::mem::replace(&mut line, Line::EMPTY).answer(&mut uart);
                stack = [stack[0].max(taken[0]), stack[1].max(taken[1])];
            }
            byte => line.push(byte),
        }
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        debug::exit(debug::EXIT_FAILURE);
    }
}
