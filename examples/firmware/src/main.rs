//! Judges lines from the micro:bit's UART as they arrive, without storing them.
//!
//! Each line is answered with `NMEA`, `AT`, or `ERROR` and the column where it went wrong. The
//! byte Ctrl-D ends the emulator.

#![no_std]
#![no_main]

mod uart;

use cortex_m_semihosting::debug;
use regular_dfa::{Dfa, Run, assert_disjoint, regular};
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
}

impl Line {
    const EMPTY: Self =
        Self { nmea: NMEA.run(), at: AT.run(), column: 0, checksum: b'$', claimed: None };

    fn push(&mut self, byte: u8) {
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

    fn answer(&self, uart: &mut Uart) {
        if self.at.is_accepting() {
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
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let mut uart = Uart::start();
    let mut line = Line::EMPTY;
    loop {
        match uart.read() {
            0x04 => debug::exit(debug::EXIT_SUCCESS),
            b'\r' => {}
            b'\n' => core::mem::replace(&mut line, Line::EMPTY).answer(&mut uart),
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
