//! Checks the parsers as a small target builds them, and tells the emulator whether all is well.
//!
//! The NMEA parser must agree with its peer on some sentences, and on those with one byte changed.

#![no_std]
#![no_main]

#[path = "../exit.rs"]
mod exit;
#[path = "../nmea.rs"]
mod nmea;
#[path = "../nmea_by_nom.rs"]
mod nmea_by_nom;

use core::fmt::Write;

use exit::exit;
use heapless::{String, Vec};
use regular_dfa::Parse;

/// Without their checksums.
const SENTENCES: [&[u8]; 6] = [
    b"$GNGGA,101500.25,5230.5012,N,01323.2534,E,2,11,0.87,-12.3,M,44.1,M,,0000",
    b"$GPGGA,,,,,,0,,,,,,,,",
    b"$GPRMC,101500,A,5230.50,S,01323.25,W,0.004,359.99,251226,,,A",
    b"$GPRMC,,V,,,,,,,,,",
    b"$GLGSV,3,1,10,65,42,301,38,66,,,,72,7,15,,255,90,65535,99,1",
    b"$GPGSV,1,1,00",
];

#[derive(Parse, PartialEq)]
#[regular(regex(r"name=([a-zа-я]+)(?:;(.*))?"))]
struct Name<'a>(&'a str, Option<&'a str>);

/// The value that both parsers give, if they give the same.
fn agreed(start: &[u8], wrong_bits: u8) -> Option<Option<nmea::Message>> {
    let sum = start.iter().skip(1).fold(wrong_bits, |sum, byte| sum ^ byte);
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    let mut line = Vec::<u8, 90>::from_slice(start).ok()?;
    line.extend_from_slice(&[b'*', digit(sum / 16), digit(sum % 16)]).ok()?;
    Some(nmea::parse(&line)).filter(|ours| *ours == nmea_by_nom::parse(&line))
}

fn agrees_near(start: &[u8]) -> bool {
    let changed = |at: usize, new: &[u8], skipped: usize| {
        let parts = [&start[..at], new, &start[at + skipped..]];
        agreed(&parts.into_iter().flatten().copied().collect::<Vec<u8, 90>>(), 0).is_some()
    };
    let bytes: [&[u8]; 9] = [b"", b"0", b"9", b",", b".", b"-", b"N", b"*", b"\xFF"];
    matches!((agreed(start, 0), agreed(start, 1)), (Some(Some(_)), Some(None)))
        && (0..start.len())
            .all(|at| bytes.iter().all(|new| changed(at, new, 0) && changed(at, new, 1)))
}

fn fails_with<'a, T: Parse<'a>>(input: &'a [u8], expected: &str) -> bool {
    let mut words = String::<100>::new();
    T::parse(input).is_err_and(|error| write!(words, "{error}").is_ok()) && words == expected
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let is_right = SENTENCES.into_iter().all(agrees_near)
        && Name::parse("name=яz;☃") == Ok(Name("яz", Some("☃")))
        && fails_with::<Name>(
            "name=aé".as_bytes(),
            "expected `;`, a lowercase letter, `а` to `я` or the end of the input at byte 6",
        )
        && fails_with::<Name>(b"name=a;\xED\xA0\x80", "invalid UTF-8 at byte 7")
        && fails_with::<nmea::Message>(b"RMC,,X", "expected `A` or `V` at byte 5")
        && fails_with::<nmea::Message>(
            b"GSV,1,1,2,7,,,,8,256,,",
            "invalid `elevation` at byte 17: number too large to fit in target type",
        );
    exit(is_right)
}
