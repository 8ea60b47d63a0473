//! Writes a line for each engine: its name, and the bytes of stack that `find` and `captures` took.
//! The optimiser does not see the patterns, as in a firmware that has many.

#![no_std]
#![no_main]

#[path = "../exit.rs"]
mod exit;
#[path = "../stack.rs"]
mod stack;
#[allow(dead_code, reason = "this program reads nothing")]
#[path = "../uart.rs"]
mod uart;

use core::hint::black_box;

use exit::exit;
use regular_dfa::{Regex, regex};
use uart::Uart;

fn report(uart: &mut Uart, name: &[u8], regex: Regex, haystack: &[u8]) {
    let (regex, haystack) = black_box((regex, haystack));
    let (found, find) = stack::measured(|| regex.find(haystack).is_some());
    let (has_groups, captures) = stack::measured(|| black_box(&regex.captures(haystack)).is_some());
    if !found || !has_groups {
        exit(false);
    }
    uart.write(name);
    for bytes in [find, captures] {
        uart.write(b" ");
        uart.write_number(bytes);
    }
    uart.write(b"\n");
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let uart = &mut Uart::start();
    report(uart, b"tables", regex!(b"([0-9]+),([a-z]+)=([0-9]*)"), b"1,a 12,ab=34");
    report(uart, b"simulation", regex!(b"([ab]*)a([ab]{17})c"), b"abc abaabaababbabaababbac");
    exit(true)
}
