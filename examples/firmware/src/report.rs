//! Writes what was parsed to the UART. A value that is missing is left out.

use crate::nmea::{Message, Position, Time};
use crate::reply::Reply;
use crate::uart::Uart;

pub fn reply(reply: &Reply<'_>, uart: &mut Uart) {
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

pub fn message(message: &Message, uart: &mut Uart) {
    match *message {
        Message::Fix { ref time, ref position, quality, satellites, dilution, altitude } => {
            value(uart, "fix ", Some(quality));
            when_and_where(uart, time.as_ref(), position.as_ref());
            value(uart, " satellites ", satellites);
            value(uart, " dilution ", dilution);
            let label =
                if altitude.is_some_and(i32::is_negative) { " altitude -" } else { " altitude " };
            value(uart, label, altitude.map(i32::unsigned_abs));
        }
        Message::Motion { ref time, status, ref position, speed, course, date } => {
            uart.write(if status == b'A' { b"motion" } else { b"void" });
            when_and_where(uart, time.as_ref(), position.as_ref());
            value(uart, " speed ", speed);
            value(uart, " course ", course);
            value(uart, " on ", date);
        }
        Message::InView { parts, part, count, ref seen } => {
            value(uart, "part ", Some(part));
            value(uart, "/", Some(parts));
            value(uart, " of ", Some(count));
            for satellite in seen {
                value(uart, " #", Some(satellite.id));
                value(uart, " up ", satellite.elevation);
                value(uart, " toward ", satellite.azimuth);
                value(uart, " signal ", satellite.signal);
            }
        }
    }
}

fn when_and_where(uart: &mut Uart, time: Option<&Time>, position: Option<&Position>) {
    value(uart, " at ", time.map(|time| time.hour));
    value(uart, ":", time.map(|time| time.minute));
    value(uart, ":", time.map(|time| time.millisecond));
    if let Some(position) = position {
        value(uart, " ", Some(position.latitude));
        uart.write(&[position.north_or_south]);
        value(uart, " ", Some(position.longitude));
        uart.write(&[position.east_or_west]);
    }
}

fn value(uart: &mut Uart, label: &str, value: Option<impl Into<u32>>) {
    if let Some(value) = value {
        uart.write(label.as_bytes());
        uart.write_number(value.into());
    }
}
