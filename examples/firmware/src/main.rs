//! Judges lines from the micro:bit's UART as they arrive.
//!
//! Each line is answered with `NMEA`, `AT`, the values of a modem's reply, or `ERROR` and the column
//! where it went wrong. Only a reply has to be stored, and only up to 40 bytes. The byte Ctrl-E
//! asks for the most stack that parsing one has taken, and Ctrl-D ends the emulator.

#![no_std]
#![no_main]

mod reply;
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
    start: [u8; 40],
    length: usize,
}

impl Line {
    const EMPTY: Self = Self {
        nmea: NMEA.run(),
        at: AT.run(),
        column: 0,
        checksum: b'$',
        claimed: None,
        start: [0; 40],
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

    /// Gives the stack that parsing took.
    fn answer(&self, uart: &mut Uart) -> u32 {
        let text = self.start.get(..self.length).unwrap_or_default();
        let (reply, stack) = stack::measured(|| Reply::parse(text).ok());
        if let Some(reply) = reply {
            report(&reply, uart);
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
        stack
    }
}

fn report(reply: &Reply<'_>, uart: &mut Uart) {
    match *reply {
        Reply::Signal { rssi, ber } => {
            uart.write(b"signal ");
            uart.write_number(rssi.into());
            if let Some(ber) = ber {
                uart.write(b" with errors ");
                uart.write_number(ber.into());
            }
        }
        Reply::Failure(cause) => {
            uart.write(b"failed: ");
            uart.write(cause.as_bytes());
        }
        Reply::Done => uart.write(b"done"),
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut uart = Uart::start();
    let (mut line, mut stack) = (Line::EMPTY, 0);
    loop {
        match uart.read() {
            0x04 => debug::exit(debug::EXIT_SUCCESS),
            b'\r' => {}
            0x05 => {
                uart.write_number(stack);
                uart.write(b"\n");
            }
            b'\n' => {
                stack = stack.max(core::mem::replace(&mut line, Line::EMPTY).answer(&mut uart))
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
