//! The parser of `nmea.rs` once more, with nom: its peer in the table of flash.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_while_m_n};
use nom::character::complete::{char, digit1, one_of, u8, u16, u32};
use nom::combinator::{all_consuming, consumed, opt, recognize};
use nom::multi::fold_many_m_n;
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::nmea::{Message, Position, Satellite, Time};

type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

pub fn parse(line: &[u8]) -> Option<Message> {
    let talker = take_while_m_n(2, 2, |byte: u8| byte.is_ascii_uppercase());
    let body = consumed(preceded(talker, alt((fix, motion, in_view))));
    let (_, (_, (counted, message), _, high, low)) =
        all_consuming((char('$'), body, char('*'), nibble, nibble)).parse(line).ok()?;
    (counted.iter().fold(0, |sum, byte| sum ^ byte) == 16 * high + low).then_some(message)
}

fn fix(input: &[u8]) -> Parsed<'_, Message> {
    let (input, (_, time, position, quality, satellites)) = (
        tag("GGA"),
        field(opt(time)),
        field(position),
        field(digits(1, 1)),
        field(opt(digits(1, 2))),
    )
        .parse(input)?;
    let (input, (dilution, altitude, ..)) =
        (field(opt(narrow(2))), field(opt(signed)), field(opt(char('M'))), ignored(4, 4))
            .parse(input)?;
    let (quality, satellites) = (quality as u8, satellites.map(|count| count as u8));
    Ok((input, Message::Fix { time, position, quality, satellites, dilution, altitude }))
}

fn motion(input: &[u8]) -> Parsed<'_, Message> {
    let (input, (_, time, status, position)) =
        (tag("RMC"), field(opt(time)), field(one_of("AV")), field(position)).parse(input)?;
    let (input, (speed, course, date, ())) =
        (field(opt(decimal(2))), field(opt(narrow(2))), field(opt(digits(6, 6))), ignored(2, 4))
            .parse(input)?;
    Ok((input, Message::Motion { time, status: status as u8, position, speed, course, date }))
}

fn in_view(input: &[u8]) -> Parsed<'_, Message> {
    let satellite = (field(u8), field(opt(u8)), field(opt(u16)), field(opt(u8)));
    let seen = fold_many_m_n(
        0,
        4,
        satellite,
        heapless::Vec::new,
        |mut seen, (id, elevation, azimuth, signal)| {
            _ = seen.push(Satellite { id, elevation, azimuth, signal });
            seen
        },
    );
    let (input, (_, parts, part, count, seen, _)) = (
        tag("GSV"),
        field(digits(1, 1)),
        field(digits(1, 1)),
        field(digits(1, 2)),
        seen,
        opt(field(nibble)),
    )
        .parse(input)?;
    Ok((input, Message::InView { parts: parts as u8, part: part as u8, count: count as u8, seen }))
}

fn time(input: &[u8]) -> Parsed<'_, Time> {
    let seconds = recognize((digits(2, 2), opt((char('.'), digit1)))).and_then(narrow(3));
    let (input, (hour, minute, millisecond)) =
        (digits(2, 2), digits(2, 2), seconds).parse(input)?;
    Ok((input, Time { hour: hour as u8, minute: minute as u8, millisecond }))
}

fn position(input: &[u8]) -> Parsed<'_, Option<Position>> {
    let known = (decimal(4), field(one_of("NS")), field(decimal(4)), field(one_of("EW")));
    let known = known.map(|(latitude, north, longitude, east)| {
        Some(Position {
            latitude,
            north_or_south: north as u8,
            longitude,
            east_or_west: east as u8,
        })
    });
    alt((known, tag(",,,").map(|_| None))).parse(input)
}

fn field<'a, T>(
    value: impl Parser<&'a [u8], Output = T, Error = ()>,
) -> impl Parser<&'a [u8], Output = T, Error = ()> {
    preceded(char(','), value)
}

fn ignored(fewest: usize, most: usize) -> impl Fn(&[u8]) -> Parsed<'_, ()> {
    move |input| {
        let one = field(take_till(|byte| byte == b',' || byte == b'*'));
        fold_many_m_n(fewest, most, one, || (), |(), _| ()).parse(input)
    }
}

fn digits(fewest: usize, most: usize) -> impl Fn(&[u8]) -> Parsed<'_, u32> {
    move |input| {
        take_while_m_n(fewest, most, |byte: u8| byte.is_ascii_digit()).and_then(u32).parse(input)
    }
}

fn nibble(input: &[u8]) -> Parsed<'_, u8> {
    one_of("0123456789ABCDEF").map_opt(|digit| Some(digit.to_digit(16)? as u8)).parse(input)
}

/// In units of its last place.
fn decimal(places: usize) -> impl Fn(&[u8]) -> Parsed<'_, u32> {
    move |input| {
        let scaled = |(whole, fraction): (u32, Option<&[u8]>)| {
            (0..places).try_fold(whole, |value, place| {
                let digit =
                    fraction.and_then(|digits| digits.get(place)).map_or(0, |digit| digit - b'0');
                value.checked_mul(10)?.checked_add(digit.into())
            })
        };
        (u32, opt(preceded(char('.'), digit1))).map_opt(scaled).parse(input)
    }
}

fn narrow(places: usize) -> impl Fn(&[u8]) -> Parsed<'_, u16> {
    move |input| decimal(places).map_opt(|value| value.try_into().ok()).parse(input)
}

fn signed(input: &[u8]) -> Parsed<'_, i32> {
    let value = |(sign, size): (Option<char>, u32)| match sign {
        Some(_) => 0_i32.checked_sub_unsigned(size),
        None => size.try_into().ok(),
    };
    (opt(char('-')), decimal(2)).map_opt(value).parse(input)
}
